"""A poll such as when2meet's or Doodle's: people along one side, times along the other, and ticks between."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise, zip_longest

from service.programme.references import Known
from service.sheets.cells.marks import mark_of
from service.sheets.cells.when import When, when_in
from service.sheets.formats.grid import MAX_COLUMNS, Grid
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes.people import People
from service.sheets.shapes.person import roles
from service.sheets.shapes.shape import Context, Row, refusal
from service.translations.translate import _

_LABEL_ROWS, _WITHIN = 3, 15  # a time's month, day and hour may each have a row, and titles may stand above those
_LONGEST_STEP = 60  # times further apart than this are not the steps of one stretch
_SLASHED = re.compile(r"\b(\d\d?)[/.](\d\d?)[/.](20\d\d|\d\d\b)")
_NOT_PEOPLE = r"(count|total|jumlah|sum|available|votes|no)( \w+)?$"


class Poll(People):
    def __init__(self, role: str) -> None:
        super().__init__(role)
        self.name = f"{role[:-1]}-poll"

    @property
    def title(self) -> str:
        if self.role == "students":
            return _("A poll of students’ times, as from when2meet or Doodle")
        return _("A poll of lecturers’ times, as from when2meet or Doodle")

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        """As a sheet with a row for each person, and a whole time in the heading of each other column."""
        found = _times_across(grid, context.known)
        if found is None and len(grid.rows) <= 4 * MAX_COLUMNS:
            turned = _turned(grid)
            if (across := _times_across(turned, context.known)) and across[0] <= _LABEL_ROWS + 1:
                grid, found = turned, across
        if found is None:
            return Layout(grid, 0, (), ())
        first, headings = found
        is_label = [self.vocabulary.claim(text).field == "timeslots" and not _has_hour(text) for text in headings]
        headings = tuple("" if is_label[n] else text for n, text in enumerate(headings))
        layout = self.understood(Layout(grid, first, headings, self.vocabulary.fields_of(headings)), context.known)
        if layout.has("name", "first_name", "id"):
            return layout
        named = (
            n for n, field in enumerate(layout.fields) if not field and not all(map(str.isdigit, layout.sample(n)))
        )
        return layout.with_fields({next(named, -1): "name"})

    def fit(self, layout: Layout, context: Context) -> float:
        columns = [*layout.columns.get("timeslots", ()), *layout.columns.get("busy", ())]
        cells = [cell for n in columns[:60] for cell in layout.sample(n)]
        if not cells or sum(bool(mark_of(cell)) for cell in cells) < 0.9 * len(cells):
            return 0
        names = [cell for n in layout.columns.get("name", ()) for cell in layout.sample(n)]
        is_people = layout.has(*roles.IDENTITY) and not any(len(name) > 2 and when_in(name).is_plain for name in names)
        is_people = is_people and not any(words(name) in ("status", "name", "nama", "email") for name in names)
        return 8 + super().fit(layout, context) if is_people else 0

    def rows(self, layout: Layout, context: Context) -> Iterator[Row]:
        if not layout.fields:
            fix = _("A poll has a day and an hour for each of its columns, or for each of its rows.")
            raise refusal(layout, _("No times were found along either side of this sheet."), fix)
        for row in super().rows(layout, context):
            if not re.match(_NOT_PEOPLE, words(row.cells.get("name", ""))):
                yield replace(row, whole=False, defaults=None)


def _turned(grid: Grid) -> Grid:
    """Rows for columns, from the first row that is wide enough to be the header."""
    width = max(map(len, grid.rows[:_WITHIN]), default=0)
    top = next((n for n, row in enumerate(grid.rows) if sum(map(bool, map(str.strip, row))) >= max(1, width - 2)), 0)
    rows = [list(column) for column in zip_longest(*grid.rows[top:], fillvalue="")][:MAX_COLUMNS]
    flaws = {(column, row - top): flaw for (row, column), flaw in grid.flaws.items()}
    return replace(grid, rows=rows, wide=(), flaws=flaws)


def _times_across(grid: Grid, known: Known) -> tuple[int, tuple[str, ...]] | None:
    """The index of the first row under the times, and the headings with each time spelled out."""
    early = grid.rows[:_WITHIN]
    timed = [n for n, row in enumerate(early) if sum(_has_hour(cell) for cell in row[:12]) > 1]
    if not timed:
        return None
    last = timed[0] + (timed[0] + 1 in timed)
    labels = [_with_iso_dates(row) for row in early[max(0, last - _LABEL_ROWS + 1) : last + 1]]
    whens, headings, carried = {}, [], [""] * len(labels)
    for n, cells in enumerate(zip_longest(*labels, fillvalue="")):
        if _has_hour(cells[-1]):
            carried = [cell.strip() or above for cell, above in zip(cells, carried, strict=True)]
            whens[n] = _when(carried)
        headings.append(next((cell for cell in reversed(cells) if cell.strip()), ""))
    if not all(when.days and not (when.start or 0) % 5 for when in whens.values()):
        return None  # odd minutes are when something happened
    gaps = ((b.start or 0) - (a.start or 0) for a, b in pairwise(whens.values()) if a.days == b.days)
    step = min((gap for gap in gaps if gap > 0), default=24 * 60)
    for n, when in whens.items():
        headings[n] = str(_ended(when, step, known))
    return last + 1, tuple(headings)


def _has_hour(cell: str) -> bool:
    return len(cell) > 2 and when_in(cell).start is not None


def _when(labels: Sequence[str]) -> When:
    """Of a month, a day and an hour, or a day, a start and an end."""
    whens = [when_in(label) for label in labels]
    hours = [when for when in whens if when.start is not None]
    days = next((when.days for when in reversed(whens) if when.days), ())
    if not days and len(labels) == _LABEL_ROWS:
        days = when_in(f"{labels[1]} {labels[0]}").days
    end = hours[-1].start if len(hours) > 1 and hours[0].end is None else hours[0].end
    return When(days, hours[0].start, end)


def _ended(when: When, step: int, known: Known) -> When:
    """A time with no end lasts until the next. If they lie far apart, it stands for the timeslots that start then."""
    if when.end is not None or when.start is None:
        return when
    ends = [s.end for s in known.timeslots.values() if s and s.start == when.start and set(s.days) & set(when.days)]
    return when._replace(end=when.start + step if step <= _LONGEST_STEP else max(ends, default=when.start + 60))


def _with_iso_dates(row: Sequence[str]) -> list[str]:
    """1/2/2027 may be either way round. A poll's dates lie close together, which tells."""
    found = [match for cell in row if (match := _SLASHED.search(cell))]
    readings = []
    for day, month in ((1, 2), (2, 1)):
        try:
            dates = {m[0]: date(2000 + int(m[3]) % 100, int(m[month]), int(m[day])) for m in found}
        except ValueError:
            continue
        readings += [((max(dates.values()) - min(dates.values())).days, dates)] if dates else []
    readings.sort(key=lambda reading: reading[0])
    if not readings or (readings[0][0] == readings[-1][0] and readings[0][1] != readings[-1][1]):
        return list(row)
    dates = readings[0][1]
    return [_SLASHED.sub(lambda m: str(dates.get(m[0], m[0])), cell) for cell in row]

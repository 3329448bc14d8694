"""The day and hours of each cell of a timetable, from the labels along its sides."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from service.programme.problems import Caution
from service.sheets.cells.codes import course_in
from service.sheets.cells.when import When, when_in
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes.offer.classes import is_break
from service.sheets.shapes.shape import Context
from service.translations.translate import _

_PERIOD = re.compile(r"(?i)\(?\s*(?:(?:jam ke|sesi|period|session|slot)\W*)?(?:\d{1,2}|[ivx]{1,4})?\s*\)?")


class Cell(NamedTuple):
    number: int
    column: int
    when: When
    text: str


def timed_cells(layout: Layout, context: Context) -> list[Cell]:
    cells = _whole(_cells(layout, context))
    ends = _ends([cell.when for cell in cells])
    return _unstacked([cell._replace(when=_ended(cell.when, ends)) for cell in cells])


def _cells(layout: Layout, context: Context) -> Iterator[Cell]:
    """Every cell, blank ones too, with its row and time. A further header starts a new block."""
    columns = layout.columns["classes"]
    across = _across(layout.headings, columns, {})
    above = (cell for row in layout.grid.rows[: layout.first] for cell in row if len(set(filter(None, row))) == 1)
    days = next((own for text in (*above, layout.grid.title)[::-1] if (own := _day_named(text))), ())
    hours, is_under_header, previous = When(), True, 0
    for number, row in layout.lines(context.dialogue, *([n] for n in layout.group("when"))):
        filled = {cell.strip() for cell in row} - {""}
        labels = [label(row[n]) for n in layout.columns.get("when", ())]
        timed = [when for when in labels if when.start is not None]
        hours, previous = hours if number == previous + 1 else When(), number
        if not timed and (is_header([row[n] for n in columns] * 2) or _heads_rooms(row, columns)):
            across = _across(row, columns, across if is_under_header else {})
        elif len(filled) == 1 and not timed and (len(columns) > 1 or not row[columns[0]]) and row[0].strip():
            days, hours = _day_named(*filled) or days, When()
        else:
            days = next((when.days for when in labels if when.days), days)
            if timed:
                hours = When((), timed[0].start, timed[0].end or (timed[1].start if timed[1:] else None))
            elif hours.start is None and all(when.start is None for when in across.values()):
                if not is_under_header:  # where rooms may stand under the days
                    message = _("This row is no class, and was left out: “%(text)s”.") % {
                        "text": " · ".join(sorted(filled))[:80]
                    }
                    context.dialogue.notices.append(Caution(message, file=layout.place, row=number))
                continue
            is_under_header = False
            for n in columns:
                time = across[n] if across[n].start is not None else hours
                yield Cell(number, n, When(across[n].days or days, time.start, time.end), row[n].strip())


def _heads_rooms(row: Sequence[str], columns: Sequence[int]) -> bool:
    """Whether all that stands above the classes is one day."""
    own = {row[n].strip() for n in columns} - {""}
    return len(own) == 1 and bool(label(*own).days)


def _across(row: Sequence[str], columns: Sequence[int], above: dict[int, When]) -> dict[int, When]:
    """A day or an hour holds for the blank headings to its right."""
    found, last = {}, When()
    for n in columns:
        last = label(row[n]) if row[n].strip() else last
        outer = above.get(n, When())
        hours = last if last.start is not None else outer
        found[n] = When(last.days or outer.days, hours.start, hours.end)
    return found


def _ends(whens: Sequence[When]) -> dict[int | None, int]:
    """Where only starts are given, a period lasts until the next, and the last as long as the one before."""
    starts = sorted({when.start for when in whens if when.start is not None})
    return dict(pairwise([*starts, 2 * starts[-1] - starts[-2]])) if len(starts) > 1 else {}


def _whole(cells: Iterable[Cell]) -> list[Cell]:
    """Where one time has several rows, a course's code may have its name and its lecturer in those under it."""
    found: list[Cell] = []
    last: dict[tuple[int, When], int] = {}
    for cell in cells:
        at = last.get((cell.column, cell.when))
        if at is not None and course_in(found[at].text).code and not course_in(cell.text).code:
            found[at] = found[at]._replace(text=f"{found[at].text}\n{cell.text}".strip())
        else:
            last[cell.column, cell.when] = len(found)
            found.append(cell)
    return found


def _ended(when: When, ends: dict[int | None, int]) -> When:
    return when._replace(end=when.end or ends.get(when.start))


def _unstacked(cells: Sequence[Cell]) -> list[Cell]:
    """Where every run of cells in a column starts with a code, those under it with none go on about that class."""
    runs: list[list[Cell]] = []
    for above, cell in pairwise([None, *sorted(cells, key=lambda cell: (cell.column, cell.number))]):
        if cell and cell.text and not is_break(cell.text):
            goes_on = (
                above
                and runs
                and runs[-1][-1] is above
                and (above.column, above.when.days) == (cell.column, cell.when.days)
            )
            if goes_on and not course_in(cell.text).code:
                runs[-1].append(cell)
            else:
                runs.append([cell])
    coded = [run for run in runs if course_in(run[0].text).code]
    if len(coded) < 0.7 * len(runs) or sum(len(run) > 1 for run in coded) < 0.7 * len(coded):
        return list(cells)
    joined = (
        run[0]._replace(
            when=run[0].when._replace(end=run[-1].when.end), text="\n".join(dict.fromkeys(c.text for c in run))
        )
        for run in runs
    )
    return sorted(joined)


def label(cell: str) -> When:
    """The day or hours of a cell that says nothing else, but for a period's number or a date."""
    when = when_in(cell) if len(cell.strip()) > 2 else When()
    return when._replace(rest="") if _PERIOD.fullmatch(when.rest) else When()


def _day_named(text: str) -> tuple[int, ...]:
    """As in "Hari: Senin" or "Rooms, Monday"."""
    named = [days for word in words(text).split() if len(word) > 2 and len(days := when_in(word).days) == 1]
    return label(text).days or (named[0] if len(named) == 1 else ())


def is_header(row: Sequence[str]) -> bool:
    labels = [label(cell) for cell in row[1:40] if cell.strip()]
    days, hours = sum(bool(when.days) for when in labels), sum(when.start is not None for when in labels)
    return max(days, hours) > max(1, 0.6 * len(labels)) and len(set(labels)) > 1

"""A timetable as it hangs on a wall: days, hours or rooms along its sides, and classes in its cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from service.programme.problems import Caution, Problem
from service.sheets.cells.marks import mark_of
from service.sheets.formats.grid import Grid
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes.offer.classes import course_row, is_break, lecturer_rows
from service.sheets.shapes.offer.columns import VOCABULARY
from service.sheets.shapes.offer.entries import ROOM, entries, is_course
from service.sheets.shapes.offer.periods import is_header, label, timed_cells
from service.sheets.shapes.shape import Context, Shape, Sitting, refusal, titled
from service.translations.translate import _

_WITHIN, _SIDE = 30, 4  # rows in which the header is looked for, and columns in which the labels of rows are
_LABELS = r"(no|nomor|jam ke|ke|sesi|session|period|periode?|slot|ruang(an)?|room|kelas|class|semester|smt)$"
_PEOPLE = re.compile(r"timestamp|\b(e ?mail|nim|npm|nidn|name|nama)\b")


class Wall(Shape):
    name, gives, stage = "timetable", ("classes", "timeslots", "courses"), 1
    fields = ("when", "classes")

    @property
    def title(self) -> str:
        return _("A timetable, with classes in the cells of a grid")

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        """The header is the first row with days or hours across it, or else the one above the first hour."""
        grid = _spread(grid)
        early = grid.rows[:_WITHIN]
        across = (n for n, row in enumerate(early) if is_header(row))
        down = (n for n, row in enumerate(early) if any(label(cell).start is not None for cell in row[:_SIDE]))
        top, first_hour = next(across, None), next(down, None)
        if top is None or (first_hour is not None and first_hour < top):
            above = (n for n in range((first_hour or 0) - 1, -1, -1) if len(set(filter(None, early[n]))) > 1)
            top = next(above, None)
            top = top - 1 if top and any(label(cell).days for cell in early[top - 1][1:]) else top  # a day over rooms
        if top is None:
            return Layout(grid, 0, (), ())
        width = max(map(len, grid.rows[top : top + 200]))
        layout = Layout(grid, top + 1, (*early[top], *[""] * (width - len(early[top]))), ("",) * width)
        sides = range(min(_SIDE, width))
        timed = [n for n in sides if not label(layout.headings[n]).is_plain and _holds_labels(layout.sample(n))]
        labels = [n for n in sides if re.match(_LABELS, words(layout.headings[n]))]
        first = next((n for n, cell in enumerate(layout.headings) if label(cell).is_plain), None)
        first = max([*timed, *labels], default=-1) + 1 if first is None else first
        return layout.with_fields(dict.fromkeys(range(first, width), "classes") | dict.fromkeys(timed, "when"))

    def fit(self, layout: Layout, context: Context) -> float:
        columns = layout.columns.get("classes", ())
        cells = [
            cell for n in columns[:30] for cell in layout.sample(n)[:10] if not is_break(cell) and cell.strip("-–")
        ]
        labels = [label(cell) for n in layout.columns.get("when", ()) for cell in layout.sample(n)]
        across = [label(layout.headings[n]) for n in columns]
        if not any(when.start is not None for when in (*labels, *across)) or not cells:
            return 0
        if sum(bool(mark_of(cell)) or cell.isdigit() or label(cell).is_plain for cell in cells) > len(cells) / 2:
            return 0
        if any(_PEOPLE.search(words(heading)) for heading in layout.headings) or any("@" in cell for cell in cells):
            return 0
        is_courses = any(is_course(cell, context.known) for cell in cells)
        if not any(when.is_plain for when in across):  # by room
            claims = [VOCABULARY.claim(layout.headings[n]).field for n in columns]
            is_rooms = sum(bool(ROOM.fullmatch(layout.headings[n].strip())) for n in columns) > len(columns) / 2
            if sum(map(bool, claims)) > len(claims) / 4 or not (is_rooms or (is_courses and len(columns) > 1)):
                return 0
        is_people = titled(layout, "students", "lecturers") > titled(layout, "classes", "timeslots")
        if not labels and (is_people or not is_courses):
            return 0
        return 0 if is_people and not is_courses else titled(layout, "classes", "timeslots") + 8 + 8 * is_courses

    def rows(self, layout: Layout, context: Context) -> Iterator[Sitting]:
        if not layout.has("classes"):
            fix = _("A timetable has days, hours or rooms along its top, and hours or days down its side.")
            raise refusal(layout, _("No grid of days and hours was found in this sheet."), fix)
        runs: dict[tuple[tuple[int, ...], str], Sitting] = {}
        cells = timed_cells(layout, context)
        kinds = Counter(is_course(text, context.known) for *_place, text in cells if text and not is_break(text))
        for number, _column, when, text in cells:
            for named, lecturers, own in entries(text, context.known):
                if kinds[True] > kinds[False] and not (
                    named.code or named.section or is_course(named.name, context.known)
                ):
                    message = _("“%(text)s” has no code or section and is no known course, so it was left out.")
                    context.dialogue.notices.append(
                        Caution(message % {"text": named.name}, file=layout.place, row=number)
                    )
                    continue
                own = own._replace(days=when.days) if own.end is not None else when
                if not own.is_whole:
                    message = _("It is not clear on which day and at what hours “%(text)s” meets.") % {
                        "text": text[:60]
                    }
                    fix = _("Write the day above or beside it, and the hours like 08:00-09:40.")
                    context.dialogue.problems.append(Problem(message, "", text, fix, layout.place, number))
                    continue
                last = runs.get((own.days, repr((named, lecturers))))
                if last and not named.section and 0 <= (own.start or 0) - (last.when.end or 0) <= 20:
                    last.when = last.when._replace(end=own.end)  # with no section, only this tells that it goes on
                    continue
                course = course_row(layout.place, number, named)
                sitting = Sitting(course, named.section, own, lecturer_rows(layout.place, number, lecturers))
                runs[own.days, repr((named, lecturers))] = sitting
                yield sitting
        if len(bare := [key for key, sitting in runs.items() if not sitting.section]) > len({key[1] for key in bare}):
            message = _("A course with no section letter became a separate class each time it appears.")
            context.dialogue.notices.append(Caution(message, file=layout.place))


def _holds_labels(cells: Sequence[str]) -> bool:
    return sum(label(cell).is_plain for cell in cells) > len(cells) / 2


def _spread(grid: Grid) -> Grid:
    """A cell that spans several columns fills them all."""
    rows = list(grid.rows)
    for n, first, last in grid.wide:
        if n < len(rows) and first < len(rows[n]):
            row = [*rows[n], *[""] * (last + 1 - len(rows[n]))]
            rows[n] = [*row[:first], *[row[first]] * (last + 1 - first), *row[last + 1 :]]
    return replace(grid, rows=rows, wide=()) if grid.wide else grid

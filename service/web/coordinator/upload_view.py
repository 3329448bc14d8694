"""What the upload page shows: questions, faulty rows, and each sheet's own rows beside what was made of them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from matcher.model import Programme, Record
from service.actions.uploads import Preview
from service.programme.problems import Caution, Problem, Question
from service.programme.tables import CAMPUS, TABLES
from service.sheets.answers import Dialogue
from service.sheets.contents import in_words
from service.sheets.layouts.layout import Layout, letter
from service.sheets.recognition import NONE
from service.sheets.shapes import SHAPES
from service.sheets.understanding import Sheet
from service.store.paging import Page, Query, page_of

MOST_ROWS, MOST_CELLS = 40, 14  # shown of a sheet, and of a row

# The fields whose cells may be behind a problem with one of our columns.
_SOURCES = {
    "id": ("id", "code", "section"),
    "name": ("name", "first_name", "last_name", "course", "lecturer"),
    "timeslots": ("timeslots", "busy", "days", "hours", "start", "end"),
    "hours": ("hours", "start", "end", "timeslot"),
    "lecturer": ("lecturer", "days", "hours", "start", "end"),
    "score": ("courses",),
    "timeslot": ("timeslot", "days", "hours", "start", "end", "weeks"),
    "weeks": ("weeks", "days", "hours"),
}


class Cell(NamedTuple):
    column: str
    heading: str
    text: str
    is_used: bool


class Pair(NamedTuple):
    """A row of the sheet, and the records that it made, with their tables."""

    number: int
    cells: Sequence[Cell]
    made: Sequence[tuple[str, Record]]


class UploadView:
    def __init__(self, shown: Preview) -> None:
        found = shown.found
        self.sheets, self.is_amended, self.is_sound = found.sheets, shown.is_amended, not found.problems
        self.questions = [problem for problem in found.problems if isinstance(problem, Question)]
        self.cautions = [notice for notice in found.notices if isinstance(notice, Caution)]
        self.notices = [notice for notice in found.notices if not isinstance(notice, Caution | Question)]
        self.contents = list(in_words(found.programme))
        self.known = Programme(**{t: {**getattr(shown.base, t), **getattr(found.programme, t)} for t in TABLES})
        self.decisions = [notice for notice in found.notices if isinstance(notice, Question)]
        self.shapes = {name: shape.title for name, shape in SHAPES.items() if name not in CAMPUS}
        self._found, self._corrections = found, shown.corrections
        self._layouts = {sheet.grid.place: sheet.layout for sheet in found.sheets}

    def problems(self, query: Query) -> Page[Problem]:
        return page_of([problem for problem in self._found.problems if not isinstance(problem, Question)], query)

    def faulty(self, problem: Problem) -> list[Cell] | None:
        """The cells to correct, as they now stand. None if the problem is not with a row."""
        layout = self._layouts.get(problem.file)
        if not layout or not layout.first < problem.row <= len(layout.grid.rows):
            return None
        fixes = self._corrections.get((problem.file, problem.row)) or {}
        cells = [
            c._replace(text=fixes.get(c.column, c.text)) for c in _cells(layout, layout.grid.rows[problem.row - 1])
        ]
        sources = _SOURCES.get(problem.column, (problem.column,))
        own = [cell for cell, field in zip(cells, layout.fields, strict=True) if field in sources]
        own = own or [cell for cell in cells if cell.is_used and cell.text]
        return ([c for c in own if c.text and c.text == problem.value] or [c for c in own if c.text] or own)[
            :MOST_CELLS
        ]

    def summary(self, sheet: Sheet) -> list[str]:
        tables: dict[str, dict[Any, Any]] = defaultdict(dict)
        for _number, table, key in sheet.made:
            tables[table][key] = getattr(self._found.programme, table)[key]
        return list(in_words(Programme(**tables)))

    def pairs(self, sheet: Sheet) -> Iterator[Pair]:
        """Only the sheet's main records, and of an unused sheet just its first rows."""
        grid = sheet.grid
        width = max(map(len, grid.rows[:MOST_ROWS]), default=0)
        layout = sheet.layout or Layout(grid, 0, ("",) * width, ("",) * width)
        lines = list(islice(layout.lines(Dialogue(corrections=self._corrections)), MOST_ROWS if sheet.shape else 3))
        made: Mapping[int, dict[Any, tuple[str, Record]]] = {number: {} for number, _row in lines}
        for number, table, key in sheet.made:
            if number in made and sheet.shape and table in (sheet.shape.gives[0], *self._others(sheet)):
                made[number][table, key] = table, getattr(self._found.programme, table)[key]
        for number, row in lines:
            yield Pair(number, [cell for cell in _cells(layout, row) if cell.text], list(made[number].values()))

    def columns(self, layout: Layout) -> Iterator[tuple[str, str, Sequence[str], str]]:
        """Each column's letter, name, first cells and field."""
        for n, field in enumerate(layout.fields):
            if layout.headings[n] or layout.sample(n):
                yield letter(n), layout.name(n), layout.sample(n)[:3], field or NONE

    def _others(self, sheet: Sheet) -> Sequence[str]:
        return ("students", "lecturers") if sheet.layout and sheet.layout.has("role") else ()


def _cells(layout: Layout, row: Sequence[str]) -> list[Cell]:
    texts = [*row, *[""] * (len(layout.fields) - len(row))]
    return [Cell(letter(n), layout.name(n), texts[n].strip(), bool(field)) for n, field in enumerate(layout.fields)]

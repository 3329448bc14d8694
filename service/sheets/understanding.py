"""A set of files, understood as a programme: how each sheet was read, what was found, and all that is wrong."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from matcher.model import Programme
from service.programme.numbers import Homes
from service.programme.problems import Caution, Invalid, Problem, Question
from service.programme.tables import TABLES
from service.programme.universities import Directory
from service.sheets import recognition
from service.sheets.answers import Answers, Corrections, Dialogue
from service.sheets.formats import read_files
from service.sheets.formats.grid import Grid
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import is_title, words
from service.sheets.recognition import Candidate
from service.sheets.records.consequences import consequences
from service.sheets.records.ledger import Ledger, Made
from service.sheets.shapes import SHAPES
from service.sheets.shapes.offer.classes import classes_of
from service.sheets.shapes.shape import Context, Row, Shape, Sitting
from service.translations.translate import _

_STAGES = sorted({shape.stage for shape in SHAPES.values()})


class Sheet(NamedTuple):
    """A sheet that is not used has no shape and no layout."""

    grid: Grid
    shape: Shape | None = None
    layout: Layout | None = None
    made: Sequence[Made] = ()


@dataclass
class Understanding:
    """`programme` has only the files' records, and is not to be used while there are `problems`."""

    sheets: list[Sheet] = field(default_factory=list)
    programme: Programme = field(default_factory=Programme)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    renamed: Mapping[tuple[str, str], str] = field(default_factory=dict)  # by table and made id, a person's real one
    unvouched: Collection[tuple[str, str]] = ()  # by table and id, stored people whose address the files do not give
    universities: Directory | None = None  # the stored ones, and those that the files add


def understand(
    files: Iterable[tuple[str, bytes]],
    base: Programme | None = None,
    needs: Collection[str] = (),
    *,
    answers: Answers | None = None,
    corrections: Corrections | None = None,
    zone: str = "WIB",
    merge: bool = False,
    strict: bool = False,
    homes: Homes | None = None,
) -> Understanding:
    """Rows may refer to the records of `base`, and are checked as if added to it.

    With `merge`, a record keeps what `base` has and its row does not say. With `strict`, an answer to no question is
    remarked on. `homes` are the universities of the database that the files are for.
    """
    base, merge = base or Programme(), merge or any("blanks" in own for own in (answers or {}).values() if strict)
    dialogue = Dialogue(answers or {}, corrections or {})
    grids, problems, notices = read_files(
        files, lambda file: dialogue.answer(file, "encoding") or "", recognition.is_heading
    )
    dialogue.problems, dialogue.notices = list(problems), list(notices)
    for grid in grids:
        if not any(map(any, grid.rows)) and (_is_named(grid) or not grid.place.endswith("]")):
            dialogue.notices.append(Caution(_("This is empty."), file=grid.place))
    grids = [grid for grid in grids if any(map(any, grid.rows))]
    reading, programme = _Reading(Ledger(base, zone, dialogue, merge, homes), base, dialogue, grids), Programme()
    if not problems:
        reading.run(needs)
        programme = reading.ledger.programme()
    if not dialogue.problems:
        reading.ledger.check(programme)
        dialogue.notices += consequences(base, programme)
        dialogue.notices += reading.ledger.cautions()
        dialogue.notices += dialogue.unheard() if strict else ()
    sheets = [reading.sheets.get(grid.place, Sheet(grid)) for grid in grids]
    order = {grid.place: n for n, grid in enumerate(grids)}
    asked = {p.file for p in dialogue.problems if isinstance(p, Question) and not p.column}
    dialogue.problems = [p for p in dialogue.problems if isinstance(p, Question) or p.file not in asked]  # may follow
    problems = sorted(
        dict.fromkeys(dialogue.problems), key=lambda p: (not isinstance(p, Question), reading.rank(p, order))
    )
    notices = list(dict.fromkeys(dialogue.notices))
    renamed, unvouched = reading.ledger.renamed, set(reading.ledger.unvouched(programme))
    known = reading.ledger.numbering.homes.directory if homes else None
    return Understanding(sheets, programme, [*map(reading.headed, problems)], notices, renamed, unvouched, known)


class _Reading:
    """Goes stage by stage, because a sheet is recognised partly by the courses and times that others have given."""

    def __init__(self, ledger: Ledger, base: Programme, dialogue: Dialogue, grids: Sequence[Grid]) -> None:
        self.ledger, self.sheets = ledger, dict[str, Sheet]()
        self._base, self._dialogue = base, dialogue
        self._waiting = sorted(grids, key=lambda grid: (not _is_named(grid), grid.packed))
        self._keys: list[tuple[Sheet, set[str]]] = []
        self._later: list[Row] = []
        self._unused: list[str] = []

    def run(self, needs: Collection[str]) -> None:
        for stage in _STAGES:
            context = Context(self.ledger.known(), self._base, self._dialogue)
            made: list[Row | Sitting] = []
            for grid in list(self._waiting):
                found = recognition.candidates(grid, context)
                if len(found) == 1 and found[0].shape.stage <= stage:
                    self._waiting.remove(grid)
                    made += self._read(found[0], context)
                elif stage == _STAGES[-1]:
                    self._pass_over(grid, found)
            self._enter(made)
        given = {table for sheet in self.sheets.values() if sheet.shape for table in sheet.shape.gives}
        is_asked = any(
            isinstance(problem, Question) and problem.topic == "shape" for problem in self._dialogue.problems
        )
        if not is_asked:
            self.ledger.add(self._later)
        if not given and not is_asked:
            self._dialogue.problems += map(recognition.unrecognised, self._waiting)
        elif given:
            self._dialogue.notices += (Caution(_("This sheet was not used."), file=place) for place in self._unused)
        if not (given or needs or self._dialogue.problems):
            self._dialogue.problems.append(Problem(_("No sheet with any rows was found.")))
        if not self._dialogue.problems:
            fix = _("Add a file or a sheet of that name.")
            absent = [table for table in needs if table not in given and not self.ledger.tables[table]]
            self._dialogue.problems += [Problem(_("This table is missing."), fix=fix, file=table) for table in absent]

    def rank(self, problem: Problem, order: dict[str, int]) -> tuple[int, int, int]:
        """Problems come by table, since those of an early one may cause others, and then by sheet and row."""
        sheet = self.sheets.get(problem.file)
        table = list(TABLES).index(sheet.shape.gives[0]) if sheet and sheet.shape else -1
        return table, order.get(problem.file, -1), problem.row

    def headed(self, problem: Problem) -> Problem:
        layout = sheet.layout if (sheet := self.sheets.get(problem.file)) else None
        names = [layout.name(n) for n in layout.group(problem.column)] if layout and problem.column else []
        return (
            replace(problem, heading=names[0])
            if len(names) == 1 and words(names[0]) != words(problem.column)
            else problem
        )

    def _read(self, found: Candidate, context: Context) -> list[Row | Sitting]:
        shape, layout = found.shape, recognition.as_chosen(found.shape, found.layout, self._dialogue)
        sheet = Sheet(layout.grid, shape, layout, self.ledger.made[layout.place])
        if original := self._original_of(sheet):
            message = _("This sheet was not used, because it repeats %(other)s.") % {"other": original.grid.place}
            self._dialogue.notices.append(Caution(message, file=layout.place))
            return []
        self.sheets[layout.place] = sheet
        self._dialogue.notices += recognition.remarks(layout, context)
        try:
            return list(shape.rows(layout, context))
        except Invalid as error:
            self._dialogue.problems += error.problems
            self.ledger.unreadable.update(shape.gives)
            return []

    def _original_of(self, sheet: Sheet) -> Sheet | None:
        """A sheet that is named for its table stands, against one that adds no column and has mostly the same ids."""
        assert sheet.shape and sheet.layout
        layout, is_chosen = sheet.layout, self._dialogue.answer(sheet.grid.place, "shape")
        column = next(iter(layout.columns.get(TABLES[sheet.shape.gives[0]].key[0], ())), None)
        if column is None or is_chosen:
            return None
        keys = {row[column].strip() for row in layout.grid.rows[layout.first :] if column < len(row)} - {""}
        for other, theirs in self._keys:
            is_lesser = not _is_named(sheet.grid) or sheet.grid.packed > other.grid.packed
            adds = other.layout and layout.columns.keys() - other.layout.columns.keys() - {"timestamp"}
            if other.shape is sheet.shape and is_lesser and not adds and len(keys & theirs) > len(keys) / 2:
                return other
        self._keys += [(sheet, keys)] if _is_named(sheet.grid) else []
        return None

    def _pass_over(self, grid: Grid, found: Sequence[Candidate]) -> None:
        """Beside sheets that are named for all that it might be, an unclear one is left out, and not asked about."""
        named = {sheet.shape.gives[0] for sheet in self.sheets.values() if sheet.shape and _is_named(sheet.grid)}
        answer = self._dialogue.answer(grid.place, "shape")
        if answer in (recognition.NONE, ""):
            self._waiting.remove(grid)
            self._dialogue.notices.append(Problem(_("You left this sheet out."), file=grid.place))
        elif answer:
            self._dialogue.problems.append(recognition.unrecognised(grid))
        elif any(one.shape.gives[0] not in named for one in found):
            self._dialogue.problems.append(recognition.which(found))
        else:
            self._unused.append(grid.place)

    def _enter(self, made: Sequence[Row | Sitting]) -> None:
        """Times and courses are entered at once. People and classes wait until all that they refer to is there."""
        rows, sittings = (
            [one for one in made if isinstance(one, Row)],
            [one for one in made if isinstance(one, Sitting)],
        )
        self.ledger.add([*(row for row in rows if row.table == "courses"), *(one.course for one in sittings)])
        rows += classes_of(sittings, self._base, self._dialogue)
        self.ledger.add([row for row in rows if row.table == "timeslots"])
        self._later += (row for row in rows if row.table not in ("timeslots", "courses"))


def _is_named(grid: Grid) -> bool:
    return any(is_title(grid.title, table) for table in TABLES)

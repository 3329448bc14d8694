"""A set of files, understood as a programme: how each sheet was read, what was found, and all that is wrong."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from matcher.model import Programme
from service.known import Known
from service.language.translate import _
from service.problems import Invalid, Problem
from service.sheets.cells import Row, rows_of
from service.sheets.grid import Grid
from service.sheets.grids import read_grids
from service.sheets.headers import Layout, guessed, layout_of, meanings, required, titled
from service.sheets.repeats import latest_only, merged
from service.tables import TABLES
from service.validation import check_programme, parse

MAX_PROBLEMS = 5000

Corrections = Mapping[tuple[str, int], Mapping[str, str] | None]  # cells by place and row; None leaves the row out


class Choice(NamedTuple):
    """A person's say on a sheet: its table, or a blank to leave it out; its columns, or None to work them out."""

    table: str
    columns: tuple[str, ...] | None = None


class Sheet(NamedTuple):
    """A sheet that is not used has no layout."""

    grid: Grid
    layout: Layout | None


@dataclass
class Understanding:
    """`programme` has only the files' rows, and must not be used while there are `problems`. `notices` stop nothing.

    `faulty` has the cells of each bad row, by its place and number.
    """

    sheets: list[Sheet] = field(default_factory=list)
    programme: Programme = field(default_factory=Programme)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    faulty: dict[tuple[str, int], dict[str, str]] = field(default_factory=dict)


class _Everything(dict[str, Any]):
    """Stands in for the ids of a table that could not be read, so that one fault is reported once."""

    def __contains__(self, key: object) -> bool:
        return True


def understand(
    files: Iterable[tuple[str, bytes]],
    base: Programme | None = None,
    needs: Collection[str] = (),
    choices: Mapping[str, Choice] | None = None,
    zone: str = "WIB",
    corrections: Corrections | None = None,
) -> Understanding:
    """Rows may refer to the records of `base`, and are checked as if added to it. `choices` go by a grid's place."""
    found, grids = Understanding(), []
    for name, data in files:
        try:
            grids += [grid for grid in read_grids(name, data) if grid.rows or titled(grid.title)[0] == 2]
        except Invalid as error:
            found.problems += error.problems
    _lay_out(grids, choices or {}, found)
    used = {sheet.layout.table: sheet for sheet in found.sheets if sheet.layout}
    if not found.problems:
        fix = _("Add a file or a sheet of that name.")
        absent = [table for table in needs or ([] if used else ["courses"]) if table not in used]
        found.problems += [Problem(_("This table is missing."), fix=fix, file=table) for table in absent]
    if not found.problems:
        _read(used, base or Programme(), zone, corrections or {}, found)
    return found


def _lay_out(grids: list[Grid], choices: Mapping[str, Choice], found: Understanding) -> None:
    """Each table goes to the sheet with the surest claim: chosen, then by its title, then by its columns."""
    claims = []
    for grid in grids:
        sure, table = (3, choices[grid.place].table) if grid.place in choices else titled(grid.title)
        if sure == 0 or (sure == 1 and required(table, layout_of(grid, table).columns)):
            sure, table = (0, by_columns) if (by_columns := guessed(grid)) else (sure, table)
        claims.append((sure, table if table in TABLES else ""))
    surest = {table: sure for sure, table in sorted(claims)}
    taken: dict[str, str] = {}
    for grid, (sure, table) in zip(grids, claims, strict=True):
        layout = None
        if not table or sure < surest[table]:
            found.notices.append(Problem(_("This sheet was not used."), file=grid.place))
        elif table in taken:
            message = _("This holds the same table as %(other)s.") % {"other": taken[table]}
            found.problems.append(Problem(message, fix=_("Keep one, or put their rows together."), file=grid.place))
        else:
            layout, taken[table] = layout_of(grid, table), grid.place
            if sure == 3 and (columns := choices[grid.place].columns) and len(columns) == len(layout.columns):
                layout = replace(layout, columns=tuple(c if c in meanings(table) else "" for c in columns), chosen=True)
        found.sheets.append(Sheet(grid, layout))


def _read(
    sheets: Mapping[str, Sheet], base: Programme, zone: str, corrections: Corrections, found: Understanding
) -> None:
    tables: dict[str, dict[Any, Any]] = {name: {} for name in TABLES}
    referred = {column.refers for table in TABLES.values() for column in table.columns}
    known = {name: getattr(base, name) for name in TABLES if name in referred}
    class_rows: list[Row] = []
    for name in (name for name in TABLES if name in sheets):
        (grid, layout), ids = sheets[name], _Everything()
        assert layout
        try:
            rows = rows_of(grid, layout, found.problems, found.notices)
        except Invalid as error:
            found.problems += error.problems
            known |= {name: ids} if name in known else {}
            continue
        rows = list(_corrected(rows, grid.place, corrections, found.notices)) if corrections else rows
        if "timestamp" in layout.columns:
            rows = latest_only(rows, grid.place, found.problems, found.notices)
        tables[name] = _records(name, grid.place, rows, Known(**known, zone=zone), found.problems)
        bad = {problem.row for problem in found.problems if problem.file == grid.place}
        found.faulty |= {(grid.place, row): cells for row, cells in rows if row in bad}
        class_rows = rows if name == "classes" else class_rows
        if name in known:
            known[name] = {**dict.fromkeys(cells["id"].strip() for _row, cells in rows), **known[name], **tables[name]}
    found.programme = Programme(**tables)
    if not found.problems:
        taught = ("timeslots", "courses", "lecturers", "classes")
        whole = Programme(**{name: {**getattr(base, name), **tables[name]} for name in taught})
        for problem in check_programme(whole):
            row = max(
                (row for row, cells in class_rows if problem.value in (cells.get("lecturer"), cells["course"])),
                default=0,
            )
            found.problems.append(replace(problem, file=sheets["classes"].grid.place if row else "", row=row))


def _corrected(rows: list[Row], place: str, corrections: Corrections, notices: list[Problem]) -> Iterator[Row]:
    for number, cells in rows:
        if (fixes := corrections.get((place, number), {})) is None:
            notices.append(Problem(_("You left this row out."), file=place, row=number))
        else:
            yield number, {**cells, **fixes}


def _records(table: str, place: str, rows: list[Row], known: Known, problems: list[Problem]) -> dict[Any, Any]:
    columns = TABLES[table].key
    records: dict[Any, Any] = {}
    first_row: dict[Any, int] = {}
    counts: Counter[Any] = Counter()
    for row, cells in rows:
        if len(problems) >= MAX_PROBLEMS:
            problems.append(Problem(_("There are too many problems to check further."), file=place, row=row))
            break
        try:
            record = parse(table, cells, known)
        except Invalid as error:
            problems += [replace(problem, file=place, row=row) for problem in error.problems]
            continue
        key = record.id if len(columns) == 1 else tuple(getattr(record, column) for column in columns)
        if key not in records:
            records[key], first_row[key] = record, row
        elif both := merged(records[key], record, 1 + counts[key]):
            counts[key] += both != records[key]
            records[key] = both
        else:
            value = ", ".join(cells[column] for column in columns)
            message = _("“%(value)s” is also on row %(row)d.") % {"value": value, "row": first_row[key]}
            problems.append(Problem(message, columns[0], value, _("Keep one of the two rows."), place, row))
    return records

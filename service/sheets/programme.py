"""A programme as a folder of tables."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from matcher.model import Programme
from service.language.translate import _
from service.sheets.delimited import Row, read_rows
from service.sheets.output import csv_text, write_folder
from service.tables import TABLES, to_cells
from service.validation import Invalid, Known, Problem, check_programme, parse


class _Everything(frozenset[str]):
    """Stands in for the ids of a table that could not be read, so that one fault is reported once."""

    def __contains__(self, key: object) -> bool:
        return True


def read_programme(path: Path, base: Programme | None = None, needs: Collection[str] = ()) -> Programme:
    """The records in a folder, which must hold the tables in `needs`. Raises Invalid with every problem found.

    Rows may refer to the records of `base`, and are checked as if they were added to it.
    """
    base = base or Programme()
    files = _table_files(Path(path), needs)
    problems: list[Problem] = []
    tables: dict[str, dict[Any, Any]] = {name: {} for name in TABLES}
    known = {name: getattr(base, name) for name in ("timeslots", "courses", "lecturers")}
    class_rows: list[Row] = []
    for name, file in files.items():
        columns = TABLES[name].columns
        ids: Collection[str] = _Everything()
        try:
            rows = read_rows(file, [c.name for c in columns], [c.name for c in columns if c.required], problems)
        except Invalid as error:
            problems += error.problems
        else:
            tables[name] = _parse_rows(name, file.name, rows, Known(**known), problems)
            class_rows = rows if name == "classes" else class_rows
            if name in known:
                ids = {*known[name], *tables[name], *(cells["id"].strip() for _row, cells in rows)}
        if name in known:
            known[name] = ids
    if not problems:
        whole = Programme(**{name: {**getattr(base, name), **tables[name]} for name in TABLES})
        for problem in check_programme(whole):
            named = (row for row, cells in class_rows if problem.value in (cells.get("lecturer"), cells["course"]))
            problems.append(replace(problem, file="classes.csv", row=max(named, default=0)))
    if problems:
        raise Invalid(problems)
    return Programme(**tables)


def write_programme(programme: Programme, folder: Path) -> None:
    """Writes every table in the clean spelling."""
    files = {
        f"{name}.csv": csv_text([c.name for c in table.columns], map(to_cells, getattr(programme, name).values()))
        for name, table in TABLES.items()
    }
    write_folder(Path(folder), files)


def _table_files(folder: Path, needs: Collection[str]) -> dict[str, Path]:
    if not folder.is_dir():
        fix = _("Give the folder that holds students.csv and the other tables.")
        raise Invalid([Problem(_("This is not a folder."), fix=fix, file=str(folder))])
    present = {file.stem.casefold(): file for file in folder.glob("*.[cC][sS][vV]")}
    files = {name: present[name] for name in TABLES if name in present}
    missing = [name for name in needs or ([] if files else ["courses"]) if name not in files]
    if missing:
        fix = _("Add it to %(folder)s.") % {"folder": folder}
        raise Invalid([Problem(_("This file is missing."), fix=fix, file=f"{name}.csv") for name in missing])
    return files


def _parse_rows(name: str, file: str, rows: list[Row], known: Known, problems: list[Problem]) -> dict[Any, Any]:
    columns = TABLES[name].key
    records: dict[Any, Any] = {}
    first_row: dict[Any, int] = {}
    for row, cells in rows:
        try:
            record = parse(name, cells, known)
        except Invalid as error:
            problems += [replace(problem, file=file, row=row) for problem in error.problems]
            continue
        key = record.id if len(columns) == 1 else tuple(getattr(record, column) for column in columns)
        if records.setdefault(key, record) != record:
            value = ", ".join(cells[column] for column in columns)
            message = _("“%(value)s” is also on row %(row)d.") % {"value": value, "row": first_row[key]}
            problems.append(Problem(message, columns[0], value, _("Keep one of the two rows."), file, row))
        first_row.setdefault(key, row)
    return records

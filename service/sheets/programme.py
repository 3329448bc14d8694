"""A programme on disk: a folder of tables, or one workbook."""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from matcher.model import Programme
from service.programme.numbers import Homes
from service.programme.problems import Caution, Invalid, Problem
from service.programme.tables import CAMPUS, TABLES, rules_in, to_cells
from service.sheets.answers import Answers
from service.sheets.formats import SUFFIXES
from service.sheets.formats.grid import require_size
from service.sheets.understanding import Understanding, understand
from service.sheets.writing.output import Sheet, csv_text, write_folder
from service.translations.translate import _


def read_programme(path: Path) -> Programme:
    return understood(path).programme


def understood(
    path: Path,
    base: Programme | None = None,
    needs: Collection[str] = (),
    notify: Callable[[Problem], None] = lambda _notice: None,
    answers: Answers | None = None,
    merge: bool = False,
    homes: Homes | None = None,
) -> Understanding:
    """The files there, which must include the tables in `needs`. Raises Invalid with every problem found.

    Rows may refer to the records of `base`. `notify` hears of what was passed over or decided along the way.
    """
    found = understand(
        files_at(Path(path)).items(), base, needs, answers=answers, merge=merge, strict=True, homes=homes
    )
    for notice in (*_passed_over(Path(path)), *found.notices):
        notify(notice)
    if found.problems:
        raise Invalid(found.problems)
    return found


def files_at(path: Path) -> dict[str, bytes]:
    """A folder's tables, or the one file, by name."""
    inside = (file for file in _files_in(path) if file.suffix.lower() in SUFFIXES)
    return {file.name: read_file(file) for file in (inside if path.is_dir() else [path])}


def _files_in(folder: Path) -> list[Path]:
    return [file for file in sorted(folder.glob("[!.~]*")) if not file.is_dir()]


def _passed_over(folder: Path) -> Iterator[Caution]:
    for file in _files_in(folder):
        if file.suffix.lower() not in (*SUFFIXES, ".md"):
            yield Caution(_("This file was not used: it is not a spreadsheet."), file=file.name)


def read_file(path: Path) -> bytes:
    try:
        require_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        message = _("Cannot read this file: %(cause)s.") % {"cause": error.strerror}
        raise Invalid([Problem(message, file=str(path))]) from error


def programme_sheets(programme: Programme, every_rule: bool = False) -> dict[str, Sheet]:
    """The tables in the clean spelling. Pins, those of a campus, and rules are left out if they are not used."""
    absent = {
        *(() if programme.pins else ["pins"]),
        *(() if programme.quotas or every_rule else ["quotas"]),
        *(() if any(getattr(programme, t) for t in CAMPUS) else CAMPUS),
    }
    return {name: _sheet(programme, name, every_rule) for name in TABLES if name not in absent}


def _sheet(programme: Programme, name: str, every_rule: bool) -> Sheet:
    rows, columns = getattr(programme, name).values(), [column.name for column in TABLES[name].basics]
    if name == "quotas":
        by_course = programme.quotas_by_course()
        rows = [quota for course in dict.fromkeys(row.course for row in rows) for quota in by_course[course]]
    else:
        columns += TABLES[name].unset if every_rule else rules_in(name, rows)
    return Sheet(columns, (to_cells(row, columns) for row in rows))


def programme_files(programme: Programme) -> dict[str, str]:
    return {f"{name}.csv": csv_text(*sheet) for name, sheet in programme_sheets(programme).items()}


def write_programme(programme: Programme, folder: Path) -> None:
    write_folder(Path(folder), programme_files(programme))

"""Reads one delimited text file into rows, whatever its encoding, separator and line ends."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

from rapidfuzz import fuzz, process

from service.language.translate import _
from service.sheets.encoding import decode
from service.sheets.output import FORMULA
from service.validation import Invalid, Problem

MAX_BYTES = 256 * 2**20
_HEADER_WITHIN = 20

Row = tuple[int, dict[str, str]]


def read_rows(path: Path, columns: Collection[str], required: Collection[str], problems: list[Problem]) -> list[Row]:
    """Each row's number and its cells by column. Title rows, blank rows and other columns are passed over.

    A bad row is added to `problems`. A file that cannot be read at all raises Invalid.
    """
    text = _read_text(path)
    separator, first, header = _find_header(text, columns)
    _check_header(path.name, first, header, columns, required)
    wanted = [(place, name) for place, name in enumerate(header) if name in columns]
    rows, number = [], 0
    try:
        for number, cells in enumerate(_split(text, separator, strict=True), 1):
            if number <= first or not "".join(cells).strip():
                continue
            if "".join(cells[len(header) :]).strip():
                message = _("This row has more cells than the header.")
                fix = _("Put double quotes around any cell that contains “%(separator)s”.") % {"separator": separator}
                problems.append(Problem(message, fix=fix, file=path.name, row=number))
            cells += [""] * (len(header) - len(cells))
            rows.append((number, {name: _unescape(cells[place]) for place, name in wanted}))
    except csv.Error as error:
        message = _("This row cannot be read: %(cause)s.") % {"cause": error}
        fix = _("Look for a double quote that is not closed.")
        raise Invalid([Problem(message, fix=fix, file=path.name, row=number + 1)]) from error
    return rows


def _read_text(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_BYTES:
            message = _("The file is larger than %(most)d MB.") % {"most": MAX_BYTES // 2**20}
            raise Invalid([Problem(message, file=path.name)])
        data = path.read_bytes()
    except OSError as error:
        message = _("Cannot read this file: %(cause)s.") % {"cause": error.strerror}
        raise Invalid([Problem(message, file=str(path))]) from error
    return decode(data, path.name)


def _split(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)


def _find_header(text: str, columns: Collection[str]) -> tuple[str, int, list[str]]:
    """The separator, number and column names of the first row that names the most columns."""
    candidates = [
        (separator, number, [re.sub(r"[\s-]+", "_", cell.strip().casefold()) for cell in cells])
        for separator in ",;\t|"
        for number, cells in enumerate(islice(_split(text[:100_000], separator), _HEADER_WITHIN), 1)
    ]
    return max(candidates, key=lambda found: len(set(found[2]).intersection(columns)), default=(",", 1, []))


def _check_header(file: str, row: int, header: list[str], columns: Collection[str], required: Collection[str]) -> None:
    """A near miss of an absent column is an error too: ignoring `max_course` would drop a limit silently."""
    others, problems = [name for name in header if name not in columns], []
    for name in columns:
        near = process.extractOne(name, others, scorer=fuzz.ratio, score_cutoff=85)
        if header.count(name) > 1:
            problems.append(Problem(_("This column appears twice."), name, fix=_("Keep one."), file=file, row=row))
        elif name not in header and (near or name in required):
            fix = _("Rename “%(near)s” to it.") % {"near": near[0]} if near else _("Add it to the header row.")
            problems.append(Problem(_("This column is missing."), name, fix=fix, file=file, row=row))
    if problems:
        raise Invalid(problems)


def _unescape(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell

"""Reads an earlier result back from its folder."""

import json
import math
import re
from collections.abc import Sequence
from pathlib import Path
from unicodedata import normalize

from matcher.model import Class
from matcher.result import Assignment, Price, Seat
from service.programme.problems import Invalid, Problem
from service.sheets.formats import read_files
from service.sheets.programme import read_file
from service.sheets.writing.output import unescaped
from service.sheets.writing.results import HEADERS
from service.translations.translate import _

_TITLE_ROWS = 10  # in which the header is looked for


def read_assignment(folder: Path) -> Assignment:
    """An earlier result folder, as the start of a re-run. It may lack prices.csv, proof.csv and summary.json."""
    problems: list[Problem] = []
    classes = {class_.id: class_ for class_ in read_classes(folder)}
    seats, prices = [], {}
    for row, cells in read_rows(folder, "roster"):
        seats.append(Seat(*cells))
        if cells[2] not in classes:
            message = _("There is no class “%(value)s” in classes.csv.") % {"value": cells[2]}
            fix = _("Use the two files of one result.")
            problems.append(Problem(message, "class", cells[2], fix, str(folder / "roster.csv"), row))
    has_prices = (folder / "prices.csv").exists()
    for row, (course, timeslot, price) in read_rows(folder, "prices") if has_prices else ():
        prices[course, timeslot] = number(price)
        if not 0 <= prices[course, timeslot] < math.inf:
            problems.append(no_number(price, "price", folder / "prices.csv", row, _("Delete the file.")))
    if problems:
        raise Invalid(problems)
    try:
        proof = read_proof(folder)
    except Invalid:  # the re-run finds its own
        proof = ()
    return Assignment(tuple(classes.values()), tuple(seats), prices, _stamp(folder), proof)


def read_rows(folder: Path, name: str, *columns: str) -> list[tuple[int, list[str]]]:
    """Each row's number and its cells in these columns, or in all that the file should have."""
    path, columns = folder / f"{name}.csv", columns or HEADERS[name]
    opened = read_files([(str(path), read_file(path))], lambda _file: "cp1252", columns.__contains__)
    if opened.problems:
        raise Invalid(opened.problems)
    rows: Sequence[list[str]] = next((grid.rows for grid in opened.grids if grid.rows), [[]])
    headers = [[cell.strip().lower() for cell in cells] for cells in rows[:_TITLE_ROWS]]
    header = max(headers, key=lambda cells: len(set(columns) & set(cells)))
    if missing := [column for column in columns if column not in header]:
        raise Invalid([Problem(_("This column is missing."), column, file=str(path), row=1) for column in missing])
    places, first = [header.index(column) for column in columns], headers.index(header) + 1
    padded = ((row, cells + [""] * len(header)) for row, cells in enumerate(rows[first:], first + 1))
    found = ((row, [normalize("NFC", unescaped(cells[place])).strip() for place in places]) for row, cells in padded)
    return [(row, cells) for row, cells in found if any(cells)]


def read_classes(folder: Path) -> list[Class]:
    return [
        Class(key, course, timeslot, whole(seats), lecturer=lecturer)
        for _row, (key, course, timeslot, seats, lecturer) in read_rows(folder, "classes", *HEADERS["classes"][:5])
    ]


def read_proof(folder: Path) -> tuple[Price, ...]:
    """The prices stay text, with a point for any decimal comma."""
    rows = read_rows(folder, "proof")
    if wrong := [(row, price) for row, (_kind, _key, price) in rows if math.isnan(number(price))]:
        raise Invalid([no_number(price, "price", folder / "proof.csv", row) for row, price in wrong])
    return tuple(Price(kind, key, price.replace(",", ".")) for _row, (kind, key, price) in rows)


def no_number(text: str, column: str, path: Path, row: int = 0, fix: str = "") -> Problem:
    return Problem(_("“%(value)s” is not an allowed number.") % {"value": text}, column, text, fix, str(path), row)


def whole(text: str) -> int | None:
    """A spreadsheet may have saved 40 as 40.00."""
    return int(found[1]) if (found := re.fullmatch(r"(\d{1,12})([.,]0{0,2})?", text)) else None


def _stamp(folder: Path) -> str:
    try:
        return str(json.loads((folder / "summary.json").read_bytes())["stamp"])
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan

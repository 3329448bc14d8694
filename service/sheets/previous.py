"""Reads an earlier result back from its folder."""

import json
import math
from pathlib import Path

from matcher.model import Class
from matcher.result import Assignment, Seat
from service.programme.problems import Invalid, Problem
from service.sheets.formats import read_files
from service.sheets.programme import read_file
from service.sheets.writing.output import unescaped
from service.sheets.writing.results import HEADERS
from service.translations.translate import _


def read_assignment(folder: Path) -> Assignment:
    """An earlier result folder, as the start of a re-run. It may lack prices.csv and summary.json."""
    problems: list[Problem] = []

    def rows(name: str, *columns: str) -> list[tuple[int, list[str]]]:
        path = folder / f"{name}.csv"
        opened = read_files([(str(path), read_file(path))], lambda _file: "cp1252", columns.__contains__)
        if opened.problems:
            raise Invalid(opened.problems)
        header, *body = next((grid.rows for grid in opened.grids if grid.rows), [[]])
        if missing := [column for column in columns if column not in header]:
            raise Invalid([Problem(_("This column is missing."), column, file=str(path), row=1) for column in missing])
        places = [header.index(column) for column in columns]
        padded = ((row, cells + [""] * len(header)) for row, cells in enumerate(body, 2) if any(cells))
        return [(row, [unescaped(cells[place]).strip() for place in places]) for row, cells in padded]

    classes = {
        key: Class(key, course, timeslot, int(seats[:12]) if seats[:12].isdecimal() else None, lecturer=lecturer)
        for _row, (key, course, timeslot, seats, lecturer) in rows("classes", *HEADERS["classes"][:5])
    }
    seats, prices = [], {}
    for row, cells in rows("roster", *HEADERS["roster"]):
        seats.append(Seat(*cells))
        if cells[2] not in classes:
            message = _("There is no class “%(value)s” in classes.csv.") % {"value": cells[2]}
            fix = _("Use the two files of one result.")
            problems.append(Problem(message, "class", cells[2], fix, str(folder / "roster.csv"), row))
    has_prices = (folder / "prices.csv").exists()
    for row, (course, timeslot, price) in rows("prices", *HEADERS["prices"]) if has_prices else ():
        prices[course, timeslot] = _number(price)
        if not 0 <= prices[course, timeslot] < math.inf:
            message = _("“%(value)s” is not an allowed number.") % {"value": price}
            problems.append(Problem(message, "price", price, _("Delete the file."), str(folder / "prices.csv"), row))
    if problems:
        raise Invalid(problems)
    return Assignment(tuple(classes.values()), tuple(seats), prices, _stamp(folder))


def _stamp(folder: Path) -> str:
    try:
        return str(json.loads((folder / "summary.json").read_bytes())["stamp"])
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan

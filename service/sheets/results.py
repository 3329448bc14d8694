"""A result as a folder of files."""

import json
import math
from collections import Counter
from itertools import accumulate
from pathlib import Path
from typing import Any

from matcher.model import Class
from matcher.result import Assignment, Result, Seat
from service.language.translate import _
from service.problems import Invalid, Problem
from service.sheets.formats import read_files
from service.sheets.output import csv_text, unescaped, write_folder
from service.sheets.programme import read_file

_FIGURES = (
    "requests",
    "unserved",
    "bound",
    "optimal",
    "empty_handed",
    "moved",
    "course_rank",
    "method",
    "seed",
    "stamp",
)
_HEADERS = {
    "classes": ("id", "course", "timeslot", "capacity", "lecturer", "enrolled"),
    "roster": ("student", "course", "class"),
    "unserved": ("student", "course", "reason"),
    "advice": ("action", "course", "timeslot", "class", "seats", "gain", "total_gain", "lecturers"),
    "prices": ("course", "timeslot", "price"),
}


def summary(result: Result) -> dict[str, Any]:
    return {name: getattr(result, name) for name in _FIGURES} | {"seconds": round(result.seconds, 3)}


def result_csv(name: str, result: Result) -> str:
    rows: Any
    if name == "classes":
        enrolled = Counter(seat.class_id for seat in result.seats)
        rows = ((c.id, c.course, c.timeslot, c.capacity, c.lecturer, enrolled[c.id]) for c in result.classes)
    elif name == "advice":
        totals = accumulate(advice.gain for advice in result.advice)
        rows = ((*a[:6], total, ";".join(a.lecturers)) for a, total in zip(result.advice, totals, strict=True))
    elif name == "prices":
        rows = ((*pool, price) for pool, price in result.prices.items())
    else:
        rows = {"roster": result.seats, "unserved": result.misses}[name]
    return csv_text(_HEADERS[name], rows)


def result_files(result: Result) -> dict[str, str]:
    files = {f"{name}.csv": result_csv(name, result) for name in _HEADERS}
    return files | {"summary.json": json.dumps(summary(result), indent=2) + "\n"}


def write_result(result: Result, folder: Path) -> None:
    write_folder(folder, result_files(result))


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
        for _row, (key, course, timeslot, seats, lecturer) in rows("classes", *_HEADERS["classes"][:5])
    }
    seats, prices = [], {}
    for row, cells in rows("roster", *_HEADERS["roster"]):
        seats.append(Seat(*cells))
        if cells[2] not in classes:
            message = _("There is no class “%(value)s” in classes.csv.") % {"value": cells[2]}
            fix = _("Use the two files of one result.")
            problems.append(Problem(message, "class", cells[2], fix, str(folder / "roster.csv"), row))
    has_prices = (folder / "prices.csv").exists()
    for row, (course, timeslot, price) in rows("prices", *_HEADERS["prices"]) if has_prices else ():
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

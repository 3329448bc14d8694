"""A result as a folder of files."""

import json
from collections import Counter
from itertools import accumulate
from pathlib import Path
from typing import Any

from matcher.result import Result
from service.outcomes.summary import summary
from service.sheets.writing.output import csv_text, write_folder

HEADERS = {
    "classes": ("id", "course", "timeslot", "capacity", "lecturer", "enrolled"),
    "roster": ("student", "course", "class"),
    "unserved": ("student", "course", "reason"),
    "advice": ("action", "course", "timeslot", "class", "seats", "gain", "total_gain", "lecturers", "part", "group"),
    "prices": ("course", "timeslot", "price"),
    "proof": ("kind", "id", "price"),
}


def result_csv(name: str, result: Result) -> str:
    rows: Any
    if name == "classes":
        enrolled = Counter(seat.class_id for seat in result.seats)
        rows = ((c.id, c.course, c.timeslot, c.capacity, c.lecturer, enrolled[c.id]) for c in result.classes)
    elif name == "advice":
        totals = accumulate(advice.gain for advice in result.advice)
        rows = (
            (*a[:6], total, ";".join(a.lecturers), a.part, a.group)
            for a, total in zip(result.advice, totals, strict=True)
        )
    elif name == "prices":
        rows = ((*pool, price) for pool, price in result.prices.items())
    else:
        rows = {"roster": result.seats, "unserved": result.misses, "proof": result.proof}[name]
    return csv_text(HEADERS[name], rows)


def result_files(result: Result) -> dict[str, str]:
    files = {f"{name}.csv": result_csv(name, result) for name in HEADERS}
    return files | {"summary.json": json.dumps(summary(result), indent=2) + "\n"}


def write_result(result: Result, folder: Path) -> None:
    write_folder(folder, result_files(result))

"""Rows that share an id: a form answered twice, a row for each request, or a mistake."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import fields, replace
from datetime import datetime
from itertools import pairwise
from typing import Any

from matcher.model import Blocked, Course, Record, Student
from service.programme.problems import Problem
from service.programme.tables import Person
from service.sheets.answers import Dialogue
from service.sheets.shapes.shape import Row
from service.translations.translate import _

_STAMP = re.compile(
    r"\s*(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[ T,]+(\d{1,2})[:.](\d\d)(?:[:.](\d\d))?\s*([ap]m)?)?", re.IGNORECASE
)
_ADDED = ("groups", "passed")


def latest_only(rows: Sequence[Row], dialogue: Dialogue) -> list[Row]:
    """Of one person's answers to a form, those with the latest timestamp, in the place of their first."""
    forms: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        forms[row.place if "timestamp" in row.cells else ""].append(row)
    return [row for place, own in forms.items() for row in (_latest(own, dialogue) if place else own)]


def _latest(rows: Sequence[Row], dialogue: Dialogue) -> Iterator[Row]:
    """1/9 may be either way round. The reading taken is one that fits every row and, if both do, has them in order."""
    answers = defaultdict(list)
    for n, row in enumerate(rows):
        answers[row.cells.get("id") or n].append(n)
    written = [row.cells.pop("timestamp") for row in rows]
    readings = [[_moment(text, day_first) for text in written] for day_first in (True, False)]
    fewest = min(reading.count(None) for reading in readings)
    readings = [reading for reading in readings if reading.count(None) == fewest]
    readings = [r for r in readings if all(a <= b for a, b in pairwise(filter(None, r)))] or readings
    for key, own in answers.items():
        latest = [[n for n in own if r[n] == max(filter(None, (r[m] for m in own)), default=None)] for r in readings]
        last, is_again, who = rows[latest[0][-1]], len({written[n] for n in own}) > 1, {"value": key}
        if is_again and (latest[0] != latest[-1] or any(readings[0][n] is None for n in own)):
            message = _("“%(value)s” answered more than once, and it is not clear which is the latest.") % who
            fix = _("Keep one of their rows.")
            dialogue.problems.append(Problem(message, "timestamp", str(key), fix, last.place, last.number))
        elif is_again:
            message = _("“%(value)s” answered more than once. This row is their latest, so it counts.") % who
            dialogue.notices.append(Problem(message, file=last.place, row=last.number))
        yield from (rows[n] for n in latest[0])


def reconciled(first: Record, later: Record) -> tuple[Record, Record]:
    """Two rows about one record, rid of differences that are no conflict: lists add up, and the first text stands."""
    values: dict[str, Any] = {}
    if isinstance(first, Student):
        values = {name: tuple(dict.fromkeys(getattr(first, name) + getattr(later, name))) for name in _ADDED}
    elif isinstance(first, Course):
        values = {name: getattr(first, name) or getattr(later, name) for name in ("description", "university")}
    return replace(first, **values), replace(later, **values)


def combined(first: Record, later: Record, said_by_both: Collection[str]) -> Record | None:
    """One record from the rows of two sheets; None if they disagree. A name may be spelled differently."""
    values = {}
    for field in fields(first):
        old, new = getattr(first, field.name), getattr(later, field.name)
        if field.name not in said_by_both:
            values[field.name] = new if old == field.default else old
        elif old != new and field.name != "name" and str(old).casefold() != str(new).casefold():
            return None
    return replace(first, **values)


def merged(first: Record, later: Record, count: int) -> Record | None:
    """One person from `count` rows of one course each and a further such row; None if the rows conflict.

    Blocked periods simply add up.
    """
    if first == later:
        return first
    if isinstance(first, Blocked) and isinstance(later, Blocked):
        return replace(first, timeslots=tuple(dict.fromkeys(first.timeslots + later.timeslots)))
    if not (isinstance(first, Person) and isinstance(later, Person)):
        return None
    if len(later.courses) != 1 or not 0 < len(first.courses) <= count:
        return None
    values: dict[str, Any] = {"courses": tuple(dict.fromkeys(first.courses + later.courses))}
    for field in fields(first):
        old, new = getattr(first, field.name), getattr(later, field.name)
        if field.name not in values and old != new and new != field.default:
            if old != field.default:
                return None
            values[field.name] = new
    return replace(first, **values)


def _moment(text: str, day_first: bool) -> datetime | None:
    if not (found := _STAMP.match(text)):
        return None
    a, b, c, hour, minute, second = (int(part or 0) for part in found.groups()[:6])
    year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first else (c, a, b)
    hour = hour % 12 + 12 * (found[7].lower() == "pm") if found[7] else hour
    try:
        return datetime(2000 + year % 100, month, day, hour, minute, second)  # noqa: DTZ001 (only compared with its like)
    except ValueError:
        return None

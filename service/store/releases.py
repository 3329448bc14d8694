"""Published results."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from sqlite_utils import Database

from matcher.model import Class
from matcher.result import Miss, Result, Seat
from service.store.settings import Phase

IN_RELEASE = "since <= :release AND (until IS NULL OR until > :release)"


@dataclass(frozen=True)
class Release:
    """Its input is the programme at `revision`. `summary` is summary.json; `reasons` counts the missed courses."""

    number: int
    at: float
    revision: int
    phase: Phase
    version: str
    summary: Mapping[str, Any]
    reasons: Mapping[str, int]


def latest(db: Database) -> Release | None:
    select = "SELECT number, at, revision, phase, version, summary, reasons FROM releases ORDER BY number DESC LIMIT 1"
    for number, at, revision, phase, version, summary, reasons in db.execute(select).fetchall():
        return Release(number, at, revision, phase, version, json.loads(summary), json.loads(reasons))
    return None


def add(db: Database, release: Release, prices: Mapping[tuple[str, str], float]) -> None:
    """Makes the rows staged under this number visible. Prices only speed up the next run, so old ones are dropped."""
    row = {**vars(release), "summary": json.dumps(release.summary), "reasons": json.dumps(release.reasons)}
    db.execute("INSERT INTO releases VALUES (:number, :at, :revision, :phase, :version, :summary, :reasons)", row)
    db.execute("DELETE FROM prices")
    db.conn.executemany("INSERT INTO prices VALUES (?, ?, ?)", ((*pool, price) for pool, price in prices.items()))


def result(db: Database, release: Release) -> Result:
    """The whole release in memory, with the latest prices."""

    def rows(columns: str, table: str, condition: str = "1") -> Any:
        select = f"SELECT {columns} FROM {table} WHERE {IN_RELEASE} AND {condition} ORDER BY 1, 2"
        return db.execute(select, {"release": release.number})

    return Result(
        classes=tuple(Class(*row) for row in rows("id, course, timeslot, capacity, university, lecturer", "classes")),
        seats=tuple(map(Seat._make, rows("student, course, class", "outcomes", "reason IS NULL"))),
        misses=tuple(map(Miss._make, rows("student, course, reason", "outcomes", "class IS NULL"))),
        prices={(course, timeslot): price for course, timeslot, price in db.execute("SELECT * FROM prices")},
        **{field.name: release.summary[field.name] for field in fields(Result) if field.name in release.summary},
    )

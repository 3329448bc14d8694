"""Published results."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from sqlite_utils import Database

from matcher.model import Class
from matcher.result import Advice, Miss, Result, Seat
from service.store.settings import Phase

IN_RELEASE = "since <= :release AND (until IS NULL OR until > :release)"


@dataclass(frozen=True)
class Release:
    """Its input is the programme at `revision`. `summary` is summary.json; `reasons` counts the missed courses."""

    number: int
    at: float
    revision: int
    phase: Phase
    prefer: str
    exchange: bool
    version: str
    summary: Mapping[str, Any]
    reasons: Mapping[str, int]


def latest(db: Database) -> Release | None:
    return get(db, db.execute("SELECT coalesce(max(number), 0) FROM releases").fetchone()[0])


def get(db: Database, number: int) -> Release | None:
    select = "SELECT at, revision, phase, prefer, exchange, version, summary, reasons FROM releases WHERE number = ?"
    for at, revision, phase, prefer, exchange, version, *figures in db.execute(select, (number,)).fetchall():
        return Release(number, at, revision, phase, prefer, bool(exchange), version, *map(json.loads, figures))
    return None


def advice(db: Database, number: int) -> tuple[Advice, ...]:
    row = db.execute("SELECT advice FROM releases WHERE number = ?", (number,)).fetchone()
    pieces = map(Advice._make, json.loads(row[0]) if row else ())
    return tuple(piece._replace(lecturers=tuple(piece.lecturers)) for piece in pieces)


def classes(db: Database, number: int) -> tuple[Class, ...]:
    select = f"SELECT id, course, timeslot, capacity, university, lecturer FROM classes WHERE {IN_RELEASE} ORDER BY id"
    return tuple(Class(*row) for row in db.execute(select, {"release": number}))


def add(db: Database, release: Release, found: Result) -> None:
    """Makes the rows staged under this number visible. Prices only speed up the next run, so old ones are dropped."""
    nested = {"summary": release.summary, "reasons": release.reasons, "advice": found.advice}
    row = vars(release) | {name: json.dumps(value) for name, value in nested.items()}
    db.execute(f"INSERT INTO releases ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})", list(row.values()))
    db.execute("DELETE FROM prices")
    db.conn.executemany("INSERT INTO prices VALUES (?, ?, ?)", ((*pool, price) for pool, price in found.prices.items()))


def result(db: Database, release: Release) -> Result:
    """The whole release in memory, with the latest prices."""

    def rows(columns: str, condition: str) -> Any:
        select = f"SELECT {columns} FROM outcomes WHERE {IN_RELEASE} AND {condition} ORDER BY 1, 2"
        return db.execute(select, {"release": release.number})

    return Result(
        classes=classes(db, release.number),
        advice=advice(db, release.number),
        seats=tuple(map(Seat._make, rows("student, course, class", "reason IS NULL"))),
        misses=tuple(map(Miss._make, rows("student, course, reason", "class IS NULL"))),
        prices={(course, timeslot): price for course, timeslot, price in db.execute("SELECT * FROM prices")},
        **{field.name: release.summary[field.name] for field in fields(Result) if field.name in release.summary},
    )

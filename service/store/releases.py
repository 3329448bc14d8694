"""Published results."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from itertools import starmap
from typing import Any

from sqlite_utils import Database

from matcher.model import Class
from matcher.result import Advice, Miss, Price, Result, Seat
from service.store.packed import pack, unpack
from service.store.settings import Phase

IN_RELEASE = "since <= :release AND (until IS NULL OR until > :release)"
CLASS_COLUMNS = ("id", "course", "timeslot", "capacity", "university", "lecturer", "option", "part", "parent")
_CLASSES = f"SELECT {', '.join(CLASS_COLUMNS)} FROM classes WHERE {IN_RELEASE}"


@dataclass(frozen=True)
class Release:
    """Its input is the programme at `revision`. `reasons` counts the missed courses.

    `summary` is summary.json without `small_classes`: it can never change, and erasing a lecturer renames classes.
    `restores` is the earlier release whose seats it brought back, or 0.
    """

    number: int
    at: float
    revision: int
    phase: Phase
    prefer: str
    exchange: bool
    version: str
    restores: int
    summary: Mapping[str, Any]
    reasons: Mapping[str, int]

    @property
    def has_proof(self) -> bool:
        """One that an earlier version made has none, nor the figures that came with it."""
        return "certified_bound" in self.summary

    @property
    def policy(self) -> str:
        return str(self.summary.get("policy", "most"))


def last_number(db: Database) -> int:
    return int(db.execute("SELECT coalesce(max(number), 0) FROM releases").fetchone()[0])


def latest(db: Database) -> Release | None:
    return get(db, last_number(db))


def get(db: Database, number: int) -> Release | None:
    return next(iter(between(db, number, number)), None)


def between(db: Database, first: int, last: int) -> list[Release]:
    select = """SELECT number, at, revision, phase, prefer, exchange, version, restores, summary, reasons
                FROM releases WHERE number BETWEEN ? AND ? ORDER BY number"""
    return [
        Release(number, at, revision, phase, prefer, bool(exchange), version, restores, *map(json.loads, sums))
        for number, at, revision, phase, prefer, exchange, version, restores, *sums in db.execute(select, (first, last))
    ]


def figures(db: Database, name: str) -> list[Any]:
    """Those of the last release. They are kept in memory, so they must not be changed."""
    row = db.execute("SELECT rows FROM figures WHERE name = ?", (name,)).fetchone()
    return _parsed(row[0]) if row else []


@lru_cache(8)
def _parsed(text: str) -> list[Any]:
    return list(json.loads(text))


def advice(db: Database, number: int) -> tuple[Advice, ...]:
    row = db.execute("SELECT advice FROM releases WHERE number = ?", (number,)).fetchone()
    return advice_from(json.loads(row[0]) if row else ())


def advice_from(rows: Iterable[Sequence[Any]]) -> tuple[Advice, ...]:
    """Rows that an earlier version stored are shorter."""
    return tuple(piece._replace(lecturers=tuple(piece.lecturers)) for piece in starmap(Advice, rows))


def small_classes(db: Database, number: int) -> tuple[str, ...]:
    select = f"SELECT id FROM classes WHERE small AND {IN_RELEASE} ORDER BY id"
    return tuple(key for (key,) in db.execute(select, {"release": number}))


def classes(db: Database, number: int) -> tuple[Class, ...]:
    return tuple(Class(*row) for row in db.execute(f"{_CLASSES} ORDER BY id", {"release": number}))


def class_(db: Database, number: int, key: str) -> Class | None:
    row = db.execute(f"{_CLASSES} AND id = :key", {"release": number, "key": key}).fetchone()
    return Class(*row) if row else None


def last_of(db: Database, key: str) -> Class | None:
    """A class as the last release that had it gave it."""
    select = f"SELECT {', '.join(CLASS_COLUMNS)} FROM classes WHERE id = ? ORDER BY since DESC LIMIT 1"
    row = db.execute(select, (key,)).fetchone()
    return Class(*row) if row else None


def add(db: Database, release: Release, found: Result, sums: Mapping[str, Sequence[Any]]) -> None:
    """Makes the rows staged under this number visible. Its prices are kept, as the next result depends on them."""
    nested = {"summary": release.summary, "reasons": release.reasons, "advice": found.advice}
    row = vars(release) | {name: json.dumps(value) for name, value in nested.items()}
    row["prices"] = pack(list(found.prices.items()))
    row["proof"] = pack(found.proof) if release.has_proof else None
    db.execute(f"INSERT INTO releases ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})", list(row.values()))
    db.conn.executemany("REPLACE INTO figures VALUES (?, ?)", ((name, json.dumps(sums[name])) for name in sums))


def result(db: Database, release: Release) -> Result:
    """The whole release in memory."""

    def rows(columns: str, condition: str) -> Any:
        select = f"SELECT {columns} FROM outcomes WHERE {IN_RELEASE} AND {condition} ORDER BY 1, 2, 3"
        return db.execute(select, {"release": release.number})

    prices, proof = db.execute("SELECT prices, proof FROM releases WHERE number = ?", (release.number,)).fetchone()
    return Result(
        classes=classes(db, release.number),
        advice=advice(db, release.number),
        small_classes=small_classes(db, release.number),
        seats=tuple(map(Seat._make, rows("student, course, class", "reason IS NULL"))),
        misses=tuple(map(Miss._make, rows("student, course, reason", "class IS NULL"))),
        prices={tuple(pool): price for pool, price in unpack(prices)},
        proof=tuple(map(Price._make, unpack(proof))) if proof else (),
        **{field.name: release.summary[field.name] for field in fields(Result) if field.name in release.summary},
    )

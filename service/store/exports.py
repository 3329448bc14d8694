"""Every seat and person at once, with no more of each than an export needs."""

import json
import sqlite3
from collections.abc import Collection, Iterable
from typing import NamedTuple

from sqlite_utils import Database

from service.store.releases import IN_RELEASE

_DETAILS = "key, " + ", ".join(f"json_extract(data, '$.{name}')" for name in ("name", "email", "university"))


class Details(NamedTuple):
    id: str
    name: str
    email: str
    university: str
    removed: bool


def seats(db: Database, release: int, students: Collection[str] | None) -> list[tuple[str, str]]:
    """Each student and class. None is everyone."""
    select = f"SELECT student, class FROM outcomes WHERE +class IS NOT NULL AND {IN_RELEASE}"
    return _among(db, select + " {}", "student", students, release=release).fetchall()


def affected(db: Database, earlier: int, later: int, classes: Iterable[str]) -> set[str]:
    """The students who gained or lost a seat between two releases, and those who ever sat in these classes."""
    select = """SELECT student FROM outcomes WHERE +class IS NOT NULL AND (since > ?1 AND since <= ?2
                OR until > ?1 AND until <= ?2 OR class IN (SELECT value FROM json_each(?3)))"""
    return {key for (key,) in db.execute(select, (earlier, later, json.dumps(list(classes))))}


def last_known(db: Database, kind: str, keys: Collection[str] | None) -> dict[str, Details]:
    """Also of those who have been removed, but not of the erased. None is everyone."""
    select = f"SELECT {_DETAILS}, until IS NOT NULL, max(since) FROM records WHERE kind = :kind {{}} GROUP BY key"
    found = {row[0]: Details._make(row[:5]) for row in _among(db, select, "key", keys, kind=kind)}
    for alias in _named_in(db, "erase", kind, 0):
        found.pop(alias, None)
    return found


def replaced_since(db: Database, kind: str, revision: int) -> dict[str, Details]:
    """As they were at that revision, those whose record has changed since."""
    select = f"SELECT {_DETAILS}, 1 FROM records WHERE kind = ?1 AND since <= ?2 AND until > ?2"
    return {row[0]: Details(*row) for row in db.execute(select, (kind, revision))}


def proven_since(db: Database, kind: str, revision: int) -> set[str]:
    return _named_in(db, "prove_address", kind, revision)


def _named_in(db: Database, action: str, kind: str, after: int) -> set[str]:
    select = "SELECT json_group_array(key) FROM events WHERE revision > ? AND action = ? AND kind = ?"
    return set(json.loads(db.execute(select, (after, action, kind)).fetchone()[0]))


def _among(db: Database, select: str, column: str, keys: Collection[str] | None, **values: object) -> sqlite3.Cursor:
    only = "" if keys is None else f"AND {column} IN (SELECT value FROM json_each(:keys))"
    return db.execute(select.format(only), {**values, "keys": json.dumps(list(keys or ()))})

"""Every seat and person at once, with no more of each than an export needs."""

import json
from collections.abc import Iterator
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


def seats(db: Database, release: int) -> Iterator[tuple[str, str]]:
    """Each student and class."""
    select = f"SELECT student, class FROM outcomes NOT INDEXED WHERE class IS NOT NULL AND {IN_RELEASE}"
    return db.execute(select, {"release": release})


def last_known(db: Database, kind: str) -> dict[str, Details]:
    """Of everyone who ever had a record, unless they were erased."""
    select = f"SELECT {_DETAILS}, until IS NOT NULL, max(since) FROM records WHERE kind = ? GROUP BY key"
    found = {row[0]: Details(*row[:5]) for row in db.execute(select, (kind,))}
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

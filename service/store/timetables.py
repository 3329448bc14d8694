"""Campus timetables, from upload to publication. What one made busy is kept, as the input of releases."""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from sqlite_utils import Database

from service.store.packed import unpack

_SELECT = """SELECT id, name, at, iif(since IS NULL, status, 'published'), notices
             FROM timetables JOIN drafts USING (id) WHERE until IS NULL"""


class Stored(NamedTuple):
    id: int
    name: str
    at: float
    status: str
    notices: list[str]


def add(db: Database, key: int, name: str, notices: Sequence[str], source: bytes) -> None:
    insert = "INSERT INTO timetables (id, name, notices, source) VALUES (?, ?, ?, ?)"
    db.execute(insert, (key, name, json.dumps(notices), source))


def finish(db: Database, key: int, busy: bytes, plan: bytes, archive: bytes) -> None:
    update = "UPDATE timetables SET busy = ?, plan = ?, archive = ? WHERE id = ? AND until IS NULL"
    db.execute(update, (busy, plan, archive, key))


def kept(db: Database) -> list[Stored]:
    rows = db.execute(f"{_SELECT} ORDER BY name, id DESC")
    return [Stored(key, name, at, status, json.loads(notices)) for key, name, at, status, notices in rows]


def part(db: Database, key: int, column: Literal["plan", "archive", "source"]) -> bytes:
    return bytes(db.execute(f"SELECT {column} FROM timetables WHERE id = ?", (key,)).fetchone()[0] or b"")


def publish(db: Database, key: int, revision: int) -> None:
    db.execute("UPDATE timetables SET since = ? WHERE id = ?", (revision, key))


def remove(db: Database, key: int, revision: int) -> None:
    empty = "plan = NULL, archive = NULL, source = NULL, notices = '[]', busy = iif(since IS NULL, NULL, busy)"
    db.execute(f"UPDATE timetables SET until = ?, {empty} WHERE id = ?", (revision, key))


def busy(db: Database, revision: int) -> list[Any]:
    select = "SELECT busy FROM timetables WHERE since <= :revision AND (until IS NULL OR until > :revision)"
    return [unpack(packed) for (packed,) in db.execute(select, {"revision": revision})]

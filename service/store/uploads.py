"""Files that wait to be applied, with what the coordinator has said about reading them."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from sqlite_utils import Database

from service.store.scope import university_of

LIFE = 24 * 60 * 60


def add(db: Database, at: float) -> int:
    insert = "INSERT INTO uploads (at, says, university) VALUES (?, '{}', ?) RETURNING id"
    return int(db.execute(insert, (at, university_of(db))).fetchall()[0][0])


def says(db: Database, key: int, at: float) -> dict[str, Any] | None:
    row = db.execute("SELECT says FROM uploads WHERE id = ? AND at > ?", (key, at - LIFE)).fetchone()
    return json.loads(row[0]) if row else None


def put_says(db: Database, key: int, said: Mapping[str, Any]) -> None:
    db.execute("UPDATE uploads SET says = ? WHERE id = ?", (json.dumps(said), key))


def files(db: Database, key: int) -> dict[str, bytes]:
    return dict(db.execute("SELECT name, data FROM upload_files WHERE upload = ? ORDER BY name", (key,)).fetchall())


def names(db: Database, key: int) -> list[str]:
    return [name for (name,) in db.execute("SELECT name FROM upload_files WHERE upload = ? ORDER BY name", (key,))]


def put_files(db: Database, key: int, added: Mapping[str, bytes], removed: Iterable[str] = ()) -> None:
    db.conn.executemany("DELETE FROM upload_files WHERE upload = ? AND name = ?", ((key, name) for name in removed))
    db.conn.executemany("REPLACE INTO upload_files VALUES (?, ?, ?)", ((key, *file) for file in added.items()))


def discard(db: Database, key: int) -> None:
    db.execute("DELETE FROM uploads WHERE id = ?1 AND ?2 IN ('', university)", (key, university_of(db)))

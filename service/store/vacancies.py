"""The classes that wait for a substitute."""

from collections.abc import Iterable, Mapping

from sqlite_utils import Database


def former_lecturers(db: Database) -> dict[str, str]:
    """By class. A row outlasts its vacancy, so that one which is undone is a vacancy again."""
    return dict(db.execute("SELECT class, lecturer FROM vacancies ORDER BY class").fetchall())


def add(db: Database, former: Mapping[str, str]) -> None:
    db.conn.executemany("REPLACE INTO vacancies VALUES (?, ?)", former.items())


def remove(db: Database, keys: Iterable[str]) -> None:
    db.conn.executemany("DELETE FROM vacancies WHERE class = ?", ((key,) for key in keys))

"""Clears what an erasure leaves on disk. The setting `remains` says how far that has got, so it survives a restart."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlite_utils import Database

from service.store import settings
from service.store.connection import transaction

log = logging.getLogger(__name__)

_READER_WAIT_MS = 200


def scrub(db: Database) -> None:
    """Outside any transaction, and never beside an erasure. What cannot be done now is left for the next call."""
    try:
        if settings.load(db).remains == "file":
            with _pragma(db, "temp_store", "FILE"):
                db.execute("VACUUM")  # secure_delete misses the copies that rows leave as they move between pages
            with transaction(db):
                settings.put(db, remains="log")
        if settings.load(db).remains == "log" and _empty_log(db):
            with transaction(db):
                settings.put(db, remains="")
    except sqlite3.OperationalError as error:
        log.warning("What an erasure left in the database file could not be cleared yet: %s", error)


def _empty_log(db: Database) -> bool:
    """A reader holds on to the log, and every write waits for as long as this does."""
    with _pragma(db, "busy_timeout", _READER_WAIT_MS):
        is_busy, _pages, _moved = db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()[0]
    return not is_busy


@contextmanager
def _pragma(db: Database, name: str, value: str | int) -> Iterator[None]:
    ((before,),) = db.execute(f"PRAGMA {name}").fetchall()
    db.execute(f"PRAGMA {name} = {value}")
    try:
        yield
    finally:
        db.execute(f"PRAGMA {name} = {before}")

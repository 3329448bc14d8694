"""Opening a database file, and transactions on it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlite_utils import Database

from service.language.translate import _
from service.store.schema import migrations
from service.validation import Invalid, Problem

_LOCK_WAIT_SECONDS = 30


def connect(path: Path) -> Database:
    """A connection to a database that `opened` has prepared. One thread uses it at a time."""
    db = Database(sqlite3.connect(path, timeout=_LOCK_WAIT_SECONDS, check_same_thread=False), execute_plugins=False)
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("PRAGMA synchronous = FULL")
    return db


@contextmanager
def opened(path: Path) -> Iterator[Database]:
    """Creates the database if need be, readable by its owner only, and brings its tables up to date."""
    try:
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch(mode=0o600)
        with connect(path) as db:
            _migrate(db, path)
    except (OSError, sqlite3.Error) as error:
        message = _("Cannot open this as a database: %(cause)s.") % {"cause": getattr(error, "strerror", error)}
        raise Invalid([Problem(message, file=str(path), fix=_("Check the path and its permissions."))]) from error
    with connect(path) as db:
        yield db


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """All or nothing. The write lock is taken first, so what is read inside still holds when it is written."""
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
        db.commit()
    finally:
        db.rollback()


def _migrate(db: Database, path: Path) -> None:
    applied = {migration.name for migration in migrations.applied(db)}
    if not applied and set(db.table_names()) - {migrations.migrations_table}:
        raise Invalid([Problem(_("This is not a Sekelas database."), file=str(path), fix=_("Choose another file."))])
    with Database(memory=True, execute_plugins=False) as empty:
        known = {migration.name for migration in migrations.pending(empty)}
    if applied - known:
        message = _("This database was written by a newer version of Sekelas.")
        raise Invalid([Problem(message, file=str(path), fix=_("Upgrade Sekelas to open it."))])
    db.execute("PRAGMA journal_mode = WAL")
    if known - applied:
        with transaction(db):
            migrations.apply(db)

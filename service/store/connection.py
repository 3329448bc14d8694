"""Opening a database file, transactions on it, and copies of it."""

import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlite_utils import Database

from service.programme.problems import Invalid, Problem
from service.store.schema import migrations
from service.store.settings import new_seed
from service.translations.translate import _

_OLDEST_SQLITE = (3, 35)  # released databases hold a trigger that no older one can parse
_LOCK_WAIT_SECONDS = 30
_LOG_BYTES = 64 * 2**20


def connect(path: Path) -> Database:
    """A connection to a database that `opened` has prepared. One thread uses it at a time."""
    db = Database(sqlite3.connect(path, timeout=_LOCK_WAIT_SECONDS, check_same_thread=False), execute_plugins=False)
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("PRAGMA synchronous = FULL")
    db.execute("PRAGMA fullfsync = ON")  # macOS otherwise leaves a commit in the drive's cache
    db.execute("PRAGMA secure_delete = ON")
    db.execute(f"PRAGMA journal_size_limit = {_LOG_BYTES}")
    return db


@contextmanager
def opened(path: Path) -> Iterator[Database]:
    """Creates the database if need be, readable by its owner only, and brings its tables up to date."""
    _require_sqlite()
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
    """All or nothing. The write lock is taken first, so what is read inside still holds when it is written.

    Inside another, it is undone alone, and saved with that one.
    """
    is_inner = db.conn.in_transaction
    if is_inner:
        db.execute("SAVEPOINT part")
    else:
        _take_write_lock(db)
    try:
        yield
        db.execute("RELEASE part" if is_inner else "COMMIT")
    except BaseException:
        if is_inner and db.conn.in_transaction:
            db.execute("ROLLBACK TO part")
            db.execute("RELEASE part")
        else:
            db.conn.rollback()
        raise


@contextmanager
def sole_server(path: Path) -> Iterator[None]:
    """Holds a lock beside the database, which ends with this process however that ends."""
    with closing(sqlite3.connect(f"{path.resolve()}-lock", timeout=0)) as lock:
        try:
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            message = _("Another Sekelas is serving this database.")
            raise Invalid([Problem(message, file=str(path), fix=_("Stop that one first."))]) from error
        yield


def back_up(db: Database, target: Path) -> None:
    """A whole, checked copy as of one moment. The target is replaced only once that is on disk."""
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".sekelas-") as aside:
        (copy := Path(aside, "copy")).touch(mode=0o600)
        with closing(sqlite3.connect(copy)) as other:
            db.conn.backup(other)
            other.execute("PRAGMA journal_mode = DELETE")
            if (found := other.execute("PRAGMA quick_check").fetchone()[0]) != "ok":
                raise sqlite3.DatabaseError(found)
        copy.replace(target)


def _require_sqlite() -> None:
    with closing(sqlite3.connect(":memory:")) as probe, suppress(sqlite3.OperationalError):
        if sqlite3.sqlite_version_info >= _OLDEST_SQLITE and probe.execute("SELECT json('1')").fetchone():
            return
    message = _("A database needs SQLite %(needed)s or later, with its JSON functions. This Python has %(found)s.")
    versions = {"needed": ".".join(map(str, _OLDEST_SQLITE)), "found": sqlite3.sqlite_version}
    fix = _("Install Sekelas with a Python that brings a newer one, such as uv's or conda's.")
    raise Invalid([Problem(message % versions, fix=fix)])


def _take_write_lock(db: Database) -> None:
    """SQLite's own wait backs off to a tenth of a second, and so misses the gaps that a busy writer leaves."""
    until = time.monotonic() + _LOCK_WAIT_SECONDS
    db.execute("PRAGMA busy_timeout = 1")
    try:
        while not db.conn.in_transaction:
            try:
                db.execute("BEGIN IMMEDIATE")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > until:
                    raise
    finally:
        db.execute(f"PRAGMA busy_timeout = {1000 * _LOCK_WAIT_SECONDS}")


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
            if not applied:
                db.execute("INSERT OR IGNORE INTO settings VALUES ('seed', ?)", (str(new_seed()),))

"""Dropping what has expired: uploads, unsent answers, tokens and rate counters."""

from sqlite_utils import Database

from service.store import attempts, uploads
from service.store.connection import transaction

_BATCH = 1000
_EXPIRED = {  # by table: its key, and which rows
    "uploads": ("id", f"at <= :at - {uploads.LIFE}"),
    "conversations": ("browser", "expires <= :at"),
    "arrivals": ("browser", "expires <= :at"),
    "tokens": ("hash", "expires <= :at"),
    "attempts": ("name", "until <= :at"),
    "newcomers": ("id", f"at <= :at - {attempts.HOUR}"),
}


def is_due(db: Database, at: float) -> bool:
    selects = (f"SELECT 1 FROM {table} WHERE {old} LIMIT 1" for table, (_key, old) in _EXPIRED.items())
    return any(db.execute(select, {"at": at}).fetchall() for select in selects)


def drop_some(db: Database, at: float) -> None:
    """Few enough that no other write waits long."""
    with transaction(db):
        for table, (key, old) in _EXPIRED.items():
            some = f"SELECT {key} FROM {table} WHERE {old} LIMIT {_BATCH}"
            db.execute(f"DELETE FROM {table} WHERE {key} IN ({some})", {"at": at})

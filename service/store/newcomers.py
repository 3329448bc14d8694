"""The last hour's new entries that are not proven yet, by mailbox and by browser."""

from hashlib import blake2b

from sqlite_utils import Database

from service.store.attempts import HOUR
from service.store.tokens import Identity


def add(db: Database, person: Identity, mailbox: str, browser: str, at: float) -> tuple[int, int, int]:
    """Returns how many there now are of this mailbox and of this browser, and a number that all do not exceed."""
    marks = _mark(mailbox), _mark(browser) if browser else None
    db.execute("INSERT INTO newcomers VALUES (NULL, ?, ?, ?, ?, ?)", (at, *person, *marks))
    select = """SELECT (SELECT count(*) FROM newcomers WHERE mailbox = ?1 AND at > ?3),
                       (SELECT count(*) FROM newcomers WHERE browser = ?2 AND at > ?3),
                       last_insert_rowid() - (SELECT min(id) FROM newcomers) + 1"""
    of_mailbox, of_browser, span = db.execute(select, (*marks, at - HOUR)).fetchone()
    return of_mailbox, of_browser, span


def count(db: Database, at: float) -> int:
    return int(db.execute("SELECT count(*) FROM newcomers WHERE at > ?", (at - HOUR,)).fetchone()[0])


def has_crowd(db: Database, of_mailbox: int, of_browser: int, at: float) -> bool:
    """Whether any one mailbox, or any one browser, has this many."""
    select = "SELECT 1 FROM newcomers WHERE at > ? GROUP BY {0} HAVING count({0}) >= ? LIMIT 1"
    limits = {"mailbox": of_mailbox, "browser": of_browser}
    return any(db.execute(select.format(name), (at - HOUR, most)).fetchone() for name, most in limits.items())


def forget(db: Database, person: Identity, mailbox: str) -> None:
    db.execute("DELETE FROM newcomers WHERE mailbox = ? AND role = ? AND subject = ?", (_mark(mailbox), *person))


def _mark(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=6).digest())

"""Mail that is owed. A row says to whom and about what; the words are written when it is sent, and then it goes."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.store.paging import Page, Query, paged
from service.store.tokens import Identity

# The most pressing first. A release stands for its results.
Kind = Literal["sign_in", "ask", "declined", "digest", "resend", "result", "message", "invite", "remind", "release"]
EVERYONE = "everyone"  # in a release's row, in place of a role: it is news to all, whatever it changed

_SELECT = "SELECT id, kind, role, subject, due, tries, error, doubt, message FROM outbox"
_HELD = "kind = 'result' AND due IS NULL AND error = ''"
_DELAYED = "kind = 'result' AND due > :at AND error = ''"


class Doubt(IntEnum):
    """Whether an answer that paused the outbox may after all have been about this letter alone."""

    NONE = 0
    PAUSED = 1  # it met the pause that is in force
    PASSED = 2  # and other mail has been taken since


class Letter(NamedTuple):
    """One that is no longer `due` at any time has failed, or with no `error` is held for want of an address."""

    id: int
    kind: Kind
    person: Identity
    due: float | None
    tries: int
    error: str
    doubt: Doubt
    message: int


def add(db: Database, kind: Kind, person: Identity, at: float) -> None:
    add_all(db, kind, [(*person, at)])


def add_all(db: Database, kind: Kind, rows: Iterable[tuple[str, str, float]], message: int = 0) -> None:
    """Each row is a role, a subject and when it is due. It takes the place of one like it that is still owed."""
    insert = f"REPLACE INTO outbox (kind, role, subject, due, message) VALUES ('{kind}', ?, ?, ?, {message:d})"
    db.conn.executemany(insert, rows)


def add_release(db: Database, number: int, at: float, for_everyone: bool = False) -> None:
    add_all(db, "release", [(EVERYONE if for_everyone else "", str(number), at)])


def due(db: Database, kind: Kind, at: float, most: int) -> list[Letter]:
    select = f"{_SELECT} WHERE kind = ? AND due <= ? AND doubt <> ? ORDER BY due LIMIT ?"
    return [_letter(*row) for row in db.execute(select, (kind, at, Doubt.PAUSED, most))]


def owes(db: Database, kind: Kind, person: Identity) -> bool:
    select = "SELECT 1 FROM outbox WHERE role = ? AND subject = ? AND kind = ?"
    return bool(db.execute(select, (*person, kind)).fetchone())


def doubted(db: Database) -> list[Letter]:
    """Of those that met the pause, the one that was tried longest ago, if any."""
    return [_letter(*row) for row in db.execute(f"{_SELECT} WHERE doubt = ? ORDER BY due LIMIT 1", (Doubt.PAUSED,))]


def doubt(db: Database, letter: Letter, at: float) -> None:
    db.execute("UPDATE outbox SET doubt = ?, due = ? WHERE id = ?", (Doubt.PAUSED, at, letter.id))


def change_doubts(db: Database, before: Doubt, after: Doubt) -> None:
    db.execute("UPDATE outbox SET doubt = ? WHERE doubt = ?", (after, before))


def remove(db: Database, letter: Letter) -> None:
    db.execute("DELETE FROM outbox WHERE id = ?", (letter.id,))


def postpone(db: Database, letter: Letter, until: float | None, error: str = "") -> None:
    update = "UPDATE outbox SET due = ?, tries = tries + ?, error = ?, doubt = iif(doubt = ?, 0, doubt) WHERE id = ?"
    db.execute(update, (until, bool(error), error[:300], Doubt.PAUSED, letter.id))


def retry_all(db: Database, at: float) -> None:
    db.execute("UPDATE outbox SET due = ?, tries = 0 WHERE error <> ''", (at,))


def counts(db: Database) -> tuple[int, int]:
    """Those that wait, and those whose last try failed."""
    select = "SELECT count(due), coalesce(sum(error <> ''), 0) FROM outbox WHERE kind <> 'release'"
    waiting, failing = db.execute(select).fetchone()
    return waiting, failing


def unreached(db: Database, query: Query) -> Page[Letter]:
    """Those who are owed a result, and have no address or an unproven one."""
    return paged(db, f"{_SELECT} WHERE {_HELD}", "role, subject", {}, query, _letter)


def delayed_count(db: Database, at: float) -> int:
    """How many results wait because their reader has had one for the day."""
    return int(db.execute(f"SELECT count(*) FROM outbox WHERE {_DELAYED}", {"at": at}).fetchone()[0])


def delayed(db: Database, at: float) -> list[Identity]:
    return list(map(Identity._make, db.execute(f"SELECT role, subject FROM outbox WHERE {_DELAYED}", {"at": at})))


def keep_only_result(db: Database, person: Identity) -> None:
    """It starts afresh, as their address may be another now."""
    db.execute("DELETE FROM outbox WHERE role = ? AND subject = ? AND kind NOT IN ('result', 'declined')", person)
    db.execute("UPDATE outbox SET due = 0, tries = 0, error = '' WHERE role = ? AND subject = ?", person)


def drop_result(db: Database, person: Identity, before: Letter) -> None:
    """One that was owed before this letter."""
    delete = "DELETE FROM outbox WHERE role = ? AND subject = ? AND kind = 'result' AND id < ?"
    db.execute(delete, (*person, before.id))


def failing(db: Database, query: Query) -> Page[Letter]:
    return paged(db, f"{_SELECT} WHERE error <> ''", "id", {}, query, _letter)


def _letter(
    key: int, kind: Kind, role: str, subject: str, due: float | None, tries: int, error: str, doubt: int, message: int
) -> Letter:
    return Letter(key, kind, Identity._make((role, subject)), due, tries, error, Doubt(doubt), message)

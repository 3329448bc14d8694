"""Mail that is owed. A row says to whom and about what; the words are written when it is sent, and then it goes."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.store.paging import Page, Query, paged
from service.store.records import STAND_INS
from service.store.tokens import Identity

Kind = Literal["sign_in", "ask", "result", "release"]  # the most pressing first; a release stands for its results

_SELECT = "SELECT id, kind, role, subject, due, tries, error, doubt FROM outbox"


class Doubt(IntEnum):
    """Whether an answer that paused the outbox may after all have been about this letter alone."""

    NONE = 0
    PAUSED = 1  # it met the pause that is in force
    PASSED = 2  # and other mail has been taken since


class Letter(NamedTuple):
    """One that is no longer `due` at any time has failed."""

    id: int
    kind: Kind
    person: Identity
    due: float | None
    tries: int
    error: str
    doubt: Doubt


def add(db: Database, kind: Kind, person: Identity, at: float) -> None:
    add_all(db, kind, [(*person, at)])


def add_all(db: Database, kind: Kind, rows: Iterable[tuple[str, str, float]]) -> None:
    """Each row is a role, a subject and when it is due. It takes the place of one of its kind that is still owed."""
    db.conn.executemany(f"REPLACE INTO outbox (kind, role, subject, due) VALUES ('{kind}', ?, ?, ?)", rows)


def add_release(db: Database, number: int, at: float) -> None:
    add_all(db, "release", [("", str(number), at)])


def due(db: Database, kind: Kind, at: float, most: int) -> list[Letter]:
    select = f"{_SELECT} WHERE kind = ? AND due <= ? AND doubt <> ? ORDER BY due LIMIT ?"
    return [_letter(*row) for row in db.execute(select, (kind, at, Doubt.PAUSED, most))]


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


def failing(db: Database, query: Query) -> Page[Letter]:
    return paged(db, f"{_SELECT} WHERE error <> ''", "id", {}, query, _letter)


def affected(db: Database, release: int, everyone: bool) -> list[tuple[str, str]]:
    """The role and subject of those whose rows changed with this release, or else of everyone in it."""
    condition = "until IS NULL OR until >= :release" if everyone else ":release IN (since, until)"
    select = f"""SELECT 'student', student FROM outcomes WHERE {condition}
                 UNION SELECT 'lecturer', lecturer FROM classes WHERE lecturer <> '' AND ({condition})
                 UNION SELECT 'lecturer', key FROM records WHERE :everyone AND kind = 'lecturers' AND until IS NULL
                 EXCEPT SELECT 'lecturer', key FROM ({STAND_INS})"""
    return db.execute(select, {"release": release, "everyone": everyone}).fetchall()


def _letter(
    key: int, kind: Kind, role: str, subject: str, due: float | None, tries: int, error: str, doubt: int
) -> Letter:
    return Letter(key, kind, Identity._make((role, subject)), due, tries, error, Doubt(doubt))

"""Mail that is owed. A row says to whom and about what; the words are written when it is sent, and then it goes."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.store.paging import Page, Query, paged
from service.store.records import STAND_INS
from service.store.tokens import Identity

Kind = Literal["sign_in", "ask", "result", "release"]  # the most pressing first; a release stands for its results

_SELECT = "SELECT id, kind, role, subject, due, tries, error FROM outbox"


class Letter(NamedTuple):
    """One that is no longer `due` at any time has failed."""

    id: int
    kind: Kind
    person: Identity
    due: float | None
    tries: int
    error: str


def add(db: Database, kind: Kind, person: Identity, at: float) -> None:
    add_all(db, kind, [(*person, at)])


def add_all(db: Database, kind: Kind, rows: Iterable[tuple[str, str, float]]) -> None:
    """Each row is a role, a subject and when it is due. It takes the place of one of its kind that is still owed."""
    db.conn.executemany(f"REPLACE INTO outbox (kind, role, subject, due) VALUES ('{kind}', ?, ?, ?)", rows)


def add_release(db: Database, number: int, at: float) -> None:
    add_all(db, "release", [("", str(number), at)])


def due(db: Database, kind: Kind, at: float, most: int) -> list[Letter]:
    return [
        _letter(*row)
        for row in db.execute(f"{_SELECT} WHERE kind = ? AND due <= ? ORDER BY due LIMIT ?", (kind, at, most))
    ]


def remove(db: Database, letter: Letter) -> None:
    db.execute("DELETE FROM outbox WHERE id = ?", (letter.id,))


def postpone(db: Database, letter: Letter, until: float | None, error: str = "") -> None:
    update = "UPDATE outbox SET due = ?, tries = tries + ?, error = ? WHERE id = ?"
    db.execute(update, (until, bool(error), error[:300], letter.id))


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


def _letter(key: int, kind: Kind, role: str, subject: str, due: float | None, tries: int, error: str) -> Letter:
    return Letter(key, kind, Identity._make((role, subject)), due, tries, error)

"""The one back-off of the whole outbox. It lasts until a mail is taken, or none is due."""

from typing import Literal, NamedTuple

from sqlite_utils import Database

Cause = Literal["connection", "login", "limit", "sender", "server"]


class Pause(NamedTuple):
    """`answer` is in the server's words, and `until` is the time of the next try."""

    cause: Cause
    answer: str
    since: float
    until: float
    tries: int


def get(db: Database) -> Pause | None:
    row = db.execute("SELECT cause, answer, since, until, tries FROM mail_pause").fetchone()
    return Pause(*row) if row else None


def put(db: Database, pause: Pause) -> None:
    db.execute("REPLACE INTO mail_pause VALUES (1, ?, ?, ?, ?, ?)", pause)


def shorten(db: Database, until: float) -> None:
    db.execute("UPDATE mail_pause SET until = min(until, ?)", (until,))


def end(db: Database) -> None:
    db.execute("DELETE FROM mail_pause")

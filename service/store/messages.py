"""What coordinators have written, for as long as the outbox owes it to someone."""

from typing import NamedTuple

from sqlite_utils import Database


class Message(NamedTuple):
    """`address` is for someone who has no entry any more."""

    title: str = ""
    text: str = ""
    address: str = ""


def add(db: Database, message: Message, form: str | None = None) -> int:
    insert = "INSERT INTO messages (form, title, text, address) VALUES (?, ?, ?, ?)"
    return int(db.execute(insert, (form, *message)).lastrowid or 0)


def get(db: Database, key: int) -> Message:
    return Message(*db.execute("SELECT title, text, address FROM messages WHERE id = ?", (key,)).fetchone() or ())


def came_by(db: Database, form: str) -> bool:
    return bool(db.execute("SELECT 1 FROM messages WHERE form = ?", (form,)).fetchone())

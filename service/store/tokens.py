"""Private links, browser sessions and API tokens. Only their hashes are stored."""

import hashlib
from typing import Literal, NamedTuple

from sqlite_utils import Database

Purpose = Literal["link", "session", "api"]
Role = Literal["student", "lecturer", "coordinator", "api"]


class Identity(NamedTuple):
    """`subject` is a student's or lecturer's id, a coordinator's address, or a label for an API token."""

    role: Role
    subject: str

    def __str__(self) -> str:
        return f"{self.role}:{self.subject}"


def add(db: Database, token: str, purpose: Purpose, holder: Identity, at: float, life: float | None = None) -> None:
    db.execute("DELETE FROM tokens WHERE role = ? AND subject = ? AND expires <= ?", (*holder, at))
    expires = None if life is None else at + life
    db.execute("INSERT INTO tokens VALUES (?, ?, ?, ?, ?, ?)", (_hash(token), purpose, *holder, at, expires))


def holder(db: Database, token: str, purpose: Purpose, at: float) -> Identity | None:
    select = "SELECT role, subject FROM tokens WHERE hash = ? AND purpose = ? AND (expires IS NULL OR expires > ?)"
    row = db.execute(select, (_hash(token), purpose, at)).fetchone() if token else None
    return Identity(*row) if row else None


def end_session(db: Database, token: str) -> None:
    db.execute("DELETE FROM tokens WHERE hash = ? AND purpose = 'session'", (_hash(token),))


def revoke(db: Database, holder: Identity) -> None:
    db.execute("DELETE FROM tokens WHERE role = ? AND subject = ?", holder)


def _hash(token: str) -> bytes:
    """Tokens are long and random, so a fast unsalted hash is enough."""
    return hashlib.sha256(token.encode(errors="replace")).digest()

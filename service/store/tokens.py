"""Private links, sessions, API tokens, mailed links and codes, calendar feeds and chat keys, stored as hashes."""

import hashlib
import json
from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from sqlite_utils import Database

Purpose = Literal["link", "session", "api", "mail", "code", "feed", "chat", "declined", "account"]
Role = Literal["student", "lecturer", "coordinator", "api"]


class Identity(NamedTuple):
    """`subject` is a student's or lecturer's id, a coordinator's address, or a label for an API token."""

    role: Role
    subject: str

    def __str__(self) -> str:
        return f"{self.role}:{self.subject}"


def add(db: Database, token: str, purpose: Purpose, holder: Identity, at: float, life: float | None = None) -> None:
    expires = None if life is None else at + life
    db.execute("INSERT INTO tokens VALUES (?, ?, ?, ?, ?, ?)", (_hash(token), purpose, *holder, at, expires))


def holder(db: Database, token: str, purpose: Purpose, at: float) -> Identity | None:
    select = "SELECT role, subject FROM tokens WHERE hash = ? AND purpose = ? AND (expires IS NULL OR expires > ?)"
    row = db.execute(select, (_hash(token), purpose, at)).fetchone() if token else None
    return Identity(*row) if row else None


def end_session(db: Database, token: str) -> None:
    db.execute("DELETE FROM tokens WHERE hash = ? AND purpose = 'session'", (_hash(token),))


def revoke(db: Database, holder: Identity, purposes: Sequence[Purpose] = get_args(Purpose)) -> None:
    delete = "DELETE FROM tokens WHERE role = ? AND subject = ? AND purpose IN (SELECT value FROM json_each(?))"
    db.execute(delete, (*holder, json.dumps(purposes)))
    if "account" in purposes:  # a linked campus account is a way in like any other
        db.execute("DELETE FROM accounts WHERE role = ? AND subject = ?", holder)


def holders(db: Database, role: Role) -> list[Identity]:
    return [Identity(role, row[0]) for row in db.execute("SELECT DISTINCT subject FROM tokens WHERE role = ?", (role,))]


def _hash(token: str) -> bytes:
    """Tokens are long and random, and codes short-lived, so a fast unsalted hash is enough."""
    return hashlib.sha256(token.encode(errors="replace")).digest()

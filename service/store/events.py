"""The log of who changed what. An event's number is the database's revision after it."""

import json
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from sqlite_utils import Database


class Stamp(NamedTuple):
    """Who acts, and when."""

    actor: str
    at: float


class Urgency(IntEnum):
    """What an event asks of the scheduler."""

    NONE = 0
    SOON = 1
    NOW = 2


def add(
    db: Database,
    stamp: Stamp,
    action: str,
    kind: str = "",
    key: str = "",
    *,
    urgency: Urgency = Urgency.NONE,
    detail: Mapping[str, object] | None = None,
) -> int:
    cursor = db.execute(
        "INSERT INTO events (at, actor, action, kind, key, detail, urgency) VALUES (?, ?, ?, ?, ?, ?, ?)",
        (stamp.at, stamp.actor, action, kind, key, json.dumps(detail) if detail else None, urgency),
    )
    assert cursor.lastrowid
    return cursor.lastrowid


def latest(db: Database, at_least: Urgency = Urgency.NONE) -> int:
    """The revision of the last event that is this urgent, or 0."""
    select = "SELECT coalesce(max(revision), 0) FROM events WHERE urgency = ?"
    return max(int(db.execute(select, (urgency,)).fetchone()[0]) for urgency in Urgency if urgency >= at_least)


def has_happened(db: Database, action: str, since: int) -> bool:
    return bool(db.execute("SELECT 1 FROM events WHERE revision > ? AND action = ?", (since, action)).fetchone())

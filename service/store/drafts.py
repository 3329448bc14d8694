"""Results that are not published. A draft is kept as its differences from the release it started from."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import Any, Literal, NamedTuple

from sqlite_utils import Database

from matcher.model import Class
from service.store.paging import Page, Query, paged
from service.store.staging import Batch, in_batches

Status = Literal["waiting", "ready", "failed", "applied", "discarded"]

_SELECT = "SELECT id, at, release, revision, status, outcome FROM drafts"


class SeatChange(NamedTuple):
    """The class and its timeslot, before and after. They are blank where there is no seat."""

    kind: Literal["gained", "lost", "moved"]
    student: str
    course: str
    old_class: str
    old_timeslot: str
    new_class: str
    new_timeslot: str


@dataclass(frozen=True)
class Outcome:
    """`seats` counts the changes of each kind. A class that changed is both dropped and added."""

    summary: Mapping[str, Any]
    seats: Mapping[str, int]
    added: Sequence[Class]
    dropped: Sequence[Class]


@dataclass(frozen=True)
class Draft:
    """A run on the programme at `revision`, starting from `release`."""

    id: int
    at: float
    release: int
    revision: int
    status: Status
    outcome: Outcome | None


def add(db: Database, release: int, revision: int, at: float) -> int:
    insert = "INSERT INTO drafts (at, release, revision, status) VALUES (?, ?, ?, 'waiting') RETURNING id"
    return int(db.execute(insert, (at, release, revision)).fetchall()[0][0])


def get(db: Database, key: int) -> Draft | None:
    return next((_draft(*row) for row in db.execute(f"{_SELECT} WHERE id = ?", (key,)).fetchall()), None)


def next_waiting(db: Database) -> Draft | None:
    rows = db.execute(f"{_SELECT} WHERE status = 'waiting' ORDER BY id LIMIT 1").fetchall()
    return _draft(*rows[0]) if rows else None


def mark(db: Database, key: int, status: Status) -> None:
    db.execute("UPDATE drafts SET status = ? WHERE id = ?", (status, key))


def finish(db: Database, key: int, outcome: Outcome | None) -> None:
    """With no outcome it has failed. One that was discarded meanwhile stays so."""
    text = json.dumps(vars(outcome), default=astuple) if outcome else None
    update = "UPDATE drafts SET status = ?, outcome = ? WHERE id = ? AND status = 'waiting'"
    db.execute(update, ("ready" if outcome else "failed", text, key))


def batches(key: int, changes: Sequence[SeatChange]) -> Iterator[Batch]:
    """Writes the changes, in place of any that an unfinished run left."""
    yield Batch("DELETE FROM draft_seats WHERE draft = ?", [(key,)])
    yield from in_batches(f"INSERT INTO draft_seats VALUES ({key:d}, ?, ?, ?, ?, ?, ?, ?)", changes)


def seat_changes(db: Database, key: int, query: Query) -> Page[SeatChange]:
    select = f"SELECT {', '.join(SeatChange._fields)} FROM draft_seats WHERE draft = :draft"
    return paged(db, select, "kind, course, student", {"draft": key}, query, SeatChange)


def _draft(key: int, at: float, release: int, revision: int, status: Status, text: str | None) -> Draft:
    outcome = None
    if text:
        found = json.loads(text)
        added, dropped = ([Class(*row) for row in found[name]] for name in ("added", "dropped"))
        outcome = Outcome(found["summary"], found["seats"], added, dropped)
    return Draft(key, at, release, revision, status, outcome)

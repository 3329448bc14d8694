"""Results that are not published: previews of advice, restoring or a policy, runs to review, and campus timetables."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import Any, Literal, NamedTuple

from sqlite_utils import Database

from matcher.model import Class
from matcher.result import Miss, Price, Result, Seat
from service.store.packed import pack, unpack
from service.store.releases import advice_from

Purpose = Literal["advice", "review", "restore", "campus", "policy", "substitute"]
Status = Literal["waiting", "ready", "approved", "failed", "applied", "discarded"]

GRACE_SECONDS = 30 * 60  # for which a reviewed run can still be published, after a newer one has come
MOST_IN_GRACE = 30

_SELECT = "SELECT id, at, release, revision, purpose, phase, source, status, policy, outcome FROM drafts"
_OPEN = "status IN ('waiting', 'ready', 'approved')"


class SeatChange(NamedTuple):
    """The class and its timeslot, before and after: blank where there is no seat, and joined where there are parts."""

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
    """A run on the programme at `revision`, compared with `release`, or 0.

    `source` is the release to restore, and `policy` the one to try out. The outcome's summary names the policy used.
    """

    id: int
    at: float
    release: int
    revision: int
    purpose: Purpose
    phase: str
    source: int
    status: Status
    policy: str
    outcome: Outcome | None


class Contents(NamedTuple):
    """What a finished draft stores. Packing is slow, so it is done before the write lock is taken."""

    outcome: str
    changes: bytes
    result: bytes | None

    @classmethod
    def of(cls, outcome: Outcome, changes: Sequence[SeatChange], result: Result | None) -> "Contents":
        whole = pack(vars(result) | {"prices": list(result.prices.items())}) if result else None
        return cls(json.dumps(vars(outcome), default=astuple), pack(changes), whole)


def add(
    db: Database,
    release: int,
    revision: int,
    at: float,
    purpose: Purpose = "advice",
    phase: str = "",
    source: int = 0,
    policy: str = "",
) -> int:
    insert = """INSERT INTO drafts (at, release, revision, purpose, phase, source, policy, status)
                VALUES (?, ?, ?, ?, ?, ?, ?, 'waiting') RETURNING id"""
    return int(db.execute(insert, (at, release, revision, purpose, phase, source, policy)).fetchall()[0][0])


def get(db: Database, key: int) -> Draft | None:
    return _first(db, "id = ?", key)


def next_waiting(db: Database) -> Draft | None:
    """The next for the worker: one to publish, or else the one that has waited longest."""
    return _first(db, "status IN ('approved', 'waiting') ORDER BY status, id")


def last_reviewed(db: Database, release: int) -> Draft | None:
    """The newest run that was kept for review since this release."""
    return _first(db, "purpose = 'review' AND release = ? ORDER BY id DESC", release)


def restoring(db: Database) -> Draft | None:
    return _first(db, f"purpose = 'restore' AND {_OPEN} ORDER BY id DESC")


def comparison(db: Database) -> list[Draft]:
    """A draft under each policy, or none."""
    return _all(db, "purpose = 'policy' AND status <> 'discarded' ORDER BY id")


def drop_comparison(db: Database) -> None:
    db.execute("UPDATE drafts SET status = 'discarded', outcome = NULL, changes = NULL WHERE purpose = 'policy'")


def mark(db: Database, key: int, status: Status) -> None:
    db.execute("UPDATE drafts SET status = ? WHERE id = ?", (status, key))


def finish(db: Database, key: int, contents: Contents) -> None:
    """One that was discarded meanwhile stays so."""
    update = (
        "UPDATE drafts SET status = 'ready', outcome = ?, changes = ?, result = ? WHERE id = ? AND status = 'waiting'"
    )
    db.execute(update, (*contents, key))


def fail(db: Database, key: int) -> None:
    db.execute("UPDATE drafts SET status = 'failed' WHERE id = ? AND status IN ('waiting', 'approved')", (key,))


def prune(db: Database, release: int, at: float) -> None:
    """Empties the reviewed runs that can no longer be published: a newer release has come, or their grace is over."""
    in_grace = f"""SELECT id FROM drafts AS this WHERE purpose = 'review' AND release = :release AND NOT EXISTS (
                       SELECT 1 FROM drafts WHERE purpose = 'review' AND id > this.id AND at < :at - {GRACE_SECONDS}
                   ) ORDER BY id DESC LIMIT {MOST_IN_GRACE}"""
    db.execute(
        f"""UPDATE drafts SET status = iif({_OPEN}, 'discarded', status), outcome = NULL, changes = NULL, result = NULL
            WHERE purpose = 'review' AND outcome IS NOT NULL AND id NOT IN ({in_grace})
              AND (status <> 'approved' OR release <> :release)""",
        {"release": release, "at": at},
    )


def seat_changes(db: Database, key: int) -> list[SeatChange]:
    (packed,) = db.execute("SELECT changes FROM drafts WHERE id = ?", (key,)).fetchone()
    return list(map(SeatChange._make, unpack(packed))) if packed else []


def result(db: Database, key: int) -> Result:
    found = unpack(db.execute("SELECT result FROM drafts WHERE id = ?", (key,)).fetchone()[0])
    return Result(
        **found
        | {
            "classes": tuple(Class(*row) for row in found["classes"]),
            "seats": tuple(map(Seat._make, found["seats"])),
            "misses": tuple(map(Miss._make, found["misses"])),
            "advice": advice_from(found["advice"]),
            "small_classes": tuple(found.get("small_classes", ())),
            "proof": tuple(map(Price._make, found.get("proof", ()))),
            "prices": {tuple(pool): price for pool, price in found["prices"]},
        }
    )


def _first(db: Database, condition: str, *values: object) -> Draft | None:
    return next(iter(_all(db, f"{condition} LIMIT 1", *values)), None)


def _all(db: Database, condition: str, *values: object) -> list[Draft]:
    rows = db.execute(f"{_SELECT} WHERE {condition}", values).fetchall()
    return [Draft(*facts, _outcome(json.loads(text)) if text else None) for *facts, text in rows]  # type: ignore[call-arg]


def _outcome(found: Mapping[str, Any]) -> Outcome:
    added, dropped = ([Class(*row) for row in found[name]] for name in ("added", "dropped"))
    return Outcome(found["summary"], found["seats"], added, dropped)

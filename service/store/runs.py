"""Attempts to match, and how each ended."""

from dataclasses import dataclass
from typing import Literal

from sqlite_utils import Database

from matcher.search.budget import Progress
from service.store.settings import Phase, Settings

Status = Literal["running", "published", "drafted", "failed", "killed", "overran", "interrupted", "superseded"]

_SELECT = """SELECT id, revision, phase, prefer, exchange, draft, started, finished, status, detail, policy, seed
             FROM runs"""


@dataclass(frozen=True)
class Run:
    """It matches the programme as it was at `revision`. With a `draft`, it fills that in or publishes it."""

    id: int
    revision: int
    phase: Phase
    prefer: str
    exchange: bool
    draft: int | None
    started: float
    finished: float | None
    status: Status
    detail: str
    policy: str
    seed: int


def add(db: Database, revision: int, rules: Settings | Run, draft: int | None, at: float) -> Run:
    db.execute(
        """INSERT INTO runs (revision, phase, prefer, exchange, policy, seed, draft, started, status)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?, 'running')""",
        (revision, rules.phase, rules.prefer, rules.exchange, rules.policy, rules.seed, draft, at),
    )
    return _latest(db, "1", 1)[0]


def finish(db: Database, run: Run, status: Status, at: float, detail: str = "") -> None:
    db.execute("UPDATE runs SET status = ?, finished = ?, detail = ? WHERE id = ?", (status, at, detail, run.id))


def report(db: Database, run: Run, progress: Progress) -> None:
    db.execute("UPDATE runs SET stage = ?, done = ?, best = ? WHERE id = ?", (*progress[:3], run.id))


def progress(db: Database, run: Run) -> Progress:
    return Progress(*db.execute("SELECT stage, done, best FROM runs WHERE id = ?", (run.id,)).fetchone())


def recent(db: Database, count: int) -> list[Run]:
    """Those that were to publish."""
    return _latest(db, "draft IS NULL", count)


def kept_for_review(db: Database, revision: int) -> Run | None:
    """A change of settings makes a revision, so all such runs had the same settings."""
    return next(iter(_latest(db, f"status = 'drafted' AND draft IS NULL AND revision = {revision:d}", 1)), None)


def running(db: Database) -> Run | None:
    """Only the latest run can be running, and only it may write a release."""
    return next((run for run in _latest(db, "1", 1) if run.status == "running"), None)


def _latest(db: Database, condition: str, count: int) -> list[Run]:
    return [Run(*row) for row in db.execute(f"{_SELECT} WHERE {condition} ORDER BY id DESC LIMIT ?", (count,))]

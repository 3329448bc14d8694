"""Attempts to match, and how each ended."""

from dataclasses import dataclass
from typing import Literal

from sqlite_utils import Database

from service.store.settings import Phase

Status = Literal["running", "published", "failed", "killed", "overran", "interrupted", "superseded"]


@dataclass(frozen=True)
class Run:
    """It matches the programme as it was at `revision`."""

    id: int
    revision: int
    phase: Phase
    started: float
    finished: float | None
    status: Status
    detail: str


def add(db: Database, revision: int, phase: Phase, at: float) -> Run:
    db.execute("INSERT INTO runs (revision, phase, started, status) VALUES (?, ?, ?, 'running')", (revision, phase, at))
    return recent(db, 1)[0]


def finish(db: Database, run: Run, status: Status, at: float, detail: str = "") -> None:
    db.execute("UPDATE runs SET status = ?, finished = ?, detail = ? WHERE id = ?", (status, at, detail, run.id))


def recent(db: Database, count: int) -> list[Run]:
    select = "SELECT id, revision, phase, started, finished, status, detail FROM runs ORDER BY id DESC LIMIT ?"
    return [Run(*row) for row in db.execute(select, (count,))]


def running(db: Database) -> Run | None:
    """Only the latest run can be running, and only it may write a release."""
    return next((run for run in recent(db, 1) if run.status == "running"), None)

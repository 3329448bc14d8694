"""Asking for runs, starting and ending them, and publishing what they find."""

import time
from collections import Counter
from dataclasses import dataclass
from importlib.metadata import version

from sqlite_utils import Database

from matcher import Programme, Result, verify
from service.actions.term import require_not_closed
from service.sheets import summary
from service.store import events, records, releases, runs, settings, staging
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.releases import Release
from service.store.runs import Run, Status

_SCHEDULER = "scheduler"
_PAUSE_SECONDS = 0.02  # SQLite's lock has no queue: a waiting writer gets in only if it finds the lock free


class Unverified(Exception):
    """The result breaks a rule."""


class Superseded(Exception):
    """The run was ended by someone else, and may write no more."""


@dataclass(frozen=True)
class Backlog:
    """The revisions of the last change and the last request for a run that no release covers, or 0."""

    change: int
    request: int


def backlog(db: Database) -> Backlog:
    """Setting up an empty programme calls for no run: that starts with the first student."""
    release = releases.latest(db)
    covered = release.revision if release else 0
    change, request = (events.latest(db, urgency) for urgency in (Urgency.SOON, Urgency.NOW))
    worth_it = release or request or records.Rows(db, "students")
    return Backlog(change if change > covered and worth_it else 0, request if request > covered else 0)


def request_run(db: Database, stamp: Stamp) -> None:
    with transaction(db):
        require_not_closed(db)
        events.add(db, stamp, "request_run", urgency=Urgency.NOW)


def start_run(db: Database, at: float) -> Run:
    """A run still marked as running was left by a server that died."""
    with transaction(db):
        if abandoned := runs.running(db):
            runs.finish(db, abandoned, "interrupted", at)
        return runs.add(db, events.latest(db), settings.load(db).phase, at)


def end_run(db: Database, run: Run, status: Status, detail: str, at: float) -> None:
    """Records why a run published nothing. One that has ended already stays as it is."""
    with transaction(db):
        if runs.running(db) == run:
            runs.finish(db, run, status, at, detail)
            events.add(db, Stamp(_SCHEDULER, at), "end_run", "runs", str(run.id), detail={"status": status})


def publish(db: Database, run: Run, programme: Programme, result: Result, at: float) -> Release:
    """Verifies the result and makes it the next release: staged in short transactions, shown by the last one."""
    if violations := verify(programme, result):
        raise Unverified(violations[:5])
    before = releases.latest(db)
    number = before.number + 1 if before else 1
    reasons = Counter(str(miss.reason) for miss in result.misses)
    release = Release(number, at, run.revision, run.phase, version("sekelas"), summary(result), reasons)
    for batch in staging.batches(db, number, programme, result):
        with transaction(db):
            _require_running(db, run)
            batch.write(db)
        time.sleep(_PAUSE_SECONDS)
    with transaction(db):
        _require_running(db, run)
        releases.add(db, release, result.prices)
        runs.finish(db, run, "published", at)
        events.add(db, Stamp(_SCHEDULER, at), "publish", "releases", str(number), detail={"run": run.id})
    return release


def _require_running(db: Database, run: Run) -> None:
    if runs.running(db) != run:
        raise Superseded

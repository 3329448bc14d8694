"""Asking for runs, starting and ending them, and publishing what they find."""

import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from importlib.metadata import version

from sqlite_utils import Database

from matcher import Programme, Result, verify
from service.actions import notify
from service.actions.term import require_not_closed
from service.comparison import compare
from service.remedies import reach
from service.sheets import summary
from service.store import drafts, events, records, releases, runs, settings, staging, supply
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
    with transaction(db):
        _end_abandoned(db, at)
        return runs.add(db, events.latest(db), settings.load(db), None, at)


def start_draft(db: Database, at: float) -> Run | None:
    """A run for the draft that has waited longest, under the staffing rules of the release it is compared with."""
    with transaction(db):
        draft = drafts.next_waiting(db)
        if draft is None or (base := releases.get(db, draft.release)) is None:
            return None
        _end_abandoned(db, at)
        rules = replace(settings.load(db), prefer=base.prefer, exchange=base.exchange)
        return runs.add(db, draft.revision, rules, draft.id, at)


def end_run(db: Database, run: Run, status: Status, detail: str, at: float) -> None:
    """Records why a run published nothing. One that has ended already stays as it is."""
    with transaction(db):
        if runs.running(db) == run:
            runs.finish(db, run, status, at, detail)
            if run.draft and status != "interrupted":
                drafts.finish(db, run.draft, None)
            events.add(db, Stamp(_SCHEDULER, at), "end_run", "runs", str(run.id), detail={"status": status})


def publish(db: Database, run: Run, programme: Programme, result: Result, at: float) -> Release:
    """Verifies the result and makes it the next release: staged in short transactions, shown by the last one."""
    _require_verified(programme, result)
    before = releases.latest(db)
    number = before.number + 1 if before else 1
    reasons, waiting = Counter(str(miss.reason) for miss in result.misses), reach(programme, result)
    rules = (run.phase, run.prefer, bool(run.exchange))
    release = Release(number, at, run.revision, *rules, version("sekelas"), summary(result), reasons)
    _stage(db, run, staging.batches(db, number, programme, result))
    with transaction(db):
        _require_running(db, run)
        releases.add(db, release, result)
        supply.put_reach(db, waiting)
        notify.release_published(db, release)
        runs.finish(db, run, "published", at)
        events.add(db, Stamp(_SCHEDULER, at), "publish", "releases", str(number), detail={"run": run.id})
    return release


def keep_as_draft(db: Database, run: Run, programme: Programme, base: Result, result: Result, at: float) -> None:
    """Verifies the result and stores how it differs from `base`. Nothing that others see changes."""
    assert run.draft
    _require_verified(programme, result)
    outcome, changes = compare(base, result)
    _stage(db, run, drafts.batches(run.draft, changes))
    with transaction(db):
        _require_running(db, run)
        drafts.finish(db, run.draft, outcome)
        runs.finish(db, run, "drafted", at)


def _end_abandoned(db: Database, at: float) -> None:
    """A run still marked as running was left by a server that died."""
    if abandoned := runs.running(db):
        runs.finish(db, abandoned, "interrupted", at)


def _stage(db: Database, run: Run, batches: Iterable[staging.Batch]) -> None:
    for batch in batches:
        with transaction(db):
            _require_running(db, run)
            batch.write(db)
        time.sleep(_PAUSE_SECONDS)


def _require_verified(programme: Programme, result: Result) -> None:
    if violations := verify(programme, result):
        raise Unverified(violations[:5])


def _require_running(db: Database, run: Run) -> None:
    if runs.running(db) != run:
        raise Superseded

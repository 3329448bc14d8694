"""What becomes of a run's result: a release, or a draft. Either way it is verified first, with its proof."""

import time
from collections import Counter
from collections.abc import Container
from dataclasses import replace
from importlib.metadata import version

from sqlite_utils import Database

from matcher import Assignment, Programme, Result, verify
from matcher.checking.verify import roster_violations
from service.actions.matching import SCHEDULER
from service.outcomes.comparison import compare
from service.outcomes.remedies import reach
from service.outcomes.summary import summary
from service.outcomes.totals import figures
from service.store import drafts, events, outbox, releases, runs, settings, staging, supply
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.releases import Release
from service.store.runs import Run

_PAUSE_SECONDS = 0.02  # SQLite's lock has no queue: a waiting writer gets in only if it finds the lock free


class Unverified(Exception):
    """The result breaks a rule."""


class Superseded(Exception):
    """The run was ended by someone else, and may write no more."""


def publish(
    db: Database,
    run: Run,
    programme: Programme,
    result: Result,
    at: float,
    restores: int = 0,
    known: Container[str] = (),
    is_certified: bool = False,
) -> Release:
    """Makes the result the next release: staged in short transactions, shown by the last one.

    A reviewed run names the figures that are `known` of it, as an earlier version may have made it.
    A result `is_certified` if it comes straight from `match`, which has had the checker work out its bound.
    """
    _require_verified(programme, result, is_certified)
    number = releases.last_number(db) + 1
    reasons = Counter(str(miss.reason) for miss in result.misses)
    waiting, sums = reach(programme, result), figures(programme, result)
    rules = (run.phase, run.prefer, bool(run.exchange))
    headline = summary(replace(result, small_classes=()))
    headline = {name: value for name, value in headline.items() if name in (known or headline)}
    release = Release(number, at, run.revision, *rules, version("sekelas"), restores, headline, reasons)
    for batch in staging.batches(db, number, programme, result):
        with transaction(db):
            require_running(db, run)
            batch.write(db)
        time.sleep(_PAUSE_SECONDS)
    with transaction(db):
        require_running(db, run)
        releases.add(db, release, result, sums)
        supply.put_reach(db, waiting)
        if settings.load(db).mail:
            outbox.add_release(db, number, at)
        runs.finish(db, run, "published", at)
        if run.draft:
            drafts.mark(db, run.draft, "applied")
        drafts.prune(db, number, at)
        is_behind = run.draft and events.latest(db, Urgency.SOON) > run.revision  # later drafts have just lapsed
        urgency = Urgency.SOON if is_behind else Urgency.NONE
        events.add(db, Stamp(SCHEDULER, at), "publish", "releases", str(number), urgency=urgency)
    return release


def keep_as_draft(db: Database, run: Run, programme: Programme, base: Assignment, result: Result, at: float) -> None:
    """Stores how the result differs from `base`: in the run's draft, or else whole in a new one, for review.

    Nothing that students or lecturers see changes.
    """
    _require_verified(programme, result)
    contents = drafts.Contents.of(*compare(base, result), None if run.draft else result)
    with transaction(db):
        require_running(db, run)
        last = releases.last_number(db)
        drafts.finish(db, run.draft or drafts.add(db, last, run.revision, at, "review", run.phase), contents)
        drafts.prune(db, last, at)
        runs.finish(db, run, "drafted", at)


def _require_verified(programme: Programme, result: Result, is_certified: bool = False) -> None:
    if violations := (roster_violations if is_certified else verify)(programme, result):
        raise Unverified(violations[:5])


def require_running(db: Database, run: Run) -> None:
    if runs.running(db) != run:
        raise Superseded

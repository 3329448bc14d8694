"""Run after run, in a process of its own: `python -m service.running.worker DATABASE SECONDS`."""

import itertools
import os
import sqlite3
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from sqlite_utils import Database

import matcher
from matcher import Assignment, Programme, Result
from matcher.checking.ways import MOST_WAYS, TooManyWays
from matcher.matching.pins import holding
from matcher.search.budget import Listener, Progress
from matcher.search.compiled import collector_paused
from matcher.search.lifeline import exit_with_parent
from matcher.synthetic import joint_programme
from service.actions import campus
from service.actions.listing import listing
from service.actions.publishing import Superseded, keep_as_draft, publish
from service.outcomes.owed import promised
from service.running.process import READY, SPENT
from service.running.restoring import as_restored
from service.running.snapshot import match_input
from service.store import drafts, proposals, releases, runs, settings
from service.store.connection import connect, transaction
from service.store.releases import Release
from service.store.runs import Run
from service.translations.translate import _, speaking
from service.wording import spelling

_REPORT_SECONDS = 0.5
_MOST_RUNS, _MOST_BYTES = 500, 2**30  # then a fresh worker gives the memory back


def carry_out(db: Database, run: Run, seconds: float | None = None, listener: Listener | None = None) -> Release | None:
    """Matches the run's snapshot, starting from the last release. In review mode, any difference waits as a draft."""
    programme, release = match_input(db, run.revision), releases.latest(db)
    last = releases.result(db, release) if release else None
    if release and last and _confirms_a_restore(db, run, programme, release):
        result = _restore(run, programme, last, last, seconds, listener)
        return publish(db, run, programme, result, time.time(), restores=release.number)
    earlier = promised(db, release, run.revision) if release and run.phase != "open" else last
    result = _match(run, programme, earlier, seconds, listener)
    if settings.load(db).review and not (last and _same_for_everyone(last, result)):
        keep_as_draft(db, run, programme, last or Assignment(), result, time.time())
        return None
    return publish(db, run, programme, result, time.time(), is_certified=True)


def try_out(db: Database, run: Run, seconds: float | None = None, listener: Listener | None = None) -> None:
    """Fills in the run's draft, or publishes it if it has been approved."""
    draft = drafts.get(db, run.draft or 0)
    assert draft
    if draft.purpose == "campus":  # its summary is public, so it does not take the lottery's seed
        given = campus.source_of(db, draft.id)
        campus.keep(db, run, given, matcher.timetable(given.programme, seconds=seconds, progress=listener), time.time())
        return
    programme = match_input(db, run.revision)
    if draft.purpose == "review":
        assert draft.outcome
        publish(db, run, programme, drafts.result(db, draft.id), time.time(), known=draft.outcome.summary)
        return
    is_approved = draft.status == "approved"
    base = _result_of(db, releases.last_number(db) if is_approved else draft.release)
    if base and (proposal := proposals.get(db, draft.id)):
        programme = listing(programme, base.classes, proposal).applied_to(programme)
    if base and (source := _result_of(db, draft.source)):
        result = _restore(run, programme, base, source, seconds, listener)
    else:
        result = _match(run, programme, base, seconds, listener)
    if is_approved:
        publish(db, run, programme, result, time.time(), restores=draft.source)
    else:
        keep_as_draft(db, run, programme, base or Assignment(), result, time.time())


def _result_of(db: Database, number: int) -> Result | None:
    release = releases.get(db, number)
    return releases.result(db, release) if release else None


def _match(
    run: Run, programme: Programme, earlier: Result | None, seconds: float | None, listener: Listener | None
) -> Result:
    """While the programme is open, an earlier seat gives no claim. Once rosters are confirmed, none is taken away."""
    previous = None if run.phase == "open" else earlier
    return matcher.match(
        programme,
        seed=run.seed,
        policy=run.policy,
        seconds=seconds,
        start=None if previous else earlier,
        previous=previous,
        guarantee=bool(previous),
        prefer=run.prefer,
        exchange=bool(run.exchange),
        progress=listener,
    )


def _restore(
    run: Run, programme: Programme, base: Result, source: Result, seconds: float | None, listener: Listener | None
) -> Result:
    free = _match(replace(run, phase="open"), programme, base, seconds, listener)
    return as_restored(programme, base, _match(run, holding(programme, source), None, seconds, listener), free)


def _confirms_a_restore(db: Database, run: Run, programme: Programme, last: Release) -> bool:
    """No search gave those seats, so one would move people, though nothing has changed since they saw them."""
    is_confirming = last.phase == "open" and run.phase != "open"
    return is_confirming and bool(last.restores) and match_input(db, last.revision) == programme


def _same_for_everyone(before: Result, after: Result) -> bool:
    return all(set(getattr(before, name)) == set(getattr(after, name)) for name in ("classes", "seats", "misses"))


class _Reporter:
    """Writes the latest progress down now and then, on a thread of its own, so that the search never waits for it."""

    def __init__(self, path: Path) -> None:
        self.latest: Progress | None = None
        threading.Thread(target=self._write, args=(path,), daemon=True).start()

    def __call__(self, progress: Progress) -> None:
        best = self.latest.best if self.latest and progress.best is None else progress.best
        self.latest = progress._replace(best=best)

    def of_warming_up(self, progress: Progress) -> None:
        """A run that is waiting for it shows only that."""
        if progress.stage == "compile":
            self.latest = progress

    def _write(self, path: Path) -> None:
        while True:
            time.sleep(_REPORT_SECONDS)
            if latest := self.latest:
                with suppress(sqlite3.OperationalError), connect(path) as db:
                    if (run := runs.running(db)) and runs.progress(db, run)[:3] != latest[:3]:
                        with transaction(db):
                            runs.report(db, run, latest)


def _warm_up(listener: Listener) -> None:
    """Loads or compiles what most runs need, on a made-up programme in which classes have to be chosen.

    A smaller one would be left to integer programming, which is slower and loads little.
    """
    given = joint_programme(0, students=200, lecturers=10, free=12, offered=5)
    lecturers = {key: replace(one, max_classes=1) for key, one in given.lecturers.items()}
    matcher.match(replace(given, lecturers=lecturers), seconds=1, progress=listener)


def _take(path: Path, run_id: int, seconds: float, listener: Listener) -> None:
    with connect(path) as db, suppress(Superseded), collector_paused():
        run = runs.running(db)
        if run and run.id == run_id:
            try:
                (try_out if run.draft else carry_out)(db, run, seconds, listener)
            except TooManyWays as error:
                with speaking(settings.load(db).language):
                    cause = _(
                        "%(course)s can be taken in more than %(most)s ways. Give its classes parents or options."
                    )
                    sys.exit(cause % {"course": error.course, "most": spelling.number(MOST_WAYS)})


def _peak_bytes() -> int:
    """0 where the system does not say."""
    with suppress(ImportError):
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return 0


def main(database: str, seconds: str) -> None:
    """Any failure ends the process, so no run meets what a broken one left behind."""
    orders, path = exit_with_parent(), Path(database)
    if hasattr(os, "nice"):
        os.nice(10)
    reporter = _Reporter(path)
    if orders.empty():
        _warm_up(reporter.of_warming_up)
    for count in itertools.count(1):
        reporter.latest = None
        run_id = int(orders.get())
        reporter(Progress("load"))
        _take(path, run_id, float(seconds), reporter)
        os.write(2, SPENT if count >= _MOST_RUNS or _peak_bytes() > _MOST_BYTES else READY)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""One run, in a process of its own: `python -m service.worker DATABASE RUN SECONDS`. The scheduler starts it."""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from sqlite_utils import Database

import matcher
from matcher import Programme, Result
from service.actions.listing import listing
from service.actions.matching import Superseded, keep_as_draft, publish
from service.store import drafts, proposals, records, releases, runs, settings
from service.store.connection import connect
from service.store.releases import Release
from service.store.runs import Run


def carry_out(db: Database, run: Run, seconds: float | None = None) -> Release:
    """Matches the run's snapshot, starting from the last release. Once rosters are confirmed, no seat is taken away."""
    programme, last = records.snapshot(db, run.revision), releases.latest(db)
    result = _match(db, run, programme, releases.result(db, last) if last else None, seconds)
    return publish(db, run, programme, result, time.time())


def try_out(db: Database, run: Run, seconds: float | None = None) -> None:
    """Fills in the run's draft: its snapshot with any proposed change, matched from the draft's release."""
    draft = drafts.get(db, run.draft or 0)
    release = draft and releases.get(db, draft.release)
    assert draft and release
    programme, base = records.snapshot(db, run.revision), releases.result(db, release)
    if proposal := proposals.get(db, draft.id):
        programme = listing(programme, base.classes, proposal).applied_to(programme)
    keep_as_draft(db, run, programme, base, _match(db, run, programme, base, seconds), time.time())


def _match(db: Database, run: Run, programme: Programme, previous: Result | None, seconds: float | None) -> Result:
    return matcher.match(
        programme,
        seed=settings.load(db).seed,
        seconds=seconds,
        previous=previous,
        guarantee=run.phase != "open",
        prefer=run.prefer,
        exchange=bool(run.exchange),
    )


def _exit_with_server() -> None:
    """The server holds our input open for as long as it lives."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(database: str, run_id: str, seconds: str) -> None:
    threading.Thread(target=_exit_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)
    with connect(Path(database)) as db, suppress(Superseded):
        run = runs.running(db)
        if run and run.id == int(run_id):
            (try_out if run.draft else carry_out)(db, run, float(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])

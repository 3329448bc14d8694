"""One run, in a process of its own: `python -m service.worker DATABASE RUN SECONDS`. The scheduler starts it."""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from sqlite_utils import Database

import matcher
from service.actions.matching import Superseded, publish
from service.store import records, releases, runs, settings
from service.store.connection import connect
from service.store.releases import Release
from service.store.runs import Run


def carry_out(db: Database, run: Run, seconds: float | None = None) -> Release:
    """Matches the run's snapshot, starting from the last release. Once rosters are confirmed, no seat is taken away."""
    programme, last = records.snapshot(db, run.revision), releases.latest(db)
    result = matcher.match(
        programme,
        seed=settings.load(db).seed,
        seconds=seconds,
        previous=releases.result(db, last) if last else None,
        guarantee=run.phase != "open",
    )
    return publish(db, run, programme, result, time.time())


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
            carry_out(db, run, float(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Decides when to run the matcher, and watches over the worker.

What is owed is read from the database, so it survives a restart, and changes made by other processes count too.
"""

import asyncio
import logging
import math
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC
from functools import partial

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from sqlite_utils import Database

from service.actions import matching
from service.running.process import Worker
from service.store import drafts, events
from service.store.pool import Pool
from service.store.runs import Status

log = logging.getLogger(__name__)

STUCK_SECONDS = 60
_LOOK_SECONDS = 0.1


@dataclass(frozen=True)
class Schedule:
    """Seconds: between runs while changes keep coming, of calm that ends a burst, and of solving in one run."""

    every: float = 60
    quiet: float = 2
    seconds: float = 300

    @property
    def patience(self) -> float:
        """When a worker counts as stuck. It also has to compile, read, verify and publish."""
        return 2 * self.seconds + 300


class Scheduler:
    def __init__(self, pool: Pool, schedule: Schedule) -> None:
        self.worker: Worker | None = None
        self._has_worker = asyncio.Lock()
        self._revision: int | None = None  # as far as erasures have been seen to
        self._pool, self._schedule = pool, schedule
        self._jobs = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
        self._run: asyncio.Task[None] | None = None
        self._attempted = 0
        self._change, self._changed, self._calm_at = 0, -math.inf, 0.0
        self._stopping = False
        self._drafted_last = False
        self._looked = self._began = time.monotonic()

    @property
    def is_stuck(self) -> bool:
        """It has not managed to look at what is owed for a while, or a run has outlasted its watch."""
        now, is_running = time.monotonic(), self._run is not None and not self._run.done()
        is_blind = now - self._looked > self._schedule.quiet + STUCK_SECONDS
        return is_blind or (is_running and now - self._began > self._schedule.patience + STUCK_SECONDS)

    async def start(self) -> None:
        await self._start_worker()
        self._jobs.add_job(self._run_if_owed, "interval", seconds=self._schedule.every)
        self._jobs.add_job(self._run_if_quiet, "interval", seconds=_LOOK_SECONDS)
        self._jobs.start()

    async def stop(self) -> None:
        self._stopping = True
        self._jobs.shutdown(wait=False)
        await asyncio.sleep(0)  # the shutdown happens on the loop's next turn
        if self._run:
            self._run.cancel()
            with suppress(asyncio.CancelledError):
                await self._run
        async with self._has_worker:
            if self.worker:
                await self.worker.end()

    async def _run_if_owed(self) -> None:
        """Also the retry of a run that failed."""
        with suppress(asyncio.CancelledError):
            if (await self._pool.read(matching.backlog)).change:
                self._begin()

    async def _run_if_quiet(self) -> None:
        with suppress(asyncio.CancelledError):
            owed = await self._pool.read(matching.backlog)
            self._looked = time.monotonic()
            is_due = (owed.change if self._is_calm(owed.change) else owed.request) > self._attempted
            waiting = await self._pool.read(drafts.next_waiting)
            if waiting and not (is_due and self._drafted_last):
                self._begin(draft=True)  # drafts and releases take turns, so neither starves the other
            elif is_due:
                self._begin()
            elif not (self._stopping or self._has_worker.locked()):
                async with self._has_worker:
                    await self._renew_worker()

    def _is_calm(self, change: int) -> bool:
        """A lone change waits only for the next look. One that follows another waits for the burst to end."""
        if change > self._change:
            is_lone = self._looked - self._changed >= self._schedule.quiet
            self._change, self._changed = change, self._looked
            self._calm_at = self._looked + (0 if is_lone else self._schedule.quiet)
        return self._looked > self._calm_at

    def _begin(self, draft: bool = False) -> None:
        if not self._stopping and (self._run is None or self._run.done()):
            self._drafted_last, self._began = draft, time.monotonic()
            self._run = asyncio.create_task(self._supervise(draft))

    async def _supervise(self, draft: bool) -> None:
        try:
            async with self._has_worker:
                await self._carry_out(draft)
                await self._renew_worker()
        except Exception:
            log.exception("A run could not be recorded")

    async def _carry_out(self, draft: bool) -> None:
        start = matching.start_draft if draft else matching.start_run
        run = await self._pool.write(lambda db: start(db, time.time()))
        if run is None:
            return
        if not draft:
            self._attempted = run.revision
        ending: tuple[Status, str] = ("interrupted", "")
        try:
            await self._renew_worker(now=True)
            assert self.worker
            ending = await self.worker.carry_out(run, self._schedule.patience)
        except OSError as error:
            ending = ("failed", str(error))
        finally:
            if self.worker and not self.worker.is_fit:
                await self.worker.end()
            await self._pool.write(lambda db: matching.end_run(db, run, *ending, time.time()))
        log.info("A run ended", extra={"fields": {"run": run.id, "seconds": round(time.time() - run.started, 1)}})

    async def _renew_worker(self, now: bool = False) -> None:
        """Replaces one that is unfit, or may remember an erased person.

        One that could not start, or ended before its first run, waits until it is needed `now`.
        """
        erased, self._revision = await self._pool.read(partial(_erasures, since=self._revision))
        if worker := self.worker:
            if worker.is_fit and not (erased and worker.holds_data):
                return
            await worker.end()
        if now or (worker and worker.holds_data):
            self.worker = None
            self.worker = await Worker.start(self._pool.path, self._schedule.seconds)

    async def _start_worker(self) -> None:
        with suppress(OSError):  # the first run tries again, and reports it
            async with self._has_worker:
                await self._renew_worker(now=True)


def _erasures(db: Database, since: int | None) -> tuple[bool, int]:
    """Whether anyone has been erased since that revision, and the revision now."""
    return since is not None and events.has_happened(db, "erase", since), events.latest(db)

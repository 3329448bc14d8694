"""Decides when to run the matcher, and watches over the worker.

What is owed is read from the database, so it survives a restart, and changes made by other processes count too.
"""

import asyncio
import logging
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from matcher.search.lifeline import tied
from service.actions import matching
from service.store import drafts
from service.store.pool import Pool
from service.store.runs import Run, Status

log = logging.getLogger(__name__)

STUCK_SECONDS = 60
_LOOKS_PER_QUIET = 4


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
        self.worker: asyncio.subprocess.Process | None = None
        self._pool, self._schedule = pool, schedule
        self._jobs = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
        self._run: asyncio.Task[None] | None = None
        self._attempted = 0
        self._change, self._calm_looks = 0, 0
        self._stopping = False
        self._drafted_last = False
        self._looked = self._began = time.monotonic()

    @property
    def is_stuck(self) -> bool:
        """It has not managed to look at what is owed for a while, or a run has outlasted its watch."""
        now, is_running = time.monotonic(), self._run is not None and not self._run.done()
        is_blind = now - self._looked > self._schedule.quiet + STUCK_SECONDS
        return is_blind or (is_running and now - self._began > self._schedule.patience + STUCK_SECONDS)

    def start(self) -> None:
        self._jobs.add_job(self._run_if_owed, "interval", seconds=self._schedule.every)
        self._jobs.add_job(self._run_if_quiet, "interval", seconds=self._schedule.quiet / _LOOKS_PER_QUIET)
        self._jobs.start()

    async def stop(self) -> None:
        self._stopping = True
        self._jobs.shutdown(wait=False)
        await asyncio.sleep(0)  # the shutdown happens on the loop's next turn
        if self._run:
            self._run.cancel()
            with suppress(asyncio.CancelledError):
                await self._run

    async def _run_if_owed(self) -> None:
        """Also the retry of a run that failed."""
        with suppress(asyncio.CancelledError):
            if (await self._pool.read(matching.backlog)).change:
                self._begin()

    async def _run_if_quiet(self) -> None:
        with suppress(asyncio.CancelledError):
            owed = await self._pool.read(matching.backlog)
            self._calm_looks = self._calm_looks + 1 if owed.change == self._change else 0
            self._change, self._looked = owed.change, time.monotonic()
            is_due = (owed.change if self._calm_looks >= _LOOKS_PER_QUIET else owed.request) > self._attempted
            waiting = await self._pool.read(drafts.next_waiting)
            if waiting and not (is_due and self._drafted_last):
                self._begin(draft=True)  # drafts and releases take turns, so neither starves the other
            elif is_due:
                self._begin()

    def _begin(self, draft: bool = False) -> None:
        if not self._stopping and (self._run is None or self._run.done()):
            self._drafted_last, self._began = draft, time.monotonic()
            self._run = asyncio.create_task(self._supervise(draft))

    async def _supervise(self, draft: bool) -> None:
        try:
            start = matching.start_draft if draft else matching.start_run
            run = await self._pool.write(lambda db: start(db, time.time()))
            if run is None:
                return
            if not draft:
                self._attempted = run.revision
            ending: tuple[Status, str] = ("interrupted", "")
            try:
                ending = await self._work(run)
            except OSError as error:
                ending = ("failed", str(error))
            finally:
                await self._pool.write(lambda db: matching.end_run(db, run, *ending, time.time()))
        except Exception:
            log.exception("A run could not be recorded")

    async def _work(self, run: Run) -> tuple[Status, str]:
        """How the run ended, supposing that it did not publish."""
        command = sys.executable, "-P", "-X", "utf8", "-m", "service.running.worker"
        arguments = str(self._pool.path), str(run.id), str(self._schedule.seconds)
        worker = self.worker = await asyncio.create_subprocess_exec(
            *command, *arguments, stderr=asyncio.subprocess.PIPE, **tied()
        )
        assert worker.stdin and worker.stderr
        try:
            async with asyncio.timeout(self._schedule.patience):
                output = (await worker.stderr.read()).decode(errors="replace").strip()
                code = await worker.wait()
        except TimeoutError:
            return "overran", ""
        finally:
            if worker.returncode is None:
                with suppress(ProcessLookupError):
                    worker.kill()
            worker.stdin.close()
            await worker.wait()
            self.worker = None
        log.info(
            "A run ended", extra={"fields": {"run": run.id, "code": code, "seconds": round(time.time() - run.started)}}
        )
        if code:
            log.error("Run %d ended with code %d\n%s", run.id, code, output)
        is_killed = code < 0 or (code > 0 and not output)  # Windows has no signals to tell it by
        return ("killed", "") if is_killed else ("failed", output.rpartition("\n")[2][:500])

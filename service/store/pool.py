"""Keeps SQLite off the event loop: one queued writer, and a few readers that cannot write."""

import asyncio
import contextvars
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from sqlite_utils import Database

from service.store.connection import connect, transaction
from service.store.scrubbing import scrub

T = TypeVar("T")

_READERS = 3
_GROUP_SECONDS = 0.04

_Outcome = tuple[Any, Exception | None]


class _Job(NamedTuple):
    work: Callable[[Database], Any]
    done: asyncio.Future[Any]


class Pool:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._local = threading.local()
        self._connections: list[Database] = []
        self._jobs: deque[_Job] = deque()
        self._writing: asyncio.Task[None] | None = None
        self._writer = ThreadPoolExecutor(1, "writer")
        self._readers = ThreadPoolExecutor(_READERS, "reader")

    async def read(self, work: Callable[[Database], T]) -> T:
        """`work` sees the database as it was at one moment."""

        def job() -> T:
            db = self._connection(read_only=True)
            with db.atomic():
                return work(db)

        return await asyncio.wrap_future(self._readers.submit(contextvars.copy_context().run, job))

    async def write(self, work: Callable[[Database], T]) -> T:
        """Returns once the change is on disk. Writes that wait together share one commit, and so one flush."""
        done: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        context = contextvars.copy_context()
        self._jobs.append(_Job(lambda db: context.run(work, db), done))
        if self._writing is None or self._writing.done():
            self._writing = asyncio.create_task(self._write_all())
        return await done

    async def scrub(self) -> None:
        """Clears what erasures have left on disk, as far as it can without waiting for readers."""
        await asyncio.wrap_future(self._writer.submit(lambda: scrub(self._connection(read_only=False))))

    def close(self) -> None:
        self._readers.shutdown()
        self._writer.shutdown()
        for db in self._connections:
            db.close()

    async def _write_all(self) -> None:
        while self._jobs:
            _answer(*await asyncio.wrap_future(self._writer.submit(self._write_group)))

    def _write_group(self) -> tuple[list[_Job], list[_Outcome]]:
        group, outcomes = [self._jobs.popleft()], list[_Outcome]()
        try:
            with transaction(db := self._connection(read_only=False)):
                until = time.monotonic() + _GROUP_SECONDS
                outcomes.append(_attempt(group[0], db))
                while self._jobs and time.monotonic() < until:
                    group.append(self._jobs.popleft())
                    outcomes.append(_attempt(group[-1], db))
        except Exception as error:
            outcomes = [(None, error)] * len(group)
        return group, outcomes

    def _connection(self, read_only: bool) -> Database:
        db: Database | None = getattr(self._local, "db", None)
        if db is None:
            db = self._local.db = connect(self.path)
            db.execute(f"PRAGMA query_only = {read_only:d}")
            if not read_only:  # every action opens a savepoint, whose undo log would otherwise go through a file
                db.executescript("PRAGMA temp_store = MEMORY; PRAGMA cache_size = -32000")
            self._connections.append(db)
        return db


def _attempt(job: _Job, db: Database) -> _Outcome:
    """One job's error is its own, unless SQLite has had to give up the whole group, as it may when the disk is full."""
    try:
        outcome: _Outcome = job.work(db), None
    except Exception as error:
        outcome = None, error
    if not db.conn.in_transaction:
        raise sqlite3.OperationalError(f"The transaction was rolled back: {outcome[1]}")
    return outcome


def _answer(group: list[_Job], outcomes: list[_Outcome]) -> None:
    for (_work, done), (result, error) in zip(group, outcomes, strict=True):
        if not done.cancelled():
            done.set_exception(error) if error else done.set_result(result)

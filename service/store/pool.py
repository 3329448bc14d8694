"""Keeps SQLite off the event loop: one queued writer, and a few readers that cannot write."""

import asyncio
import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from sqlite_utils import Database

from service.store.connection import connect

T = TypeVar("T")

_READERS = 3


class Pool:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._local = threading.local()
        self._connections: list[Database] = []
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
        def job() -> T:
            return work(self._connection(read_only=False))

        return await asyncio.wrap_future(self._writer.submit(contextvars.copy_context().run, job))

    def close(self) -> None:
        self._readers.shutdown()
        self._writer.shutdown()
        for db in self._connections:
            db.close()

    def _connection(self, read_only: bool) -> Database:
        db: Database | None = getattr(self._local, "db", None)
        if db is None:
            db = self._local.db = connect(self.path)
            db.execute(f"PRAGMA query_only = {read_only:d}")
            self._connections.append(db)
        return db

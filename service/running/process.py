"""The server's end of the worker: it sends a run's id as a line, and the worker answers once that run has ended."""

import asyncio
import logging
import sys
from contextlib import suppress
from pathlib import Path

from matcher.search.lifeline import tied
from service.store.runs import Run, Status

log = logging.getLogger(__name__)

# The answers, which end whatever the worker has written to standard error.
READY, SPENT = b"\0ready\0", b"\0spent\0"


class Worker:
    """`is_fit` while it can take another run. It `holds_data` from its first run on."""

    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self.process, self.holds_data = process, False
        self._is_ready = True

    @classmethod
    async def start(cls, database: Path, seconds: float) -> "Worker":
        command = sys.executable, "-P", "-X", "utf8", "-m", "service.running.worker", str(database), str(seconds)
        return cls(await asyncio.create_subprocess_exec(*command, stderr=asyncio.subprocess.PIPE, **tied()))

    @property
    def is_fit(self) -> bool:
        return self._is_ready and self.process.returncode is None

    async def carry_out(self, run: Run, patience: float) -> tuple[Status, str]:
        """How the run ended, supposing that it did not publish."""
        assert self.process.stdin and self.process.stderr
        self._is_ready, self.holds_data, written = False, True, b""
        self.process.stdin.write(b"%d\n" % run.id)
        try:
            async with asyncio.timeout(patience):
                while more := await self.process.stderr.read(2**16):
                    written += more
                    if READY in written or SPENT in written:
                        self._is_ready = READY in written
                        return "failed", ""
                code = await self.process.wait()
        except TimeoutError:
            return "overran", ""
        output = written.decode(errors="replace").strip()
        log.error("Run %d ended with code %d\n%s", run.id, code, output)
        is_killed = code < 0 or not output  # Windows has no signals to tell it by
        return ("killed", "") if is_killed else ("failed", output.rpartition("\n")[2][:500])

    async def end(self) -> None:
        assert self.process.stdin
        self._is_ready = False
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                self.process.kill()
        self.process.stdin.close()
        await self.process.wait()

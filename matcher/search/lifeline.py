"""Ties a child process to its parent, so that it ends however the parent does.

The lifeline is its standard input: a pipe that the parent holds open, and the system closes when the parent goes.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

_LOOK_SECONDS = 0.05


def tied() -> dict[str, Any]:
    """The options to start such a child with. It has a group of its own, so that Ctrl+C reaches only the parent."""
    if sys.platform == "win32":
        return {"stdin": subprocess.PIPE, "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"stdin": subprocess.PIPE, "process_group": 0}


def exit_with_parent() -> SimpleQueue[bytes]:
    """For the child to call, and then leave its input alone. Any further lines from the parent come in the queue."""
    lines = SimpleQueue[bytes]()
    threading.Thread(target=_watch, args=(lines,), daemon=True).start()
    return lines


def _watch(lines: SimpleQueue[bytes]) -> None:
    rest = b""
    with suppress(OSError):
        while more := _read(sys.stdin.fileno()):
            *whole, rest = (rest + more).split(b"\n")
            for line in whole:
                lines.put(line)
    os._exit(1)


def _read(pipe: int) -> bytes:
    if sys.platform == "win32":  # a pending read would hang every thread that loads a DLL: numpy issue 24290
        import _winapi
        import msvcrt

        while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(pipe))[0]:  # raises once the other end is closed
            time.sleep(_LOOK_SECONDS)
    return os.read(pipe, 4096)

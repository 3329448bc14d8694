"""Ties a child process to its parent, so that it ends however the parent does.

The lifeline is its standard input: a pipe that the parent holds open, and the system closes when the parent goes.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

_LOOK_SECONDS = 0.2


def tied() -> dict[str, Any]:
    """The options to start such a child with. It has a group of its own, so that Ctrl+C reaches only the parent."""
    if sys.platform == "win32":
        return {"stdin": subprocess.PIPE, "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"stdin": subprocess.PIPE, "process_group": 0}


def exit_with_parent() -> None:
    """For the child to call, once it has read all that its parent sends."""
    threading.Thread(target=_watch, daemon=True).start()


def _watch() -> None:
    with suppress(OSError):
        _wait_for_close(sys.stdin.fileno())
    os._exit(1)


def _wait_for_close(pipe: int) -> None:
    if sys.platform == "win32":  # a pending read would hang every thread that loads a DLL: numpy issue 24290
        import _winapi
        import msvcrt

        while True:
            _winapi.PeekNamedPipe(msvcrt.get_osfhandle(pipe))  # raises once the other end is closed
            time.sleep(_LOOK_SECONDS)
    else:
        while os.read(pipe, 4096):
            pass

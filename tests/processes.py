"""The real command, in processes of its own."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).parents[1]
SEKELAS = [sys.executable, "-c", "from service.cli import main; main()"]


def sekelas(*arguments):
    return subprocess.check_output([*SEKELAS, *map(str, arguments)], text=True).strip()


@contextmanager
def serving(*arguments, **options):
    """The process, with its `address`, and for the demo its `links` by role."""
    command = [*SEKELAS, "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            server.address, server.links = re.search(r"http://\S+", server.stdout.readline())[0], {}
            while "--demo" in arguments and len(server.links) < 4:
                server.links.update(re.findall(r"(\w+) +(http://\S+)", server.stdout.readline()))
            yield server
        finally:
            server.terminate()


def starting_with(code, folder, **variables):
    """An environment in which every Python process first runs this code."""
    (folder / "startup").mkdir()
    (folder / "startup" / "sitecustomize.py").write_text(code, encoding="utf-8")
    return os.environ | {"PYTHONPATH": os.pathsep.join((str(folder / "startup"), str(ROOT))), **variables}


def child_of(pid):
    """On Linux."""
    return next(map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split()), None)


def is_gone(pid):
    """On Linux."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    return True


def until(condition, seconds=120):
    """Its first true value. The limit only keeps a failure from hanging."""
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end, "It never happened."
        time.sleep(0.02)
    return found

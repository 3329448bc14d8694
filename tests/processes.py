"""The real command, in processes of its own."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager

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
            while "--demo" in arguments and len(server.links) < 3:
                server.links.update(re.findall(r"(\w+) +(http://\S+)", server.stdout.readline()))
            yield server
        finally:
            server.terminate()


def until(condition, seconds=120):
    """Its first true value. The limit only keeps a failure from hanging."""
    end = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < end, "It never happened."
        time.sleep(0.02)
    return found

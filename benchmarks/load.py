"""Registration day on loopback: python -m benchmarks.load [CASE_OR_FOLDER] [--seconds S] [--rate N]

New students send the request form at a steady rate while the matcher runs and publishes, and others read pages.
A bare aiohttp handler that does one SQLite insert then takes the same load. A wait counts from when a request was due.
"""

import argparse
import asyncio
import gc
import random
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit
from urllib.request import Request, urlopen

import numpy as np
from aiohttp import web

from benchmarks.cases import load
from matcher import Programme
from service.actions import access, importing
from service.store import releases
from service.store.connection import connect, opened, transaction
from service.store.events import Stamp
from service.store.tokens import Identity
from service.web import cookies

CLIENTS = 200
READS_A_SECOND = {"/me": 20, **{f"/coordinator/{name}": 2 for name in ("students", "rosters", "unserved")}}

Waits = dict[str, list[float]]


def bare(path: str) -> None:
    db = sqlite3.connect(path, isolation_level=None)
    db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE rows (data)")

    async def insert(request: web.Request) -> web.Response:
        db.execute("INSERT INTO rows VALUES (?)", (await request.read(),))
        return web.Response()

    async def serve() -> None:
        app = web.Application()
        app.router.add_route("*", "/{any:.*}", insert)
        await (runner := web.AppRunner(app, access_log=None)).setup()
        await web.TCPSite(runner, "127.0.0.1", 0, backlog=1024).start()
        print(f"http://127.0.0.1:{runner.addresses[0][1]}", flush=True)
        await asyncio.sleep(3600)

    asyncio.run(serve())


@contextmanager
def running(code: str, *arguments: object) -> Iterator[tuple[str, int]]:
    with subprocess.Popen(
        [sys.executable, "-c", code, *map(str, arguments)], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield re.findall(r"http://\S+", server.stdout.readline() if server.stdout else "")[0], server.pid
        finally:
            server.terminate()


async def drive(address: str, forms: list[dict[str, object]], sessions: list[str], rate: int, seconds: float) -> Waits:
    """Each client has its own connection. They share the server's cores, so they do as little as they can."""
    waits: Waits = defaultdict(list)
    site, browser = urlsplit(address), f"{cookies.BROWSER}=benchmark"
    with urlopen(Request(f"{address}/request", headers={"Cookie": browser})) as page:
        csrf = "".join(re.findall(r'name="csrf" value="([^"]+)"', page.read().decode())[:1])
    unsent = iter([message("/request", browser, urlencode(form | {"csrf": csrf}, doseq=True)) for form in forms])

    def reads(path: str) -> Iterator[bytes]:
        while True:
            yield message(path, f"{cookies.PERSON}={random.choice(sessions[1:])}; {cookies.COORDINATOR}={sessions[0]}")

    async def client(name: str, messages: Iterator[bytes], dues: Iterable[float]) -> None:
        reader, writer = await asyncio.open_connection(site.hostname, site.port)
        with closing(writer):
            for due in dues:
                await asyncio.sleep(due - time.monotonic())
                writer.write(next(messages))
                head = await reader.readuntil(b"\r\n\r\n")
                await reader.readexactly(int(re.findall(rb"Content-Length: (\d+)", head)[0]))
                waits[name if int(head.split()[1]) < 400 else "errors"].append(time.monotonic() - due)

    def dues(first: float, every: float) -> Iterable[float]:
        return (start + np.arange(first, seconds, every)).tolist()

    for path in READS_A_SECOND:  # a page's first reader waits for its template to be compiled
        await client("first", reads(path), [time.monotonic()])
    start = time.monotonic() + 0.5
    await asyncio.gather(
        *(client("submit", unsent, dues(n / rate, CLIENTS / rate)) for n in range(CLIENTS)),
        *(client(path, reads(path), dues(random.random(), 1)) for path, n in READS_A_SECOND.items() for _ in range(n)),
    )
    waits["seconds"] = [time.monotonic() - start]
    return waits


def message(path: str, cookie: str, form: str = "") -> bytes:
    start = f"{'POST' if form else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nCookie: {cookie}\r\n"
    return f"{start}Content-Length: {len(form)}\r\n\r\n{form}".encode()


def newcomers(programme: Programme, count: int) -> list[dict[str, object]]:
    models = random.Random(1).choices(list(programme.students.values()), k=count)
    return [
        {"ticket": str(n), "id": f"new{n}", "name": f"New {n}", "email": f"new{n}@example.edu"}
        | {"courses": list(model.courses), "timeslots": list(model.timeslots or ["any"])}
        for n, model in enumerate(models)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", nargs="?", default="joint-50k")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--rate", type=int, default=500)
    args = parser.parse_args()
    programme = load(args.case)
    gc.freeze()  # the clients must not stop to collect the programme
    forms = newcomers(programme, int(args.rate * args.seconds) + CLIENTS)
    with tempfile.TemporaryDirectory() as folder:
        path, started = Path(folder, "term.db"), time.time()
        with opened(path) as db:
            importing.import_(db, lambda base: programme, Stamp("benchmark", started))
            people = [
                Identity("coordinator", "c@example.edu"),
                *(Identity("student", key) for key in list(programme.students)[:500]),
            ]
            with transaction(db):
                sessions = [access.start_session(db, person, started) for person in people]
        print(f"{len(programme.students):,} students imported in {time.time() - started:.1f} s")
        serve = (
            "from service.cli import main; main()",
            "serve",
            "--db",
            path,
            "--port",
            0,
            "--every",
            1,
            "--log",
            "error",
        )
        with running(*serve) as (address, pid), connect(path) as db:
            started = time.time()
            while not releases.last_number(db) and time.time() < started + 1200:
                time.sleep(0.5)
            print(f"first release after {time.time() - started:.1f} s")
            ours = asyncio.run(drive(address, forms, sessions, args.rate, args.seconds))
            peak = re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]
            print(f"{releases.last_number(db) - 1} releases were published under load")
            print(f"server {int(peak) / 1024:.0f} MB at most, database {path.stat().st_size / 2**20:.0f} MB")
        with running("import sys, benchmarks.load as b; b.bare(sys.argv[1])", Path(folder, "bare.db")) as (address, _):
            plain = asyncio.run(drive(address, forms, sessions, args.rate, min(args.seconds, 20)))
    for name, waits in (("Sekelas", ours), ("bare", plain)):
        print(f"{name}: {len(waits['submit']) / waits['seconds'][0]:.0f} saved a second, {len(waits['errors'])} errors")
    for name in ("submit", *READS_A_SECOND):
        share = 99 if name == "submit" else 95
        own, other = (1000 * np.percentile(waits[name], share) for waits in (ours, plain))
        print(f"{name}: p{share} {own:.0f} ms, bare {other:.1f} ms, {own / other:.0f} times", end="; ")
        print(f"longest {1000 * max(ours[name]):.0f} ms")


if __name__ == "__main__":
    main()

"""From a submission to its release, through a real server: python -m benchmarks.latency [CASE_OR_FOLDER] [COUNT]

The first run is cold: a new worker, and no release to start from. Each later one follows one student's request.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from sqlite_utils import Database

from benchmarks.cases import load
from matcher import Student
from service.actions import access, importing
from service.resources import DATA
from service.running.scheduler import Schedule
from service.store import events, releases, runs
from service.store.connection import opened
from service.store.events import Stamp, Urgency

SERVE = [sys.executable, "-c", "from service.cli import main; main()", "serve", "--port", "0", "--log", "error"]


def submit(address: str, token: str, key: str, like: Student) -> None:
    body = json.dumps({"courses": like.courses, "timeslots": like.timeslots or "any"}).encode()
    headers = {"Authorization": f"Bearer {token}"}
    request = urllib.request.Request(f"{address}/api/v1/students/{key}", body, headers, method="PUT")
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).close()


def await_release(db: Database) -> None:
    wanted = events.latest(db, Urgency.SOON)
    while not (release := releases.latest(db)) or release.revision < wanted:
        if failed := [run for run in runs.recent(db, 1) if run.status not in ("running", "published")]:
            sys.exit(f"A run ended as {failed[0].status}. {failed[0].detail}")
        time.sleep(0.02)


def processor_seconds(server: int) -> dict[str, float]:
    """By worker, where Linux tells."""
    children = Path(f"/proc/{server}/task/{server}/children")
    stats = {pid: Path(f"/proc/{pid}/stat") for pid in children.read_text().split()} if children.exists() else {}
    return {pid: sum(map(int, stat.read_text().rpartition(")")[2].split()[11:15])) / 100 for pid, stat in stats.items()}


def main(case: str = str(DATA / "demo"), count: str = "5") -> None:
    programme, stamp = load(case), Stamp("benchmark", time.time())
    students = random.Random(0).sample([one for one in programme.students.values() if one.courses], int(count))
    print("run   to release  of that, waiting  worker's processor time")
    with tempfile.TemporaryDirectory() as folder, opened(path := Path(folder, "term.db")) as db:
        importing.import_(db, lambda _base: programme, stamp)
        token = access.issue_api_token(db, stamp)
        with subprocess.Popen([*SERVE, "--db", str(path)], stdout=subprocess.PIPE, text=True) as server:

            def report(name: str, began: float, before: dict[str, float]) -> None:
                await_release(db)
                taken, waited = time.time() - began, runs.recent(db, 1)[0].started - began
                used = sum(now - before.get(pid, 0) for pid, now in processor_seconds(server.pid).items())
                print(f"{name}  {taken:8.2f} s  {waited:14.2f} s  {used:21.2f} s", flush=True)

            try:
                address = re.findall(r"http://\S+", server.stdout.readline())[0]
                report("cold", time.time(), {})
                for number, student in enumerate(students):
                    time.sleep(Schedule.quiet + 0.2)  # so that it is no burst
                    began, before = time.time(), processor_seconds(server.pid)
                    submit(address, token, f"late{number}", student)
                    report("warm", began, before)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])

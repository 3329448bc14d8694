"""Real processes, killed and starved. Each is one that the test started."""

import itertools
import json
import os
import shutil
import signal
import subprocess
import threading
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from http.client import HTTPException
from pathlib import Path

import pytest

from matcher import verify
from service.actions import access, importing, notify, term
from service.running.snapshot import match_input
from service.store import mail_pause, outbox, records, releases, runs
from service.store.connection import opened
from service.store.events import Stamp
from tests.processes import SEKELAS, child_of, is_gone, sekelas, serving, until
from tests.service.conftest import SMALL

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="Needs Linux.")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "term.db"


@pytest.fixture
def db(path):
    with opened(path) as db:
        importing.import_(db, lambda base: SMALL, Stamp("test", time.time()))
        yield db


@pytest.fixture
def put(db):
    """Sends a student, and returns the status."""
    headers = {"Authorization": f"Bearer {access.issue_api_token(db, Stamp('test', time.time()))}"}
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def put(server, key):
        body = json.dumps({"courses": ["ST"], "timeslots": "any", "name": "x" * 200}).encode()
        try:
            request = urllib.request.Request(f"{server.address}/api/v1/students/{key}", body, headers, method="PUT")
            with opener.open(request, timeout=60) as response:
                return response.status
        except urllib.error.HTTPError as error:
            return error.code

    return put


@contextmanager
def writing(put, server):
    """The ids acknowledged so far. Eight clients send until the block ends or the server goes."""
    saved, numbers, stop = [], itertools.count(), threading.Event()

    def client():
        with suppress(OSError, HTTPException):
            while not stop.is_set() and (number := next(numbers)) < 20_000:
                if put(server, f"w{number}") == 201:
                    saved.append(f"w{number}")

    clients = [threading.Thread(target=client) for _ in range(8)]
    for thread in clients:
        thread.start()
    try:
        yield saved
    finally:
        stop.set()
        for thread in clients:
            thread.join()


def verified(db):
    release = releases.latest(db)
    return release and verify(match_input(db, release.revision), releases.result(db, release)) == []


def locked_during_a_run(db):
    """The lock keeps the run from ending, however quick it is."""
    db.execute("BEGIN IMMEDIATE")
    return runs.running(db) or db.rollback()


def test_killed_during_writes_and_a_run_it_loses_nothing_orphans_nobody_and_resumes(db, path, put):
    with serving("--db", path, "--every", 0.2) as server, writing(put, server) as saved:
        worker = until(lambda: len(saved) > 50 and child_of(server.pid))
        until(lambda: locked_during_a_run(db))
        server.kill()
    until(lambda: is_gone(worker))
    db.rollback()
    assert set(saved) <= set(records.Rows(db, "students"))
    with serving("--db", path, "--every", 0.2):
        until(
            lambda: (
                (release := releases.latest(db)) and set(saved) <= set(records.Rows(db, "students", release.revision))
            )
        )
    assert verified(db) and "interrupted" in {run.status for run in runs.recent(db, 99)}


@pytest.mark.parametrize("victim", ["server", "worker"])
def test_killed_during_a_publish_no_half_release_is_seen(db, path, victim):
    with serving("--db", path, "--every", 0.2) as server:
        worker = until(lambda: child_of(server.pid))
        while not db.execute("BEGIN IMMEDIATE").connection.execute("SELECT count(*) FROM classes").fetchone()[0]:
            db.rollback()
            time.sleep(0.002)
        os.kill(server.pid if victim == "server" else worker, signal.SIGKILL)  # while it waits for our lock
        until(lambda: is_gone(worker))
        db.rollback()
        assert releases.latest(db) is None
        if victim == "worker":
            until(lambda: verified(db))
    with serving("--db", path, "--every", 0.2):
        until(lambda: verified(db))
    assert releases.last_number(db) == 1


def test_a_full_disk_refuses_writes_loses_none_and_recovers(db, path, put):
    """A limit on the size of files makes writes fail as a full disk does."""
    with serving("--db", path, "--every", 9999, stderr=subprocess.DEVNULL) as server:
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (Path(f"{path}-wal").stat().st_size + 200_000, -1))
        statuses = {f"f{n}": put(server, f"f{n}") for n in range(40)}
        assert set(statuses.values()) == {201, 503}
        assert {key for key in statuses if records.get(db, "students", key)} == {
            k for k in statuses if statuses[k] == 201
        }
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (-1, -1))
        assert put(server, "after") == 201
    assert db.execute("PRAGMA integrity_check").fetchone() == ("ok",)


def test_owed_mail_survives_a_stopped_mail_server_and_a_restart(db, path, mailbox):
    notify.start_provisional(db, Stamp("test", time.time()))
    mailbox.stop()
    options = "--db", path, "--every", 0.2, "--smtp", mailbox.url, "--mail-from", "c@example.edu"
    with serving(*options, stderr=subprocess.DEVNULL) as server:
        until(lambda: mail_pause.get(db) and outbox.counts(db) == (5, 0))
        server.kill()
    mailbox.start()
    with serving(*options):
        until(lambda: outbox.counts(db) == (0, 0))
    assert set(mailbox.take()) == {"s1", "s2", "s3", "l1", "l2"}


def test_a_second_server_is_refused_and_sigterm_ends_the_first_with_its_worker(db, path):
    with serving("--db", path, "--every", 0.2, "--log", "debug", stderr=subprocess.PIPE) as server:
        worker = until(lambda: child_of(server.pid))
        with suppress(urllib.error.HTTPError):
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{server.address}/enter/topsecret")
        second = subprocess.run([*SEKELAS, "serve", "--db", path, "--port", "0"], capture_output=True, text=True)
        assert second.returncode == 2 and "Another Sekelas" in second.stderr
        server.terminate()
        logs = server.communicate(timeout=60)[1]
    assert server.returncode == 0 and is_gone(worker)
    assert "/enter/{key}" in {json.loads(line).get("route") for line in logs.splitlines()} and "topsecret" not in logs


def test_a_backup_taken_while_serving_restores_whole(db, path, put, tmp_path):
    term.configure(db, {"name": "Kept", "zone": "UTC"}, Stamp("test", 0))
    with serving("--db", path, "--every", 9999) as server, writing(put, server) as saved:
        before = until(lambda: len(saved) > 50 and list(saved))
        sekelas("backup", "--db", path, "--out", tmp_path / "copy.db")
    restored = shutil.copy(tmp_path / "copy.db", tmp_path / "restored.db")
    assert (tmp_path / "copy.db").stat().st_mode & 0o077 == 0
    with serving("--db", restored, "--every", 0.2) as server, opened(restored) as copy:
        assert put(server, "after") == 201
        until(lambda: verified(copy))
        assert set(before) <= set(records.Rows(copy, "students"))

import asyncio
import random
import re
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing

import pytest
from click.testing import CliRunner

from service.actions import entries, erasing, uploads
from service.cli import main
from service.running import housekeeping
from service.store import attempts, conversations, settings, tokens
from service.store.connection import transaction
from service.store.pool import Pool
from service.store.tokens import Identity


@pytest.fixture(autouse=True)
def restless(monkeypatch):
    monkeypatch.setattr(housekeeping, "REST_SECONDS", 0.02)


async def until(holds):
    async with asyncio.timeout(20):
        while not holds():
            await asyncio.sleep(0.02)


def on_disk(path):
    """Read by another process: closing the file in this one would drop SQLite's locks on it."""
    code = "import sys; sys.stdout.buffer.write(b''.join(open(name, 'rb').read() for name in sys.argv[1:]))"
    return subprocess.check_output([sys.executable, "-c", code, *path.parent.glob("term.db*")]).lower()


def leave_things(db):
    """Returns a check that the old ones have gone and the new ones have not."""
    with transaction(db):
        for name, at in (("new", time.time()), ("old", time.time() - 30 * 24 * 60 * 60)):
            uploads.receive(db, 0, {"students.csv": b"id\n"}, (), at)
            conversations.put(db, name, "", "", {}, at)
            tokens.add(db, name, "session", Identity("student", "s1"), at, 3600)
            attempts.allow(db, name, 1, at)
    return lambda: {db[t].count for t in ("uploads", "upload_files", "conversations", "tokens", "attempts")} == {1}


async def test_an_idle_server_drops_what_has_expired(db, server):
    await until(leave_things(db))


def test_a_command_drops_what_has_expired(db, path, tmp_path):
    is_tidy = leave_things(db)
    assert CliRunner().invoke(main, ["backup", "--db", str(path), "--out", str(tmp_path / "copy.db")]).exit_code == 0
    assert is_tidy()


async def test_erasing_clears_the_copies_that_rows_left_as_pages_split(db, path, stamp):
    numbers = random.Random(1).sample(range(10_000, 99_999), 2000)
    with transaction(db):
        for n in numbers:
            cells = {"id": f"r{n}", "name": f"Xanthe{n}", "email": f"xanthe{n}@example.edu"}
            entries.register(db, "student", cells | {"courses": "ST", "timeslots": "any"}, f"link {n}", stamp.at)
    db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    copies = Counter(map(int, re.findall(rb"xanthe(\d{5})", on_disk(path))))
    erased = [n for n, _count in copies.most_common(40)]
    with transaction(db):
        for n in erased:
            erasing.erase(db, Identity("student", f"r{n}"), stamp)
    with closing(Pool(path)) as pool:
        await pool.scrub()
    assert {int(n) for n in re.findall(rb"xanthe(\d{5})", on_disk(path))} == set(numbers) - set(erased)


async def test_an_erasure_that_a_reader_holds_up_says_so_and_finishes_later(db, path, enter, answers):
    await (await enter()).post("/request", answers | {"name": "Xanthe"})
    boss = await enter("coordinator")
    with closing(sqlite3.connect(path)) as reader:
        reader.executescript("BEGIN; SELECT count(*) FROM records")
        page = await boss.post("/coordinator/erase", {"role": "student", "id": "new"})
        assert "not finished" in page and "have been erased" not in page
        assert "erasure is not finished" in await boss.get("/coordinator")
        await (await enter()).post("/request", answers | {"id": "next"})
    await until(lambda: not settings.load(db).remains)
    assert b"xanthe" not in on_disk(path)
    assert "not finished" not in await boss.get("/coordinator/erase")
    assert "not finished" not in await boss.get("/coordinator")

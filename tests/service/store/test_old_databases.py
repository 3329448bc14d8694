import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from matcher import verify
from service.actions import matching, review, term, vacancies
from service.running.snapshot import match_input, reproduction
from service.running.worker import carry_out, try_out
from service.store import drafts, records, releases, settings, sign_on
from service.store.connection import opened

DATABASES = Path(__file__).parents[2] / "databases"
KEPT = ("records", "events", "releases", "classes", "outcomes", "tokens", "outbox", "timetables")
KEPT_SINCE_2 = ("people", "contacts", "remits", "universities", "vacancies", "messages", "meeting_links")


@pytest.fixture(params=[1])
def db(request, path):
    tables = KEPT + KEPT_SINCE_2 * (request.param >= 2)
    with closing(sqlite3.connect(path)) as old:
        old.executescript((DATABASES / f"{request.param}.sql").read_text(encoding="utf-8"))
        before = [old.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables]
    with opened(path) as db:
        assert [db[table].count for table in tables] == before
        yield db


@pytest.mark.parametrize("db", [2], indirect=True)
async def test_a_database_of_the_second_format_opens_whole_and_carries_on(db, enter, connect):
    """It has a vacant class, an entry that does not count yet, and an undoing whose seats are still owed."""
    for release in releases.between(db, 1, 4):
        assert verify(match_input(db, release.revision), releases.result(db, release)) == []
    assert "https://meet.example.edu/db" in await (await enter()).post("/enter/link-of-s1")
    north = connect(headers={"Authorization": "Bearer token-of-north"})
    assert [(await north.get(f"/api/v1/students/{key}")).status for key in ("s1", "s3")] == [200, 404]
    assert sign_on.provider_of(db, "North").issuer == "https://id.north.example"
    seats = releases.result(db, carry_out(db, matching.start_run(db, time.time()))).seats
    assert seats == releases.result(db, releases.get(db, 2)).seats and len(seats) == 6
    assert vacancies.waiting(db) == {"DB-mon-l1": "l1"} and records.get(db, "students", "s2").hours


async def test_a_database_of_the_first_format_opens_whole_and_carries_on(db, stamp, enter):
    for release in releases.between(db, 1, 3):
        assert verify(match_input(db, release.revision), releases.result(db, release)) == []
    assert (len(records.Rows(db, "students")), len(records.Rows(db, records.WAITING))) == (3, 1)
    student = await enter()
    assert "https://meet.example.edu/db" in await student.post("/enter/link-of-s1")
    assert "Física; lab" in await student.get("/campus/1")
    review.approve(db, drafts.last_reviewed(db, 3).id, stamp)
    try_out(db, matching.start_draft(db, time.time()))
    assert "Release 4," in await (await enter("coordinator")).get("/coordinator")
    assert settings.load(db).seed == 0
    for release in releases.between(db, 3, 4):
        files = reproduction(db, release)
        assert "published/proof.csv" not in files and "certified_bound" not in files["published/summary.json"]
        assert "--previous" in files["README.txt"] and "sekelas verify" not in files["README.txt"]
    review.set_mode(db, False, stamp)
    assert carry_out(db, matching.start_run(db, time.time())).has_proof


def test_it_stays_open_to_anyone_even_with_mail(db):
    term.remember_serving(db, "http://127.0.0.1", True)
    assert settings.load(db).who_may_register == "anyone"

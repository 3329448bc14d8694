"""These start real worker processes."""

import asyncio

import pytest

from service.actions import access, advice, matching, programme
from service.running.scheduler import Schedule
from service.store import drafts, releases, runs
from service.store.connection import opened
from service.web.app import SCHEDULER, create_app

NEVER = 10_000


async def eventually(condition):
    async with asyncio.timeout(180):
        while not (found := condition()):
            await asyncio.sleep(0.02)
    return found


@pytest.fixture
def serve(aiohttp_server, path, db):
    async def serve(**schedule):
        server = await aiohttp_server(create_app(path, Schedule(**schedule)))
        return server, server.app[SCHEDULER]

    return serve


async def test_change_during_a_run_causes_another(serve, db, stamp):
    _server, scheduler = await serve(every=NEVER, quiet=0.1)
    await eventually(lambda: scheduler.worker)
    programme.save(db, "students", {"id": "late", "courses": "ST", "timeslots": "any"}, stamp)
    await eventually(lambda: not matching.backlog(db).change)
    assert (releases.latest(db).number, releases.latest(db).summary["requests"]) == (2, 5)


async def test_killed_run_leaves_the_release_standing_and_is_shown(serve, enter, db, stamp, run):
    run()
    _server, scheduler = await serve(every=NEVER, quiet=0.1)
    matching.request_run(db, stamp)
    (await eventually(lambda: scheduler.worker)).kill()
    await eventually(lambda: runs.recent(db, 1)[0].status == "killed")
    page = await (await enter("coordinator")).get("/coordinator")
    assert "The last run did not finish" in page and "3 of 4 requests are served" in page


async def test_failed_run_says_why_and_is_tried_again_on_the_interval(serve, db):
    db.execute("UPDATE records SET data = '{\"bad\": 1}' WHERE key = 's1'")
    await serve(every=0.1, quiet=NEVER)
    await eventually(lambda: len(runs.recent(db, 2)) == 2)
    first = runs.recent(db, 100)[-1]
    assert first.status == "failed" and "TypeError" in first.detail


async def test_stopping_ends_the_worker_and_leaves_the_run_owed(serve, db):
    server, scheduler = await serve(every=NEVER, quiet=0.1)
    worker = await eventually(lambda: scheduler.worker)
    await server.close()
    assert worker.returncode is not None
    assert runs.recent(db, 1)[0].status == "interrupted" and matching.backlog(db).change


async def test_waiting_draft_is_run_without_publishing_or_holding_up_a_change(serve, db, stamp, run):
    programme.save(db, "students", {"id": "s1", "courses": "DB;AR", "timeslots": "any"}, stamp)
    programme.save(db, "lecturers", {"id": "l3"}, stamp)
    run()
    key = advice.preview(db, 1, 1, "l3", stamp)
    programme.save(db, "students", {"id": "late", "courses": "ST", "timeslots": "any"}, stamp)
    await serve(every=NEVER, quiet=0.1)
    await eventually(lambda: drafts.get(db, key).status == "ready" and not matching.backlog(db).change)
    assert releases.latest(db).number == 2 and "AR-A1.1" not in {c.id for c in releases.classes(db, 2)}


def test_no_run_is_owed_when_nothing_that_matters_changed(db, stamp, run):
    run()
    access.invite(db, "boss@example.edu", stamp)
    programme.save(db, "courses", {"id": "AR", "name": "Art"}, stamp)
    assert matching.backlog(db) == matching.Backlog(0, 0)


def test_no_run_is_owed_before_the_first_student(tmp_path, stamp):
    with opened(tmp_path / "empty.db") as db:
        programme.save(db, "courses", {"id": "AR"}, stamp)
        assert not matching.backlog(db).change

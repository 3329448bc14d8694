"""These start real worker processes."""

import asyncio

import pytest

from service.actions import access, advice, erasing, matching, programme
from service.running.scheduler import Schedule, Scheduler
from service.store import drafts, releases, runs
from service.store.connection import opened
from service.store.tokens import Identity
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


async def at_work(scheduler):
    """The worker's process, once it has been given its first run."""
    await eventually(lambda: scheduler.worker and scheduler.worker.holds_data)
    return scheduler.worker.process


async def test_one_worker_takes_run_after_run_until_it_may_remember_an_erased_person(serve, db, stamp):
    _server, scheduler = await serve(every=NEVER, quiet=0.1)
    first = await at_work(scheduler)
    programme.save(db, "students", {"id": "late", "courses": "ST", "timeslots": "any"}, stamp)  # during its run
    await eventually(lambda: not matching.backlog(db).change)
    assert (releases.latest(db).number, releases.latest(db).summary["requests"]) == (2, 5)
    assert scheduler.worker.process is first and first.returncode is None
    erasing.erase(db, Identity("student", "late"), stamp)
    await eventually(lambda: not matching.backlog(db).change)
    assert first.returncode is not None and releases.latest(db).summary["requests"] == 4


async def test_killed_run_leaves_the_release_standing_and_is_shown(serve, enter, db, stamp, run):
    run()
    matching.request_run(db, stamp)
    _server, scheduler = await serve(every=NEVER, quiet=0.1)
    (await at_work(scheduler)).kill()
    await eventually(lambda: runs.recent(db, 1)[0].status == "killed")
    page = await (await enter("coordinator")).get("/coordinator")
    assert "The last run did not finish" in page and "3 of 4 requests are served" in page


async def test_worker_killed_while_idle_costs_no_run(serve, db, stamp, run):
    run()
    _server, scheduler = await serve(every=NEVER, quiet=0.1)
    scheduler.worker.process.kill()
    await scheduler.worker.process.wait()
    matching.request_run(db, stamp)
    await eventually(lambda: releases.last_number(db) == 2)
    assert {run.status for run in runs.recent(db, 9)} == {"published"}


async def test_overrun_replaces_the_worker(serve, db, monkeypatch):
    monkeypatch.setattr(Schedule, "patience", 0)
    _server, scheduler = await serve(every=NEVER, quiet=0.1)
    first = scheduler.worker
    await eventually(lambda: scheduler.worker not in (None, first))
    assert first.process.returncode is not None and runs.recent(db, 1)[0].status == "overran"


def test_lone_change_waits_one_look_and_a_burst_waits_for_quiet():
    scheduler = Scheduler(None, Schedule(quiet=2))

    def is_calm(at, change):
        scheduler._looked = at
        return scheduler._is_calm(change)

    looks = [(0, 1), (0.1, 1), (1, 2), (2.9, 2), (3.1, 2), (4, 0), (9, 3), (9.1, 3)]
    assert [at for at, change in looks if is_calm(at, change) and change] == [0.1, 3.1, 9.1]


async def test_failed_run_says_why_and_is_tried_again_on_the_interval(serve, db):
    db.execute("UPDATE records SET data = '{\"bad\": 1}' WHERE key = 's1'")
    await serve(every=0.1, quiet=NEVER)
    await eventually(lambda: len(runs.recent(db, 2)) == 2)
    first = runs.recent(db, 100)[-1]
    assert first.status == "failed" and "TypeError" in first.detail


async def test_stopping_ends_the_worker_and_leaves_the_run_owed(serve, db):
    server, scheduler = await serve(every=NEVER, quiet=0.1)
    worker = await at_work(scheduler)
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

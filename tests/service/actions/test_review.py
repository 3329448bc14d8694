import asyncio
import json
import time

import pytest

from service.actions import entries, matching, programme, review, term
from service.actions.errors import Refused
from service.running.worker import try_out
from service.store import drafts, releases
from service.store.tokens import Identity


def work(db):
    try_out(db, matching.start_draft(db, time.time()))


def seats(db):
    return {seat[:2] for seat in releases.result(db, releases.latest(db)).seats}


def waiting(db):
    return drafts.last_reviewed(db, releases.last_number(db))


def withdraw(db, key):
    entries.withdraw(db, Identity("student", key), time.time())


def add_student(db, stamp, key, course="DB"):
    programme.save(db, "students", {"id": key, "courses": [course], "timeslots": "any"}, stamp)


async def test_in_review_mode_nobody_sees_a_run_until_it_is_published(db, run, enter):
    boss, student = await enter("coordinator"), await enter("student", "s3")
    await boss.post("/coordinator/review", {"review": "yes"}, page="/coordinator")
    run()
    assert (releases.latest(db), matching.backlog(db).change) == (None, 0)
    assert "Pending" in await student.get("/me")
    address = f"/coordinator/review/{waiting(db).id}"
    assert address in await boss.get("/coordinator")
    assert "3 of 4 requests are served" in await boss.get(address)
    for _twice in range(2):
        await boss.post(f"{address}/publish", page=address)
    work(db)
    assert (releases.last_number(db), drafts.next_waiting(db)) == (1, None)
    assert "Seated" in await student.get("/me")


def test_a_draft_lists_who_loses_and_gains_and_a_run_with_no_difference_needs_no_review(db, stamp, run):
    run()
    review.set_mode(db, True, stamp)
    assert run().number == 2
    withdraw(db, "s2")
    add_student(db, stamp, "s4")
    run()
    assert [change[:3] for change in drafts.seat_changes(db, waiting(db).id)] == [
        ("lost", "s2", "DB"),
        ("gained", "s4", "DB"),
    ]


def test_the_draft_that_was_read_is_the_one_published_and_later_changes_are_still_owed(db, stamp, run):
    review.set_mode(db, True, stamp)
    run()
    read = waiting(db)
    add_student(db, stamp, "s4", "ST")
    run()
    newer = waiting(db)
    review.approve(db, read.id, stamp)
    work(db)
    assert ("s4", "ST") not in seats(db)
    assert matching.backlog(db).change > newer.revision
    with pytest.raises(Refused):
        review.approve(db, newer.id, stamp)


def test_a_provisional_draft_cannot_take_away_confirmed_seats(db, stamp, run):
    run()
    review.set_mode(db, True, stamp)
    add_student(db, stamp, "s4", "ST")
    run()
    review.approve(db, (key := waiting(db).id), stamp)
    term.move_to(db, "confirmed", "1", stamp)
    assert matching.start_draft(db, time.time()) is None
    assert drafts.get(db, key).status == "discarded"


def test_leaving_review_mode_publishes_what_waited(db, stamp, run):
    review.set_mode(db, True, stamp)
    run()
    review.set_mode(db, False, stamp)
    assert matching.backlog(db).request
    assert run().number == 1


async def test_restoring_brings_seats_back_but_not_those_who_withdrew(db, stamp, run, enter):
    run()
    programme.save(db, "students", {"id": "s2", "courses": ["DB"], "timeslots": ["tue"]}, stamp)
    add_student(db, stamp, "s4")
    run()
    programme.save(db, "students", {"id": "s2", "courses": ["DB"], "timeslots": "any"}, stamp)
    run()
    assert seats(db) == {("s1", "DB"), ("s4", "DB"), ("s3", "ST")}
    boss = await enter("coordinator")
    await boss.post("/coordinator/history/1/restore", page="/coordinator/history")
    work(db)
    address = f"/coordinator/review/{drafts.restoring(db).id}"
    assert "Loses" in await boss.get(address)
    withdraw(db, "s3")
    await boss.post(f"{address}/publish", page=address)
    work(db)
    restored = releases.latest(db)
    assert (restored.number, restored.restores, restored.summary["moved"]) == (4, 1, 1)
    assert seats(db) == {("s1", "DB"), ("s2", "DB")}


async def test_the_history_says_who_changed_what(db, enter):
    withdraw(db, "s1")
    page = await (await enter("coordinator")).get("/coordinator/history/changes?q=s1")
    assert "Withdrew" in page and "<del>DB, AR</del>" in page and "Student s1" in page


async def test_the_dashboard_charts_requests_against_seats(db, run, enter):
    run()
    assert releases.figures(db, "courses") == [["AR", 1, 0, 0], ["DB", 2, 2, 2], ["ST", 1, 40, 1]]
    assert [row[:2] + row[3:] for row in releases.figures(db, "week")] == [[0, 0, 2, 2], [1, 0, 40, 1]]
    run()
    assert (await (await enter("coordinator")).get("/coordinator")).count("Show the figures") == 3


async def test_the_dashboard_hears_of_a_release_as_it_happens(run, enter):
    async with (await enter("coordinator")).session.get("/coordinator/live") as response, asyncio.timeout(20):
        events = (json.loads(line[5:]) async for line in response.content if line.startswith(b"data:"))
        first = await anext(events)
        run()
        assert (await anext(events))["mark"] != first["mark"]


def test_a_programme_cannot_close_over_a_change_that_waits_for_review(db, stamp, run):
    term.move_to(db, "confirmed", str(run().number), stamp)
    run()
    review.set_mode(db, True, stamp)
    programme.save(db, "courses", {"id": "DB", "active": False}, stamp)
    with pytest.raises(Refused, match="not in the rosters"):
        term.move_to(db, "closed", "", stamp)

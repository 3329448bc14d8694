import re

import pytest

from service.actions import entries, term
from service.programme.tables import to_json
from service.store import events, history, records, settings
from service.store.paging import Query
from service.store.tokens import Identity


@pytest.fixture
def confirmed(db, run, stamp):
    term.move_to(db, "confirmed", str(run().number), stamp)
    run()


def fields_of(question):
    """Those of the question's own form."""
    found = {}
    for name, value in re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', question.partition("<main")[2]):
        found.setdefault(name, []).append(value)
    return found


async def test_a_change_that_costs_seats_names_who_and_waits_for_a_yes(confirmed, db, enter):
    boss, page = await enter("coordinator"), "/coordinator/courses/DB"
    start, form = events.latest(db), {"id": "DB", "name": "Databases", "credits": "2", "class_size": "0"}
    question = await boss.post(page, form, status=409)
    assert (
        "2 confirmed seats are lost or moved" in question and "Name of s1" in question and "Name of s3" not in question
    )
    await boss.post(page, form | {"agreed": "guess"}, status=409)
    assert events.latest(db) == start
    await boss.post(page, hidden=fields_of(question))
    assert records.get(db, "courses", "DB").class_size == 0
    log = await boss.get("/coordinator/history/changes")
    assert "2 confirmed seats are lost or moved" in log
    undo = re.search(r'action="([^"]*/undo)"', log)[1]
    for _twice in range(2):
        assert "Undone" in await boss.post(undo, page="/coordinator/history/changes")
    assert records.get(db, "courses", "DB").class_size == 2


async def test_a_harmless_change_and_one_to_provisional_seats_ask_nothing(db, run, stamp, enter):
    boss, form = await enter("coordinator"), {"id": "DB", "name": "Databases", "credits": "2"}
    run()
    await boss.post("/coordinator/courses/DB", form | {"class_size": "1"})
    term.move_to(db, "confirmed", str(run().number), stamp)
    await boss.post("/coordinator/courses/DB", form | {"class_size": "5"})


async def test_the_api_is_not_asked_and_raises_an_alert(confirmed, db, api):
    body = to_json(records.get(db, "students", "s1")) | {"courses": []}
    assert (await api.put("/api/v1/students/s1", json=body)).status == 200
    assert history.steps(db, Query("alert")).rows[0].harm == {"seats": 1, "entries": 1}


async def test_a_stale_edit_is_caught_and_shows_what_it_would_replace(db, stamp, enter):
    boss, page = await enter("coordinator"), "/coordinator/students/s3/edit"
    hidden = await boss.hidden(page)
    entries.revise(db, Identity("student", "s3"), {"courses": ["ST", "AR"]}, stamp.at + 1)
    form = {"name": "Renamed", "email": "s3@example.edu", "courses": ["ST"], "timeslots": ["tue"]}
    question = await boss.post(page, form, hidden=hidden, status=409)
    assert "ST, AR" in question and records.get(db, "students", "s3").courses == ("ST", "AR")
    await boss.post(page, hidden=fields_of(question))
    assert records.get(db, "students", "s3").name == "Renamed"


async def test_settings_are_caught_when_stale_and_can_be_undone(db, enter):
    boss, page = await enter("coordinator"), "/coordinator/settings"
    await boss.post(page, {"name": "First", "zone": "UTC"})
    hidden = await boss.hidden(page)
    await boss.post(page, {"name": "Second", "zone": "UTC", "contact": "Room 5"})
    await boss.post(page, {"name": "Third", "zone": "UTC"}, hidden=hidden, status=409)
    await boss.post(f"/coordinator/history/changes/{events.latest(db)}/undo", page=page)
    assert (settings.load(db).name, settings.load(db).contact) == ("First", "")


async def test_people_are_asked_before_their_own_edit_costs_a_confirmed_class(confirmed, db, enter):
    for role, key, page in (("student", "s1", "/request"), ("lecturer", "l1", "/offer")):
        person, form = (
            await enter(role, key),
            {"id": key, "name": "N", "email": f"{key}@example.edu", "courses": ["DB"]},
        )
        await person.post(page, form | {"timeslots": ["mon"]})
        question = await person.post(page, form | {"timeslots": ["tue"]}, status=409)
        assert "you cannot keep" in question and "Name of s2" not in question
        await person.post(page, hidden=fields_of(question))
        assert records.get(db, f"{role}s", key).timeslots == ("tue",)

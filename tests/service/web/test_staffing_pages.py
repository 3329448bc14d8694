from dataclasses import replace

import pytest

from matcher import Class, Lecturer, Programme
from service.actions import importing
from service.store import events, records, releases, settings

STAFFING = "/coordinator/staffing"
CRITERIA = f"{STAFFING}/criteria"


@pytest.fixture
async def coordinator(enter, db, stamp):
    """North lists Art on Tuesday, which one lecturer of North and one of South offer."""
    rivals = [Lecturer(key, university=key.title(), courses=("AR",), timeslots=("tue",)) for key in ("north", "south")]
    importing.import_(db, lambda base: Programme.of([*rivals, Class("K", "AR", "tue", university="North")]), stamp)
    return await enter("coordinator")


async def save(coordinator, key, form, fields, status=200):
    page = f"{STAFFING}/lecturers/{key}"
    hidden = await coordinator.hidden(page) if form == "scores" else await coordinator.hidden(CRITERIA)
    return await coordinator.post(f"{page}/{form}", fields, hidden=hidden, status=status)


async def test_runs_follow_scores_criteria_and_exchange(db, coordinator, run):
    def teacher():
        return next(c.lecturer for c in releases.classes(db, run().number) if c.id == "K")

    await save(coordinator, "south", "scores", {"score_0": "90"})
    assert teacher() == "north"
    await save(coordinator, "north", "limits", {})
    assert teacher() == "south"
    page = await coordinator.get(STAFFING)
    assert "South teaches 2 credits for North." in page and "1 of 1 listed class is staffed" in page
    await coordinator.post(CRITERIA, {"competence": "1", "home": "3", "balance": "3"})
    assert (settings.load(db).prefer, teacher()) == ("competence,home+balance", "")
    assert "exchange is off" in await coordinator.get(STAFFING)


async def test_criteria_order_decides_who_teaches(db, coordinator, run):
    await save(coordinator, "south", "scores", {"score_0": "90"})
    await coordinator.post(CRITERIA, {"competence": "1", "home": "2", "exchange": "on"})
    assert Class("K", "AR", "tue", 40, "North", "south") in releases.classes(db, run().number)
    await coordinator.post(CRITERIA, {"home": "9"}, status=422)


async def test_listed_class_is_added_explained_changed_and_removed(db, coordinator, run):
    fields = {"id": "K2", "course": "Databases", "timeslot": "tue", "university": "North"}
    assert "Pending" in await coordinator.post("/coordinator/classes", fields)
    await coordinator.post("/coordinator/classes", fields | {"course": "AR"}, status=422)
    run()
    assert "Nobody offers this course at this time." in await coordinator.get(STAFFING)
    await coordinator.post("/coordinator/classes/K2", fields | {"lecturer": "l1", "capacity": "7"})
    assert records.get(db, "classes", "K2") == Class("K2", "DB", "tue", 7, "North", "l1")
    await coordinator.post("/coordinator/classes/K2/remove", page="/coordinator/classes/K2")
    assert "Databases" in await coordinator.get(STAFFING) and "K2" not in records.view(db).classes


async def test_limits_keep_the_offer_and_an_unmet_minimum_is_named(db, enter, coordinator, run):
    before = records.get(db, "lecturers", "l1")
    await save(coordinator, "l1", "limits", {"min_classes": "3", "max_classes": "2", "active": "on"}, status=422)
    await save(coordinator, "l1", "limits", {"min_classes": "3", "active": "on"})
    assert records.get(db, "lecturers", "l1") == replace(before, min_classes=3)
    run()
    assert "Classes: 1, with a minimum of 3." in await coordinator.get(STAFFING)
    offer = {"id": "l1", "name": "L", "email": before.email, "courses": "DB", "timeslots": "mon", "max_classes": "1"}
    assert "set your minimum at 3" in await (await enter("lecturer", "l1")).post("/offer", offer, status=422)


async def test_scores_are_saved_all_or_nothing_and_a_blank_removes_one(db, coordinator):
    revision, scores = events.latest(db), {"score_0": "80", "course_1": "ST"}
    assert 'value="101"' in await save(coordinator, "l1", "scores", scores | {"score_1": "101"}, status=422)
    assert events.latest(db) == revision
    await save(coordinator, "l1", "scores", scores | {"score_1": "60"})
    await save(coordinator, "l1", "scores", {"score_0": "", "score_1": "60"})
    assert list(records.view(db).competence) == [("l1", "ST")]

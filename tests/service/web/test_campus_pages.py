import time

from service.actions import matching, pins
from service.running.snapshot import match_input
from service.running.worker import try_out
from service.store import releases
from tests.service.campus.test_files import TEXT
from tests.service.web.test_uploads import upload

PAGE = "/coordinator/campus"


async def test_a_published_campus_meeting_is_busy_time_in_the_joint_match(db, stamp, run, enter):
    boss, anyone, first = await enter("coordinator"), await enter(), run()
    assert "not a FET file" in await upload(boss, {"a.fet": "<fet"}, PAGE, status=422)
    assert "being placed" in await upload(boss, {"a.fet": TEXT}, PAGE)
    try_out(db, matching.start_draft(db, time.time()))
    assert "3 of 3 meetings are placed" in await boss.get(f"{PAGE}/1")
    await anyone.get("/campus/1", status=404)
    await boss.post(f"{PAGE}/1/publish", page=f"{PAGE}/1")
    assert "Física; lab" in await anyone.get("/campus/1?week=lecturer:l1")
    assert (await boss.session.get(f"{PAGE}/1/timetable.zip")).status == 200
    second = run()
    assert all(class_.lecturer != "l1" for class_ in releases.classes(db, second.number))
    await boss.post(f"{PAGE}/1/remove", page=PAGE)
    times = [match_input(db, release.revision).lecturers["l1"].timeslots for release in (first, second, run())]
    assert times == [("mon",), (), ("mon",)]


async def test_a_pinned_class_that_clashes_with_a_campus_meeting_is_pointed_out(db, stamp, run, enter):
    boss = await enter("coordinator")
    run()
    pins.pin_class(db, "DB-mon-l1", stamp)
    await upload(boss, {"a.fet": TEXT}, PAGE)
    try_out(db, matching.start_draft(db, time.time()))
    assert "/coordinator/class/DB-mon-l1" in await boss.post(f"{PAGE}/1/publish", page=f"{PAGE}/1")

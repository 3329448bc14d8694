import re
from collections import deque
from html import unescape

import pytest

from matcher import Programme, Student
from service.actions import importing, programme
from service.store import records, settings


@pytest.mark.parametrize("published", [False, True])
async def test_every_link_leads_to_a_page(enter, run, api, published):
    if published:
        run()
        await api.delete("/api/v1/students/s3")
    coordinator, seen, queue = await enter("coordinator"), set(), deque(["/"])
    while queue:
        page = await coordinator.get(queue.popleft())
        assert not re.search(r"<style|style=|<script>|\son\w+=|(src|href)=\"(https?:)?//", page)
        links = {unescape(link) for link in re.findall(r'href="(/[^"#]*)', page)} - seen
        seen |= links
        queue += links
    assert len(seen) > 20


async def test_timeslots_are_added_for_each_day_or_for_all_together(enter, db):
    coordinator, times = await enter("coordinator"), {"days": ["Wed", "Fri"], "start": "13.00", "end": "14:40"}
    for fields in (times, times, times | {"together": "on"}):
        await coordinator.post("/coordinator/timeslots", fields)
    assert set(records.view(db).timeslots) == {"mon", "tue", "both", "Wed-1300", "Fri-1300", "WedFri-1300"}
    page = await coordinator.post("/coordinator/timeslots", {"start": "9:00", "end": "8:00"}, status=422)
    assert 'href="#days"' in page and 'href="#end"' in page


async def test_adding_a_course_never_replaces_another(enter, db):
    await (await enter("coordinator")).post("/coordinator/courses", {"id": "DB", "name": "Dance"}, status=422)
    assert records.get(db, "courses", "DB").name == "Databases"


async def test_course_is_removed_only_when_nobody_names_it(enter, api, db):
    coordinator, page = await enter("coordinator"), "/coordinator/courses/AR"
    assert "Cancelling it stops it" in await coordinator.post(f"{page}/remove", page=page)
    assert "AR" in records.view(db).courses
    await api.delete("/api/v1/students/s1")
    await coordinator.post(f"{page}/remove", page=page)
    assert "AR" not in records.view(db).courses


async def test_timeslot_cannot_be_moved_onto_its_lecturers_other_listed_class(enter, db, stamp):
    for time in ("mon", "tue"):
        programme.save(db, "classes", {"id": time, "course": "DB", "timeslot": time, "lecturer": "l1"}, stamp)
    coordinator, page = await enter("coordinator"), "/coordinator/timeslots/tue"
    assert "overlap" in await coordinator.post(page, {"days": "Mon", "start": "09:39", "end": "11:00"}, status=422)
    await coordinator.post(page, {"days": "Mon", "start": "09:40", "end": "11:00"})


async def test_deadline_is_a_clock_time_in_the_programmes_zone(enter, db):
    coordinator, page = await enter("coordinator"), "/coordinator/settings"
    await coordinator.post(page, {"name": "Term", "zone": "Asia/Jakarta", "deadline": "2100-01-01T07:00"})
    assert settings.load(db).deadline_at == 4102444800
    assert 'value="2100-01-01T07:00"' in await coordinator.get(page)
    bad = await coordinator.post(page, {"name": "", "zone": "../x", "deadline": "2100-02-30T07:00"}, status=422)
    assert bad.count('class="error"') == 3


async def test_unserved_report_is_filtered_searched_and_paged(enter, db, stamp, run):
    crowd = [Student(f"x{n:02}", f"Émile {n:02}", courses=("ST",), timeslots=("both",)) for n in range(60)]
    importing.import_(db, lambda base: Programme.of([*crowd, Student("silent")]), stamp)
    run()
    coordinator = await enter("coordinator")

    async def listed(address):
        return re.findall(r'href="/coordinator/students/(\w+)"', await coordinator.get(f"/coordinator/{address}"))

    assert await listed("unserved?reason=no_class") == await listed("unserved?q=art") == ["s1"]
    assert await listed("unserved?q=%C3%A9MILE+07") == ["x07"]
    assert await listed("unserved?course=ST&page=2") == [f"x{n}" for n in range(50, 60)]
    assert await listed("unserved?q=%25&page=-1") == await listed("unserved?reason=%00") == []
    assert await listed("students?unanswered=yes&page=99") == ["silent"]

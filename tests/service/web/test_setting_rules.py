from service.actions import entries, quotas
from service.store import records
from service.store.tokens import Identity

RULES = {"groups": ["year 3"], "passed": ["DB"], "max_credits": 6, "priority": 2}


async def test_a_put_that_leaves_out_a_rule_keeps_it(api):
    body = {"courses": ["ST"], "timeslots": "any"}
    await api.put("/api/v1/students/s1", json=body | RULES | {"passed": ["databases"]})
    assert (await (await api.put("/api/v1/students/s1", json=body)).json()).items() >= RULES.items()
    assert (await (await api.put("/api/v1/students/s1", json=body | {"groups": None})).json())["groups"] == []


async def test_only_the_coordinator_sets_a_students_rules(enter, db, stamp, answers):
    await (await enter()).post("/request", answers | {"groups": "x", "priority": "9"})
    entries.revise(db, Identity("student", "new"), RULES, stamp.at)
    entries.revise(db, Identity("lecturer", "l2"), {"max_credits": 50}, stamp.at)
    assert records.get(db, "students", "new").priority == 0 and records.get(db, "lecturers", "l2").max_credits == 9
    coordinator, page = await enter("coordinator"), "/coordinator/students/new"
    assert 'href="#priority"' in await coordinator.post(f"{page}/rules", {"priority": "10"}, page=page, status=422)
    await coordinator.post(f"{page}/rules", {"groups": "a; b"}, page=page)
    assert records.get(db, "students", "new").groups == ("a", "b")


async def test_quotas_are_ordered_warned_of_and_go_with_their_course(enter, api, db):
    coordinator, page = await enter("coordinator"), "/coordinator/courses/NEW"
    await api.put("/api/v1/courses/NEW", json={"min_size": 3})
    assert (await api.put("/api/v1/courses/NEW/quotas", json={"quotas": [{"group": "z"}]})).status == 200
    rows = {"group-1": "a", "group-2": "b", "reserved-2": "2", "most-2": "1"}
    assert "More seats are reserved" in await coordinator.post(page, rows, status=422)
    assert "no student is in" in await coordinator.post(page, rows | {"most-2": "", "quota": "up-2"})
    assert [quota.group for quota in quotas.of_course(db, "NEW")] == ["b", "a"]
    assert records.get(db, "courses", "NEW").min_size == 3 and "checking." in await coordinator.get("/coordinator")
    await api.put("/api/v1/students/s9", json={"courses": [], "timeslots": [], "university": "B"})
    assert records.get(db, "students", "s9").is_in("b")
    await api.delete("/api/v1/courses/NEW")
    assert not records.view(db).quotas


async def test_a_parent_and_a_second_time_are_kept_and_cannot_be_removed(enter, api, db):
    coordinator, lab = await enter("coordinator"), {"id": "lab", "course": "AR", "timeslot": "mon", "part": "Lab"}
    await coordinator.post("/coordinator/timeslots", {"days": "Fri", "start": "8:00", "end": "9:00", "weeks": "odd"})
    assert 'href="#parent"' in await coordinator.post("/coordinator/classes", lab | {"parent": "lec"}, status=422)
    await api.put("/api/v1/classes/lec", json={"course": "AR", "timeslot": ["tue"], "part": "Lecture"})
    await coordinator.post("/coordinator/classes", lab | {"parent": "lec", "also": "Fri-0800"})
    await coordinator.post("/coordinator/classes/lab", {"course": "AR", "timeslot": "mon"})
    stored = records.get(db, "classes", "lab")
    assert (stored.timeslot, stored.part, stored.parent) == ("mon;Fri-0800", "Lab", "lec")
    for path in ("classes/lec", "timeslots/Fri-0800"):
        assert (await api.delete(f"/api/v1/{path}")).status == 409

import re
import time
from html import unescape

import pytest

from matcher import Programme, Student
from service.actions import entries, erasing, importing, programme, removing
from service.store import outbox, people, records, settings
from service.store.connection import transaction
from service.store.tokens import Identity

STUDENTS, LECTURERS, ACT = "/coordinator/students", "/coordinator/lecturers", "/coordinator/selection"


def listed(page):
    return re.findall(r'name="shown" value="([^"]*)"', page)


def register(db, role, key):
    cells = {"id": key, "name": f"New {key}", "email": f"{key}@example.edu", "courses": ["ST"], "timeslots": ["tue"]}
    entries.register(db, role, cells, f"link-{key}", time.time())


async def undo(boss, page):
    form = re.search(r'<form id="undo" method="post" action="([^"]*)">(.*?)</form>', page, re.DOTALL)
    fields = {name: unescape(value) for name, value in re.findall(r'name="(\w+)" value="([^"]*)"', form[2])}
    return await boss.post(form[1], hidden=fields)


@pytest.fixture
async def boss(enter, db):
    with transaction(db):
        settings.put(db, mail=True)
    return await enter("coordinator")


async def test_each_status_finds_its_own_people(boss, db, stamp, run):
    rows = [Student("silent"), Student("arty", courses=("AR",), timeslots=None)]
    importing.import_(db, lambda base: Programme.of(rows), stamp)
    register(db, "student", "stranger")
    register(db, "lecturer", "hopeful")
    programme.save(db, "lecturers", {"id": "idle", "courses": ["DB"], "timeslots": ["tue"], "max_classes": 0}, stamp)
    entries.withdraw(db, Identity("student", "s2"), time.time())
    entries.enter_for(db, "student", "s2", {"name": "Renamed"}, stamp)
    run()
    wanted = {"withdrawn": ["s2"], "no_answer": ["silent"], "unproven": ["stranger"], "nothing": ["arty"]}
    assert {status: listed(await boss.get(f"{STUDENTS}?status={status}")) for status in wanted} == wanted
    assert people.counts(db, "student") == {"": 6} | dict.fromkeys(wanted, 1)
    assert listed(await boss.get(f"{LECTURERS}?status=waiting")) == ["hopeful"]
    assert listed(await boss.get(f"{LECTURERS}?status=nothing")) == ["idle"]
    assert (await boss.get("/coordinator/rosters/ST-tue-l2")).count(">Unproven<") == 1


async def test_list_is_sorted_either_way_and_ignores_an_unknown_order(boss, db, stamp):
    programme.save(db, "students", {"id": "z", "name": "adi", "courses": ["ST"], "timeslots": "any"}, stamp)
    assert listed(await boss.get(f"{STUDENTS}?sort=key;&status=waiting")) == ["z", "s1", "s2", "s3"]
    assert listed(await boss.get(f"{STUDENTS}?sort=-id")) == ["z", "s3", "s2", "s1"]


async def test_approving_all_that_are_found_is_one_change_and_spares_a_later_offer(boss, db):
    for n in range(55):
        register(db, "lecturer", f"w{n:02}")
    hidden = await boss.hidden(f"{LECTURERS}?status=waiting&sort=-id&q=new")
    register(db, "lecturer", "late")
    page = await boss.post(f"{ACT}/approve", {"scope": "all"}, hidden=hidden)
    assert "55 offers approved" in page and listed(page) == ["late"] and 'aria-sort="descending"' in page
    page = await undo(boss, page)
    assert listed(page)[:2] == ["w54", "w53"] and sorted(records.view(db).lecturers) == ["l1", "l2"]


async def test_removing_asks_first_and_undoing_it_proves_no_address(boss, db):
    for key in ("x1", "x2", "x3"):
        register(db, "student", key)
    form = await boss.hidden(f"{STUDENTS}?status=unproven") | {"person": ["x1", "x2", "gone"]}
    question = await boss.post(f"{ACT}/remove", hidden=form, status=409)
    page = await boss.post(f"{ACT}/remove", {"agreed": re.search(r'"agreed" value="(\w+)', question)[1]}, hidden=form)
    assert listed(page) == ["x3"]
    assert listed(await undo(boss, page)) == ["x1", "x2", "x3"]


async def test_an_empty_selection_or_unknown_status_removes_nobody(boss, db):
    assert "Select someone first" in await boss.post(f"{ACT}/remove", page=STUDENTS)
    await boss.post(f"{ACT}/remove", {"scope": "all", "status": "typo"}, page=STUDENTS, status=422)
    assert len(records.view(db).students) == 3


async def test_a_declined_lecturer_reads_why_at_their_link_until_erased(boss, enter, db, stamp):
    register(db, "lecturer", "w")
    chosen, lecturer = {"person": ["w", "l1"]}, await enter()
    assert "Decline 1 offer" in await boss.post(f"{ACT}/decline", chosen, page=LECTURERS)
    await boss.post(f"{ACT}/decline", chosen | {"reason": "x" * 1001}, page=LECTURERS, status=422)
    assert listed(await boss.post(f"{ACT}/decline", chosen | {"reason": "<Full>"}, page=LECTURERS)) == ["l1", "l2"]
    assert "&lt;Full&gt;" in await lecturer.get("/enter/link-w")
    assert [letter.person.subject for letter in outbox.due(db, "declined", time.time(), 5)] == ["w"]
    await lecturer.post("/enter/link-w", status=404)
    erasing.erase(db, Identity("lecturer", "w"), stamp)
    await lecturer.get("/enter/link-w", status=404)
    assert not any("<Full>" in line for line in db.iterdump())


async def test_a_name_leads_to_matches_and_a_suggestion_straight_to_its_person(boss, db, run):
    run()
    address = "/coordinator/class/DB-mon-l1"
    page = await boss.post(f"{address}/seat", {"student": "name of", "kind": "out"}, page=address, status=422)
    assert re.findall(r'name="match" value="(\w+)"', page) == ["s1", "s2", "s3"]
    await boss.post(f"{address}/seat", {"student": "name of", "match": "s2", "kind": "out"}, page=address)
    (suggested,) = await (await boss.session.get("/coordinator/suggest/students?q=OF+s1")).json()
    await boss.post(f"{address}/seat", {"student": suggested["label"], "kind": "out"}, page=address)
    assert sorted(student for _class, student in records.view(db).pins) == ["s1", "s2"]


async def test_someone_removed_earlier_is_found_by_name_but_erased_only_once_chosen(boss, db, stamp):
    removing.remove(db, "students", "s3", stamp)
    assert 'name="match" value="s3"' in await boss.post("/coordinator/erase", {"id": "Name of s3"}, status=422)
    await boss.post("/coordinator/erase", {"id": "Name of s3", "match": "s3"})
    assert not people.has(db, "student", "s3", past=True)

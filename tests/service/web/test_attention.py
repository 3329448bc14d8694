import re
import time
from dataclasses import replace

import pytest

from matcher import Student
from service.actions import attention, entries, erasing, importing, pins, term
from service.programme.tables import to_json
from service.store import contacts, duplicates, records, settings
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.tokens import Identity

LOSSES = "/coordinator/losses"


def now():
    return Stamp("test", time.time())


def listed(db):
    return {item.kind: item.count for item in attention.items(db, time.time())}


def add(db, *students):
    rows = {student.id: student for student in students}
    importing.import_(db, lambda base: replace(base, students={**base.students, **rows}), now())


@pytest.fixture
def confirmed(db, run):
    term.move_to(db, "confirmed", str(run().number), now())
    run()


async def test_the_list_is_absent_when_nothing_needs_attention(confirmed, enter):
    assert "Needs attention" not in await (await enter("coordinator")).get("/coordinator")


async def test_a_lost_seat_is_shown_until_the_change_is_undone(confirmed, db, api, enter, run):
    await api.put("/api/v1/students/s1", json=to_json(records.get(db, "students", "s1")) | {"courses": []})
    run()
    boss = await enter("coordinator")
    assert listed(db) == {"lost": 1, "alerts": 1} and "Promised seats lost" in await boss.get("/coordinator")
    page = await boss.get(LOSSES)
    assert "Name of s1" in page and "Name of s2" not in page
    await boss.post(re.search(r'action="([^"]*/undo)"', page)[1], page=LOSSES)
    run()
    assert listed(db) == {} and "Promised seats lost" not in await boss.get("/coordinator")


async def test_dismissing_covers_only_what_was_shown(confirmed, db, api, enter, run):
    boss = await enter("coordinator")
    await api.delete("/api/v1/students/s1")
    seen, (alert,) = run().number, attention.alerts(db)
    await api.delete("/api/v1/students/s3")
    run()
    assert "Name of s3" in await boss.get(LOSSES)
    await boss.post(f"{LOSSES}/dismiss", {"alert": str(alert), "release": str(seen)}, page="/coordinator")
    assert listed(db) == {"lost": 1, "alerts": 1}
    await boss.post(f"{LOSSES}/dismiss", {"release": "99"}, page="/coordinator", status=404)


def test_a_seat_that_its_holder_gave_up_is_no_loss(confirmed, db, run):
    entries.withdraw(db, Identity("student", "s1"), time.time())
    entries.revise(db, Identity("student", "s3"), {"timeslots": ["both"]}, time.time())
    erasing.erase(db, Identity("student", "s2"), now())
    run()
    assert "lost" not in listed(db)


def test_an_unrelated_edit_of_ones_own_hides_no_loss(confirmed, db, run):
    entries.revise(db, Identity("student", "s1"), {"name": "Renamed"}, time.time())
    pins.cancel(db, "DB-mon-l1", now())
    run()
    assert listed(db)["lost"] == 2


async def test_duplicates_are_listed_until_told_apart_and_again_when_another_joins(db, enter):
    assert listed(db) == {}
    add(db, Student("007"), Student("7"), Student("x", email="S1@example.edu"), Student("y", "name of S2"))
    add(db, Student("z", "Name of s3", university="Elsewhere"), Student("also", email="l1@example.edu"))
    found = {group.by: [key for _kind, key in group.entries] for group in duplicates.alike(db)}
    assert found == {"address": ["s1", "x"], "id": ["007", "7"], "name": ["s2", "y"]}
    groups = [group.digest for group in duplicates.alike(db)]
    assert "Nobody seems" in await (await enter("coordinator")).post("/coordinator/duplicates", {"group": groups})
    add(db, Student("07"))
    assert listed(db) == {"duplicates": 1}


async def test_confirming_first_says_who_is_promised_and_who_cannot_be_told(db, run, enter):
    add(db, Student("quiet", "No Address", courses=("ST",), timeslots=None))
    with transaction(db):
        settings.put(db, mail=True)
        contacts.put(db, Identity("student", "s1"), unproven="s1@example.edu")
    run()
    boss, address = await enter("coordinator"), "/coordinator/phase?to=confirmed"
    text = " ".join(re.sub(r'<p class="hint">.*?</p>|<.*?>', " ", await boss.get(address)).split())
    for said in ("Seats promised 4", "will be mailed 4", "reached by mail 2", "unproven address 1"):
        assert said in text
    assert "No Address" in await boss.get("/coordinator/unreachable") and settings.load(db).phase == "open"
    await boss.post("/coordinator/phase", {"phase": "confirmed"}, page=address)
    assert "Seats no longer promised" in await boss.get("/coordinator/phase?to=open")
    assert "Seats that become final" in await boss.get("/coordinator/phase?to=closed")

from dataclasses import replace

import pytest
from click.testing import CliRunner

from service.actions import entries, next_term, pins, programme, removing, term
from service.actions.errors import Refused
from service.cli import main
from service.store import contacts, events, records, releases, settings, tokens
from service.store.connection import opened
from service.store.tokens import Identity

L2 = Identity("lecturer", "l2")


def test_the_next_term_has_the_people_and_rules_but_no_requests_pins_or_seats(db, path, run, stamp, answers):
    term.configure(db, {"name": "Old", "zone": "Asia/Jakarta", "deadline": "2999-01-01 12:00"}, stamp)
    entries.register(db, "student", answers | {"courses": ["ST"]}, "their link", stamp.at)
    term.move_to(db, "confirmed", str(run().number), stamp)
    pins.pin_student(db, "DB-mon-l1", "s1", "in", stamp)
    old, out = records.snapshot(db, events.latest(db)), path.with_name("new.db")
    command = ["next-term", "New", "--db", str(path), "--out", str(out)]
    assert [CliRunner().invoke(main, command).exit_code for _twice in range(2)] == [0, 2]
    with opened(out) as other:
        new, rules = records.snapshot(other, events.latest(other)), settings.load(other)
        assert (new.timeslots, new.courses, new.students.keys()) == (old.timeslots, old.courses, old.students.keys())
        assert not any(one.courses for one in (*new.students.values(), *new.lecturers.values()))
        assert not (new.pins or new.classes or releases.latest(other))
        assert (rules.name, rules.zone, rules.deadline, rules.phase) == ("New", "Asia/Jakarta", "", "open")
        assert rules.seed != settings.load(db).seed and rules.id != settings.load(db).id
        newcomer = tokens.holder(other, "their link", "link", stamp.at)
        assert contacts.of(other, newcomer).unproven == "new@example.edu"
        next_term.repeat_offer(other, L2, stamp.at)
        assert records.get(other, "lecturers", "l2") == old.lecturers["l2"]


async def test_the_page_makes_it_beside_this_one(path, enter):
    boss, page = await enter("coordinator"), "/coordinator/next-term"
    await boss.post(page, {"name": " "}, status=422)
    assert "term-odd-2031.db" in await boss.post(page, {"name": "../Odd 2031"})
    assert "exists already" in await boss.post(page, {"name": "Odd 2031"}, status=422)
    assert [file.name for file in path.parent.glob("*-*.db")] == ["term-odd-2031.db"]


async def test_a_lecturer_repeats_what_still_exists_of_their_last_offer(db, stamp, enter):
    before = records.get(db, "lecturers", "l2")
    programme.save(db, "timeslots", {"id": "fri", "days": "Fri", "start": "08:00", "end": "09:00"}, stamp)
    entries.revise(db, L2, {"timeslots": ["tue", "fri"]}, stamp.at)
    entries.withdraw(db, L2, stamp.at)
    entries.enter_for(db, "lecturer", "l2", {"timeslots": []}, stamp)
    removing.remove(db, "timeslots", "fri", stamp)
    assert "Offer the same again" not in await (await enter(*L2)).post("/me/repeat", page="/me")
    assert records.get(db, "lecturers", "l2") == replace(before, timeslots=("tue",))


def test_nobody_inherits_the_offer_of_one_who_had_their_id(db, stamp):
    removing.remove(db, "lecturers", "l2", stamp)
    programme.save(db, "lecturers", {"id": "l2", "courses": [], "timeslots": []}, stamp)
    with pytest.raises(Refused):
        next_term.repeat_offer(db, L2, stamp.at)

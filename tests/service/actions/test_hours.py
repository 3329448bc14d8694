"""Hours are kept, and timeslots follow from them. Of the small programme's, `both` meets Mon and Tue 09:00-10:00."""

from dataclasses import replace

import pytest

from matcher import Programme, Timeslot
from service.actions import addresses, entries, importing, programme, removing, term
from service.language import hours
from service.programme.problems import Invalid
from service.sheets import read_programme
from service.sheets.programme import write_programme
from service.store import events, records
from service.store.tokens import Identity

S1, L2 = Identity("student", "s1"), Identity("lecturer", "l2")
MORNINGS = "Mon 08:00-12:00;Wed 08:00-12:00"


def times(db, table="students", key="s1"):
    record = records.get(db, table, key)
    return record.hours, record.timeslots


@pytest.fixture
def painted(db, stamp):
    entries.revise(db, S1, {"hours": MORNINGS}, stamp.at)


def test_hours_are_written_one_way_and_read_back():
    assert hours.written(hours.read("wed 13-24; Mon 8.30-10:00;Mon 09:00-12:00")) == "Mon 08:30-12:00;Wed 13:00-24:00"


@pytest.mark.parametrize("text", ["Mon", "Mon 12:00-08:00", "Moo 8-9", "Mon 8-25", "Sun 08:00-09:00"])
def test_hours_that_cannot_be_read_or_hold_no_class_are_refused(db, stamp, text):
    with pytest.raises(Invalid):
        entries.revise(db, S1, {"hours": text}, stamp.at)
    assert times(db) == ("", ("mon",))


def test_timeslot_that_is_added_moved_or_removed_finds_those_who_are_free(db, stamp, painted):
    revision = events.latest(db)
    programme.add_timeslots(db, ["Wed", "Thu"], "10:00", "12:00", False, stamp)
    assert times(db) == (MORNINGS, ("mon", "Wed-1000"))
    programme.save(db, "timeslots", {"id": "mon", "days": "Mon", "start": "11:00", "end": "12:01"}, stamp)
    assert times(db) == (MORNINGS, ("Wed-1000",))
    importing.import_(db, lambda base: Programme.of([Timeslot("up", (0, 2), 480, 540)]), stamp)
    removing.remove(db, "timeslots", "Wed-1000", stamp)
    assert times(db) == (MORNINGS, ("up",))
    assert times(db, "lecturers", "l1") == ("", ("mon",))
    assert records.snapshot(db, revision).students["s1"].timeslots == ("mon",)


def test_ranking_survives_in_an_offer_that_waits_and_in_one_that_counts(db, stamp):
    cells = {"hours": "Mon 07:00-12:00;Tue 07:00-12:00", "favourites": ["both"]}
    entries.revise(db, L2, cells, stamp.at)
    entries.register(db, "lecturer", cells | {"id": "n", "name": "N", "email": "n@x.edu", "courses": "AR"}, "k", 0)
    programme.add_timeslots(db, ["Mon"], "07:00", "08:00", False, stamp)
    assert times(db, "lecturers", "l2")[1] == ("both", "tue", "mon", "Mon-0700")
    assert times(db, records.WAITING, "n")[1] == ("both", "mon", "tue", "Mon-0700")


@pytest.mark.parametrize("way", ["put", "upload", "form"])
@pytest.mark.parametrize(("sent", "kept"), [(("mon",), MORNINGS), (("tue",), ""), (None, "")])
def test_changed_timeslots_count_and_unchanged_ones_keep_the_hours(db, stamp, painted, way, sent, kept):
    cells = {"id": "s1", "courses": ["ST"], "timeslots": sent or "any"}
    if way == "put":
        programme.save(db, "students", cells, stamp)
    elif way == "form":
        entries.revise(db, S1, cells, stamp.at)
    else:
        importing.import_(db, lambda base: Programme.of([replace(base.students["s1"], timeslots=sent)]), stamp)
    assert times(db) == (kept, sent)


def test_put_may_give_hours_alone_or_clear_the_times(db, stamp):
    programme.save(db, "lecturers", {"id": "l1", "hours": "Tue 8-10"}, stamp)
    assert times(db, "lecturers", "l1") == ("Tue 08:00-10:00", ("tue",))
    programme.save(db, "lecturers", {"id": "l1"}, stamp)
    assert times(db, "lecturers", "l1") == ("", ())


def test_adding_a_time_adds_its_hours(db, stamp, painted):
    entries.widen(db, S1, "", "tue", stamp.at)
    assert times(db) == ("Mon 08:00-12:00;Tue 08:00-09:40;Wed 08:00-12:00", ("mon", "tue"))


def test_hours_come_back_from_an_export(db, painted, tmp_path):
    whole = records.snapshot(db, events.latest(db))
    write_programme(whole, tmp_path / "out")
    assert read_programme(tmp_path / "out").students == whole.students


def test_new_programme_zone_moves_only_the_hours_of_those_with_their_own(db, stamp, painted):
    term.configure(db, {"name": "Term", "zone": "Asia/Jakarta"}, stamp)
    entries.revise(db, L2, {"hours": MORNINGS}, stamp.at)
    addresses.prefer(db, S1, zone="Asia/Jakarta")
    term.configure(db, {"name": "Term", "zone": "Asia/Makassar"}, stamp)
    assert times(db) == ("Mon 09:00-13:00;Wed 09:00-13:00", ())
    assert times(db, "lecturers", "l2") == (MORNINGS, ("mon",))


def test_upload_that_moves_a_timeslot_and_lists_people_as_they_were_keeps_their_hours(db, stamp, painted):
    moved = Timeslot("tue", (2,), 480, 580)
    importing.import_(db, lambda base: Programme.of([moved, *base.students.values()]), stamp)
    assert times(db) == (MORNINGS, ("mon", "tue"))

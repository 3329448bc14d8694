from dataclasses import replace

import pytest

from matcher import Class, Competence, Course, Lecturer, Programme, Student, Timeslot
from service.actions import access, advice, erasing, pins, programme, removing, stand_ins, term
from service.actions.errors import Missing
from service.outcomes.standing import standings
from service.programme.problems import Invalid
from service.programme.stand_ins import is_stand_in, with_stand_ins
from service.programme.validator import check_programme
from service.sheets import read_programme
from service.store import events, recipients, records, releases
from service.store.connection import transaction
from service.store.reports import Report
from service.store.tokens import Identity
from service.wording import reasons

BUTTON = "run, lecturer to be announced"
CLASSES = "/coordinator/classes"
ART = Class("K", "AR", "mon")
FIELDS = {"course": "AR", "timeslot": "mon"}


@pytest.fixture
def announced(db, add, stamp):
    """Art runs on Monday with a stand-in, and s4 wants it."""
    add(ART, Student("s4", "Four", courses=("AR",), timeslots=("mon",)))
    assert stand_ins.announce_later(db, ["K"], stamp) == ["K"]


def teachers(db):
    return {key: class_.lecturer for key, class_ in records.Rows(db, "classes").items()}


def stored(db):
    return [key for key, lecturer in records.Rows(db, "lecturers").items() if is_stand_in(lecturer)]


def tiny(*rows, most=None):
    return Programme.of([Timeslot("mon", (0,), 480, 580), Course("AR", max_lecturers=most), *rows])


def test_only_classes_with_a_time_and_no_lecturer_get_one():
    given = tiny(Lecturer("l"), ART, Class("A", "AR"), Class("B", "AR", "mon", lecturer="l"), Class("C", "AR", "mon"))
    found = with_stand_ins(given, ["K", "A", "B", "missing"])
    assert {c.id: c.lecturer for c in found.classes.values()} == {"K": "TBA-K", "A": "", "B": "l", "C": ""}
    assert with_stand_ins(found, ["K"]) == found


def test_ids_fit_and_never_take_a_real_lecturers():
    real = Lecturer("tba-k", "Tuba")
    given = tiny(real, ART, Class("x" * 70 + "1", "AR", "mon"), Class("x" * 70 + "2", "AR", "mon"))
    found = with_stand_ins(given, given.classes)
    assert len({key.casefold() for key in found.lecturers}) == 4 and max(map(len, found.lecturers)) == 64
    assert not is_stand_in(replace(real, id="TBA-K")) and not check_programme(found)


def test_max_lecturers_is_never_exceeded():
    found = with_stand_ins(tiny(ART, Class("L", "AR", "mon"), most=1), ["K", "L"])
    assert list(found.lecturers) == ["TBA-K"] and not check_programme(found)


def test_id_of_a_lecturer_who_waits_for_approval_is_not_taken(db, add, stamp):
    add(ART)
    with transaction(db):
        programme.store(db, records.WAITING, Lecturer("TBA-K", "Tuba"), "submit", stamp)
        stand_ins.announce_later(db, ["K"], stamp)
    assert teachers(db)["K"].startswith("TBA-K-")


@pytest.mark.parametrize("released", [False, True])
async def test_button_runs_untaught_classes_and_leaves_the_staffed(db, add, enter, run, released):
    add(ART, Class("L", "AR", "tue"), Class("S", "ST", "tue"), Class("T", "AR"))
    coordinator = await enter("coordinator")
    if released:
        run()
    for path in ("/coordinator", CLASSES):
        page = await coordinator.get(path)
        assert "2 listed classes have no lecturer" in page and f"Let them {BUTTON}" in page
    page = await coordinator.post("/coordinator/announce-later", page=CLASSES)
    assert "2 classes still need" in page and page.count(">To be announced<") == 2 and BUTTON not in page
    assert teachers(db) == {"K": "TBA-K", "L": "TBA-L", "S": "", "T": ""}
    assert releases.class_(db, run().number, "S").lecturer == "l2"


def test_class_that_staffing_could_not_fill_is_untaught_until_a_new_offer_comes(db, add, run):
    add(Class("S", "ST", "tue"), Class("T", "ST", "mon"))
    assert stand_ins.untaught(db) == []
    run()
    assert len(stand_ins.untaught(db)) == 1
    add(Lecturer("l3", courses=("ST",), timeslots=None))
    assert stand_ins.untaught(db) == []


def test_stand_in_takes_neither_a_staffed_class_nor_its_lecturers_place(db, add, run, stamp):
    add(Course("ST", max_lecturers=1), Class("S", "ST", "tue"), Class("T", "ST", "both"))
    run()
    assert stand_ins.untaught(db) == stand_ins.announce_later(db, ["S", "T"], stamp) == []


async def test_programme_with_no_such_class_sees_nothing_of_it(add, enter, run):
    add(Class("S", "ST", "tue"))
    run()
    coordinator = await enter("coordinator")
    for path in ("/coordinator", CLASSES, f"{CLASSES}/S", "/coordinator/staffing"):
        page = await coordinator.get(path)
        assert "announced" not in page and "still need" not in page


async def test_form_chooses_keeps_and_undoes_it(db, add, enter):
    add(ART)
    coordinator = await enter("coordinator")
    await coordinator.post(f"{CLASSES}/K", FIELDS | {"later": "on"})
    assert teachers(db) == {"K": "TBA-K"} and " checked>" in await coordinator.get(f"{CLASSES}/K")
    revision = events.latest(db)
    await coordinator.post(f"{CLASSES}/K", FIELDS | {"later": "on"})
    assert events.latest(db) == revision
    assert "needs a time" in await coordinator.post(f"{CLASSES}/K", {"course": "AR", "later": "on"}, status=422)
    await coordinator.post(f"{CLASSES}/K", FIELDS)
    assert (teachers(db), stored(db)) == ({"K": ""}, [])
    assert "Ended “to be announced”" in await coordinator.get("/coordinator/history/changes?q=stand_ins")


async def test_form_says_when_the_course_may_have_no_more_lecturers(add, enter, announced):
    add(Course("AR", max_lecturers=1), Class("L", "AR", "tue"))
    coordinator = await enter("coordinator")
    assert "as many lecturers" in await coordinator.post(f"{CLASSES}/L", FIELDS | {"later": "on"}, status=422)


@pytest.mark.parametrize("confirmed", [False, True])
async def test_students_keep_their_seats_when_a_lecturer_is_named(db, add, enter, run, announced, stamp, confirmed):
    add(replace(ART, capacity=2, lecturer="TBA-K"), Lecturer("l3", "Three"))
    add(*(Student(f"a{n}", courses=("AR",), timeslots=None) for n in range(6)))
    before = run()
    if confirmed:
        term.move_to(db, "confirmed", str(before.number), stamp)
        before = run()
    await (await enter("coordinator")).post(f"{CLASSES}/K", FIELDS | {"capacity": "2", "lecturer": "l3", "later": "on"})
    after = run()
    seats = releases.result(db, after).seats
    assert seats == releases.result(db, before).seats and sum(seat.class_id == "K" for seat in seats) == 2
    assert (releases.class_(db, after.number, "K").lecturer, stored(db)) == ("l3", [])


@pytest.mark.parametrize("end", [pins.cancel, lambda db, key, stamp: removing.remove(db, "classes", key, stamp)])
def test_stand_in_goes_with_its_class(db, run, announced, stamp, end):
    run()
    end(db, "K", stamp)
    assert not stored(db) and not records.Rows(db, "pins") and run()


def test_dropping_takes_what_files_said_of_it(db, add, announced, stamp):
    add(Student("s4", lecturers=("TBA-K", "l1")), Competence("TBA-K", "AR", 5))
    stand_ins.drop_unused(db, stamp)
    assert stored(db) == ["TBA-K"]
    with transaction(db):
        add(ART)
        stand_ins.drop_unused(db, stamp)
    assert not stored(db) and not records.Rows(db, "competence")
    assert records.get(db, "students", "s4").lecturers == ("l1",)


async def test_people_read_to_be_announced(enter, run, announced):
    run()
    student, coordinator = await enter("student", "s4"), await enter("coordinator")
    pages = [await student.get(path) for path in ("/me", "/timetable")]
    for path in ("rosters", "rosters/K", "class/K", "students/s4", "search?q=art", "print"):
        pages.append(await coordinator.get(f"/coordinator/{path}"))
    for page in pages:
        assert "To be announced" in page and "TBA-K" not in page


def test_chat_says_it_in_a_whole_sentence(db, run, announced):
    report = Report(db, run())
    (seat,) = standings(report.programme.students["s4"], report.programme, report)
    assert reasons.standing(seat, True) == "You have a seat: Mon 08:00–09:40. The lecturer is to be announced."


async def test_export_reads_back_with_its_stand_ins(db, enter, announced, tmp_path):
    response = await (await enter("coordinator")).session.get("/coordinator/files/programme.xlsx")
    (file := tmp_path / "programme.xlsx").write_bytes(await response.read())
    assert read_programme(file) == records.snapshot(db, events.latest(db))


def test_advice_adds_seats_to_such_a_class_but_never_asks_its_stand_in(db, add, run, announced, stamp):
    add(replace(ART, capacity=0, lecturer="TBA-K"), Student("s5", courses=("AR",), timeslots=("tue",)))
    number = run().number
    places = {piece.action: n for n, piece in enumerate(releases.advice(db, number), 1)}
    assert advice.preview(db, number, places["add_seats"], "", stamp)
    for asked in ("", "TBA-K"):
        with pytest.raises(Invalid):
            advice.preview(db, number, places["open"], asked, stamp)


async def test_stand_ins_are_not_listed_or_offered_as_people(db, add, enter, run, announced):
    add(*(Student(f"a{n}", courses=("AR",), timeslots=("tue",)) for n in range(3)))
    release = run()
    assert any("TBA-K" in piece.lecturers for piece in releases.advice(db, release.number))
    coordinator = await enter("coordinator")
    paths = ["lecturers", "lecturers?unanswered=yes", "unanswered/lecturers.csv", "search?q=tba", "staffing", "advice"]
    for path in ("/request", *(f"/coordinator/{p}" for p in (*paths, "release/advice.csv", "classes/K"))):
        page = await coordinator.get(path)
        assert "TBA-K" not in page and "To be announced" not in page, path
    assert "<b>2</b>" in await coordinator.get("/coordinator/lecturers")
    for path in ("lecturers/TBA-K", "lecturers/TBA-K/edit", "staffing/lecturers/TBA-K"):
        await coordinator.get(f"/coordinator/{path}", status=404)
    assert ("lecturer", "TBA-K") not in recipients.in_release(db, release.number, with_idle=True)


async def test_nobody_can_be_or_prefer_a_stand_in(db, enter, api, announced, answers, stamp):
    visitor, before = await enter(), records.get(db, "lecturers", "TBA-K")
    assert "This id is kept" in await visitor.post("/offer", answers | {"id": "TBA-K"}, status=422)
    await visitor.post("/request", answers | {"lecturers": "TBA-K"}, status=422)
    assert (await api.put("/api/v1/lecturers/TBA-K", json={"name": "Tuba"})).status == 422
    with pytest.raises(Missing):
        access.issue_link(db, Identity("lecturer", "TBA-K"), access.new_token(), stamp)
    with pytest.raises(Invalid):
        erasing.erase(db, Identity("lecturer", "TBA-K"), stamp)
    assert records.get(db, "lecturers", "TBA-K") == before and not records.Rows(db, records.WAITING)

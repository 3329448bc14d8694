import re
import time
from dataclasses import replace

import pytest

from matcher import Competence, Lecturer, Programme, Student
from service.actions import advice, importing, matching, programme, term
from service.running.worker import try_out
from service.store import drafts, events, records, releases

PAGE = "/coordinator/advice"
SEATS, ART = "add_seats", "open"


@pytest.fixture
def first(db, stamp, run):
    """Two wait for Databases, which is full, and three for Art on Tuesday, which l3 and l4 could teach."""
    more = [
        Student("s1", courses=("DB",), timeslots=("mon",)),
        *(Student(f"d{n}", courses=("DB",), timeslots=("mon",)) for n in range(2)),
        *(Student(f"a{n}", f"Artist {n}", courses=("AR",), timeslots=("tue",)) for n in range(3)),
        Lecturer("l3", "Third", courses=("ST",), timeslots=("mon",), max_classes=1, max_credits=2, max_courses=1),
        Lecturer("l4", "Fourth"),
        Student("m", courses=("ST",), timeslots=("mon",)),
        Competence("l3", "AR", 90),
        Competence("l4", "AR", 50),
    ]
    importing.import_(db, lambda base: Programme.of(more), stamp)
    return run()


@pytest.fixture
async def coordinator(enter, first):
    return await enter("coordinator")


@pytest.fixture
def preview(db, coordinator):
    """Clicks Preview and does the worker's part. Returns the draft's address and the stated gain."""

    async def preview(action, lecturer=""):
        place, piece = next((n, a) for n, a in enumerate(releases.advice(db, 1), 1) if a.action == action)
        page = await coordinator.post(PAGE, {"place": str(place), "lecturer": lecturer})
        while started := matching.start_draft(db, time.time()):
            try_out(db, started)
        return re.search(r"/coordinator/drafts/\d+", page)[0], piece.gain

    return preview


async def answer(lecturer, address, given, status=200):
    path = address.replace("/coordinator/drafts", "/me/asks")
    return await lecturer.post(path, {"answer": given}, page="/me/withdraw", status=status)


async def test_advice_is_ranked_on_the_page_and_in_the_file(coordinator, api):
    page = await coordinator.get(PAGE)
    assert "1. Open a class of Art" in page and "2. Add 2 seats to Databases" in page
    assert "The gains add up" in page and "5 of the 5 unserved" in page
    text = await (await api.get("/api/v1/release/advice.csv")).text()
    assert "open,AR,tue,,40,3,3," in text and text == await coordinator.get("/coordinator/release/advice.csv")


async def test_preview_shows_who_gains_and_changes_nothing(db, first, coordinator, preview):
    before = records.snapshot(db, events.latest(db))
    address, _gain = await preview(ART, "l3")
    page = await coordinator.get(address)
    assert "It serves 3 more requests" in page and page.count("Artist") == 3
    assert (records.snapshot(db, events.latest(db)), releases.latest(db)) == (before, first)
    assert not matching.backlog(db).change
    assert (await preview(ART, "l3"))[0] == address


@pytest.mark.parametrize("confirmed", [False, True])
async def test_both_kinds_of_advice_give_their_gains_together(
    db, stamp, enter, run, first, coordinator, preview, confirmed
):
    if confirmed:
        term.move_to(db, "confirmed", "1", stamp)
    (seats, seats_gain), (art, art_gain) = await preview(SEATS), await preview(ART, "l3")
    for _click in range(2):
        await coordinator.post(f"{seats}/apply", page=seats)
    second = run()
    assert first.summary["unserved"] - second.summary["unserved"] >= seats_gain == 2
    assert second.summary["moved"] == 0
    enlarged = records.get(db, "classes", "DB-mon-l1")
    assert (enlarged.lecturer, enlarged.capacity) == ("l1", 4)
    await coordinator.post(f"{art}/ask", page=art)
    await answer(await enter("lecturer", "l3"), art, "accepted")
    assert second.summary["unserved"] - run().summary["unserved"] >= art_gain == 3


async def test_class_outside_an_offer_needs_a_yes_and_comes_on_top_of_the_load(db, enter, coordinator, preview):
    address, _gain = await preview(ART, "l3")
    lecturer, before = await enter("lecturer", "l3"), records.get(db, "lecturers", "l3")
    await coordinator.post(f"{address}/apply", page=address, status=409)
    await answer(lecturer, address, "accepted", status=404)
    await coordinator.post(f"{address}/ask", page=address)
    assert "Would you teach one more class?" in await lecturer.get("/me") and not records.view(db).classes
    for other in (("lecturer", "l4"), ("student", "s1")):
        await answer(await enter(*other), address, "accepted", status=404)
    for _click in range(2):
        assert "Would you teach" not in await answer(lecturer, address, "accepted")
    assert records.get(db, "lecturers", "l3") == replace(before, max_classes=2, max_credits=4, max_courses=2)
    assert [class_.lecturer for class_ in records.view(db).classes.values()] == ["l3"]
    assert ">Accepted<" in await coordinator.get(PAGE)
    await answer(lecturer, address, "declined", status=409)


async def test_no_changes_nothing_and_the_coordinator_sees_it(db, enter, coordinator, preview):
    address, _gain = await preview(ART, "l3")
    await coordinator.post(f"{address}/ask", page=address)
    await answer(await enter("lecturer", "l3"), address, "declined")
    assert ">Declined<" in await coordinator.get(PAGE) and "Third said no" in await coordinator.get(address)
    assert not records.view(db).classes and not matching.backlog(db).change


async def test_first_yes_takes_a_class_that_two_were_asked_for(enter, coordinator, preview):
    asked = {key: (await preview(ART, key))[0] for key in ("l3", "l4")}
    for address in asked.values():
        await coordinator.post(f"{address}/ask", page=address)
    await answer(await enter("lecturer", "l4"), asked["l4"], "accepted")
    late = await enter("lecturer", "l3")
    assert "Would you teach" not in await late.get("/me")
    await answer(late, asked["l3"], "accepted", status=409)


async def test_yes_is_refused_whole_once_the_lecturer_is_busy_then(db, stamp, enter, coordinator, preview):
    address, _gain = await preview(ART, "l4")
    await coordinator.post(f"{address}/ask", page=address)
    programme.save(db, "classes", {"id": "K", "course": "ST", "timeslot": "both", "lecturer": "l4"}, stamp)
    lecturer = await enter("lecturer", "l4")
    assert "overlaps" in await answer(lecturer, address, "accepted", status=409)
    page = await lecturer.get("/me")
    assert "No, I cannot" in page and "Yes, I will" not in page


async def test_discarded_draft_cannot_be_applied(db, coordinator, preview):
    address, _gain = await preview(SEATS)
    await coordinator.post(f"{address}/discard", page=address)
    await coordinator.post(f"{address}/apply", page=address, status=409)
    assert (await preview(SEATS))[0] != address


@pytest.mark.parametrize(
    ("fields", "status"),
    [({"place": "9"}, 404), ({"release": "x"}, 404), ({"lecturer": "nobody"}, 422), ({"lecturer": "l2"}, 409)],
)
async def test_bad_preview_leaves_no_draft(db, coordinator, fields, status):
    await coordinator.post(PAGE, {"place": "1", **fields}, status=status)
    assert drafts.next_waiting(db) is None


@pytest.mark.parametrize(("ending", "status"), [("killed", "failed"), ("interrupted", "waiting")])
async def test_draft_fails_with_its_run_but_outlives_a_restart(db, stamp, coordinator, ending, status):
    key = advice.preview(db, 1, 1, "", stamp)
    matching.end_run(db, matching.start_draft(db, 0), ending, "", 0)
    assert drafts.get(db, key).status == status
    assert "did not finish" not in await coordinator.get("/coordinator")

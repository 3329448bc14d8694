"""A term with every rule, as its people meet it over HTTP."""

import io
import re
import shutil
import subprocess
import sys
import time
from contextlib import chdir
from dataclasses import replace
from datetime import date
from html import unescape

import pytest
from click.testing import CliRunner
from dateutil.rrule import rrulestr
from icalendar import Calendar
from openpyxl import load_workbook

from matcher import Class, Course, Lecturer, Programme, Quota, Student, Timeslot, verify
from service.actions import access, erasing, importing, matching, review, term
from service.cli import main
from service.mail import results
from service.running.snapshot import match_input, reproduction
from service.running.worker import try_out
from service.store import drafts, records, releases
from service.store.connection import opened
from service.store.tokens import Identity
from tests.service.conftest import person
from tests.service.web.test_chat import say

# Chemistry's lecture meets twice, and its labs have a seat each, so one of three students misses it. Robotics is for
# year 3, after Art. Statistics keeps one of its two seats for South, from where nobody comes. Latin is cancelled.
RULED = Programme.of(
    [
        Timeslot("mon", (0,), 480, 580),
        Timeslot("thu", (3,), 780, 880),
        Timeslot("odd", (4,), 480, 580, (1, 3, 5)),
        Timeslot("even", (4,), 480, 580, (2, 4)),
        Timeslot("tue", (1,), 480, 580),
        Timeslot("wed", (2,), 480, 580),
        Course("CH", "Chemistry", credits=4),
        Course("RO", "Robotics", open_to=("year 3",), requires=("AR",)),
        Course("ST", "Statistics", class_size=2),
        Course("AR", "Art", credits=3, min_size=5),
        Course("LA", "Latin", active=False),
        person(Lecturer, "l1", ("CH",), None),
        person(Lecturer, "l2", ("RO", "ST", "AR"), ("wed",), max_classes=4),
        Class("lec", "CH", "mon;thu", 9, lecturer="l1", part="Lecture"),
        Class("lab1", "CH", "odd", 1, lecturer="l1", part="Lab", parent="lec"),
        Class("lab2", "CH", "even", 1, lecturer="l1", part="Lab", parent="lec"),
        Class("st", "ST", "tue", lecturer="l2"),
        Class("ar", "AR", "mon;thu", lecturer="l2"),
        Class("ro", "RO", "wed", lecturer="l2"),
        Class("la", "LA", "odd", lecturer="l2"),
        Quota("ST", "South", reserved=1),
        person(Student, "a", ("CH", "RO"), ("mon", "thu", "odd", "wed"), groups=("year 3",), passed=("AR",)),
        person(Student, "b", ("CH", "RO", "LA"), ("mon", "thu", "even", "wed")),
        person(Student, "c", ("CH",), ("mon", "thu", "odd")),
        person(Student, "d", ("ST", "AR"), None, max_credits=3),
        person(Student, "e", ("ST", "AR"), ("mon", "thu", "tue"), max_credits=2),
        person(Student, "f", ("AR",), ("tue", "wed")),
        person(Student, "g", ("ST",), ("tue",)),
    ]
)
TERM = {"name": "T", "zone": "Europe/London", "first_day": "2027-03-17", "last_day": "2027-05-30"}


@pytest.fixture
def db(empty, path, stamp):
    with opened(shutil.copy(empty, path)) as db:
        importing.import_(db, lambda base: RULED, stamp)
        term.configure(db, TERM, stamp)
        yield db


@pytest.fixture
async def boss(enter, run):
    """Pins settle the ties: `a` has the first lab, and `e` the open seat of Statistics."""
    boss = await enter("coordinator")
    for key, student in (("lab1", "a"), ("st", "e")):
        await boss.post(f"/coordinator/class/{key}/seat", {"student": student, "kind": "in"}, page="/coordinator")
    run()
    return boss


def words(page):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", page)).split())


async def own_page(enter, key, role="student"):
    return words(await (await enter(role, key)).get("/me"))


def held(db, student):
    return {seat.class_id for seat in releases.result(db, releases.latest(db)).seats if seat.student == student}


async def test_a_release_holds_each_part_and_counts_courses(boss, db, api):
    release = releases.latest(db)
    result = releases.result(db, release)
    assert verify(match_input(db, release.revision), result) == []
    assert held(db, "a") == {"lec", "lab1", "ro"} and result.small_classes == ("ar",)
    assert ["CH", 3, 2, 2] in releases.figures(db, "courses")
    assert releases.figures(db, "universities") == [["", 7, 12, 5, 5]]
    assert "5 of 12 requests are served" in await boss.get("/coordinator")
    assert (await (await api.get("/api/v1/release")).json())["small_classes"] == ["ar"]


async def test_a_student_sees_each_part_in_page_chat_and_mail(boss, db, enter):
    lab = "Fri 08:00–09:40 (odd weeks 1–5)"
    student = await enter("student", "a")
    page = words(await student.get("/me"))
    assert "You have 2 of the 2 courses" in page and page.count("Chemistry · Lecture") == 2 and f"Lab · {lab}" in page
    mail = results.about_result(db, Identity("student", "a"), time.time(), again=True).text
    for text in (words(await say(student, "did I get in?")), mail):
        assert "Lecture, Mon 08:00–09:40 + Thu 13:00–14:40" in text and f"Lab, {lab}" in text
    page = await own_page(enter, "l1", "lecturer")
    assert "Chemistry · Lab Fri 08:00–09:40 (weeks 2, 4)" in page


async def test_a_calendar_has_each_meeting_in_its_own_weeks(boss, db, enter, stamp):
    access.issue_feed(db, Identity("student", "a"), "key", stamp.at)
    events = Calendar.from_ical(await boss.get("/calendar/key.ics")).events
    assert len({event["uid"] for event in events}) == 4
    [lab] = [event for event in events if event["summary"].endswith("Lab")]
    starts = set(rrulestr(lab["rrule"].to_ical().decode(), dtstart=lab.start)) - {one.dt for one in lab["exdate"].dts}
    assert sorted(start.date() for start in starts) == [date(2027, 3, 19), date(2027, 4, 2), date(2027, 4, 16)]


async def test_each_reason_is_in_plain_words_and_no_remedy_breaks_a_rule(boss, enter):
    b, d, e, f, g = [await own_page(enter, key) for key in "bdefg"]
    assert "It is open only to: year 3. It requires a pass in Art (AR)." in b and "has been cancelled" in b
    assert "The seats that your group may take are gone" in g and "Credits: 3 of at most 3." in d
    assert (
        "over your credit cap" in e and "Other courses that fit" not in d + e + f
    )  # Robotics and Statistics have room
    assert "Art Mon 08:00–09:40 + Thu 13:00–14:40" in f.partition("another time")[2]


async def test_one_tap_adds_every_time_of_a_way(boss, db, enter, run):
    student = await enter("student", "f")
    assert 'value="mon;thu"' in await student.get("/me")
    await student.post("/me/widen", {"timeslot": "mon;thu"}, page="/me")
    run()
    assert held(db, "f") == {"ar"}


async def test_form_and_chat_say_beforehand_what_a_course_needs(enter):
    stranger, capped = await enter(), await enter("student", "d")
    form = await stranger.get("/request")
    assert "Latin" not in form + await stranger.get("/offer") and "It requires a pass in Art (AR)." in form
    fitting = await stranger.get("/week/hints?hours_typed=every+day")
    assert "odd weeks 1–5" in fitting and "weeks 2, 4" in fitting
    hints = words(await stranger.get("/request/hints?courses=RO&courses=CH&courses=AR&timeslots=mon&timeslots=odd"))
    assert "You can still ask" in hints and "Chemistry meets more than once" in hints
    assert "Art meets more" in hints
    assert not words(await stranger.get("/request/hints?courses=CH&timeslots=mon&timeslots=thu&timeslots=odd&about=d"))
    assert "at most 3 credits. Your choices come to 5" in words(await capped.get("/request"))
    said = words(await say(capped, "add robotics and latin"))
    assert "Latin has been cancelled" in said and "Your record does not show that" in said and "at most 3" in said
    assert "no new one opens" in await stranger.get("/offer/hints?courses=CH")


async def test_a_student_cannot_change_what_their_university_has_set(db, enter):
    student = await enter("student", "a")
    cells = {"id": "a", "name": "A", "email": "a@example.edu", "courses": "RO", "timeslots": "wed"}
    await student.post("/request", cells | {"university": "North", "groups": "", "max_credits": "9", "priority": "9"})
    saved = records.get(db, "students", "a")
    assert (saved.groups, saved.passed, saved.max_credits, saved.priority) == (("year 3",), ("AR",), None, 0)
    assert "only the coordinator" in await student.post("/request", cells | {"university": "South"}, status=422)
    assert "has been cancelled" in await student.post("/request", cells | {"courses": "LA"}, status=422)


async def test_nobody_joins_a_group_by_giving_it_as_their_university(db, enter):
    cells = {"id": "new", "name": "New", "email": "new@example.edu", "courses": "RO", "timeslots": "wed"}
    assert "not a university" in await (await enter()).post("/request", cells | {"university": "YEAR 3"}, status=422)
    await (await enter()).post("/request", cells | {"university": "south"})
    assert records.get(db, "students", "new").university == "South"


async def test_the_chat_asks_for_the_university_where_seats_go_by_it(db, enter):
    visitor = await enter()
    await say(visitor, "I want to take Statistics, any time")
    assert "Which university" in await say(visitor, "Demo Newcomer, N77, n77@example.edu")
    await say(visitor, "university: year 3")
    assert "not a university" in await say(visitor, "yes")
    await say(visitor, "from south")
    await say(visitor, "yes")
    assert records.get(db, "students", "N77").university == "South"


async def test_every_page_of_results_shows_parts_and_small_classes(boss):
    for path in (
        "rosters",
        "rosters/lab1",
        "print",
        "class/lab1",
        "pins",
        "students/a",
        "lecturers/l1",
        "search?q=lab",
    ):
        assert "Chemistry" in (page := await boss.get(f"/coordinator/{path}")) and "· Lab" in page, path
    assert "+ Thu 13:00–14:40" in await boss.get("/timetable") and "Latin" not in await boss.get("/timetable")
    assert "Under its minimum of 5" in await boss.get("/coordinator/rosters")
    assert "under its minimum size" in await boss.get("/coordinator")
    assert "/coordinator/rosters/" in await boss.get("/coordinator/small-classes")
    assert "6 of 6 listed classes" in await boss.get("/coordinator/staffing")
    assert "Not eligible Quota Credit cap" in words(await boss.get("/coordinator/unserved"))
    book = load_workbook(io.BytesIO(await (await boss.session.get("/coordinator/report/report.xlsx")).read()))
    assert {"Lab", "Under its minimum size"} <= {cell for row in book["Classes"].values for cell in row}
    refused = await boss.post("/coordinator/class/ro/seat", {"student": "b"}, page="/coordinator", status=422)
    assert "has not passed" in refused


async def test_a_pin_takes_no_confirmed_seat_in_another_part(boss, db, stamp):
    term.move_to(db, "confirmed", "1", stamp)
    await boss.post("/coordinator/class/lab1/release", {"student": "a"}, page="/coordinator")
    refused = await boss.post("/coordinator/class/lec/seat", {"student": "c"}, page="/coordinator", status=422)
    assert "Lab (lab1): The class is full, and its seats are confirmed." in refused


async def test_advice_names_the_bottleneck_and_can_be_followed(boss, db, run):
    page = words(await boss.get("/coordinator/advice"))
    assert "Add 1 seat to Chemistry · Lab" in page and "South uses 0 of 1." in page
    assert "Free 1 seat of Statistics reserved for South" in page
    assert "lecturers,part,group" in await boss.get("/coordinator/release/advice.csv")
    place = next(n for n, piece in enumerate(releases.advice(db, 1), 1) if piece.part)
    await boss.post("/coordinator/advice", {"release": "1", "place": str(place)})
    try_out(db, matching.start_draft(db, time.time()))
    assert "Seats gained 1" in words(await boss.get("/coordinator/drafts/1"))
    await boss.post("/coordinator/drafts/1/apply", page="/coordinator")
    assert records.get(db, "classes", "lab1") == replace(RULED.classes["lab1"], capacity=2)
    for _twice in range(2):
        await boss.post(
            "/coordinator/advice/free", {"course": "ST", "group": "South", "keep": "0"}, page="/coordinator"
        )
    assert "lie unused</h2>" not in await boss.get("/coordinator/advice")
    assert run().summary["unserved"] == 5 and held(db, "c") == {"lec", "lab1"} and held(db, "g") == {"st"}


async def test_a_reviewed_run_a_restore_and_an_erasure_keep_every_part(boss, db, run, stamp):
    review.set_mode(db, True, stamp)
    await boss.post("/coordinator/class/lab1/resize", {"capacity": "2"}, page="/coordinator")
    assert run() is None
    key = drafts.last_reviewed(db, 1).id
    assert "+ Fri 08:00–09:40 (odd weeks 1–5)" in await boss.get(f"/coordinator/review/{key}")
    review.approve(db, key, stamp)
    try_out(db, matching.start_draft(db, time.time()))
    assert held(db, "c") == {"lec", "lab1"} and releases.small_classes(db, 2) == ("ar",)
    key = review.restore(db, 1, stamp)
    try_out(db, matching.start_draft(db, time.time()))
    review.approve(db, key, stamp)
    try_out(db, matching.start_draft(db, time.time()))
    assert releases.latest(db).restores == 1 and held(db, "b") == {"lec", "lab2"}
    advice = releases.advice(db, 1)
    for who in (Identity("student", "a"), Identity("lecturer", "l1")):
        erasing.erase(db, who, stamp)
    assert releases.advice(db, 1) == advice and not held(db, "a")
    assert not any(student.passed for student in records.view(db, releases.get(db, 1).revision).students.values())


async def test_an_exported_release_is_reproduced_by_its_command(boss, db, run, tmp_path):
    await boss.post("/coordinator/class/lab1/resize", {"capacity": "2"}, page="/coordinator")
    files = reproduction(db, run())
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    with chdir(tmp_path):
        done = CliRunner().invoke(main, re.search(r"sekelas (match .*)", files["README.txt"])[1])
    assert done.exit_code == 0, done.output
    for name in ("roster.csv", "classes.csv", "unserved.csv"):
        assert (tmp_path / "result" / name).read_text().split() == files[f"published/{name}"].split()


def test_a_run_with_too_many_ways_fails_with_that_cause(db, path, stamp):
    slots = [Timeslot(f"t{n}", (5,), 10 * n, 10 * n + 10) for n in range(40)]
    classes = [Class(f"k{n}", "BIG", f"t{n}", part=f"p{n % 5}") for n in range(40)]
    for kind, rows in {"timeslots": slots, "courses": [Course("BIG")], "classes": classes}.items():
        records.put(db, kind, rows, 1)
    db.conn.commit()
    run = matching.start_run(db, stamp.at)
    command = [sys.executable, "-m", "service.running.worker", path, "5"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as worker:
        print(run.id, file=worker.stdin, flush=True)
        assert worker.stderr.read().startswith("BIG can be taken in more than 20,000 ways.")

"""Home approval, who may register, and floods of new entries."""

import io
import re
import time
import zipfile
from itertools import count

import pytest
from click.testing import CliRunner

from matcher import Programme, Student
from service.actions import (
    access,
    addresses,
    approving,
    attention,
    entries,
    erasing,
    importing,
    next_term,
    placing,
    registration,
    term,
    undoing,
)
from service.actions.errors import Foreign, TooOften
from service.cli import main
from service.programme.problems import Invalid
from service.store import admissions, counted, events, releases, scope, settings
from service.store.approvals import Filter
from service.store.connection import opened, transaction
from service.store.events import Stamp, Urgency
from service.store.tokens import Identity
from tests.service.actions.bad_term import Term
from tests.service.conftest import SMALL, Browser
from tests.service.web.test_chat_api import WHOLE, say

PAGE = "/coordinator/approvals"
_clock = count(time.time())


def boss():
    return Stamp("coordinator:boss@example.edu", next(_clock))


def configure(db, **cells):
    term.configure(db, vars(settings.load(db)) | {"name": "Term"} | cells, boss())


def register(db, key, courses=("ST",), browser="", **cells):
    own = {"id": key, "name": key, "email": f"{key}@example.edu", "courses": list(courses), "timeslots": "any"}
    return entries.register(db, "student", own | cells, access.new_token(), next(_clock), browser)[0]


def prove(db, person):
    addresses.sign_in_by_mail(db, addresses.challenge(db, person, at := next(_clock))[0], at, signed_in=person)


def counts(db, key):
    return counted.snapshot(db, events.latest(db)).students[key].courses


def seats(db):
    return {seat[:2] for seat in releases.result(db, releases.latest(db)).seats}


@pytest.fixture
def with_mail(db):
    term.remember_serving(db, "http://127.0.0.1", True)


async def test_a_course_waits_is_refused_with_a_reason_and_then_approved(db, enter, run, answers):
    configure(db, home_approval="yes")
    student, desk = await enter(), await enter("coordinator")
    assert "once it is approved" in await student.post("/request", answers | {"university": "North"})
    run()
    assert "Waiting for approval by North." in await student.get("/me") and ("new", "ST") not in seats(db)
    assert "some of yours still wait" in await student.get("/me")
    assert "1 request is waiting for approval" in await desk.get("/coordinator")
    assert "Give the students a reason" in await desk.post(PAGE, {"person": "new;ST", "refuse": "yes"}, status=422)
    await desk.post(PAGE, {"person": "new;ST", "refuse": "yes", "reason": "<b>Fees</b>"})
    assert "Refused by North: &lt;b&gt;Fees" in await student.get("/me")
    assert "Refused by North" in await student.post("/chat", {"text": "did I get in?"})
    await desk.post(f"{PAGE}?state=refused", {"only": "new;ST"})
    assert "Approved. The result is not in yet." in await student.get("/me")
    run()
    assert ("new", "ST") in seats(db)


def test_only_a_course_that_the_student_adds_needs_approval(db):
    configure(db, home_approval="yes")
    entries.revise(db, Identity("student", "s1"), {"courses": ["AR", "ST", "DB"], "timeslots": ["tue"]}, next(_clock))
    assert counts(db, "s1") == ("AR", "DB")
    entries.enter_for(db, "student", "s1", {"name": "Another"}, boss())
    importing.import_(db, lambda base: Programme.of([Student("given", courses=("ST",), timeslots=None)]), boss())
    assert counts(db, "s1") == ("AR", "DB") and counts(db, "given") == ("ST",)
    configure(db, home_approval="no")
    assert counts(db, "s1") == ("AR", "ST", "DB")


def test_naming_another_university_needs_its_approval(db):
    person = register(db, "n", university="North")
    configure(db, home_approval="yes")
    entries.revise(db, person, {"university": "South"}, next(_clock))
    assert counts(db, "n") == ()


def test_placing_by_hand_approves(db, run):
    configure(db, home_approval="yes")
    register(db, "n")
    (class_,) = (one for one in releases.classes(db, run().number) if one.course == "ST")
    placing.place(db, class_.id, "n", boss())
    assert counts(db, "n") == ("ST",)


def test_a_fall_back_stands_in_while_a_course_waits_and_never_comes_on_top(db, run):
    configure(db, home_approval="yes")
    entries.withdraw(db, Identity("student", "s2"), next(_clock))
    register(db, "n", ("DB", "ST"), max_courses=1)
    for approved in ("ST", "DB"):
        approving.approve(db, Filter(course=approved), None, boss())
        run()
        assert {course for student, course in seats(db) if student == "n"} == {approved}


def test_approving_late_costs_no_place_in_the_draw(db, run):
    for n in range(8):
        register(db, f"n{n}", ("DB",))
    run()
    drawn = seats(db)
    winners = {student for student, course in drawn if course == "DB"}
    configure(db, home_approval="yes", existing="waiting")
    approving.approve(db, Filter(), [(key, "DB") for key in {f"n{n}" for n in range(8)} - winners], boss())
    run()
    assert len(seats(db)) == 2 and not seats(db) & drawn
    approving.approve(db, Filter(), None, boss())
    run()
    assert seats(db) == drawn


async def test_a_university_decides_only_on_its_own_and_only_on_what_it_was_shown(db, connect):
    configure(db, home_approval="yes")
    for key, university in {"n1": "North", "zq": "South", "zqnone": ""}.items():
        register(db, key, university=university)
    north = Browser(connect())
    await north.post(f"/enter/{access.invite(db, 'c@north.example', boss(), university='North')}")
    assert "Requests that wait for approval" in await north.get("/coordinator") and "zq" not in await north.get(PAGE)
    shown = await north.hidden(PAGE)
    register(db, "n2", university="North")
    await north.post(PAGE, {"only": "zq;ST"}, hidden=shown)
    await north.post(PAGE, {"scope": "all"}, hidden=shown)
    assert [key for key in ("n1", "n2", "zq", "zqnone") if counts(db, key)] == ["n1"]
    undoing.undo(scope.within(db, "North"), events.latest(db), boss())
    assert not counts(db, "n1")
    approving.approve(db, Filter(), None, Stamp("coordinator:c@north.example", next(_clock)))
    with pytest.raises(Foreign):
        undoing.undo(scope.within(db, "North"), events.latest(db), boss())


async def test_a_release_with_waiting_requests_reproduces_from_its_export(db, enter, run, tmp_path, monkeypatch):
    configure(db, home_approval="yes")
    register(db, "n")
    number = run().number
    approving.approve(db, Filter(), None, boss())
    async with (await enter("coordinator")).session.get(f"/coordinator/history/{number}/input.zip") as response:
        zipfile.ZipFile(io.BytesIO(await response.read())).extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    command = re.search(r"sekelas (match .*)", (tmp_path / "README.txt").read_text())[1].split()
    assert CliRunner().invoke(main, command).exit_code == 0
    assert (tmp_path / "result/roster.csv").read_text() == (tmp_path / "published/roster.csv").read_text()
    assert CliRunner().invoke(main, ["verify", "programme", "published"]).exit_code == 0


def test_a_refusal_names_the_confirmed_seat_is_mailed_and_can_be_undone(db):
    confirmed = Term(db, SMALL, mail=True)
    assert confirmed.decide(confirmed.configure(home_approval=True))[1] is None
    confirmed.mails()
    refuse = Filter("approved", "ST")
    revision, harm = confirmed.decide(lambda stamp: approving.refuse(db, refuse, None, "Not in your plan", stamp))
    confirmed.send("student", "s2", courses=["DB", "ST"])
    confirmed.run()
    told = confirmed.mails()
    assert harm.threats == [("s3", "ST", "not_approved")] and ("s3", "ST") not in confirmed.held
    assert "Refused by the coordinator: Not in your plan" in told["s3"].text and "Waiting for" in told["s2"].text
    confirmed.undo(revision)
    confirmed.run()
    assert ("s3", "ST") in confirmed.held


async def test_nothing_waits_once_the_programme_is_closed(db, enter):
    configure(db, home_approval="yes", existing="waiting")
    student = await enter("student", "s3")
    with transaction(db):
        settings.put(db, phase="closed")
    assert "closed before this request came to count" in await student.get("/me")


def test_erasure_takes_the_reason_and_leaves_old_releases_as_they_were(db):
    configure(db, home_approval="yes")
    person = register(db, "gone")
    approving.refuse(db, Filter(), None, "Private matter", boss())
    revision = events.latest(db)
    erasing.erase(db, person, boss())
    assert not re.search("gone|Private matter", "".join(db.conn.iterdump()))
    assert [s.courses for s in counted.snapshot(db, revision).students.values() if "erased" in s.id] == [()]


async def test_an_unproven_entry_counts_once_proven_and_through_a_change_of_address(db, with_mail, enter, answers):
    student, person = await enter(), Identity("student", "new")
    assert "holds no seat until you open the link" in await student.post("/request", answers)
    assert "Address not proven" in await student.get("/me") and counts(db, "new") == ()
    prove(db, person)
    assert counts(db, "new") == ("ST",) and events.latest(db, Urgency.SOON) == events.latest(db)
    entries.revise(db, person, {"email": "other@example.edu"}, next(_clock))
    for who in ("anyone", "proven"):
        configure(db, registration=who)
        assert counts(db, "new") == ("ST",)


def test_a_stricter_setting_names_those_it_costs_a_seat_and_can_be_undone(db):
    register(db, "n")
    entries.revise(db, Identity("student", "s3"), {"email": "moved@example.edu"}, next(_clock))
    confirmed = Term(db, Programme(), mail=True)
    assert settings.load(db).who_may_register == "anyone"
    revision, harm = confirmed.decide(confirmed.configure(registration="proven"))
    confirmed.run()
    assert harm.threats == [("n", "ST", "unproven")] and ("n", "ST") not in confirmed.held
    confirmed.undo(revision)
    confirmed.run()
    assert ("n", "ST") in confirmed.held


async def test_a_coordinator_lets_an_entry_count_or_gives_its_address(db, with_mail, enter, tmp_path):
    for key in "abc":
        register(db, key)
    await (await enter("coordinator")).post(PAGE, {"only": "a;"})
    entries.enter_for(db, "student", "b", {"email": "right@example.edu"}, boss())
    assert [key for key in "abc" if counts(db, key)] == ["a", "b"]
    next_term.start(db, tmp_path / "next.db", "Next", boss())
    with opened(tmp_path / "next.db") as other:
        assert [key for key in "abc" if admissions.of(other, key)] == ["c"]


def test_proof_cannot_be_required_where_nobody_could_give_it(db):
    term.remember_serving(db, "http://127.0.0.1", False)
    with pytest.raises(Invalid, match="Mail is off"):
        configure(db, registration="proven")
    assert settings.load(db).who_may_register == "anyone"


async def test_the_list_turns_strangers_away_without_saying_who_is_on_it(db, with_mail, enter, answers, api):
    stranger = await enter()
    form = await stranger.hidden("/request")
    configure(db, registration="listed")
    for page in ("/request", "/chat"):
        assert "Only students on this programme’s list" in await stranger.get(page)
    said = {await stranger.post("/request", answers | {"id": key}, hidden=form, status=409) for key in ("s1", "new")}
    assert len(said) == 1 and "sign in" in said.pop()
    async with api.post("/api/v1/chats/k", json={"text": "I am a student and want Statistics"}) as response:
        assert "Only students" in (await response.json())["replies"][0]
    entries.revise(db, Identity("student", "s1"), {"courses": ["ST"]}, next(_clock))
    assert counts(db, "s1") == ("ST",)


async def test_the_chat_api_says_that_an_unproven_request_does_not_count(db, with_mail, api):
    await say(api, "k", text=WHOLE)
    replies = (await say(api, "k", text="yes"))["replies"]
    assert "does not count until your email address is proven" in replies[0] and counts(db, "55001") == ()


def test_floods_are_limited_but_entries_that_get_proven_are_not(db, with_mail, monkeypatch):
    for name, most in {"OF_A_MAILBOX": 2, "OF_A_BROWSER": 3, "OF_ALL": 6}.items():
        monkeypatch.setattr(registration, name, most)
    for n in range(8):
        prove(db, register(db, f"lab{n}", browser="lab"))
    assert "flood" not in {item.kind for item in attention.items(db, next(_clock))}
    floods = {2: lambda n: {"email": f"one+{n}@example.edu"}, 3: lambda n: {"browser": "one"}, 1: lambda n: {}}
    for taken, cells in floods.items():
        for n in range(taken):
            register(db, f"f{taken}-{n}", **cells(n))
        with pytest.raises(TooOften):
            register(db, "over", **cells(9))
    assert "flood" in {item.kind for item in attention.items(db, next(_clock))}

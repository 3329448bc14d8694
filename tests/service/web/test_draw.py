import re
import time

import pytest

from matcher.draw import ticket
from service.actions import draw, matching, programme, removing, review, term
from service.actions.errors import Refused
from service.running.worker import try_out
from service.store import drafts, releases, settings
from service.store.connection import opened


def ask(db, stamp, *keys):
    for key in keys:
        programme.save(db, "students", {"id": key, "courses": ["DB"], "timeslots": "any"}, stamp)


def holders(db):
    return {seat.student for seat in releases.result(db, releases.latest(db)).seats if seat.course == "DB"}


def test_each_new_programme_has_a_seed_of_its_own_and_keeps_it(tmp_path):
    seeds = []
    for name in "aba":
        with opened(tmp_path / name) as db:
            seeds.append(settings.load(db).seed)
    assert seeds[0] == seeds[2] != seeds[1] and max(seeds) < 2**53


@pytest.mark.parametrize("policy", ["most", "draft"])
@pytest.mark.parametrize("order", [1, -1])
def test_time_of_arrival_decides_nothing(db, stamp, run, policy, order):
    draw.set_policy(db, policy, stamp)
    for key in ("s1", "s2"):
        removing.remove(db, "students", key, stamp)
    keys = [f"r{n}" for n in range(8)][::order]
    for n in range(0, 8, 2):
        ask(db, stamp, *keys[n : n + 2])
        run()
    assert holders(db) == set(sorted(keys, key=lambda key: ticket(0, key))[:2])


async def test_the_coordinator_compares_the_policies_and_then_chooses(db, run, enter, api):
    run()
    boss, page = await enter("coordinator"), "/coordinator/policy"
    for _twice in range(2):
        assert "is trying both" in await boss.post(f"{page}/compare", page=page)
    for _policy in range(2):
        try_out(db, matching.start_draft(db, time.time()))
    assert [draft.outcome.summary["policy"] for draft in drafts.comparison(db)] == ["most", "draft"]
    assert re.findall(r'data-label="[^"]*">(\d+)', await boss.get(page)) == ["3", "3", "0", "0"] * 2
    assert (releases.last_number(db), drafts.next_waiting(db), matching.backlog(db).change) == (1, None, 0)
    await boss.post(page, {"policy": "other"}, status=422)
    await boss.post(page, {"policy": "draft"})
    assert matching.backlog(db).change and run().policy == "draft"
    assert (await (await api.get("/api/v1/release")).json())["certified_bound"] == 1
    assert (await (await api.get("/api/v1/release/proof.csv")).text()).startswith("kind,id,price")


async def test_a_new_seed_is_for_coordinators_eyes_and_outdates_a_run_under_review(db, stamp, run, enter):
    boss, page = await enter("coordinator"), "/coordinator/policy"
    review.set_mode(db, True, stamp)
    run()
    for bad in ("-1", "x", str(2**53)):
        await boss.post(f"{page}/seed", {"seed": bad}, page=page, status=422)
    shown, seed = await boss.post(f"{page}/seed", page=page), str(settings.load(db).seed)
    assert len(seed) > 6 and seed in shown
    with pytest.raises(Refused, match="seed has changed"):
        review.approve(db, drafts.last_reviewed(db, 0).id, stamp)
    review.set_mode(db, False, stamp)
    run()
    for person in (await enter("student", "s1"), await enter("lecturer", "l1")):
        assert all([seed not in await person.get(path) for path in ("/", "/me", "/timetable", "/chat")])


async def test_students_are_told_how_seats_are_given_only_while_it_is_true(db, stamp, run, enter, answers):
    student = await enter()
    pages = [await student.get("/request"), await student.post("/request", answers), await student.get("/me")]
    assert all("serve the most requests" in page and "no need to hurry" in page for page in pages)
    assert "lottery" not in await (await enter()).get("/offer")
    draw.set_policy(db, "draft", stamp)
    assert "take turns" in await student.get("/me")
    term.move_to(db, "confirmed", str(run().number), stamp)
    assert "hurry" not in (page := await student.get("/me")) and "those who have a seat keep it" in page


async def test_one_who_missed_a_full_course_sees_how_many_others_wait(db, stamp, run, enter):
    term.move_to(db, "confirmed", str(run().number), stamp)
    ask(db, stamp, "a")
    run()
    student = await enter("student", "a")
    assert "You stay in line, and nobody else is waiting." in await student.get("/me")
    ask(db, stamp, "b", "c")
    run()
    assert "You stay in line, with 2 others." in await student.get("/me")
    term.move_to(db, "closed", "", stamp)
    assert "in line" not in await student.get("/me")


def test_rosters_cannot_be_confirmed_under_a_policy_that_did_not_make_them(db, stamp, run):
    seen = str(run().number)
    draw.set_policy(db, "draft", stamp)
    with pytest.raises(Refused, match="policy or the seed"):
        term.move_to(db, "confirmed", seen, stamp)
    term.move_to(db, "confirmed", str(run().number), stamp)


async def test_with_a_deadline_students_are_not_told_to_wait_for_the_confirmation(db, stamp, enter):
    term.configure(db, {"name": "Term", "zone": "UTC", "deadline": "2999-01-01 12:00"}, stamp)
    assert "before the deadline there is no need to hurry" in await (await enter()).get("/request")

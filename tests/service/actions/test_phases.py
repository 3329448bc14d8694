import pytest

from service.actions import entries, importing, matching, programme, publishing, term
from service.actions.errors import Refused
from service.running.worker import carry_out
from service.store import releases, settings
from service.store.tokens import Identity


def seated(db, course):
    return {seat.student for seat in releases.result(db, releases.latest(db)).seats if seat.course == course}


def ask(db, stamp, key, *courses):
    programme.save(db, "students", {"id": key, "courses": courses, "timeslots": "any"}, stamp)


@pytest.mark.parametrize(("phase", "holders"), [("open", {"s1", "late"}), ("confirmed", {"s1", "s2"})])
def test_a_seat_goes_to_someone_with_nothing_only_until_it_is_confirmed(db, stamp, run, phase, holders):
    ask(db, stamp, "s2", "DB", "ST")
    term.move_to(db, phase, str(run().number), stamp)
    ask(db, stamp, "late", "DB")
    assert run().phase == phase
    assert seated(db, "DB") == holders


def test_freed_seat_is_refilled_by_the_next_run(db, stamp, run):
    term.move_to(db, "confirmed", str(run().number), stamp)
    ask(db, stamp, "late", "DB")
    assert run().reasons["full"] == 1
    entries.withdraw(db, Identity("student", "s2"), stamp.at)
    assert matching.backlog(db).change
    run()
    assert seated(db, "DB") == {"s1", "late"}


def test_run_under_way_at_confirmation_cannot_publish(db, stamp, run):
    run()
    under_way = matching.start_run(db, stamp.at)
    term.move_to(db, "confirmed", "1", stamp)
    with pytest.raises(publishing.Superseded):
        carry_out(db, under_way)
    assert releases.latest(db).number == 1 and matching.backlog(db).request


def test_only_the_release_that_was_seen_can_be_confirmed(db, stamp, run):
    with pytest.raises(Refused, match="no rosters"):
        term.move_to(db, "confirmed", "", stamp)
    run()
    run()
    with pytest.raises(Refused, match="Newer rosters"):
        term.move_to(db, "confirmed", "1", stamp)
    with pytest.raises(Refused, match="one step"):
        term.move_to(db, "closed", "2", stamp)


async def test_closed_programme_refuses_every_change_until_reopened(enter, api, answers, db, stamp, run):
    run()
    coordinator, student, newcomer = await enter("coordinator"), await enter("student", "s1"), await enter()
    hidden = await newcomer.hidden("/request")
    assert "Provisional" in await student.get("/me")
    for phase in ("confirmed", "closed", "closed"):
        await coordinator.post("/coordinator/phase", {"phase": phase}, page=f"/coordinator/phase?to={phase}")
    before = list(db.conn.iterdump())
    await newcomer.post("/request", answers, hidden=hidden, status=409)
    await student.post("/me/withdraw", status=409)
    await coordinator.post("/coordinator/courses", {"id": "NEW"}, status=409)
    assert (await api.put("/api/v1/lecturers/l9", json={})).status == 409
    assert (await api.delete("/api/v1/students/s1")).status == 409
    assert (await api.post("/api/v1/runs")).status == 409
    with pytest.raises(Refused):
        importing.import_(db, lambda base: base, stamp)
    assert list(db.conn.iterdump()) == before
    assert "Final" in await student.get("/me")
    await coordinator.post("/coordinator/phase", {"phase": "confirmed"}, page="/coordinator")
    assert settings.load(db).phase == "confirmed"
    await newcomer.post("/request", answers, hidden=hidden)

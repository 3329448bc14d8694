import shlex
import time
from dataclasses import replace

import pytest
from click.testing import CliRunner

from matcher import verify
from matcher.result import Price
from service.actions import draw, entries, erasing, matching, programme, publishing, review, staffing, term
from service.campus.busy import without_campus_times
from service.cli import main
from service.running.restoring import as_restored
from service.running.snapshot import match_input, reproduction
from service.running.worker import try_out
from service.sheets import read_programme, write_programme
from service.sheets.writing.output import write_folder
from service.store import drafts, events, releases
from service.store.connection import transaction
from service.store.packed import pack
from service.store.tokens import Identity


def work(db):
    try_out(db, matching.start_draft(db, time.time()))


def ask(db, stamp, *keys):
    for key in keys:
        programme.save(db, "students", {"id": key, "courses": ["DB", "ST"], "timeslots": "any"}, stamp)


def restore(db, stamp, number):
    key = review.restore(db, number, stamp)
    work(db)
    review.approve(db, key, stamp)
    work(db)


def test_every_release_of_a_term_is_checked_and_reproduced_by_its_commands(db, stamp, run, tmp_path, monkeypatch):
    run()
    for key in "abc":
        ask(db, stamp, f"{key}1", f"{key}2")
        run()
    draw.set_policy(db, "draft", stamp)
    run()
    draw.set_seed(db, str(2**53 - 1), stamp)
    run()
    review.set_mode(db, True, stamp)
    ask(db, stamp, "d")
    entries.withdraw(db, Identity("student", "s3"), stamp.at)
    run()
    staffing.set_criteria(db, {}, False, stamp)
    review.approve(db, drafts.last_reviewed(db, 6).id, stamp)
    work(db)
    assert releases.latest(db).exchange, "it keeps the settings that it was made under"
    review.set_mode(db, False, stamp)
    restore(db, stamp, 1)
    seen = releases.result(db, releases.latest(db)).seats
    term.move_to(db, "confirmed", "8", stamp)
    assert releases.result(db, run()).seats == seen
    ask(db, stamp, "e")
    for release in releases.between(db, 1, run().number):
        files, folder = reproduction(db, release), tmp_path / str(release.number)
        write_folder(folder, files)
        monkeypatch.chdir(folder)
        commands = [shlex.split(line)[1:] for line in files["README.txt"].splitlines() if line.startswith("sekelas ")]
        assert [command[0] for command in commands] == ["verify", "match"]
        for command in commands:
            assert (done := CliRunner().invoke(main, command)).exit_code == 0, done.output
        for name in ("classes.csv", "roster.csv", "unserved.csv"):
            found = (folder / "result" / name).read_text()
            assert sorted(found.split()) == sorted(files[f"published/{name}"].split()), (release.number, name)


async def test_a_run_that_was_cut_short_says_so(db, run, enter):
    found = releases.result(db, run())
    started, boss = matching.start_run(db, 0), await enter("coordinator")
    assert "time limit" not in await boss.get("/coordinator/history")
    release = publishing.publish(db, started, match_input(db, started.revision), replace(found, cut_short=True), 0)
    assert "may give other rosters" in reproduction(db, release)["README.txt"]
    assert "time limit" in await boss.get("/coordinator/history")
    assert "time limit" in await boss.get("/coordinator")


async def test_a_page_claims_only_what_the_checked_proof_gives(db, stamp, run, enter):
    programme.save(db, "classes", {"id": "K", "course": "DB", "timeslot": "mon", "lecturer": "l1"}, stamp)
    ask(db, stamp, "a")
    found, boss = releases.result(db, run()), await enter("coordinator")
    assert "No roster can serve more" in await boss.get("/coordinator")
    started = matching.start_run(db, 0)
    given = match_input(db, started.revision)
    with pytest.raises(publishing.Unverified):
        publishing.publish(db, started, given, replace(found, proof=()), 0)
    publishing.publish(db, started, given, replace(found, proof=(), certified_bound=1), 0)
    page = await boss.get("/coordinator")
    assert f"present offers and classes, at most {found.unserved - 1} more could be served." in page
    assert "No roster can serve more" not in page and "Integer programming narrows that to 0" in page
    started = matching.start_run(db, 0)
    publishing.publish(db, started, given, replace(found, proof=(), certified_bound=1, bound=1), 0)
    assert "only what could not be ruled out" in await boss.get("/coordinator")
    assert "could be served" not in await (await enter()).get("/")


@pytest.mark.parametrize("person", [Identity("student", "s-é%1"), Identity("lecturer", "l-é%1")])
def test_erasing_renames_a_person_in_every_proof(db, stamp, run, person):
    ask(db, stamp, "s-é%1")
    programme.save(db, "lecturers", {"id": "l-é%1", "courses": ["AR"], "timeslots": ["mon"]}, stamp)
    number = run().number
    rows = [("tip", "s-é%251;DB;mon"), ("class", "AR-mon-l--é%1"), ("given", "AR-mon-l--é%251;l-é%251")]
    with transaction(db):
        db.execute("UPDATE releases SET proof = ?", (pack([(*row, "0.5") for row in rows]),))
    erasing.erase(db, person, stamp)
    proof = releases.result(db, releases.get(db, number)).proof
    is_student = person.role == "student"
    assert ["é" not in row.id and "erased_" in row.id for row in proof] == [is_student, not is_student, not is_student]


def test_a_restored_release_with_other_staffing_has_a_proof_of_its_own(db, stamp, run):
    programme.save(db, "classes", {"id": "K", "course": "ST", "timeslot": "tue"}, stamp)
    given, found = match_input(db, (first := run()).revision), releases.result(db, first)
    unstaffed = replace(found, classes=(), proof=(Price.of("given", "K", ""),), bound=3, certified_bound=3)
    assert verify(given, as_restored(given, found, found, unstaffed)) == []


def test_an_offer_that_campus_meetings_have_emptied_is_exported_as_empty(db, tmp_path):
    given = without_campus_times(match_input(db, events.latest(db)), [{"id:l1": [(0, 0, 1440)]}])
    write_programme(given, tmp_path / "out")
    assert given.lecturers["l1"].timeslots == () and read_programme(tmp_path / "out") == given

import re
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner

from matcher import Course, Programme, Quota, Student
from service.actions import access, importing, next_term, uploads
from service.actions import universities as actions
from service.cli import database
from service.mail import letters
from service.store import records, releases, remits, scope, settings, universities
from service.store.connection import opened, transaction
from service.store.tokens import Identity

NORTH, SOUTH = "North Institute", "South Polytechnic"
ANI = Student("7", "Ani", "ani@north.example", NORTH, ("ST",), ("tue",))
BUDI = {"name": "Budi", "email": "budi@south.example", "courses": ["ST"], "timeslots": ["tue"]}
PAGE = "/coordinator/universities"


@pytest.fixture(autouse=True)
def two(db, stamp):
    importing.import_(db, lambda _base: Programme.of([ANI, Course("PH", "Physics", university=SOUTH)]), stamp)


def student(db, key):
    return records.get(db, "students", key)


def upload(db, stamp, **files):
    key = uploads.receive(db, 0, {f"{name}.csv": text.encode() for name, text in files.items()}, [], stamp.at)
    shown = uploads.preview(db, key, stamp.at)
    assert uploads.apply(db, key, shown, shown.plan.digest, stamp), shown.found.problems
    return shown.plan.counts


def command(path, name, *words):
    return CliRunner().invoke(getattr(database, name), [*words, "--db", str(path)])


def test_old_free_text_becomes_records_and_releases_stay(tmp_path):
    dump = min((Path(__file__).parents[2] / "databases").glob("*.sql"))
    with closing(sqlite3.connect(path := tmp_path / "old.db")) as old, old:
        old.executescript(dump.read_text(encoding="utf-8"))
        for kind, name in {"students": "West U", "lecturers": "west  u.", "waiting": "Stranger"}.items():
            old.execute("UPDATE records SET data = json_set(data, '$.university', ?) WHERE kind = ?", (name, kind))
        old.execute("UPDATE contacts SET unproven = ''")
    with opened(path) as db:
        west, release = universities.find(db, "WESTU"), releases.latest(db)
        assert (west.name, west.spellings, universities.find(db, "Stranger")) == ("West U", ("west  u.",), None)
        assert records.values_of(db, "lecturers", "university") == {"West U"}
        assert {one.university for one in records.snapshot(db, release.revision).lecturers.values()} == {"west  u."}


async def test_authority_makes_records_and_a_stranger_does_not(db, api, enter, answers, stamp, tmp_path):
    await (await enter()).post("/request", answers | {"university": "", "other_university": "east college"})
    assert student(db, "new").university == "east college" and len(universities.all_of(db)) == 2
    assert "east college" not in await (await enter()).get("/request")
    await api.put("/api/v1/students/8", json=BUDI | {"university": "East College"})
    saved = await api.put("/api/v1/students/9", json=BUDI | {"university": "north-institute"})
    assert ((await saved.json())["university"], student(db, "new").university) == (NORTH, "East College")
    upload(db, stamp, quotas="course,group,most\nST,NORTHINSTITUTE,5\n")
    assert list(records.Rows(db, "quotas")) == [("ST", NORTH)]
    next_term.start(db, tmp_path / "next.db", "Next", stamp)
    with opened(tmp_path / "next.db") as new:
        assert universities.all_of(new) == universities.all_of(db)


async def test_an_address_settles_the_university_and_its_zone(db, enter, answers, stamp):
    actions.save(db, "NI", {"name": NORTH, "domains": "north.example", "zone": "Asia/Jayapura"}, stamp)
    browser, own = await enter(), answers | {"email": "new@mail.north.example"}
    assert f'<option value="{SOUTH}">' in await browser.get("/request")
    assert f"belongs to {NORTH}" in await browser.post("/request", own | {"university": SOUTH}, status=422)
    assert "ends in north.example" in await browser.post("/request", answers | {"university": NORTH}, status=422)
    await browser.post("/request", own)
    assert student(db, "new").university == NORTH and "Asia/Jayapura" in await browser.get("/me")
    await browser.post("/request", answers | {"university": NORTH}, status=422)


async def test_two_students_register_with_one_number(db, enter):
    browser, cells = await enter(), BUDI | {"id": "7", "university": SOUTH}
    hidden = await browser.hidden("/request")
    for _again in range(2):
        await browser.post("/request", cells, hidden=hidden)
    assert (student(db, "7"), student(db, "7@SP").name, len(records.Rows(db, "students"))) == (ANI, "Budi", 5)
    for more in ({}, {"university": NORTH}, {"id": "7@SP"}, {"university": "Elsewhere"}):
        other = cells | {"email": "other@example.edu"} | more
        assert "already an entry" in await (await enter()).post("/request", other, status=422)
    page = await browser.post("/request", cells | {"id": "7@SP", "university": NORTH}, status=422)
    assert "already has an entry" in page


async def test_the_chat_registers_the_second_holder_of_a_number(db, api):
    async def say(**body):
        return await (await api.post("/api/v1/chats/k", json=body)).json()

    turn = await say(text="I am a student and want Statistics, any time")
    texts = {"name": "Budi Santoso", "id": "2024007", "email": "budi@south.example"}
    await api.put("/api/v1/students/2024007", json=BUDI | {"name": "Ani", "email": "", "university": NORTH})
    for _turn in range(8):
        if not turn["sent"]:
            asking, taps = turn["asking"], [button["value"] for button in turn["buttons"]]
            tap = f"university:{SOUTH}" if asking == "university" else taps[0] if taps else ""
            turn = await (say(text=texts[asking]) if asking in texts else say(tap=tap))
    assert turn["sent"] and student(db, "2024007@SP").name == "Budi Santoso"


async def test_the_api_tells_a_move_from_another_person(db, api):
    assert (await api.put("/api/v1/students/7", json=BUDI | {"university": SOUTH})).status == 201
    assert (await api.put("/api/v1/students/7", json=BUDI | {"university": SOUTH, "name": "B"})).status == 200
    found = await (await api.get("/api/v1/students/7?university=sp")).json()
    assert (found["id"], found["name"], student(db, "7")) == ("7@SP", "B", ANI)
    assert (await api.put("/api/v1/students/7", json=found)).status == 200
    assert (await api.get("/api/v1/students/s1?university=sp")).status == 404
    await api.put("/api/v1/students/7", json=BUDI | {"name": "ANI", "email": "", "university": "East"})
    assert (student(db, "7").university, len(records.Rows(db, "students"))) == ("East", 5)


async def test_a_university_never_touches_anothers_holder_of_a_number(db, connect, stamp):
    south = connect(headers={"Authorization": f"Bearer {access.issue_api_token(db, stamp, SOUTH)}"})
    assert (await south.get("/api/v1/students/7")).status == 404
    assert (await south.put("/api/v1/students/7", json=BUDI | {"name": "Ani"})).status == 201
    assert (await (await south.get("/api/v1/students/7")).json())["email"] == BUDI["email"]
    assert (await south.delete("/api/v1/students/7")).status == 204
    files = {
        "students": "id,name,email\n7,Budi,budi@south.example\n",
        "lecturers": "id,name,email,courses,timeslots\nl1,Sari,sari@south.example,PH,tue\n",
        "classes": "id,course,timeslot,lecturer\nP1,PH,tue,l1\n",
    }
    assert upload(scope.within(db, SOUTH), stamp, **files) == {"students": 1, "lecturers": 1, "classes": 1}
    assert upload(scope.within(db, SOUTH), stamp, **files) == {}
    assert (student(db, "7"), student(db, "7@SP").university) == (ANI, SOUTH)
    assert (records.get(db, "lecturers", "l1").courses, records.get(db, "classes", "P1").lecturer) == (("DB",), "l1@SP")


def test_one_file_holds_both_in_any_order(db, stamp, path, tmp_path):
    rows = [f"7,Budi,{SOUTH}", f"7,Ani,{NORTH.lower()}", "8,Citra,East", f"8,Dewi,{SOUTH}"]
    assert upload(db, stamp, students="\n".join(["id,name,university", *rows])) == {"students": 3}
    assert upload(db, stamp, students="\n".join(["id,name,university", *reversed(rows)])) == {}
    assert [student(db, key).name for key in ("7", "7@SP", "8", "8@SP")] == ["Ani", "Budi", "Citra", "Dewi"]
    command(path, "export", "--out", str(tmp_path / "out"))
    assert "already holds all" in command(path, "import_", str(tmp_path / "out")).output
    upload(db, stamp, students="id,name,university\n8,Citra,West\n")
    assert student(db, "8").university == "West"


async def test_renaming_and_merging_rewrite_rows_rules_and_remits(db, enter, stamp, api):
    rules = [Quota("ST", NORTH, 1, 2), Quota("ST", SOUTH, 1, 3, 1), Course("AR", "Art", open_to=(NORTH, SOUTH))]
    importing.import_(db, lambda _base: Programme.of(rules), stamp)
    await api.put("/api/v1/students/7", json=BUDI | {"university": SOUTH})
    access.invite(db, "head@south.example", stamp, SOUTH)
    boss, head = await enter("coordinator"), Identity("coordinator", "head@south.example")
    assert "already belongs" in await boss.post(f"{PAGE}/SP", {"name": "north institute"}, status=422)
    await boss.post(f"{PAGE}/SP", {"name": "Southern"})
    assert (remits.of(db, head), student(db, "7@SP").university) == ("Southern", "Southern")
    await boss.post(f"{PAGE}/SP/remove", page=PAGE, status=409)
    await boss.post(f"{PAGE}/SP/merge?into=NI")
    assert [one.name for one in universities.all_of(db)] == [remits.of(db, head)] == [NORTH]
    assert list(records.Rows(db, "quotas").values()) == [Quota("ST", NORTH, 2, 5)]
    assert (records.get(db, "courses", "AR").open_to, universities.number_of(db, "7@SP")) == ((NORTH,), "7")
    assert upload(db, stamp, students=f"id,name,university\n7,Budi,{SOUTH}\n7,Ani,{NORTH}\n") == {}
    assert "Merged two universities" in await boss.get("/coordinator/history/changes")


async def test_a_typed_spelling_is_assigned(db, enter, answers):
    await (await enter()).post("/request", answers | {"university": "Poltek Selatan"})
    boss = await enter("coordinator")
    assert "Poltek Selatan" in await boss.get(PAGE)
    await boss.post(f"{PAGE}/assign", {"code": "SP"}, page=PAGE)
    assert student(db, "new").university == SOUTH and "match no university" not in await boss.get(PAGE)


async def test_coordinators_and_tokens_are_managed_in_the_browser(db, enter, connect):
    with transaction(db):
        settings.put(db, mail=True)
    boss, head, page = await enter("coordinator"), await enter(), "/coordinator/access"
    shown = await boss.post(f"{page}/invite", {"email": "head@south.example", "university": SOUTH}, page=page)
    await head.post(link := re.search(r"/enter/[\w-]+", shown)[0])
    assert link not in await boss.get(page)
    await head.get(page, 403)
    who = Identity("coordinator", "head@south.example")
    assert [(row["kind"], row["subject"]) for row in db["outbox"].rows] == [("sign_in", who.subject)]
    assert SOUTH in letters.to_sign_in(db, who, time.time()).text
    await boss.post(f"{page}/invite", {"email": who.subject, "university": ""}, page=page, status=422)
    for action in ("change", "revoke"):
        own = {"holder": "coordinator:boss@example.edu", "university": SOUTH}
        await boss.post(f"{page}/{action}", own, page=page, status=409)
    await boss.post(f"{page}/change", {"holder": str(who), "university": ""}, page=page)
    await head.get(page)
    await boss.post(f"{page}/revoke", {"holder": str(who)}, page=page)
    await head.get("/coordinator", 403)
    token = re.search(r"sekelas_[\w-]+", await boss.post(f"{page}/token", {"university": NORTH}, page=page))[0]
    north = connect(headers={"Authorization": f"Bearer {token}"})
    assert [(await north.get(f"/api/v1/students/{key}")).status for key in ("7", "s1")] == [200, 404]
    await boss.post(f"{page}/revoke", {"holder": str(remits.listed(db)[-1].holder)}, page=page)
    assert (await north.get("/api/v1/students/7")).status == 401


def test_commands_take_a_university_and_never_widen_unasked(db, path):
    head = Identity("coordinator", "head@south.example")
    assert f"{NORTH}; {SOUTH}" in command(path, "token", "--university", "Nowhere").exception.problems[0].fix
    command(path, "token", "--university", "ni")
    command(path, "invite", head.subject, "--university", "south-polytechnic")
    assert f"still act for {SOUTH}" in command(path, "invite", head.subject).output
    assert [one.university for one in remits.listed(db)] == [NORTH, SOUTH]
    command(path, "invite", head.subject, "--programme")
    assert remits.of(db, head) == ""

"""Whose an entry is, which addresses are taken, and what an unproven person can get into mail."""

import re
import time
from dataclasses import replace

import pytest
from aiohttp import FormData
from click.testing import CliRunner

from matcher import Programme, Student
from service.actions import addresses, entries, importing, programme, staffing, term, uploads
from service.cli import database
from service.programme.problems import Invalid
from service.sheets.programme import programme_files
from service.sheets.understanding import understand
from service.store import events, outbox, records
from service.store.tokens import Identity

NEW = Identity("student", "new")
ODD = "me@outside.example(.uni.example"


@pytest.fixture
async def first(deliver, enter, answers):
    """The browser that registered `new`, and its private link."""
    browser = await enter()
    return browser, re.search(r"/enter/[\w-]+", await browser.post("/request", answers))[0]


def stored(db):
    return records.snapshot(db, events.latest(db))


def import_(db, stamp, files):
    def read(base):
        found = understand([(name, text.encode()) for name, text in files.items()], base, merge=True)
        assert found.problems == []
        notices.extend(notice.message for notice in found.notices)
        return found

    notices = []
    importing.import_(db, read, stamp)
    return " ".join(notices)


def imported(path, tmp_path, files):
    (folder := tmp_path / "files").mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    done = CliRunner().invoke(database.import_, [str(folder), "--merge", "--db", str(path)], catch_exceptions=False)
    return done.output


@pytest.mark.parametrize("way", ["mailed link", "code", "import", "upload", "api"])
async def test_whoever_typed_an_address_loses_the_entry_once_it_is_proven_or_given(
    db, stamp, first, deliver, enter, api, way
):
    (browser, link), mail = first, (await deliver())["new"]
    listed = "id,name,email\nnew,New One,NEW@example.edu\n"
    if way == "mailed link":
        assert "no longer works" in await (await enter()).post(re.search(r"/enter/\S+", mail)[0])
    elif way == "code":
        owner = await enter()
        await owner.post(link)  # being lured in by the first link does not save it
        await owner.post("/sign-in/code", {"code": re.search(r"\d{4} \d{4}", mail)[0]}, page="/me")
    elif way == "import":
        import_(db, stamp, {"students.csv": listed})
    elif way == "upload":
        boss = await enter("coordinator")
        form = FormData({"csrf": (await boss.hidden("/request"))["csrf"]})
        form.add_field("files", listed.replace("NEW", "new").encode(), filename="students.csv")
        page = await (await boss.session.post("/coordinator/files", data=form)).text()
        assert "sessions will end: 1." in page
        digest = re.search(r'name="digest" value="(\w+)"', page)[1]
        await boss.post("/coordinator/files/1/apply", {"digest": digest}, page="/coordinator/files/1")
    else:
        await api.put("/api/v1/students/new", json={"email": "new@example.edu", "courses": [], "timeslots": []})
    await browser.get("/me", status=403)
    await browser.get(link, status=404)
    assert addresses.is_proven(db, NEW)


async def test_the_link_survives_a_proof_in_the_browser_that_registered(first, deliver):
    browser, link = first
    page = await browser.post(re.search(r"/enter/\S+", (await deliver())["new"])[0])
    assert "no longer works" not in page
    await browser.get(link)


async def test_repeating_an_entry_or_leaving_out_its_address_vouches_for_nothing(db, stamp, first, api):
    import_(db, stamp, programme_files(stored(db)))
    import_(db, stamp, {"students.csv": "id,name\nnew,Fuller Name\n"})
    await api.put("/api/v1/students/new", json=await (await api.get("/api/v1/students/new")).json())
    entries.enter_for(db, "student", "new", {"email": "new@example.edu", "courses": "DB"}, stamp)
    await first[0].get("/me")
    assert not addresses.is_proven(db, NEW)


@pytest.mark.parametrize(
    "address",
    [ODD, "a(1)@uni.example", '"a"@uni.example', "me%outside.example@uni.example", "=?utf-8?q?a?=@uni.example"],
)
async def test_only_plain_addresses_can_be_typed_or_sent(db, deliver, enter, api, answers, address):
    browser, boss = await enter(), await enter("coordinator")
    for sender, path in ((browser, "/request"), (browser, "/offer"), (boss, "/coordinator/add/students")):
        assert "not an email address" in await sender.post(path, answers | {"email": address}, status=422)
    await browser.post("/sign-in", {"email": address}, status=422)
    assert (await api.put("/api/v1/lecturers/l1", json={"email": address})).status == 422
    with pytest.raises(Invalid):
        entries.revise(db, Identity("student", "s1"), {"email": address}, time.time())
    await browser.post("/request", answers | {"email": "o'neil.a+x@mail.uni-a.example"})


async def test_spellings_of_one_inbox_share_its_mail_limits(deliver, enter, answers):
    spellings = [f"ab+{n}@example.edu" for n in range(addresses.MAILS_AN_HOUR)] + ["A.b@example.edu"]
    for n, address in enumerate(spellings):
        await (await enter()).post("/request", answers | {"id": f"x{n}", "email": address})
    assert len(await deliver()) == addresses.MAILS_AN_HOUR
    for address in spellings:
        await (await enter()).post("/sign-in", {"email": address})
    assert len(await deliver()) == addresses.MAILS_AN_HOUR


async def test_given_addresses_that_differ_by_a_dot_have_a_limit_each(db, stamp, deliver, enter):
    import_(db, stamp, {"students.csv": "id,email\nd1,ab@example.edu\nd2,a.b@example.edu\n"})
    browser = await enter()
    for status in [200] * addresses.MAILS_AN_HOUR + [429]:
        await browser.post("/sign-in", {"email": "ab@example.edu"}, status=status)
    await browser.post("/sign-in", {"email": "a.b@example.edu"})
    assert set(await deliver()) == {"ab", "a.b"}


async def test_claims_on_an_address_neither_use_up_nor_divert_its_owners_sign_in(
    db, stamp, deliver, enter, answers, monkeypatch
):
    monkeypatch.setattr("service.actions.registration.OF_A_MAILBOX", 60)
    for n in range(60):
        entries.register(db, "student", answers | {"id": f"x{n}", "courses": "ST"}, f"link{n}", time.time())
    assert outbox.counts(db)[0] == addresses.MAILS_AN_HOUR
    with db.conn:
        db.execute("DELETE FROM outbox")
    import_(db, stamp, {"students.csv": "id,name,email\nV2,True Owner,new@example.edu\n"})
    owner = await enter()
    await owner.post("/sign-in", {"email": "new@example.edu"})
    assert "True Owner" in await owner.post(re.search(r"/enter/\S+", (await deliver())["new"])[0])


@pytest.mark.parametrize("way", ["link", "code"])
async def test_a_claimants_mail_opens_the_owners_entry(db, deliver, enter, answers, way):
    await (await enter()).post("/request", answers | {"email": "s1@example.edu"})
    mail, owner = (await deliver())["s1"], await enter()
    link, code = re.search(r"/enter/\S+", mail)[0], re.search(r"\d{4} \d{4}", mail)[0]
    if way == "link":
        page = await owner.post(link)
    else:
        page = await owner.post("/sign-in/code", {"email": "s1@example.edu", "code": code}, page="/sign-in")
    assert "Name of s1" in page and not addresses.is_proven(db, NEW)
    await owner.get(link, status=404)


async def test_an_owner_proves_a_second_entry_in_the_browser_that_has_it(db, deliver, enter, answers):
    browser = await enter()
    await browser.post("/request", answers | {"email": "l1@example.edu"})
    mail = (await deliver())["l1"]
    assert "already belongs" in mail
    await browser.post("/sign-in", {"email": "l1@example.edu"})
    assert [letter.person.subject for letter in outbox.due(db, "sign_in", time.time(), 9)] == ["new", "l1"]
    assert "New One" in await browser.post(re.search(r"/enter/\S+", mail)[0])
    assert addresses.is_proven(db, NEW)


@pytest.mark.parametrize("way", ["import", "api"])
async def test_an_id_given_in_another_case_ends_an_unproven_hold_but_keeps_the_request(
    db, stamp, first, deliver, enter, api, way
):
    (browser, link), proven = first, await enter("student", "s1")
    await deliver()
    for key, address in (("NEW", "new@example.edu"), ("S1", "twin@example.edu")):
        if way == "import":
            import_(db, stamp, {"students.csv": f"id,name,email\n{key},Listed,{address}\n"})
        else:
            cells = {"name": "Listed", "email": address, "courses": [], "timeslots": []}
            assert (await api.put(f"/api/v1/students/{key}", json=cells)).status == 201
    await browser.get("/me", status=403)
    await browser.get(link, status=404)
    await proven.get("/me")
    assert stored(db).students["new"].courses == ("ST",)
    await browser.post("/sign-in", {"email": "new@example.edu"})
    assert "Listed" in await browser.post(re.search(r"/enter/\S+", (await deliver())["new"])[0])


async def test_the_preview_and_the_command_count_everyone_whose_access_ends(db, path, tmp_path, first, enter, answers):
    await (await enter()).post("/request", answers | {"id": "RE", "email": "e@example.edu"})
    await (await enter()).post("/offer", answers | {"id": "w1", "email": "w@example.edu"})
    files = {
        "students.csv": "id,email\nnew,new@example.edu\nre,e@example.edu\ns1,moved@example.edu\ns2,S2@example.edu\n",
        "lecturers.csv": "id,email\nw1,w@example.edu\n",
    }
    key = uploads.receive(db, 0, {name: text.encode() for name, text in files.items()}, (), time.time())
    page = await (await enter("coordinator")).get(f"/coordinator/files/{key}")
    assert "sessions will end: 4." in page and "RE → re" in page
    said = imported(path, tmp_path, files)
    assert "sessions have ended: 4" in said and "RE → re" in said


async def test_an_import_that_only_gives_an_address_does_not_say_that_nothing_changed(path, tmp_path, first):
    files = {"students.csv": "id,email\nnew,new@example.edu\n"}
    assert "already holds" not in imported(path, tmp_path, files)
    assert "already holds" in imported(path, tmp_path, files)


async def test_stored_odd_addresses_and_id_pairs_are_kept_and_edited_but_never_mailed(db, stamp, run, deliver, api):
    now = stored(db)
    old = [replace(now.lecturers["l1"], email=ODD), Student("S1", "Twin", ODD, "", ("ST",), None)]
    importing.import_(db, lambda base: Programme.of(old), stamp)
    files = programme_files(now := stored(db))
    assert understand([(name, text.encode()) for name, text in files.items()]).programme == now
    assert "no mail will go to it" in import_(db, stamp, files)
    entries.revise(db, Identity("student", "S1"), {"name": "Own Edit", "email": ODD}, time.time())
    entries.enter_for(db, "student", "S1", {"university": "U"}, stamp)
    staffing.set_limits(db, "l1", {"max_classes": "3"}, True, stamp)
    twin = await (await api.get("/api/v1/students/S1")).json()
    assert (await api.put("/api/v1/students/S1", json=twin | {"name": "By API"})).status == 200
    assert stored(db).students["s1"] == now.students["s1"]
    run()
    assert set(await deliver()) == {"s1", "s2", "s3", "l2"}
    assert outbox.counts(db) == (0, 2)


async def test_no_mail_holds_what_an_unproven_person_typed(db, stamp, run, deliver, enter, answers):
    typed = answers | {"id": "Pay at evil.example", "name": "See evil.example", "courses": ["AR"], "timeslots": ["mon"]}
    await (await enter()).post("/request", typed)
    await (await enter()).post("/offer", typed | {"email": "other@example.edu"})
    programme.approve(db, typed["id"], stamp)
    mails = await deliver()
    assert set(mails) == {"new", "other"} and "evil" not in str(mails)
    import_(db, stamp, {"students.csv": f"id,email\n{typed['id']},new@example.edu\n"})
    run()
    mails = await deliver()
    assert "You have a seat: Mon 08:00–09:40." in mails["new"] and "evil" not in str(mails)
    assert "with Name of l2" in mails["s3"]


async def test_a_disallowed_address_learns_nothing_about_ids(db, stamp, enter, answers):
    term.configure(db, {"name": "Term", "zone": "UTC", "domains": "uni.example"}, stamp)
    browser = await enter()
    for path, key in (("/request", "s1"), ("/offer", "l1")):
        hidden = await browser.hidden(path)
        taken, free = [await browser.post(path, answers | {"id": k}, hidden=hidden, status=422) for k in (key, "zz9")]
        assert taken == free.replace("zz9", key)


async def test_an_id_is_taken_in_any_case_but_files_and_the_api_mean_it_exactly(db, stamp, enter, api, answers):
    await (await enter()).post("/offer", answers | {"id": "Élan"})
    browser, boss = await enter(), await enter("coordinator")
    tries = [(browser, "/request", key) for key in ("S1", "s\u200d1", "\uff331")]
    tries += [(browser, "/offer", "L1"), (browser, "/offer", "éLAN"), (boss, "/coordinator/add/students", "S1")]
    for sender, path, key in tries:
        assert "already an entry" in await sender.post(path, answers | {"id": key}, status=422)
    await browser.post("/request", answers | {"id": "S10"})
    assert (await api.put("/api/v1/students/S1", json={"courses": [], "timeslots": []})).status == 201
    assert "differ only in case" in import_(db, stamp, {"students.csv": "id,name\nS2,Another\n"})

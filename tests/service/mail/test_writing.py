import re
from html import unescape

from service.actions import access, entries, erasing, notify, programme
from service.programme.tables import to_json
from service.store import records
from service.store.tokens import Identity

WRITE = "/coordinator/write"


def fields_of(page):
    form = page[page.index(f'action="{WRITE}') :].partition("</form>")[0]
    found = {}
    for name, value in re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form):
        found.setdefault(name, []).append(unescape(value))
    return found


async def previewed(boss, page, words):
    """The preview, and what its Send button posts."""
    page = await boss.post(WRITE, words, hidden=fields_of(page))
    return page, fields_of(page) | words | {"send": "yes"}


def add(db, stamp, key, email):
    programme.save(db, "students", {"id": key, "email": email, "courses": "", "timeslots": ""}, stamp)


async def test_provisional_results_wait_for_the_coordinator_who_can_hurry_a_correction(db, stamp, run, deliver, enter):
    notify.start_provisional(db, stamp, is_on=False)
    boss = await enter("coordinator")
    run()
    assert await deliver() == {} and "mails up to 5 people" in await boss.get("/coordinator/mail")
    await boss.post("/coordinator/mail/provisional", page="/coordinator/mail")
    assert len(await deliver()) == 5
    programme.save(db, "courses", {"id": "ST", "name": "Statistics", "active": False}, stamp)
    run()
    assert await deliver() == {} and "2 people have news that waits" in await boss.get("/coordinator/mail")
    await boss.post(WRITE, {"send": "yes"}, hidden=fields_of(await boss.get(f"{WRITE}?kind=result&to=delayed")))
    told = await deliver()
    assert set(told) == {"s3", "l2"} and told["s3"].startswith("Sekelas: Statistics is cancelled (provisional)\n")
    assert db["outbox"].count == 0


async def test_a_class_gets_the_words_that_were_previewed_as_text_and_once(run, deliver, enter):
    boss, words = await enter("coordinator"), {"title": "No class\r\nBcc: x@example.edu", "text": "<b>{{ 1 }}</b> 5%"}
    run()
    await deliver()
    blank = await boss.get(f"{WRITE}?class=DB-mon-l1")
    assert "Enter a subject." in await boss.post(WRITE, hidden=fields_of(blank), status=422)
    page, form = await previewed(boss, blank, words)
    assert "Send to 3 people" in page and "<b>{{" not in page
    assert "Nothing was sent yet" in await boss.post(WRITE, {"text": "Other"}, hidden=form)
    assert await deliver() == {}
    for readers in ({"s1", "s2", "l1"}, set()):
        await boss.post(WRITE, hidden=form)
        told = await deliver()
        assert set(told) == readers
        assert all(one.startswith("Sekelas: No class Bcc: x@example.edu\n<b>{{ 1 }}</b> 5%") for one in told.values())


async def test_a_reminder_goes_only_to_those_who_have_still_not_answered(db, stamp, deliver, enter):
    for key in ("a", "b", "c"):
        add(db, stamp, key, "" if key == "c" else f"{key}@example.edu")
    entries.withdraw(db, Identity("student", "s1"), stamp.at)
    boss = await enter("coordinator")
    page = await boss.post(WRITE, {"kind": "remind", "table": "students", "scope": "all"}, page="/coordinator/settings")
    assert "2 people will be mailed" in page and "1 cannot be reached" in page and "withdrawn: 3" in page
    await boss.post(WRITE, {"send": "yes"}, hidden=fields_of(page))
    entries.revise(db, Identity("student", "b"), {"courses": ["ST"], "timeslots": ["tue"]}, stamp.at)
    told = await deliver()
    assert set(told) == {"a"} and "/sign-in" in told["a"]


async def test_an_invitation_reaches_the_ticked_and_loses_the_name_of_someone_erased(db, stamp, deliver, enter):
    boss, ticked = await enter("coordinator"), {"kind": "invite", "table": "students", "person": ["s1", "s2"]}
    page = await boss.post(WRITE, ticked, page="/coordinator/settings")
    await boss.post(WRITE, hidden=(await previewed(boss, page, {"text": "Ask Name of s2."}))[1])
    erasing.erase(db, Identity("student", "s2"), stamp)
    told = await deliver()
    assert set(told) == {"s1"} and "You are invited" in told["s1"] and "Ask …." in told["s1"]


async def test_one_who_cannot_be_reached_is_listed_and_told_on_proving_their_address(run, deliver, enter, answers):
    boss, student = await enter("coordinator"), await enter()
    await student.post("/request", answers)
    code = re.search(r"\d{4} \d{4}", (await deliver())["new"])[0]
    run()
    await deliver()
    page = await boss.get("/coordinator/mail")
    assert "Not delivered</dt><dd>1<" in page and "New One" in page
    await student.post("/sign-in/code", {"code": code}, page="/me")
    assert set(await deliver()) == {"new"} and "New One" not in await boss.get("/coordinator/mail")


async def test_a_universitys_coordinator_writes_to_its_own_people_alone(db, stamp, run, deliver, enter):
    programme.save(db, "students", to_json(records.get(db, "students", "s1")) | {"university": "North"}, stamp)
    run()
    await deliver()
    north = await enter()
    await north.post(f"/enter/{access.invite(db, 'north@example.edu', stamp, 'North')}")
    page = await north.get(f"{WRITE}?to=everyone&kind=result")
    assert "Databases" in page and "cannot be reached" not in page
    assert "in the outbox" in await north.post(WRITE, {"send": "yes"}, hidden=fields_of(page))
    assert set(await deliver()) == {"s1"}

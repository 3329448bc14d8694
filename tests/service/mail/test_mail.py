import re
import time

import pytest

from service.actions import addresses, entries, notify, programme, term
from service.mail.results import DAY
from service.store import outbox, records, releases
from service.store.tokens import Identity


def revise(db, key, **cells):
    entries.revise(db, Identity("student", key), cells, time.time())


async def test_only_people_with_news_are_told_and_provisional_news_waits_a_day(db, run, deliver):
    addresses.prefer(db, Identity("student", "s3"), language="id", zone="Asia/Jakarta")
    run()
    first = await deliver()
    assert set(first) == {"s1", "s2", "s3", "l1", "l2"}
    assert "Mon 08:00–09:40" in first["s1"] and "No class of this course" in first["s1"]
    assert "Sel 15:00–16:40" in first["s3"] and "sementara" in first["s3"]
    revise(db, "s2", courses=["DB", "ST"])
    run()
    assert await deliver() == {}
    assert set(await deliver(DAY + 60)) == {"s2"}


async def test_a_change_that_is_undone_sends_nothing_and_confirming_tells_everyone_at_once(db, stamp, run, deliver):
    run()
    await deliver()
    for courses in (["DB", "ST"], ["DB"]):
        revise(db, "s2", courses=courses)
        run()
    assert await deliver(DAY + 60) == {}
    term.move_to(db, "confirmed", str(releases.last_number(db)), stamp)
    run()
    told = await deliver()
    assert set(told) == {"s1", "s2", "s3", "l1", "l2"} and all("confirmed" in mail for mail in told.values())
    run()
    assert await deliver() == {}


async def test_mail_waits_out_a_stopped_server_and_failures_are_shown(db, stamp, run, deliver, mailbox, enter):
    mailbox.stop()
    run()
    assert await deliver() == {}
    boss = await enter("coordinator")
    assert "The mail server cannot be reached" in await boss.get("/coordinator")
    mailbox.start()
    mailbox.refusals = {"s1@example.edu": "550 No such mailbox", "s2@example.edu": "451 Later"}
    assert await deliver() == {}
    assert set(await deliver(notify.FIRST_WAIT + 5)) == {"s3", "l1", "l2"}
    mailbox.refusals = {}
    assert set(await deliver(10 * notify.FIRST_WAIT)) == {"s2"}
    assert "550 No such mailbox" in await boss.get("/coordinator/mail")
    await boss.post("/coordinator/mail")
    assert (set(await deliver()), outbox.counts(db)) == ({"s1"}, (0, 0))


async def test_a_typed_address_gets_results_only_once_it_is_proven(db, run, deliver, enter, answers):
    browser = await enter()
    assert "Prove your email address" in await browser.post("/request", answers)
    code = re.search(r"\d{4} \d{4}", (await deliver())["new"])[0]
    run()
    assert "new" not in await deliver()
    await browser.post("/sign-in/code", {"code": "0000 0000"}, page="/me", status=422)
    assert "Prove your" not in await browser.post("/sign-in/code", {"code": code}, page="/me")
    revise(db, "new", courses=["ST", "AR"])
    run()
    assert set(await deliver()) == {"new"}
    revise(db, "new", email="other@example.edu")
    assert not addresses.is_proven(db, Identity("student", "new"))


@pytest.mark.parametrize(("name", "page"), [("s1", "Name of s1"), ("boss", "Overview")])
async def test_a_mailed_link_survives_a_scanner_and_works_once(deliver, enter, name, page):
    await enter("coordinator")
    browser = await enter()
    known = await browser.post("/sign-in", {"email": f"{name.upper()}@example.edu"})
    unknown = await browser.post("/sign-in", {"email": "nobody@example.edu"})
    assert known.replace(name.upper(), "nobody") == unknown
    link = re.search(r"/enter/\S+", (await deliver())[name])[0]
    await (await enter()).get(link)
    assert page in await browser.post(link)
    await (await enter()).get(link, status=404)


async def test_limits_count_by_address_so_a_campus_behind_one_does_not_trip_them(deliver, enter):
    browser = await enter()
    hidden = await browser.hidden("/sign-in")
    for n in range(3 * addresses.MAILS_AN_HOUR):
        await browser.post("/sign-in", {"email": f"other{n}@example.edu"}, hidden=hidden)
    for status in [200] * addresses.MAILS_AN_HOUR + [429]:
        await browser.post("/sign-in", {"email": "s1@example.edu"}, hidden=hidden, status=status)
    code = re.search(r"\d{4} \d{4}", (await deliver())["s1"])[0]
    for tried, status in [("1", 422)] * addresses.TRIES_AN_HOUR + [(code, 429)]:
        await browser.post("/sign-in/code", {"email": "s1@example.edu", "code": tried}, hidden=hidden, status=status)


async def test_a_mailed_link_ends_when_the_address_turns_out_to_be_anothers(db, stamp, deliver, enter, answers):
    await (await enter()).post("/request", answers)
    link = re.search(r"/enter/\S+", (await deliver())["new"])[0]
    programme.save(db, "students", {"id": "new", "email": "true@example.edu", "courses": "", "timeslots": ""}, stamp)
    await (await enter()).get(link, status=404)


async def test_only_allowed_domains_register(db, stamp, enter, answers):
    term.configure(db, {"name": "Term", "zone": "UTC", "domains": "@ac.id, example.org"}, stamp)
    for address, status in (("a@badac.id", 422), ("a@example.edu", 422), ("a@student.kampus.ac.id", 200)):
        await (await enter()).post("/request", answers | {"email": address}, status=status)
    assert records.get(db, "students", "new").email.endswith("ac.id")


def test_without_smtp_nothing_is_owed(db, run):
    run()
    assert db["outbox"].count == 0

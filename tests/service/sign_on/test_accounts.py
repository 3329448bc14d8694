"""Where an account leads."""

import re
from html import unescape

from service.actions import access, addresses, entries, erasing, next_term, universities
from service.store import admissions, outbox, records, settings, sign_on
from service.store.connection import opened, transaction
from service.store.tokens import Identity

NOBODY, TENANT = "No entry is linked", "0" * 8 + "-0000" * 3 + "-" + "0" * 12
NEW = {"name": "New One", "email": "new@example.edu", "email_verified": True}


def verified(address):
    return {"email": address, "email_verified": True}


async def link(campus, browser, user, claims, status=200):
    start = unescape(re.search(r'href="(/sign-on/N\?link=[^"]+)"', await browser.get("/sign-in"))[1])
    return (await campus.sign_on(user, claims, status, browser, start))[1]


async def test_number_or_verified_address_opens_an_entry_and_then_the_subject_alone(campus, enter):
    by_link = await enter("student", "s1")
    assert "Name of s1" in (await campus.sign_on("one", {"nim": "S1"}))[1]
    assert "Name of l1" in (await campus.sign_on("lecturer", verified("L1@example.edu")))[1]
    assert "Name of s1" in (await campus.sign_on("one", verified("s2@example.edu")))[1]
    assert "Name of s1" in await by_link.get("/me")
    assert "another account" in (await campus.sign_on("successor", verified("l1@example.edu"), 403))[1]


async def test_nothing_else_opens_an_entry(campus, db, stamp):
    entries.enter_for(db, "student", "s2", {"email": "s2@mail.example"}, stamp)
    for claims in (
        {"email": "s1@example.edu"},
        {"email": "s1@example.edu", "email_verified": "false"},
        {"preferred_username": "s1", "nim": ["s1", "s2"]},
        verified("s2@mail.example"),
        verified("s3@example.edu") | {"nim": "s3"},
        {"nim": "l1"},
    ):
        assert NOBODY in (await campus.sign_on("stranger", claims))[1]


async def test_entras_address_opens_nothing(campus, db, stamp):
    campus.set_up("entra", tenant=TENANT)
    access.invite(db, "dean@example.edu", stamp, "North")
    for address in ("s1@example.edu", "dean@example.edu"):
        browser, page = await campus.sign_on("one", verified(address) | {"tid": TENANT, "preferred_username": address})
        assert NOBODY in page and address not in await browser.get("/request")


async def test_first_entry_has_the_providers_details_and_is_proven_and_linked(campus, db, answers):
    with transaction(db):
        settings.put(db, mail=True)
    browser, _page = await campus.sign_on("new", NEW | {"nim": "new"})
    form = await browser.get("/request")
    assert re.findall(r'value="([^"]+)"[^>]*readonly', form) == ["New One", "new", "new@example.edu", "North"]
    for change in ({"email": "s1@example.edu"}, {"id": "other"}, {"university": "South"}):
        page = await browser.post("/request", answers | {"university": "North"} | change, status=422)
        assert "Your campus account gives this" in page
    await browser.post("/request", answers | {"university": "North"})
    assert addresses.is_proven(db, Identity("student", "new")) and outbox.counts(db)[0] == 0
    assert "New One" in (await campus.sign_on("new", {}))[1] and not db["arrivals"].count


async def test_chat_does_not_ask_for_what_the_provider_gave(campus, db):
    browser, _page = await campus.sign_on("new", NEW | {"nim": "new"})

    async def say(**message):
        hidden = await browser.hidden("/chat")
        return await browser.post("/chat", message, hidden={name: hidden[name] for name in ("csrf", "turn", "ticket")})

    assert "Shall I send it?" in await say(text="I am a student and want Statistics, Tuesday morning")
    page = await say(text="my email is other@example.edu")
    assert "Your campus account gives this as “new@example.edu”" in page
    await say(tap="send")
    assert records.get(db, "students", "new").email == "new@example.edu"
    assert sign_on.account_of(db, Identity("student", "new")) and addresses.is_proven(db, Identity("student", "new"))


async def test_typed_address_still_needs_proof_which_keeps_the_account(campus, db, answers, stamp):
    browser, _page = await campus.sign_on("new", {})
    await browser.post("/offer", answers | {"university": "North"})
    lecturer = Identity("lecturer", "new")
    assert not addresses.is_proven(db, lecturer)
    code = addresses.challenge(db, lecturer, stamp.at)[1]
    await browser.post("/sign-in/code", {"email": answers["email"], "code": code}, page="/me")
    assert addresses.is_proven(db, lecturer) and "New One" in (await campus.sign_on("new"))[1]


async def test_campus_account_makes_an_entry_count_where_proof_is_required(campus, db, answers, enter):
    with transaction(db):
        settings.put(db, registration="proven")
    await (await enter()).post("/request", answers | {"university": "North"})
    assert admissions.of(db, "new")
    await campus.sign_on("new", NEW | {"nim": "new"})
    browser, _page = await campus.sign_on("other", {"nim": "other"})
    await browser.post("/request", answers | {"id": "other", "email": "o@example.edu", "university": "North"})
    assert not admissions.of(db, "new") and not admissions.of(db, "other")


async def test_signing_out_forgets_an_arrival(campus, db):
    browser, page = await campus.sign_on("new", NEW)
    assert "New One" in page and "Sign out" in page
    await browser.post("/sign-out", page="/sign-in")
    assert "New One" not in await browser.get("/request") and not db["arrivals"].count


async def test_squatter_on_an_address_loses_their_hold(campus, enter, db, answers):
    await (squatter := await enter()).post("/request", answers | {"university": "North"})
    assert "no longer works" in (await campus.sign_on("new", NEW))[1]
    await squatter.get("/me", status=403)
    assert addresses.is_proven(db, Identity("student", "new"))


async def test_squatter_on_a_number_loses_their_hold_even_with_a_proven_address(campus, enter, db, answers, stamp):
    await (squatter := await enter()).post("/request", answers | {"university": "North", "email": "me@example.edu"})
    code = addresses.challenge(db, Identity("student", "new"), stamp.at)[1]
    await squatter.post("/sign-in/code", {"email": "me@example.edu", "code": code}, page="/me")
    await campus.sign_on("new", NEW | {"nim": "new"})
    await squatter.get("/me", status=403)
    assert records.get(db, "students", "new").email == "new@example.edu"


async def test_someone_signed_in_links_their_account_only_on_purpose(campus, enter):
    student = await enter("student", "s1")
    assert NOBODY in (await campus.sign_on("neighbour", {}, browser=student))[1]
    await student.get("/me", status=403)
    student = await enter("student", "s1")
    await student.get("/sign-on/N?link=guess", status=403)
    assert "another student number" in await link(campus, student, "two", {"nim": "s2"}, 403)
    assert "is linked" in await link(campus, student, "one", {})
    assert "Name of s1" in (await campus.sign_on("one"))[1]
    assert "someone else" in await link(campus, await enter("student", "s2"), "one", {}, 403)
    assert "?link=" not in await (await enter("student", "s3")).get("/sign-in")


async def test_only_that_universitys_invited_coordinators_sign_on(campus, enter, db, stamp):
    for name, university in (("dean", "North"), ("rival", "South"), ("head", "")):
        access.invite(db, f"{name}@example.edu", stamp, university)
    for name in ("rival", "head", "uninvited"):
        assert NOBODY in (await campus.sign_on(name, verified(f"{name}@example.edu")))[1]
    dean, _page = await campus.sign_on("dean", verified("dean@example.edu"))
    page = await dean.get("/coordinator/students")
    assert "Name of s1" in page and "Name of s3" not in page
    await (aide := await enter()).post(f"/enter/{access.invite(db, 'aide@mail.example', stamp, 'North')}")
    await link(campus, aide, "aide", {})
    await (await campus.sign_on("aide"))[0].get("/coordinator/students")
    access.revoke(db, "aide@mail.example", stamp)
    assert NOBODY in (await campus.sign_on("aide"))[1]


async def test_account_does_not_follow_an_entry_to_another_university_or_a_new_link(campus, db, stamp, enter):
    for key in ("s1", "s2"):
        await campus.sign_on(key, {"nim": key})
    entries.enter_for(db, "student", "s1", {"university": "South"}, stamp)
    await enter("student", "s2")
    assert NOBODY in (await campus.sign_on("s1"))[1] and NOBODY in (await campus.sign_on("s2", {}))[1]


async def test_next_term_keeps_providers_and_accounts_and_erasure_does_not(campus, db, stamp, tmp_path):
    await campus.sign_on("one", {"nim": "s1"})
    await campus.sign_on("double", {"email": "s2@example.edu", "name": "Name of s2"})
    next_term.start(db, tmp_path / "next.db", "Next", stamp)
    with opened(tmp_path / "next.db") as new:
        assert sign_on.providers(new) == sign_on.providers(db) and sign_on.account_of(new, Identity("student", "s1"))
    for key in ("s1", "s2"):
        erasing.erase(db, Identity("student", key), stamp)
    assert (db["accounts"].count, db["arrivals"].count) == (0, 0)


async def test_a_number_that_another_university_had_first_leads_to_ones_own_entry(campus, db, answers):
    browser, _page = await campus.sign_on("new", NEW | {"nim": "s3"})
    await browser.post("/request", answers | {"id": "s3", "university": "North"})
    assert sign_on.account_of(db, Identity("student", "s3@N"))
    assert "New One" in (await campus.sign_on("new account", {"nim": "s3"}))[1]


async def test_accounts_and_the_redirect_address_outlive_a_new_name_and_a_merger(campus, db, stamp):
    await campus.sign_on("one", {"nim": "s1"})
    universities.save(db, "N", {"name": "Far North", "domains": "example.edu"}, stamp)
    assert "Name of s1" in (await campus.sign_on("one", {}))[1]
    universities.merge(db, "N", "S", stamp)
    assert "Name of s1" in (await campus.sign_on("one"))[1] and sign_on.provider_of(db, "South")

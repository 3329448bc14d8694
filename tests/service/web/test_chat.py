import re
import time

import pytest

from service.actions import term
from service.store import conversations, events, records
from service.store.connection import transaction


async def say(browser, text="", **fields):
    """The replies to this message."""
    page = await browser.post("/chat", {"text": text, **fields}, hidden=await shown(browser))
    return page.rpartition('id="latest"')[2]


async def shown(browser):
    """The hidden fields, and the week as it is painted."""
    page = await browser.get("/chat")
    days = re.findall(r'name="(hours_\d)"[^>]*\svalue="([^"]*)"', page)
    days += re.findall(r'name="(timeslots)" value="(any)" checked', page)
    return await browser.hidden("/chat") | dict(days)


async def test_nothing_is_stored_until_the_summary_is_confirmed_and_twice_is_once(enter, db):
    browser = await enter()
    await say(browser, "statistics on Tuesday. Demo New, NIM 55001, new@example.edu, Demo University")
    assert records.get(db, "students", "55001") is None
    hidden = await shown(browser)
    page = await browser.post("/chat", {"tap": "yes"}, hidden=hidden)
    revision, link = events.latest(db), re.search(r"/enter/[\w-]+", page)[0]
    await browser.post("/chat", {"tap": "yes"}, hidden=hidden)
    assert (records.get(db, "students", "55001").timeslots, events.latest(db)) == (("tue",), revision)
    assert "Demo New" in await (await enter()).post(link)


async def test_chat_and_form_share_the_draft(enter):
    browser = await enter()
    await say(browser, "art, Monday 8-10")
    form = await browser.get("/request")
    assert 'value="AR" selected' in form and 'data-time="mon"' in form
    page = await browser.post("/request", {"name": "Demo New", "courses": ["ST"], "timeslots": ["tue"], "chat": "yes"})
    assert "What is your student id?" in page
    assert "Demo New" not in await (await enter()).get("/request")


async def test_a_conversation_kept_by_an_earlier_version_carries_on(enter, db):
    browser = await enter()
    await say(browser, "art")
    (key,) = db.execute("SELECT browser FROM conversations").fetchone()
    data = conversations.get(db, key, time.time())
    doubt = {"topic": "times", "words": "", "options": [["mon"]], "verb": "add"}
    data["draft"] = {
        "answers": data["draft"]["answers"],
        "asking": "doubt",
        "doubts": [doubt],
        "misses": 0,
        "earlier": [],
    }
    with transaction(db):
        conversations.put(db, key, "student", "", data, time.time())
    page = await browser.get("/chat")
    assert "carry on from what you have" in page and "Tue 08:00" in await say(browser, "Tuesday")


async def test_a_draft_expires(enter, db):
    browser = await enter()
    await say(browser, "art")
    (key,) = db.execute("SELECT browser FROM conversations").fetchone()
    assert conversations.get(db, key, time.time() + conversations.LIFE - 60)
    assert conversations.get(db, key, time.time() + conversations.LIFE + 60) is None


async def test_knowing_an_id_opens_nothing_in_chat(enter, db):
    browser, before = await enter(), records.get(db, "students", "s1")
    await say(browser, "statistics on Tuesday, my name is Demo Other, nim s1, s1@example.edu, Demo University")
    assert "already an entry" in await say(browser, tap="yes")
    assert records.get(db, "students", "s1") == before
    assert "private link first" in await say(browser, "did I get in?")


async def test_a_returning_student_asks_edits_and_withdraws(enter, db, run):
    run()
    browser = await enter("student", "s1")
    assert "You have a seat: Mon 08:00–09:40, with Name of l1" in await say(browser, "did I get in?")
    assert "Art:</b> No class of this course is running" in await say(browser, "why not?")
    assert "Tue 08:00–09:40 Statistics" in await say(browser, "what's on Tuesday?")
    await say(browser, "drop art, my id is s2")
    await say(browser, "yes")
    assert records.get(db, "students", "s1").courses == ("DB",)
    await say(browser, "withdraw")
    assert records.get(db, "students", "s1").courses
    await say(browser, tap="yes")
    assert records.get(db, "students", "s1").courses == ()


async def test_a_lecturer_keeps_the_limits_that_chat_does_not_ask_about(enter, db):
    browser = await enter("lecturer", "l2")
    await say(browser, "add art")
    await say(browser, "ok")
    offer = records.get(db, "lecturers", "l2")
    assert (offer.courses, offer.timeslots, offer.max_classes, offer.max_credits) == (
        ("ST", "AR"),
        ("tue", "mon"),
        1,
        9,
    )


async def test_what_people_type_stays_text(enter):
    assert "<script>" not in await say(await enter(), "<script>alert(1)</script>")


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("x%y@uni.example", ""),
        ("my email is a!b@uni.example", ""),
        ("a(1)b@uni.example", ""),
        ("a=b@uni.example", "a=b@uni.example"),
        ("email1@uni.example", "email1@uni.example"),
        ("email=a&b@uni.example.", "a&b@uni.example"),
        ("Demo New(a@uni.example)", "a@uni.example"),
        ('55001,"a@uni.example"', "a@uni.example"),
    ],
)
async def test_an_address_is_taken_whole_or_refused(enter, db, text, address):
    browser = await enter()
    assert ("not an email address" in await say(browser, text)) == (not address)
    (key,) = db.execute("SELECT browser FROM conversations").fetchone()
    assert conversations.get(db, key, time.time())["draft"]["answers"]["email"] == address


async def test_the_catalogue_and_the_card_change_the_draft_with_one_tap(enter):
    browser = await enter()
    await say(browser, "art")
    await browser.post("/chat", {"tap": "add:ST"}, page="/courses?for=chat")
    hidden = await shown(browser)
    for _twice in range(2):
        page = await browser.post("/chat", {"tap": "up:ST"}, hidden=hidden)
    assert re.findall(r'value="remove:(\w+)"', page) == ["ST", "AR"]
    assert re.findall(r'value="remove:(\w+)"', await say(browser, tap="remove:AR")) == ["ST"]


async def test_a_tap_on_a_course_that_does_not_exist_says_so(enter, api):
    assert "There is no course “999”" in await say(await enter(), tap="add:999")
    refused = await api.post("/api/v1/chats/key", json={"tap": "add:999"})
    assert "There is no course “999”" in str(await refused.json())


@pytest.mark.parametrize(("role", "key"), [("student", "s3"), ("lecturer", "l2")])
async def test_the_summary_warns_before_a_confirmed_class_is_given_up(enter, db, run, stamp, role, key):
    term.move_to(db, "confirmed", str(run().number), stamp)
    run()
    browser = await enter(role, key)
    assert "cannot keep" not in await say(browser, "add art")
    assert "cannot keep:\nStatistics" in await say(browser, tap="remove:ST")


async def send_a_request(browser):
    await say(browser, "statistics on Tuesday. Demo New, NIM 55001, new@example.edu, Demo University")
    return await say(browser, tap="yes")


async def test_the_result_is_shown_unasked_and_then_stays_in_the_log_once(enter, run):
    browser = await enter()
    await send_a_request(browser)
    assert f'data-mark="{await browser.get("/me/live")}"' in await say(browser, "thanks")
    run()
    page = await browser.get("/chat")
    assert "You have a seat" in page and 'data-mark=""' in page
    assert "You have a seat" not in await say(browser, "thanks")
    assert (await browser.get("/chat")).count("You have a seat") == 1


async def test_neither_the_link_nor_the_result_comes_between_a_question_and_its_buttons(enter, run):
    browser = await enter()
    assert "Save your private link now" in await send_a_request(browser)
    await say(browser, "count me out")
    run()
    assert not re.search("private link|You have a seat", await browser.get("/chat"))
    page = await say(browser, tap="no")
    assert "You have a seat" in page and 'href="/receipt"' in page and "Save your private link" not in page

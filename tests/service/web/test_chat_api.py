import re

import pytest

from service.actions import access
from service.store import events, records
from service.store.tokens import Identity
from service.web.cookies import PERSON

WHOLE = "I want to take statistics on Tuesday. Demo New, 55001, new@example.edu, Demo University"


async def say(api, key, **body):
    response = await api.post(f"/api/v1/chats/{key}", json=body)
    assert response.status == 200
    return await response.json()


async def test_a_key_registers_and_then_edits_its_own_entry(api, enter, db):
    turn = await say(api, "628", text=WHOLE, language="id")
    assert (turn["asking"], turn["sent"], turn["replies"][-1]) == ("confirm", False, "Kirim sekarang?")
    assert turn["draft"].items() >= {"role": "student", "courses": ["ST"], "count": 1, "timeslots": ["tue"]}.items()
    turn = await say(api, "628", tap=turn["buttons"][0]["value"])
    assert turn["sent"] and records.get(db, "students", "55001").hours == "Tue 00:00-24:00"
    assert "Demo New" in await (await enter()).post(re.search(r"/enter/[\w-]+", turn["replies"][-1])[0])
    assert not (await say(api, "628", timeslots=["mon"]))["sent"]
    assert (await say(api, "628", tap="send"))["sent"]
    entry = records.get(db, "students", "55001")
    assert (entry.timeslots, entry.hours) == (("mon",), "")


async def test_another_key_gets_no_way_into_an_entry(api, db):
    await say(api, "own", text=WHOLE)
    await say(api, "own", text="yes")
    revision = events.latest(db)
    for text in (WHOLE.replace("Tuesday", "Monday"), WHOLE.replace("55001", "nim s1")):
        await say(api, "other", text=text)
        turn = await say(api, "other", text="yes")
        assert (turn["sent"], turn["asking"], events.latest(db)) == (False, "id", revision)
    assert (await say(api, "own", text="my id is s1"))["draft"]["id"] == "55001"


async def test_a_key_is_no_session_and_a_session_is_no_key(api, connect, db, stamp):
    await say(api, "own", text=WHOLE)
    await say(api, "own", text="yes")
    assert (await connect().get("/me", cookies={PERSON: "chat own"})).status == 403
    session = access.start_session(db, Identity("student", "s1"), stamp.at)
    response = await api.post("/api/v1/chats/new", json={"text": "hi"}, cookies={PERSON: session})
    assert (await response.json())["draft"]["id"] == ""


async def test_a_new_link_ends_the_keys_hold(api, db, stamp):
    await say(api, "own", text=WHOLE)
    await say(api, "own", text="yes")
    access.issue_link(db, Identity("student", "55001"), access.new_token(), stamp)
    assert (await say(api, "own", text="summary"))["draft"]["name"] == ""


async def test_erasure_takes_the_conversation_and_the_keys_hold(api, enter, db):
    await say(api, "own", text=WHOLE)
    await say(api, "own", text="yes")
    await (await enter("coordinator")).post("/coordinator/erase", {"id": "55001"})
    assert not [row for row in db.conn.iterdump() if "55001" in row or "Demo New" in row]
    assert (await say(api, "own", text="hi"))["draft"]["id"] == ""


@pytest.mark.parametrize(
    ("body", "column"),
    [
        ({}, "text"),
        ({"text": 5}, "text"),
        ({"text": "hi", "tap": "send"}, "text"),
        ({"text": "hi", "language": ["fr"]}, "language"),
        ({"text": "hi", "id": "s1"}, "id"),
        ({"tap": "option:x"}, "tap"),
        ({"tap": "add:nothing"}, "tap"),
        ({"timeslots": ["never", ["mon"]]}, "timeslots"),
    ],
)
async def test_a_bad_body_names_its_field_and_changes_nothing(api, db, body, column):
    response = await api.post("/api/v1/chats/k", json=body)
    assert (response.status, {problem["column"] for problem in (await response.json())["problems"]}) == (422, {column})
    assert not db.execute("SELECT 1 FROM conversations").fetchone()

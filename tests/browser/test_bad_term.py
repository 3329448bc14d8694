"""A confirmed term in which things go wrong, with a real mail server: exactly who is told what."""

import asyncio
import time

from playwright.async_api import expect

from matcher import Course, Lecturer, Programme, Student, Timeslot
from service.actions import access, importing
from service.store import events, outbox, releases, runs
from service.store.connection import opened
from service.store.events import Stamp, Urgency
from service.store.paging import Query
from service.store.tokens import Identity
from tests.browser.test_desk import press
from tests.processes import serving, until


def person(kind, key, courses, times=None):
    return kind(key, f"Demo {key}", f"{key}@example.edu", "", courses, times)


# Each course has one class. Chemistry has one seat, so c2 waits for it. The student "off" has no address.
TERM = Programme.of(
    [
        *(Timeslot(key, (day,), 780, 880) for day, key in enumerate(("mon", "tue", "wed"))),
        Course("A", "Art"),
        Course("B", "Botany"),
        Course("C", "Chemistry", class_size=1),
        person(Lecturer, "la", ("A",), ("mon",)),
        person(Lecturer, "lb", ("B",), ("tue",)),
        person(Lecturer, "lc", ("C",), ("wed",)),
        *(person(Student, key, (key[0].upper(),)) for key in ("a1", "a2", "b1", "b2", "c2")),
        Student("c1", "Demo c1", "c1@example.edu", "", ("C",), None, priority=1),
        Student("off", "Demo off", "", "", ("B",), None),
    ]
)
WRONG_LIST = b"id,name,email,courses,timeslots\nb1,Demo b1,b1@example.edu,B,mon\n"


async def test_everyone_is_told_what_goes_wrong_for_them_and_nobody_else_is(browser, mailbox, tmp_path):
    path, stamp, digests = tmp_path / "term.db", Stamp("test", time.time()), []
    with opened(path) as db:
        importing.import_(db, lambda base: TERM, stamp)
        invitation = access.invite(db, "boss@example.edu", stamp)
        access.issue_link(db, Identity("lecturer", "la"), link := access.new_token(), stamp)
    options = "--db", path, "--every", 0.2, "--smtp", mailbox.url, "--mail-from", "c@example.edu"
    with serving(*options) as server, opened(path) as db:

        def is_settled():
            release = releases.latest(db)
            is_current = release and release.revision >= events.latest(db, Urgency.SOON) and not runs.running(db)
            return is_current and not db["outbox"].count_where("due IS NOT NULL")

        async def told():
            """The subject of each mail that has come, but for the coordinator's."""
            await asyncio.to_thread(until, is_settled)
            mails, mailbox.mails = mailbox.mails, []
            digests.extend(text for to, text in mails if to == "boss")
            found = [(to, text.partition("\n")[0].removeprefix("Sekelas: ")) for to, text in mails if to != "boss"]
            assert len(dict(found)) == len(found)
            return dict(found)

        async def agree():
            await expect(desk.get_by_text("Nothing was saved yet")).to_be_visible()
            assert await told() == {}
            async with desk.expect_navigation():
                await press(desk, "Make this change")

        desk, phone = await browser.new_page(), await browser.new_page()
        for page, token in ((desk, invitation), (phone, link)):
            await page.goto(f"{server.address}/enter/{token}")
            await press(page, "Sign in")
        assert await told() == {}

        await desk.goto(f"{server.address}/coordinator")
        await press(desk, "Confirm these rosters", "link")
        async with desk.expect_navigation():
            await press(desk, "Yes, confirm")
        seated = ("a1", "a2", "b1", "b2", "c1", "la", "lb", "lc")
        assert await told() == dict.fromkeys(seated, "Your classes are confirmed") | {"c2": "Your result"}
        assert outbox.unreached(db, Query()).total == 1

        await press(phone, "Withdraw", "link")
        async with phone.expect_navigation():
            await press(phone, "Yes, withdraw")
        assert await told() == dict.fromkeys(("a1", "a2"), "Art goes on, and a substitute is being sought")

        await desk.goto(f"{server.address}/coordinator/files")
        file = {"name": "students.csv", "mimeType": "text/csv", "buffer": WRONG_LIST}
        await desk.get_by_label("Files", exact=True).set_input_files(file)
        await press(desk, "Upload and check")
        await press(desk, "Apply these changes")
        await agree()
        assert await told() == {"b1": "You no longer have a seat in Botany"}

        await desk.goto(f"{server.address}/coordinator/history/changes")
        async with desk.expect_navigation():
            await desk.get_by_role("listitem").filter(has_text="Imported files").get_by_role("button").first.click()
        assert await told() == {"b1": "You have a seat in Botany"}

        await desk.goto(f"{server.address}/coordinator/timeslots/tue")
        await desk.locator("[name=start]").fill("15:00")
        await desk.locator("[name=end]").fill("16:40")
        await press(desk, "Save")
        await agree()
        assert await told() == dict.fromkeys(("b1", "b2", "lb"), "Botany has a new time")

        await desk.goto(f"{server.address}/coordinator/courses/C")
        await press(desk, "Cancel the course")
        await agree()
        assert await told() == dict.fromkeys(("c1", "c2", "lc"), "Chemistry is cancelled")

        await desk.goto(f"{server.address}/coordinator/write?class=B-tue-lb")
        await desk.get_by_label("Subject").fill("Bring a leaf")
        await desk.get_by_label("Message").fill("Any leaf will do.")
        await press(desk, "Preview the mail")
        await expect(desk.get_by_text("1 cannot be reached")).to_be_visible()
        async with desk.expect_navigation():
            await press(desk, "Send to 3 people")
        assert await told() == dict.fromkeys(("b1", "b2", "lb"), "Bring a leaf")
        await expect(desk.get_by_role("link", name="Demo off")).to_be_visible()

        def has_heard():
            heard = "".join([*digests, *(text for to, text in mailbox.mails if to == "boss")])
            return "1 class waits for a substitute" in heard and "promised seat" in heard

        await asyncio.to_thread(until, has_heard)

"""The forms' scripts, on a phone."""

import time

import pytest
from playwright.async_api import expect

from matcher import Course, Programme, Student, Timeslot
from service.actions import importing, matching
from service.running.worker import carry_out
from service.store import records
from service.store.connection import opened
from service.store.events import Stamp
from service.web.app import create_app


@pytest.fixture
def db(tmp_path):
    """Nobody offers anything, and one student waits for Art on Tuesday."""
    rows = [Course("AR", "Art"), Course("DB", "Databases"), Student("s", courses=("AR",), timeslots=("t1",))]
    rows += [*(Timeslot(f"t{day}", (day,), 480, 580) for day in range(3)), Timeslot("twice", (1, 3), 1230, 1305)]
    with opened(tmp_path / "term.db") as db:
        importing.import_(db, lambda base: Programme.of(rows), Stamp("test", time.time()))
        carry_out(db, matching.start_run(db, time.time()))
        yield db


@pytest.fixture
async def page(aiohttp_server, tmp_path, db, browser):
    server = await aiohttp_server(create_app(tmp_path / "term.db", None))
    return await browser.new_page(
        viewport={"width": 360, "height": 640}, has_touch=True, base_url=str(server.make_url(""))
    )


async def middle(page, label):
    box = await page.get_by_label(label).bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


async def send(page, id_label):
    for label, value in {"Full name": "L", id_label: "new", "Email": "l@example.edu"}.items():
        await page.get_by_label(label).fill(value)
    await page.get_by_label("Email").press("Enter")
    await page.wait_for_url("/receipt")


async def test_hints_follow_the_form_and_times_are_ranked_by_tapping(page, db):
    await page.goto("/request")
    await page.get_by_label("Course 1").select_option("AR")
    await expect(page.get_by_text("Nobody offers Art yet.")).to_be_visible()

    await page.goto("/offer")
    await page.get_by_label("Course 1").select_option("AR")
    await page.get_by_role("button", name="Tue 08:00–09:40 · 1 waiting").tap()
    for count, day in enumerate(("Wednesday", "Monday"), 1):
        await expect(page.get_by_text(f"Class times that fit: {count} of 4.")).to_be_visible()
        await page.get_by_label(f"{day}, all day").tap()
    await page.get_by_label("Move to the top: Mon").click()
    await page.get_by_label("Move up: Wed").click()
    await send(page, "Staff id")
    assert records.get(db, records.WAITING, "new").timeslots == ("t0", "t2", "t1")


async def test_week_is_painted_by_finger_mouse_keyboard_and_words(page, db):
    await page.goto("/request?course=AR")
    await page.get_by_role("grid").scroll_into_view_if_needed()
    assert (await page.get_by_role("grid").bounding_box())["height"] < 560
    finger = await page.context.new_cdp_session(page)
    for kind, label in (("touchStart", "Monday 08:00–09:00"), ("touchMove", "Tuesday 10:00–11:00"), ("touchEnd", "")):
        points = [await middle(page, label)] if label else []
        await finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    await expect(page.get_by_text("Class times that fit: 2 of 4.")).to_be_visible()
    await page.get_by_label("Monday 10:00–11:00").drag_to(page.get_by_label("Tuesday 10:00–11:00"))
    await page.get_by_label("Friday 12:00–13:00").tap()
    await page.get_by_label("Wednesday 08:00–09:00").press("Space")
    await page.keyboard.press("Shift+ArrowDown")
    await page.get_by_label("Or type your times").fill("Tue and Thu 21:00-22:00")
    await page.keyboard.press("Enter")
    await page.get_by_role("button", name="+ Tue, Thu 20:30–21:45").tap()
    await expect(page.get_by_label("Thursday 20:00–21:00")).to_have_attribute("aria-pressed", "mixed")
    await send(page, "Student id")
    assert records.get(db, "students", "new").hours == (
        "Mon 08:00-10:00;Tue 08:00-10:00;Tue 20:30-22:00;Wed 08:00-10:00;Thu 20:30-22:00;Fri 12:00-13:00"
    )


async def test_answers_outlast_another_language_the_catalogue_and_going_back(page):
    await page.goto("/request?course=DB")
    await page.get_by_label("Monday, all day").tap()
    await page.get_by_label("Full name").fill("Half Done")
    await page.get_by_role("link", name="Browse all courses").click()
    await page.wait_for_url("/courses")
    await page.go_back()
    await page.get_by_label("Email").fill("half@")
    await page.locator("header [name=language]").click()
    await expect(page.locator("html")).to_have_attribute("lang", "id")
    for name, value in {"name": "Half Done", "email": "half@", "courses": "DB"}.items():
        await expect(page.locator(f"[name={name}]").first).to_have_value(value)
    await expect(page.get_by_label("Senin, sepanjang hari")).to_have_attribute("aria-pressed", "true")

"""The forms' scripts, on a phone."""

import time

import pytest
from playwright.async_api import expect

from matcher import Course, Programme, Student, Timeslot
from service.actions import importing, matching
from service.running.worker import carry_out
from service.store.connection import opened
from service.store.events import Stamp
from service.web.app import create_app


@pytest.fixture
async def address(aiohttp_server, tmp_path):
    """Nobody offers anything, and one student waits for Art on Tuesday."""
    rows = [Course("AR", "Art"), Course("DB", "Databases"), Student("s", courses=("AR",), timeslots=("t1",))]
    rows += [Timeslot(f"t{day}", (day,), 480, 580) for day in range(3)]
    with opened(tmp_path / "term.db") as db:
        importing.import_(db, lambda base: Programme.of(rows), Stamp("test", time.time()))
        carry_out(db, matching.start_run(db, time.time()))
    return str((await aiohttp_server(create_app(tmp_path / "term.db", None))).make_url(""))


async def test_hints_follow_the_form_and_times_are_ranked_by_tapping(browser, address):
    page = await browser.new_page(viewport={"width": 360, "height": 740})
    await page.goto(f"{address}/request")
    await page.get_by_label("Course 1").select_option("AR")
    await expect(page.get_by_text("Nobody offers Art yet.")).to_be_visible()

    await page.goto(f"{address}/offer")
    for course, reach in (("DB", "0 waiting"), ("AR", "1 waiting")):
        await page.get_by_label("Course 1").select_option(course)
        await expect(page.get_by_label("Tue 08:00–09:40")).to_have_accessible_description(reach)
    for day in ("Wed", "Mon", "Tue"):
        await page.get_by_label(f"{day} 08:00–09:40").check()
    await page.get_by_label("Move up: Tue").click()
    for label, value in {"Full name": "L", "Staff id": "L1", "Email": "l@example.edu"}.items():
        await page.get_by_label(label).fill(value)
    await page.get_by_label("Email").press("Enter")
    await expect(page.get_by_role("listitem")).to_contain_text(["Art", "Wed", "Tue", "Mon"])

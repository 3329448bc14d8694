"""A term with two universities: sign-on, home approval, and each one's export."""

import csv
import time

import pytest
from playwright.async_api import expect

from matcher import Class, Course, Lecturer, Programme, Timeslot
from service.actions import access, importing, matching
from service.running.worker import carry_out
from service.store.connection import opened, transaction
from service.store.events import Stamp
from service.store.universities import University
from service.store.universities import put as put_university
from service.web.app import create_app

HOSTS = {"North": "Databases", "South": "Statistics"}


@pytest.fixture
def db(tmp_path):
    rows = [Timeslot("mon", (0,), 480, 580), Timeslot("tue", (1,), 480, 580)]
    for (home, course), slot in zip(HOSTS.items(), ("mon", "tue"), strict=True):
        lecturer = Lecturer(f"L{home[0]}", f"Lecturer {home}", f"l@{home.lower()}.example", home)
        rows += [Course(course[:2], course), lecturer, Class(f"K{home[0]}", course[:2], slot, lecturer=lecturer.id)]
    with opened(tmp_path / "term.db") as db:
        with transaction(db):
            for home in HOSTS:
                put_university(db, University(home, home[0], domains=(f"{home.lower()}.example",)))
        importing.import_(db, lambda base: Programme.of(rows), Stamp("test", time.time()))
        yield db


async def press(page, name):
    async with page.expect_navigation():
        await page.get_by_role("button", name=name).first.click()


async def rows_of(page, link):
    async with page.expect_download() as download:
        await page.get_by_role("link", name=link, exact=True).click()
    text = (await (await download.value).path()).read_text(encoding="utf-8-sig")
    return list(csv.DictReader(text.splitlines()))


async def test_two_universities_from_sign_on_through_approval_to_their_exports(
    browser, aiohttp_server, providers, tmp_path, db
):
    """Both students have the number 7, and ask for both courses. South refuses its own course to its student."""
    address = f"http://localhost:{(await aiohttp_server(create_app(tmp_path / 'term.db', None))).port}"

    async def coordinator(university=""):
        page = await browser.new_page()
        token = access.invite(db, f"boss@{university or 'programme'}.example", Stamp("test", time.time()), university)
        await page.goto(f"{address}/enter/{token}")
        await press(page, "Sign in")
        return page

    boss, students, desks = await coordinator(), {}, {}
    await boss.goto(f"{address}/coordinator/settings")
    await boss.get_by_label("Programme name").fill("Joint term")
    await boss.get_by_label("Home approval").select_option("yes")
    await press(boss, "Save the settings")
    for home in HOSTS:
        provider, page = await providers(), await browser.new_page(viewport={"width": 360, "height": 740})
        await provider.set_up(boss, address, home, number_claim="nim")
        claims = {"name": f"Student {home}", "email": f"s@{home.lower()}.example", "email_verified": True, "nim": "7"}
        provider.people["s"] = claims
        await provider.sign_on(page, address, home, "s")
        await page.get_by_role("link", name="Request courses").click()
        for n, course in enumerate(HOSTS.values(), 1):
            await page.get_by_label(f"Course {n}", exact=True).select_option(course[:2])
        await page.get_by_label("Any time").check()
        await press(page, "Send my request")
        students[home], desks[home] = page, await coordinator(home)

    for home, other in (HOSTS, reversed(HOSTS)):
        await (desk := desks[home]).goto(f"{address}/coordinator/approvals")
        await expect(desk.locator("tbody tr")).to_have_count(2)
        await expect(desk.locator("main")).not_to_contain_text(f"Student {other}")
    await desks["North"].get_by_label("Who").select_option("all")
    await desks["North"].get_by_role("group").get_by_role("button", name="Approve").click()
    await expect(desks["North"].get_by_text("2 decisions are saved")).to_be_visible()
    await press(desk, "Approve: Student South")
    await desk.get_by_role("checkbox", name="Statistics").check()
    await desk.get_by_label("Reason for a refusal").fill("Take it on campus")
    await press(desk, "Refuse")

    carry_out(db, matching.start_run(db, time.time()))
    await students["South"].goto(f"{address}/me")
    await expect(students["South"].locator("main")).to_contain_text("Take it on campus")
    await boss.goto(f"{address}/coordinator/phase?to=confirmed")
    await press(boss, "Confirm")
    sheets, users = {}, {}
    for home, desk in desks.items():
        await desk.goto(f"{address}/coordinator/exports")
        sheets[home] = {(row["student_number"], row["name"], row["class"]) for row in await rows_of(desk, "CSV")}
        users[home] = {row["email"] for row in await rows_of(desk, "Users")}
    assert sheets == {
        "North": {("7", "Student North", "KN"), ("7", "Student North", "KS")},
        "South": {("7", "Student South", "KN")},
    }
    assert users == {
        "North": {"l@north.example", "s@north.example", "s@south.example"},
        "South": {"l@south.example", "s@north.example"},
    }

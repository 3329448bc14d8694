"""Campus accounts, against a provider that the test starts."""

import time

import pytest
from playwright.async_api import expect

from service.actions import access, importing
from service.actions.providers import set_up
from service.store import universities
from service.store.connection import opened, transaction
from service.store.events import Stamp
from service.store.universities import University
from service.web.app import create_app
from tests.browser.test_accessibility import check
from tests.service.conftest import SMALL

TENANT = "0" * 8 + "-0000" * 3 + "-" + "0" * 12
RIGHT = {"name": "New One", "email": "new@north.example", "email_verified": True, "hd": "north.example", "tid": TENANT}
WRONG = [
    ("openid", {"iss": "https://other.example"}, "another issuer"),
    ("openid", {"aud": "other"}, "another application"),
    ("openid", {"nonce": "other"}, "another attempt"),
    ("openid", {"exp": 1_000_000_000}, "has expired"),
    ("entra", {"tid": TENANT.replace("0", "1")}, "another organisation"),
    ("google", {"hd": "notnorth.example"}, "not in the university’s domain"),
    ("google", {"hd": None}, "not in the university’s domain"),
]


@pytest.fixture
def db(tmp_path):
    with opened(tmp_path / "term.db") as db:
        importing.import_(db, lambda base: SMALL, Stamp("test", time.time()))
        with transaction(db):
            universities.put(db, University("North", "N", domains=("north.example",)))
        yield db


async def press(page, name):
    async with page.expect_navigation():
        await page.get_by_role("button", name=name).first.click()


async def test_a_student_signs_on_and_no_wrong_answer_gets_in(browser, aiohttp_server, providers, tmp_path, db):
    """The service is at localhost and the provider at 127.0.0.1, so that the browser takes them for two sites."""
    server, provider = await aiohttp_server(create_app(tmp_path / "term.db", None)), await providers()
    address, stamp = f"http://localhost:{server.port}", Stamp("test", time.time())
    page = await browser.new_page(viewport={"width": 360, "height": 740})
    await page.goto(f"{address}/enter/{access.invite(db, 'boss@example.edu', stamp)}")
    await press(page, "Sign in")
    await provider.set_up(page, address, "North", number_claim="nim")
    await page.get_by_role("link", name="Test the connection").click()
    await expect(page.get_by_text("answers as it should")).to_be_visible()
    await check(page, set())
    await press(page, "Sign out")

    provider.people["new"] = RIGHT | {"nim": "2401"}
    await provider.sign_on(page, address, "North", "new")
    await page.get_by_role("link", name="Request courses").click()
    for label, value in (("Full name", "New One"), ("Student id", "2401"), ("University", "North")):
        await expect(page.get_by_label(label, exact=True)).to_have_value(value)
        await expect(page.get_by_label(label, exact=True)).not_to_be_editable()
    await page.get_by_role("combobox", name="1").first.select_option("ST")
    await page.get_by_label("Any time").check()
    await press(page, "Send")
    await expect(page.get_by_role("heading", name="Your request is in")).to_be_visible()
    await press(page, "Sign out")

    for kind, forged, words in WRONG:
        set_up(db, "North", provider.settings(kind, tenant=TENANT), address, stamp)
        provider.people["new"] = RIGHT | forged
        await provider.sign_on(page, address, "North", "new")
        await expect(page.get_by_text(words)).to_be_visible()
        assert "sekelas_person" not in {cookie["name"] for cookie in await page.context.cookies()}
    provider.people["new"] = RIGHT
    await provider.sign_on(page, address, "North", "new")
    assert page.url == f"{address}/me" and "New One" in await page.content()

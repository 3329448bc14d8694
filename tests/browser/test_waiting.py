"""A student waits on /me, or in the chat."""

import time

from playwright.async_api import expect

from service.actions import access, importing, matching
from service.running.worker import carry_out
from service.store.connection import opened
from service.store.events import Stamp
from service.store.tokens import Identity
from service.web.app import create_app
from tests.service.conftest import SMALL

HIDE = """(hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""
COUNT = "window.asked = 0; { const usual = fetch; window.fetch = (...given) => (asked++, usual(...given)); }"


async def test_the_result_arrives_without_a_reload_and_nothing_is_asked_while_hidden(browser, aiohttp_server, tmp_path):
    stamp, page = Stamp("test", time.time()), await browser.new_page()
    with opened(tmp_path / "term.db") as db:
        importing.import_(db, lambda base: SMALL, stamp)
        access.issue_link(db, Identity("student", "s3"), "key", stamp)
        server = await aiohttp_server(create_app(tmp_path / "term.db", None))
        await page.clock.install()
        await page.goto(str(server.make_url("/enter/key")))
        async with page.expect_navigation():
            await page.get_by_role("button", name="Sign in").click()
        await expect(page.get_by_text("Pending")).to_be_visible()
        await page.evaluate(HIDE, True)
        await page.evaluate(COUNT + "; null")
        await page.clock.run_for(120_000)
        assert await page.evaluate("asked") == 0
        carry_out(db, matching.start_run(db, time.time()))
    await page.evaluate(HIDE, False)
    await expect(page.get_by_role("status").first).to_contain_text("You have 1 of the 1 course you want.")
    await expect(page.get_by_text("Seated")).to_be_visible()
    await page.clock.run_for(120_000)
    assert await page.evaluate("asked") == 2


async def test_the_result_arrives_in_the_chat_and_stays_there(browser, aiohttp_server, tmp_path):
    page = await browser.new_page()

    async def send(text):
        await page.get_by_label("Your message").fill(text)
        await page.keyboard.press("Enter")
        await expect(page.locator("#latest")).to_contain_text(text)

    with opened(tmp_path / "term.db") as db:
        importing.import_(db, lambda base: SMALL, Stamp("test", time.time()))
        server = await aiohttp_server(create_app(tmp_path / "term.db", None))
        await page.goto(str(server.make_url("/chat")))
        await send("statistics on Tuesday. Demo New, NIM 55001, new@example.edu, Demo University")
        await send("yes")
        carry_out(db, matching.start_run(db, time.time()))
    await expect(seat := page.locator(".bubble", has_text="You have a seat")).to_be_in_viewport()
    await send("thanks")
    await expect(seat).to_have_count(1)

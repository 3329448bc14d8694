import time

import pytest
from playwright.async_api import expect

from service.cli import demo
from service.store.connection import opened
from service.web.app import create_app


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    """The demo's programme. Tests share it, so each leaves the others' people alone."""
    with opened(path := tmp_path_factory.mktemp("chat") / "term.db") as db:
        demo.fill(db, time.time())
    return path


@pytest.fixture
async def address(aiohttp_server, path):
    return str((await aiohttp_server(create_app(path, None))).make_url(""))


@pytest.mark.parametrize("scripts", [True, False])
async def test_a_student_on_a_phone_registers_by_words_and_taps(browser, address, scripts):
    phone = await browser.new_context(viewport={"width": 360, "height": 640}, locale="id", java_script_enabled=scripts)
    page, loads = await phone.new_page(), []
    await page.goto(f"{address}/chat")
    page.on("load", loads.append)

    async def send(text):
        await page.get_by_label("Pesan Anda").fill(text)
        await page.get_by_role("button", name="Kirim", exact=True).click()
        await expect(page.get_by_role("log")).to_contain_text(text)

    await send("ambil 2 matkul: basis data sama AI, senin pagi atau rabu sore")
    await page.get_by_role("button", name="Naikkan Artificial Intelligence").click()
    await expect(page.locator(".draft li").first).to_contain_text("Artificial Intelligence")
    await page.get_by_role("button", name="Waktu (WIB)").click()
    if scripts:
        await page.get_by_role("button", name="Senin 10:00–11:00").click()
    else:
        await page.get_by_label("Senin", exact=True).fill("08:00-10:00")
    await page.get_by_role("button", name="Pakai waktu ini").click()
    await expect(page.locator(".draft")).to_contain_text(f"Sen {0 if scripts else 8:02}:00–10:00")
    await send(f"Demo Baru, NIM 9900{scripts:d}, baru@example.edu, Universitas Demo")
    await expect(button := page.get_by_role("button", name="Kirim permintaan saya")).to_be_in_viewport(ratio=1)
    await button.click()
    await expect(page.locator("#private-link")).to_be_visible()
    if scripts:
        await expect(page.get_by_label("Pesan Anda")).to_be_focused()
        assert not loads
        assert await page.evaluate("document.documentElement.scrollWidth") <= 360
    await page.goto(f"{address}/me")
    await expect(page.locator("main")).to_contain_text("Artificial Intelligence")


async def test_an_open_week_is_in_view_on_a_phone_and_survives_a_change_of_language(browser, address):
    page = await (await browser.new_context(viewport={"width": 360, "height": 740})).new_page()
    await page.goto(f"{address}/chat")
    await page.get_by_label("Your message").fill("I want to take databases and AI")
    await page.keyboard.press("Enter")
    for part in (page.locator("table.hours"), page.get_by_role("button", name="Use these times")):
        await expect(part).to_be_in_viewport(ratio=1)
    week, dock = await page.locator("table.hours").bounding_box(), await page.locator(".dock").bounding_box()
    assert week["y"] + week["height"] <= dock["y"]
    await page.get_by_role("button", name="Monday, all day").click()
    await page.locator(".site [name=language]").click()
    await expect(page.get_by_role("button", name="Senin 10:00–11:00")).to_have_attribute("aria-pressed", "true")

"""Follows every link as each role, on a phone, and checks one page of each route and form."""

import re
from collections import deque

import pytest
from axe_playwright_python.async_playwright import Axe

from service.web.app import ROUTES
from service.web.routing import Audience
from tests.processes import serving
from tests.service.campus.test_files import FET

PAGES = [
    r
    for r in ROUTES
    if r.method == "GET" and r.audience != Audience.API and not re.search(r"\.|hints|live|healthz|sign-on", r.path)
]
PATTERNS = {re.sub(r"\{\w+:(.*?)\}", r"(\1)", route.path): route for route in PAGES if route.path != "/coordinator/"}
UNREACHABLE = """() =>
    [...document.querySelectorAll("main a[href], main button, main input, main select, main summary")]
    .filter((e) => !e.closest("[role=grid]:has([tabindex='0'])")) // arrow keys move within it
    .filter((e) => e.tabIndex !== 0 && e.ariaHidden !== "true" && e.type !== "hidden").length"""
# Axe is loaded once a page, and its report is sifted in the browser: sending all of it back costs more than the checks.
AXE = Axe().axe_script + "; null"
SERIOUS = """async (options) => (await axe.run({ resultTypes: ["violations"], ...options })).violations
    .filter((v) => ["serious", "critical"].includes(v.impact)).map((v) => [v.id, v.nodes[0].html])"""


@pytest.fixture
def demo():
    """How good its rosters are is not the point here, so runs are cut short."""
    with serving("--demo", "--seconds", 1) as server:
        yield server


async def check(page, seen):
    path = re.sub(r"https?://[^/]+|[?#].*", "", page.url)
    seen.update(pattern for pattern in PATTERNS if re.fullmatch(pattern, path))
    assert await page.evaluate("document.documentElement.scrollWidth") <= 360, path
    assert await page.evaluate(UNREACHABLE) == 0, path
    await page.evaluate("document.querySelectorAll('details').forEach((e) => (e.open = true))")
    await page.evaluate(AXE)
    for scheme, options in (("light", {}), ("dark", {"runOnly": ["color-contrast"]})):
        await page.emulate_media(color_scheme=scheme)
        assert await page.evaluate(SERIOUS, options) == [], (path, scheme)


async def crawl(page, address, start, seen):
    queue = deque(start)
    while queue:
        path = queue.popleft()
        if any(re.fullmatch(pattern, path) for pattern in PATTERNS.keys() - seen):
            await page.goto(address + path)
            await check(page, seen)
            queue += await page.eval_on_selector_all("a[href^='/']", "links => links.map((link) => link.pathname)")


async def press(page, name):
    await page.get_by_role("button", name=name).first.focus()
    async with page.expect_navigation():
        await page.keyboard.press("Enter")


async def test_every_page_passes_axe_in_light_and_dark_and_fits_a_phone(browser, demo):
    page, seen = await (await browser.new_context(viewport={"width": 360, "height": 740})).new_page(), set()
    for role in ("lecturer", "coordinator", "student"):
        await page.goto(demo.links[role])
        await check(page, seen)
        await press(page, "Sign in")
        if role == "coordinator":
            await page.get_by_text("requests are served").wait_for(timeout=180_000)
        await check(page, seen)
    await page.goto(f"{demo.address}/coordinator/campus")
    await page.get_by_label("Files").set_input_files(FET)
    await press(page, "Upload and run")
    await page.get_by_text("3 of 3 meetings").wait_for(timeout=180_000)
    await check(page, seen)
    await press(page, "Publish this timetable")
    await page.goto(f"{demo.address}/coordinator/files")
    await page.get_by_label("Files", exact=True).set_input_files(
        {"name": "courses.csv", "mimeType": "text/csv", "buffer": b"id,sks\nA,x\n"}
    )
    await press(page, "Upload and check")
    await check(page, seen)
    for path, button in (("advice", "Preview"), ("history", "Restore")):
        await page.goto(f"{demo.address}/coordinator/{path}")
        while not await page.get_by_role("button", name=button).count():
            await page.wait_for_timeout(500)  # the worker needs the processor more
            await page.reload()
        await press(page, button)
        await page.get_by_text("Seats gained").wait_for(timeout=180_000)
        await check(page, seen)
    await crawl(
        page,
        demo.address,
        ["/", "/coordinator/search", "/coordinator/rosters", "/chat", "/sign-in", "/zone", "/campus", "/me/withdraw"],
        seen,
    )
    await crawl(
        page,
        demo.address,
        [f"/coordinator/{name}" for name in ("students", "staffing", "courses", "history", "write")],
        seen,
    )
    await press(page, "Sign out")
    await page.goto(f"{demo.address}/request")
    await press(page, "Send my request")
    await check(page, seen)
    for label, value in {"Full name": "Demo Axe", "Student id": "axe", "Email": "axe@example.edu"}.items():
        await page.get_by_label(label, exact=True).fill(value)
    await page.get_by_label("Course 1", exact=True).select_option(index=1)
    await page.get_by_label("Any time").press("Space")
    await press(page, "Send my request")
    await check(page, seen)
    assert seen == PATTERNS.keys()

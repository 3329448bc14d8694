"""Follows every link as each role, on a phone, and checks one page of each route and form."""

import re
from collections import deque
from types import SimpleNamespace

import pytest
from axe_playwright_python.async_playwright import Axe

from service.actions import access
from service.store.connection import opened
from service.web.app import ROUTES, create_app
from service.web.routing import Audience
from tests.processes import serving
from tests.service.actions.bad_term import Term
from tests.service.campus.test_files import FET
from tests.service.conftest import SMALL

PAGES = [
    r
    for r in ROUTES
    if r.method == "GET"
    and r.audience != Audience.API
    and not re.search(r"\.|hints|suggest|live|healthz|sign-on", r.path)
]
PATTERNS = {re.sub(r"\{\w+:(.*?)\}", r"(\1)", route.path): route for route in PAGES if route.path != "/coordinator/"}
# These are linked only when they are needed.
ON_OCCASION = ("substitutes", "losses", "small-classes", "unreachable", "duplicates", "approvals", "write?to=everyone")
UNREACHABLE = """() =>
    [...document.querySelectorAll("main a[href], main button, main input, main select, main summary")]
    .filter((e) => !e.closest("[role=grid]:has([tabindex='0'])")) // arrow keys move within it
    .filter((e) => e.tabIndex !== 0 && e.ariaHidden !== "true" && e.type !== "hidden").length"""
# Axe takes long over each element, so of rows that differ only in their words it is shown two.
THIN_OUT = """() => {
    const form = (e) => [e.tagName, e.className, e.getAttributeNames(), e.ariaPressed, ...[...e.children].map(form)];
    for (const parent of document.querySelectorAll("main, main *")) {
        const counts = {};
        for (const row of parent.querySelectorAll(":scope > :is(tr, li, option, section, article, label, details)")) {
            const key = JSON.stringify(form(row));
            if ((counts[key] = (counts[key] ?? 0) + 1) > 2) row.remove();
        }
    }
}"""
# Axe is loaded once a page, and its report is sifted in the browser: sending all of it back costs more than the checks.
AXE = Axe().axe_script + "; null"
SERIOUS = """async (options) => (await axe.run({ resultTypes: ["violations"], ...options })).violations
    .filter((v) => ["serious", "critical"].includes(v.impact)).map((v) => [v.id, v.nodes[0].html])"""


@pytest.fixture
def demo():
    """How good its rosters are is not the point here, so runs are cut short."""
    with serving("--demo", "--seconds", 1) as server:
        yield server


@pytest.fixture
async def troubled(aiohttp_server, tmp_path):
    """A confirmed term in which a class has lost its lecturer, and a student their seat."""
    with opened(tmp_path / "term.db") as db:
        term = Term(db, SMALL, mail=True)
        term.withdraw("lecturer", "l1")
        term.decide(term.save("students", "s3", timeslots=["both"]))
        term.run()
        token = access.invite(db, "boss@example.edu", term.stamp())
    server = await aiohttp_server(create_app(tmp_path / "term.db", None))
    return SimpleNamespace(address=str(server.make_url("")), token=token)


async def check(page, seen):
    """Returns the paths that the page links to."""
    path = re.sub(r"https?://[^/]+|[?#].*", "", page.url)
    seen.update(pattern for pattern in PATTERNS if re.fullmatch(pattern, path))
    assert await page.evaluate("document.documentElement.scrollWidth") <= 360, path
    assert await page.evaluate(UNREACHABLE) == 0, path
    links = await page.eval_on_selector_all("a[href^='/']", "links => links.map((link) => link.pathname + link.search)")
    await page.evaluate(THIN_OUT)
    await page.evaluate("document.querySelectorAll('details').forEach((e) => (e.open = true))")
    await page.evaluate(AXE)
    for scheme, options in (("light", {}), ("dark", {"runOnly": ["color-contrast"]})):
        await page.emulate_media(color_scheme=scheme)
        assert await page.evaluate(SERIOUS, options) == [], (path, scheme)
    return links


async def crawl(page, address, start, seen):
    queue = deque(start)
    while queue:
        link = queue.popleft()
        is_new = any(re.fullmatch(pattern, link.partition("?")[0]) for pattern in PATTERNS.keys() - seen)
        if is_new and (await page.goto(address + link)).ok:
            queue += await check(page, seen)


async def press(page, name):
    await page.get_by_role("button", name=name).first.focus()
    async with page.expect_navigation():
        await page.keyboard.press("Enter")


@pytest.mark.crawl
async def test_every_page_passes_axe_in_light_and_dark_and_fits_a_phone(browser, demo, troubled):
    page, seen = await (await browser.new_context(viewport={"width": 360, "height": 740})).new_page(), set()
    links = []
    for role in ("university", "lecturer", "coordinator", "student"):
        await page.goto(demo.links[role])
        await check(page, seen)
        await press(page, "Sign in")
        if role in ("university", "coordinator"):
            await page.get_by_text("requests are served").first.wait_for(timeout=180_000)
        links += await check(page, seen)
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
    links += await check(page, seen)
    for path, button in (("advice", "Preview"), ("history", "Restore")):
        await page.goto(f"{demo.address}/coordinator/{path}")
        while not await page.get_by_role("button", name=button).count():
            await page.wait_for_timeout(500)  # the worker needs the processor more
            await page.reload()
        await press(page, button)
        await page.get_by_text("Seats gained").wait_for(timeout=180_000)
        links += await check(page, seen)
    links += [
        "/",
        "/coordinator/search",
        "/coordinator/rosters",
        "/chat",
        "/sign-in",
        "/zone",
        "/campus",
        "/me/withdraw",
    ]
    await crawl(page, demo.address, links, seen)
    await page.goto(f"{demo.address}/coordinator/universities")
    await page.goto(demo.address + await page.locator("main a[href*='/universities/']").first.get_attribute("href"))
    await press(page, "See what merging does")
    await check(page, seen)
    await page.goto(f"{demo.address}/nowhere")
    await check(page, seen)
    await page.goto(demo.address)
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
    await page.goto(f"{troubled.address}/enter/{troubled.token}")
    await press(page, "Sign in")
    await crawl(
        page, troubled.address, [*await check(page, seen), *(f"/coordinator/{name}" for name in ON_OCCASION)], seen
    )
    assert PATTERNS.keys() - seen == set()

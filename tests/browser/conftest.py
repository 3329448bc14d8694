"""A real Chromium, and the real `sekelas serve`."""

import os
import shutil

import pytest
from playwright.async_api import Error, async_playwright

from tests.processes import sekelas, serving


@pytest.fixture
async def browser():
    installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    async with async_playwright() as playwright:
        try:
            browser = await playwright.chromium.launch(executable_path=installed)
        except Error as error:
            message = f"Chromium did not start. Get it with `playwright install --with-deps chromium`.\n{error}"
            (pytest.fail if os.environ.get("SEKELAS_REQUIRE_BROWSER") == "1" else pytest.skip)(message)
        yield browser
        await browser.close()


@pytest.fixture
def service(tmp_path):
    """The service's address, and a coordinator's sign-in link."""
    with serving("--db", tmp_path / "term.db") as server:
        yield server.address, sekelas("invite", "boss@example.edu", "--db", tmp_path / "term.db")

"""A real Chromium, and the real `sekelas serve` on an empty database."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from playwright.async_api import Error, async_playwright

SEKELAS = [sys.executable, "-c", "from service.cli import main; main()"]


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
    database = ["--db", str(tmp_path / "term.db")]
    with subprocess.Popen([*SEKELAS, "serve", *database, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            yield (
                address,
                subprocess.check_output([*SEKELAS, "invite", "boss@example.edu", *database], text=True).strip(),
            )
        finally:
            server.terminate()

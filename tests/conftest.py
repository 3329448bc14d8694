import pytest

from tests.mailbox import Mailbox
from tests.provider import Provider

pytest.register_assert_rewrite("tests.service.sheets.reading")


def pytest_collection_modifyitems(items):
    """The longest test starts first, so that nothing waits for it at the end. While it compiles the seating for
    all, tests that need none of that run beside it."""
    rooms = (
        "service/sheets",
        "service/language",
        "service/chat",
        "service/sign_on",
        "matcher/campus",
        "matcher/staffing",
    )
    early = ("tests/browser/test_desk.py", *(f"tests/{room}/" for room in rooms))
    items.sort(key=lambda item: next((n for n, start in enumerate(early) if item.nodeid.startswith(start)), len(early)))


@pytest.fixture
def mailbox():
    box = Mailbox()
    box.start()
    yield box
    box.stop()


@pytest.fixture
async def providers():
    """Each call starts one university's sign-on provider."""
    started = []

    async def start():
        started.append(await Provider().start())
        return started[-1]

    yield start
    for provider in started:
        await provider.stop()

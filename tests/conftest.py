import pytest

from tests.mailbox import Mailbox

pytest.register_assert_rewrite("tests.service.sheets.reading")


@pytest.fixture
def mailbox():
    box = Mailbox()
    box.start()
    yield box
    box.stop()

import pytest

from tests.mailbox import Mailbox


@pytest.fixture
def mailbox():
    box = Mailbox()
    box.start()
    yield box
    box.stop()

import time

import pytest

from service.actions import access, entries, removing, term
from service.mail.postman import Postman
from service.mail.results import DAY
from service.mail.smtp import Smtp, parse_sender
from service.store.tokens import Identity
from service.web.routing import POOL


@pytest.fixture
def digest(db, stamp, server, mailbox, deliver):
    """What the programme's coordinator gets so many seconds from now. A university's gets none."""
    access.invite(db, "boss@example.edu", stamp)
    access.invite(db, "north@example.edu", stamp, "North")

    async def digest(later=0):
        smtp = Smtp(mailbox.url, parse_sender("c@example.edu"))
        await Postman(server.app[POOL], smtp, lambda: time.time() + later).watch()
        told = await deliver(later)
        assert "north" not in told
        return told.get("boss", "")

    return digest


def offer(db, key):
    cells = {"id": key, "name": key, "email": f"{key}@example.edu", "courses": ["AR"], "timeslots": ["both"]}
    entries.register(db, "lecturer", cells, key, time.time())


async def test_what_is_new_is_told_daily_and_what_is_urgent_at_once(db, stamp, run, digest):
    term.move_to(db, "confirmed", str(run().number), stamp)
    run()
    assert await digest() == ""
    offer(db, "first")
    assert "1 offer" in await digest()
    offer(db, "second")
    assert await digest() == ""
    entries.withdraw(db, Identity("lecturer", "l2"), time.time())
    run()
    told = await digest()
    assert told.startswith("Sekelas: Needs attention: 1 class waits for a substitute.") and "2 offers" in told
    assert await digest(2 * DAY) == ""


async def test_an_item_that_was_dealt_with_and_comes_back_is_new(db, stamp, digest):
    offer(db, "first")
    assert await digest()
    removing.remove(db, "waiting", "first", stamp)
    assert await digest() == ""
    offer(db, "second")
    assert "1 offer" in await digest(DAY + 60)

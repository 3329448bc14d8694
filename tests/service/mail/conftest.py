import time

import pytest

from service.actions import notify, term
from service.mail.postman import Postman
from service.mail.smtp import Smtp, parse_sender
from service.web.routing import POOL


@pytest.fixture
def deliver(db, stamp, server, mailbox):
    """Empties the outbox so many seconds from now, and returns what arrived."""
    term.remember_serving(db, str(server.make_url("")), True)
    notify.start_provisional(db, stamp)

    async def deliver(later=0, sender="Courses <c@example.edu>", user="", **login):
        smtp = Smtp(mailbox.url.replace("//", f"//{user}@" if user else "//"), parse_sender(sender), **login)
        await Postman(server.app[POOL], smtp, lambda: time.time() + later).deliver()
        return mailbox.take()

    return deliver

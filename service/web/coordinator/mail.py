"""The outbox."""

from aiohttp import web

from service.actions import notify
from service.mail.letters import DIGEST_SECONDS
from service.store import contacts, mail_pause, outbox
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit


def show(visit: Visit) -> web.Response:
    page, told = outbox.failing(visit.db, visit.query), contacts.told_since(visit.db, visit.now - DIGEST_SECONDS)
    waiting, pause = outbox.counts(visit.db)[0], mail_pause.get(visit.db)
    return render(visit, "coordinator/mail.html", page=page, told=told, waiting=waiting, pause=pause)


def retry(visit: Visit) -> web.Response:
    notify.retry(visit.db, visit.stamp)
    return redirect("/coordinator/mail")


ROUTES = [
    Route("GET", "/coordinator/mail", Audience.COORDINATOR, show),
    Route("POST", "/coordinator/mail", Audience.COORDINATOR, retry),
]

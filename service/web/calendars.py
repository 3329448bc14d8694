"""Private calendar feeds. A feed's address reads the feed, and opens nothing else."""

from aiohttp import web

from service.actions import access
from service.actions.errors import Missing
from service.mail.feeds import feed
from service.store import tokens
from service.web.me import sender, situation
from service.web.pages import redirect
from service.web.routing import Audience, Route
from service.web.visit import Visit


def issue(visit: Visit) -> web.Response:
    access.issue_feed(visit.db, sender(visit), visit.feed_token, visit.now)
    return redirect("/me#calendar")


def show(visit: Visit) -> web.Response:
    person = tokens.holder(visit.db, visit.key, "feed", visit.now)
    if person is None:
        raise Missing
    release = visit.report.release if visit.report else None
    body = feed(visit.db, visit.settings, release, situation(visit, person)["classes"], visit.now)
    return web.Response(body=body, content_type="text/calendar", charset="utf-8")


ROUTES = [
    Route("POST", "/me/calendar", Audience.PERSON, issue),
    Route("GET", "/calendar/{key}.ics", Audience.ANYONE, show),
]

"""The course catalogue, which anyone may search."""

from dataclasses import replace

from aiohttp import web

from service.outcomes.catalogue import browse
from service.web.drafting import own_record
from service.web.pages import render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_PAGE_SIZE = 20


def show(visit: Visit) -> web.Response:
    """`for` is where a chosen course goes: to the chat, to an offer, or else to the reader's own form."""
    asked, person = visit.request.query.get("for", ""), visit.person
    is_lecturer = person.role == "lecturer" if person else asked == "offer"
    return render(
        visit,
        "courses.html",
        own_zone=True,
        page=browse(visit.db, visit.report, replace(visit.query, size=_PAGE_SIZE)),
        target="chat" if asked == "chat" else "offer" if is_lecturer else "request",
        is_lecturer=is_lecturer,
        chosen=own_record(visit, person).courses if person else (),
    )


ROUTES = [Route("GET", "/courses", Audience.ANYONE, show)]

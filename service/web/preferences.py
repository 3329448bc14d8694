"""The reader's language and time zone: the browser's and the programme's, until they choose."""

import re

from aiohttp import web
from aiohttp.typedefs import Handler

from service.actions import addresses, term
from service.translations.translate import LANGUAGES, speaking
from service.web import cookies
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_ACCEPTED = re.compile(r"([a-z]{2,3})\b[^,;]*(?:;\s*q=([01](?:\.[0-9]*)?))?")
_ALIASES = {"in": "id", "ms": "id", "jv": "id", "su": "id"}  # Indonesian's old code, and languages beside it
_OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")


@web.middleware
async def as_preferred(request: web.Request, handler: Handler) -> web.StreamResponse:
    chosen = request.cookies.get(cookies.LANGUAGE, "")
    with speaking(chosen if chosen in LANGUAGES else _accepted(request.headers.get("Accept-Language", ""))):
        return await handler(request)


def _accepted(header: str) -> str:
    offers = [(_ALIASES.get(code, code), float(weight or 1)) for code, weight in _ACCEPTED.findall(header.lower())]
    spoken = [offer for offer in offers if offer[0] in LANGUAGES and offer[1]]
    return max(spoken, key=lambda offer: offer[1], default=("en", 1))[0]


def switch_language(visit: Visit) -> web.Response:
    code = visit.form.get("language", "")
    if code not in LANGUAGES:
        raise web.HTTPBadRequest
    response = back(visit)
    visit.set_cookie(response, cookies.LANGUAGE, code)
    if visit.person:
        addresses.prefer(visit.db, visit.person, language=code)
    return response


def switch_zone(visit: Visit) -> web.Response:
    zone = visit.form.get("zone", "")
    if zone not in term.zones():
        raise web.HTTPBadRequest
    response = back(visit)
    visit.set_cookie(response, cookies.ZONE, zone)
    if visit.person:
        addresses.prefer(visit.db, visit.person, zone=zone)
    return response


def choose_zone(visit: Visit) -> web.Response:
    return render(visit, "zone.html", zones=term.zones(), back=visit.request.query.get("back", ""))


def back(visit: Visit) -> web.Response:
    """To the page that the form names, if it is one of ours."""
    path = visit.form.get("back", "")
    return redirect(path if _OWN_PATH.fullmatch(path) else "/")


ROUTES = [
    Route("POST", "/language", Audience.ANYONE, switch_language),
    Route("GET", "/zone", Audience.ANYONE, choose_zone),
    Route("POST", "/zone", Audience.ANYONE, switch_zone),
]

"""The reader's language: the browser's, until they use the switch."""

import re

from aiohttp import web
from aiohttp.typedefs import Handler

from service.language.translate import LANGUAGES, speaking
from service.web import cookies
from service.web.pages import redirect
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
    return response


def back(visit: Visit) -> web.Response:
    """To the page that the form names, if it is one of ours."""
    path = visit.form.get("back", "")
    return redirect(path if _OWN_PATH.fullmatch(path) else "/")


ROUTES = [Route("POST", "/language", Audience.ANYONE, switch_language)]

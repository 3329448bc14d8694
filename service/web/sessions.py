"""Signing in by private link, and out. Opening a link only shows a button, so a mail scanner changes nothing."""

from aiohttp import web

from service.actions import access
from service.actions.errors import Missing
from service.language.translate import _
from service.store import tokens
from service.web import cookies
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Rejected, Route
from service.web.visit import Visit


def landing(visit: Visit) -> web.Response:
    holder = tokens.holder(visit.db, visit.key, "link", visit.now)
    if holder is None:
        raise _dead_link()
    return render(visit, "enter.html", holder=holder)


def sign_in(visit: Visit) -> web.Response:
    try:
        holder, session = access.sign_in(visit.db, visit.key, visit.now)
    except Missing:
        raise _dead_link() from None
    path, cookie = ("/coordinator", cookies.COORDINATOR) if holder.role == "coordinator" else ("/me", cookies.PERSON)
    response = redirect(path)
    visit.set_cookie(response, cookie, session)
    return response


def sign_out(visit: Visit) -> web.Response:
    access.sign_out(visit.db, [visit.request.cookies.get(name, "") for name in (cookies.PERSON, cookies.COORDINATOR)])
    response = redirect("/", "signed_out")
    for name in cookies.LIVES.keys() - {cookies.LANGUAGE}:
        response.del_cookie(name)
    return response


def _dead_link() -> Rejected:
    return Rejected(404, _("This link is incomplete, has expired or was replaced. Ask the coordinator for a new one."))


ROUTES = [
    Route("GET", f"/enter/{KEY}", Audience.ANYONE, landing),
    Route("POST", f"/enter/{KEY}", Audience.ANYONE, sign_in),
    Route("POST", "/sign-out", Audience.ANYONE, sign_out),
]

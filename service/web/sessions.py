"""Signing in by link or code, and out. Opening a link only shows a button, so a mail scanner changes nothing."""

from aiohttp import web

from service.actions import access, addresses, sign_on
from service.actions.errors import Missing
from service.store import declines, tokens
from service.store.sign_on import account_of
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import cookies
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Rejected, Route, View
from service.web.sign_on import link_address
from service.web.visit import Visit


def landing(visit: Visit) -> web.Response:
    holder = tokens.holder(visit.db, visit.key, "link", visit.now)
    if mailed := tokens.holder(visit.db, visit.key, "mail", visit.now):
        holder = addresses.opened_by_mail(visit.db, mailed, visit.person)
    if (reason := declines.reason_at(visit.db, visit.key, visit.now)) is not None:
        return render(visit, "declined.html", reason=reason)
    if holder is None:
        raise _dead_link()
    return render(visit, "enter.html", holder=holder)


def sign_in(visit: Visit) -> web.Response:
    try:
        mailed = addresses.sign_in_by_mail(visit.db, visit.key, visit.now, _own_link(visit), visit.person)
        found = mailed or access.sign_in(visit.db, visit.key, visit.now)
    except Missing:
        raise _dead_link() from None
    return _signed_in(visit, *found)


def ask_for_address(visit: Visit) -> web.Response:
    is_sent = "email" in visit.form and all(problem.column == "code" for problem in visit.problems)
    links = [
        (provider, "" if account_of(visit.db, holder) else link_address(visit, provider, holder))
        for holder, provider in visit.linkable
    ]
    return render(visit, "sign_in.html", values=visit.form, is_sent=is_sent, links=links)


def mail_a_code(visit: Visit) -> View:
    if visit.settings.mail:
        addresses.ask_to_sign_in(visit.db, visit.form.get("email", ""), visit.now, visit.person)
    return ask_for_address


def take_a_code(visit: Visit) -> web.Response:
    email, code = visit.form.get("email", ""), visit.form.get("code", "")
    found = addresses.sign_in_by_code(visit.db, email, code, visit.now, _own_link(visit), visit.person)
    return _signed_in(visit, *found)


def _own_link(visit: Visit) -> str:
    return visit.request.cookies.get(cookies.RECEIPT, "")


def _signed_in(visit: Visit, holder: Identity, session: str, lost_link: bool = False) -> web.Response:
    response = redirect("/coordinator" if holder.role == "coordinator" else "/me", "proven" if lost_link else "")
    visit.set_cookie(response, cookies.of_session(holder), session)
    return response


def sign_out(visit: Visit) -> web.Response:
    access.sign_out(visit.db, [visit.request.cookies.get(name, "") for name in (cookies.PERSON, cookies.COORDINATOR)])
    sign_on.leave(visit.db, visit.request.cookies.get(cookies.ARRIVAL, ""), visit.now)
    response = redirect("/", "signed_out")
    for name in cookies.LIVES.keys() - {cookies.LANGUAGE}:
        response.del_cookie(name)
    return response


def _dead_link() -> Rejected:
    return Rejected(404, _("This link is incomplete, has expired or was replaced. Ask the coordinator for a new one."))


ROUTES = [
    Route("GET", f"/enter/{KEY}", Audience.ANYONE, landing),
    Route("POST", f"/enter/{KEY}", Audience.ANYONE, sign_in),
    Route("GET", "/sign-in", Audience.ANYONE, ask_for_address),
    Route("POST", "/sign-in", Audience.ANYONE, mail_a_code, retry=ask_for_address),
    Route("POST", "/sign-in/code", Audience.ANYONE, take_a_code, retry=ask_for_address),
    Route("POST", "/sign-out", Audience.ANYONE, sign_out),
]

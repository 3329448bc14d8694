"""Who coordinates, and which API tokens there are."""

from functools import partial
from typing import Any

from aiohttp import web

from service.actions import access, coordinators
from service.store import remits
from service.web.pages import redirect, render
from service.web.routing import Audience, Route, View
from service.web.visit import Visit

_PAGE = "/coordinator/access"


def show(visit: Visit, link: str = "", token: str = "") -> web.Response:
    facts: dict[str, Any] = {"holders": remits.listed(visit.db), "link": link, "token": token}
    values = visit.form if visit.problems else {}
    return render(
        visit, "coordinator/access.html", values=values, ticket=access.new_token(), own_address=_PAGE, **facts
    )


def invite(visit: Visit) -> View:
    token = coordinators.invite(visit.db, visit.form.get("email", ""), visit.form.get("university", ""), visit.stamp)
    return partial(show, link=visit.link(token))


def issue_token(visit: Visit) -> View:
    university = visit.form.get("university", "")
    secret = visit.derive("api", university, visit.form.get("ticket") or access.new_token())
    return partial(show, token=coordinators.issue_token(visit.db, university, secret, visit.stamp))


def change(visit: Visit) -> web.Response:
    coordinators.change(visit.db, visit.form.get("holder", ""), visit.form.get("university", ""), visit.stamp)
    return redirect(_PAGE, "changed")


def revoke(visit: Visit) -> web.Response:
    coordinators.revoke(visit.db, visit.form.get("holder", ""), visit.stamp)
    return redirect(_PAGE, "revoked")


ROUTES = [
    Route("GET", _PAGE, Audience.COORDINATOR, show),
    Route("POST", f"{_PAGE}/invite", Audience.COORDINATOR, invite, retry=show),
    Route("POST", f"{_PAGE}/token", Audience.COORDINATOR, issue_token, retry=show),
    Route("POST", f"{_PAGE}/change", Audience.COORDINATOR, change, retry=show),
    Route("POST", f"{_PAGE}/revoke", Audience.COORDINATOR, revoke),
]

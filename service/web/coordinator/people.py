"""Students and lecturers: finding them, approving offers, and handing out private links."""

from aiohttp import web

from service.actions import access, programme
from service.store import records
from service.store.paging import Query
from service.store.tokens import Identity
from service.web.me import situation
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit

_PEOPLE = "/coordinator/{table:students|lecturers}"
_PERSON = f"{_PEOPLE}/{KEY}"


def people(visit: Visit) -> web.Response:
    table, unanswered = visit.request.match_info["table"], bool(visit.request.query.get("unanswered"))
    page = records.find(visit.db, table, visit.query, without_courses=unanswered)
    waiting = records.find(visit.db, records.WAITING, Query(visit.query.text, size=20))
    return render(visit, "coordinator/people.html", table=table, page=page, waiting=waiting, unanswered=unanswered)


def person(visit: Visit, link: str = "") -> web.Response:
    facts = situation(visit, _identity(visit))
    return render(visit, "coordinator/person.html", link=link, ticket=access.new_token(), **facts)


def issue_link(visit: Visit) -> web.Response:
    holder = _identity(visit)
    token = visit.derive("issued", str(holder), visit.form.get("ticket") or access.new_token())
    access.issue_link(visit.db, holder, token, visit.stamp)
    return person(visit, visit.link(token))


def approve(visit: Visit) -> web.Response:
    programme.approve(visit.db, visit.key, visit.stamp)
    return redirect("/coordinator/lecturers", "approved")


def remove(visit: Visit) -> web.Response:
    if kind := access.kind_of(visit.db, _identity(visit)):
        programme.remove(visit.db, kind, visit.key, visit.stamp)
    return redirect(f"/coordinator/{visit.request.match_info['table']}", "removed")


def _identity(visit: Visit) -> Identity:
    return Identity(access.ROLES[visit.request.match_info["table"]], visit.key)


ROUTES = [
    Route("GET", _PEOPLE, Audience.COORDINATOR, people),
    Route("GET", _PERSON, Audience.COORDINATOR, person),
    Route("POST", f"{_PERSON}/link", Audience.COORDINATOR, issue_link),
    Route("POST", f"{_PERSON}/remove", Audience.COORDINATOR, remove),
    Route("POST", f"/coordinator/lecturers/{KEY}/approve", Audience.COORDINATOR, approve),
]

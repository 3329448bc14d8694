"""Students and lecturers: one at a time: editing on their behalf, approving, erasing, and private links."""

from functools import partial
from urllib.parse import quote

from aiohttp import web

from service.actions import access, entries, erasing, programme, removing
from service.chat.draft import Answers
from service.programme.tables import to_json
from service.store import people
from service.store.tokens import Identity, Role
from service.web.choices import chosen
from service.web.coordinator import picking, rules
from service.web.entry import FORMS
from service.web.me import situation
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route, View
from service.web.visit import Visit

_PERSON = f"/coordinator/{{table:students|lecturers}}/{KEY}"
_NEW = "/coordinator/add/{table:students|lecturers}"


def person(visit: Visit, link: str = "") -> web.Response:
    facts = situation(visit, _identity(visit))
    if visit.university not in ("", facts["record"].university):
        return render(visit, "coordinator/guest.html", **facts)
    table = visit.request.match_info["table"]
    values = rules.typed(visit, table) if visit.problems else rules.shown(visit, table, facts["record"])
    facts["statuses"] = [one for row in people.rows(visit.db, facts["role"], [visit.key]) for one in row.statuses]
    facts["sought"] = values["course"] = "".join(
        chosen([visit.request.query.get("course", "")], visit.programme.courses)
    )
    return render(visit, "coordinator/person.html", link=link, ticket=access.new_token(), values=values, **facts)


def save_rules(visit: Visit) -> web.Response:
    entries.enter_for(visit.db, "student", visit.key, rules.cells(visit, "students"), visit.stamp)
    return redirect(f"/coordinator/students/{quote(visit.key, safe='')}", "saved")


def issue_link(visit: Visit) -> View:
    holder = _identity(visit)
    token = visit.derive("issued", str(holder), visit.form.get("ticket") or access.new_token())
    access.issue_link(visit.db, holder, token, visit.stamp)
    return partial(person, link=visit.link(token))


def edit(visit: Visit) -> web.Response:
    """The person's own form, filled in on their behalf; or an empty one, for someone new."""
    form, key = FORMS[visit.request.match_info["table"]], visit.request.match_info.get("key")
    if visit.form:
        values = form.sent(visit)
    else:
        values = to_json(situation(visit, _identity(visit))["record"]) if key else Answers(form.role).cells
    return form.page(visit, values, ticket="" if key else "new", behalf=True)


def save(visit: Visit) -> web.Response | View:
    if "check" in visit.form:
        return edit
    table, key = visit.request.match_info["table"], visit.request.match_info.get("key", "")
    record = entries.enter_for(visit.db, FORMS[table].role, key, FORMS[table].cells(visit), visit.stamp)
    return redirect(f"/coordinator/{table}/{quote(record.id, safe='')}", "owed")


def approve(visit: Visit) -> web.Response:
    programme.approve(visit.db, visit.key, visit.stamp)
    return redirect("/coordinator/lecturers", "approved")


def remove(visit: Visit) -> web.Response:
    if kind := access.kind_of(visit.db, _identity(visit)):
        removing.remove(visit.db, kind, visit.key, visit.stamp)
    return redirect(f"/coordinator/{visit.request.match_info['table']}", "removed")


def ask_whom_to_erase(visit: Visit) -> web.Response:
    matches = picking.matches(visit, _role(visit), "id", past=True)
    return render(visit, "coordinator/erase.html", values=visit.form or visit.request.query, matches=matches)


def erase(visit: Visit) -> web.Response:
    role = _role(visit)
    erasing.erase(visit.db, Identity(role, picking.picked(visit, role, "id", past=True)), visit.stamp)
    return redirect("/coordinator/erase", "erased")


def _role(visit: Visit) -> Role:
    return "lecturer" if visit.form.get("role") == "lecturer" else "student"


def _identity(visit: Visit) -> Identity:
    return Identity(access.ROLES[visit.request.match_info["table"]], visit.key)


ROUTES = [
    Route("GET", "/coordinator/erase", Audience.COORDINATOR, ask_whom_to_erase),
    Route("POST", "/coordinator/erase", Audience.COORDINATOR, erase, retry=ask_whom_to_erase, erases=True),
    Route("GET", _NEW, Audience.COORDINATOR, edit),
    Route("POST", _NEW, Audience.COORDINATOR, save, retry=edit),
    Route("GET", f"{_PERSON}/edit", Audience.COORDINATOR, edit),
    Route("POST", f"{_PERSON}/edit", Audience.COORDINATOR, save, retry=edit),
    Route("GET", _PERSON, Audience.COORDINATOR, person),
    Route("POST", f"/coordinator/{{table:students}}/{KEY}/rules", Audience.COORDINATOR, save_rules, retry=person),
    Route("POST", f"{_PERSON}/link", Audience.COORDINATOR, issue_link),
    Route("POST", f"{_PERSON}/remove", Audience.COORDINATOR, remove),
    Route("POST", f"/coordinator/lecturers/{KEY}/approve", Audience.COORDINATOR, approve),
]

"""Approving and refusing requests: one, those ticked, or all that a search and a course find."""

from dataclasses import replace
from urllib.parse import urlencode

from aiohttp import web

from service.actions import approving
from service.programme.problems import Invalid, Problem
from service.store import approvals, records
from service.store.admissions import Claim
from service.store.approvals import Filter
from service.translations.translate import _
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit, serial

_PATH = "/coordinator/approvals"


def show(visit: Visit) -> web.Response:
    db, wanted = visit.db, _filter(visit)
    courses = approvals.by_course(db, replace(wanted, course=""))
    total = courses.get(wanted.course, 0) if wanted.course else sum(courses.values())
    page = approvals.page(db, wanted, visit.query, total)
    records.fetch(visit.programme.students, (row.student for row in page.rows))
    return render(
        visit,
        "coordinator/approvals.html",
        states=_states(visit),
        place=_place(wanted),
        courses=courses,
        page=page,
        values=visit.form,
        decided=serial(visit.request.query.get("count", "")),
    )


def decide(visit: Visit) -> web.Response:
    """Nothing is decided that came in after the page was shown."""
    wanted, among = replace(_filter(visit), as_of=visit.seen), _chosen(visit)
    if "refuse" in visit.form:
        count = approving.refuse(visit.db, wanted, among, visit.form.get("reason", ""), visit.stamp)
    else:
        count = approving.approve(visit.db, wanted, among, visit.stamp)
    done = {"page": visit.query.page or 1, "count": count, "done": "decided"}
    return redirect(f"{_PATH}?{urlencode(_place(wanted) | done)}")


def _states(visit: Visit) -> list[str]:
    rules = visit.settings
    return ["waiting", "approved", "refused"] * rules.home_approval + ["unproven"] * (
        rules.who_may_register != "anyone"
    )


def _filter(visit: Visit) -> Filter:
    query, states = visit.request.query, _states(visit) or ["waiting"]
    state = query["state"] if query.get("state") in states else states[0]
    return Filter(state, "" if state == "unproven" else query.get("course", ""), visit.query.text)


def _place(wanted: Filter) -> dict[str, str]:
    return {"state": wanted.state, "course": wanted.course, "q": wanted.text}


def _chosen(visit: Visit) -> list[Claim] | None:
    """None is all that are found. No id has a semicolon."""
    if "only" not in visit.form and visit.form.get("scope") == "all":
        return None
    if not (texts := visit.form.getall("only", []) or visit.form.getall("person", [])):
        raise Invalid([Problem(_("Tick at least one row, or choose all that are found."))])
    return [(student, course) for student, _mark, course in (text.partition(";") for text in texts)]


ROUTES = [
    Route("GET", _PATH, Audience.COORDINATOR, show),
    Route("POST", _PATH, Audience.COORDINATOR, decide, retry=show),
]

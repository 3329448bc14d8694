"""The list of universities, each one's form, and the spellings that match none."""

from typing import Any

from aiohttp import web

from service.actions import term
from service.actions import universities as actions
from service.programme.universities import folded
from service.store import universities
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit

_PAGE = "/coordinator/universities"
_MOST_UNMATCHED = 30


def listing(visit: Visit) -> web.Response:
    known, uses = universities.directory(visit.db), universities.uses(visit.db)
    unmatched = [text for text in uses if folded(text) and not known.spelled(text)]
    unmatched.sort(key=lambda text: -sum(uses[text].values()))
    facts: dict[str, Any] = {
        "uses": uses,
        "unmatched": unmatched[:_MOST_UNMATCHED],
        "more": len(unmatched[_MOST_UNMATCHED:]),
    }
    return render(visit, "coordinator/universities.html", values=visit.form, zones=term.zones(), **facts)


def show(visit: Visit) -> web.Response:
    own = actions.by_code(visit.db, visit.key)
    values = visit.form if "name" in visit.form else actions.cells_of(own)
    return render(visit, "coordinator/university.html", own=own, values=values, zones=term.zones())


def save(visit: Visit) -> web.Response:
    actions.save(visit.db, visit.request.match_info.get("key", ""), visit.form, visit.stamp)
    return redirect(_PAGE, "saved_university")


def assign(visit: Visit) -> web.Response:
    actions.assign(visit.db, visit.form.get("text", ""), visit.form.get("code", ""), visit.stamp)
    return redirect(_PAGE, "saved_university")


def ask_to_merge(visit: Visit) -> web.Response:
    own, into = (actions.by_code(visit.db, code) for code in (visit.key, visit.request.query.get("into", "")))
    return render(visit, "coordinator/merge.html", own=own, into=into, uses=universities.uses(visit.db))


def merge(visit: Visit) -> web.Response:
    actions.merge(visit.db, visit.key, visit.form.get("into", ""), visit.stamp)
    return redirect(_PAGE, "merged")


def remove(visit: Visit) -> web.Response:
    actions.remove(visit.db, visit.key, visit.stamp)
    return redirect(_PAGE, "removed_university")


ROUTES = [
    Route("GET", _PAGE, Audience.COORDINATOR, listing),
    Route("POST", _PAGE, Audience.COORDINATOR, save, retry=listing),
    Route("POST", f"{_PAGE}/assign", Audience.COORDINATOR, assign, retry=listing),
    Route("GET", f"{_PAGE}/{KEY}", Audience.COORDINATOR, show),
    Route("POST", f"{_PAGE}/{KEY}", Audience.COORDINATOR, save, retry=show),
    Route("GET", f"{_PAGE}/{KEY}/merge", Audience.COORDINATOR, ask_to_merge),
    Route("POST", f"{_PAGE}/{KEY}/merge", Audience.COORDINATOR, merge, retry=show),
    Route("POST", f"{_PAGE}/{KEY}/remove", Audience.COORDINATOR, remove),
]

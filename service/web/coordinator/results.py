"""Rosters and the unserved report."""

from aiohttp import web

from service.actions.errors import Missing
from service.web.pages import RESULT_FILE, download, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit


def rosters(visit: Visit) -> web.Response:
    return render(visit, "coordinator/rosters.html", page=visit.report.classes(visit.query) if visit.report else None)


def roster(visit: Visit) -> web.Response:
    class_ = visit.report.class_(visit.key) if visit.report else None
    if class_ is None:
        raise Missing
    return render(visit, "coordinator/roster.html", class_=class_)


def unserved(visit: Visit) -> web.Response:
    report, course, reason = visit.report, visit.request.query.get("course", ""), visit.request.query.get("reason", "")
    return render(
        visit,
        "coordinator/unserved.html",
        course=course,
        reason=reason,
        by_course=report.misses_by_course() if report else [],
        page=report.misses(visit.query, course, reason) if report else None,
    )


ROUTES = [
    Route("GET", "/coordinator/rosters", Audience.COORDINATOR, rosters),
    Route("GET", f"/coordinator/rosters/{KEY}", Audience.COORDINATOR, roster),
    Route("GET", "/coordinator/unserved", Audience.COORDINATOR, unserved),
    Route("GET", f"/coordinator/release/{RESULT_FILE}", Audience.COORDINATOR, download),
]

"""Rosters and the unserved report."""

from dataclasses import replace

from aiohttp import web

from service.actions.errors import Missing
from service.sheets import csv_text
from service.sheets.writing.books import workbook
from service.sheets.writing.reports import report_sheets
from service.store import counted, records, releases
from service.store.reports import Report
from service.web.pages import RESULT_FILE, attachment, download, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit


def rosters(visit: Visit) -> web.Response:
    return render(visit, "coordinator/rosters.html", page=visit.report.classes(visit.query) if visit.report else None)


def roster(visit: Visit) -> web.Response:
    class_ = _report(visit).class_(visit.key)
    if class_ is None:
        raise Missing
    return render(visit, "coordinator/roster.html", class_=class_)


def unserved(visit: Visit) -> web.Response:
    report, course, reason = visit.report, visit.request.query.get("course", ""), visit.request.query.get("reason", "")
    page = report.misses(visit.query, course, reason) if report else None
    records.fetch(visit.programme.students, (miss.student.id for miss in (page.rows if page else ())))
    by_course = report.misses_by_course() if report else []
    missed = sorted((one for one, _counts in by_course), key=lambda one: (one.name.casefold(), one.id.casefold()))
    return render(
        visit, "coordinator/unserved.html", course=course, reason=reason, by_course=by_course, courses=missed, page=page
    )


def printable(visit: Visit) -> web.Response:
    return render(visit, "coordinator/print.html", page=_report(visit).classes(replace(visit.query, size=100)))


def readable(visit: Visit) -> web.Response:
    """With names. The CSV starts with a byte order mark, without which Excel misreads them."""
    release, name = _report(visit).release, visit.request.match_info["name"]
    sheets = report_sheets(counted.snapshot(visit.db, release.revision), releases.result(visit.db, release))
    if name == "report.xlsx":
        return attachment(name, workbook(sheets))
    rosters, unserved, _classes = sheets.values()
    return attachment(name, csv_text(*(rosters if name == "rosters.csv" else unserved)).encode("utf-8-sig"))


def _report(visit: Visit) -> Report:
    if visit.report is None:
        raise Missing
    return visit.report


ROUTES = [
    Route("GET", "/coordinator/report/{name:rosters.csv|unserved.csv|report.xlsx}", Audience.COORDINATOR, readable),
    Route("GET", "/coordinator/print", Audience.COORDINATOR, printable),
    Route("GET", "/coordinator/rosters", Audience.COORDINATOR, rosters),
    Route("GET", f"/coordinator/rosters/{KEY}", Audience.COORDINATOR, roster),
    Route("GET", "/coordinator/unserved", Audience.COORDINATOR, unserved),
    Route("GET", f"/coordinator/release/{RESULT_FILE}", Audience.COORDINATOR, download),
]

"""One search for any person, class or course."""

from aiohttp import web

from service.programme.tables import COURSES, LECTURERS, STUDENTS
from service.store import records
from service.store.paging import Query
from service.web.pages import render
from service.web.routing import Audience, Route
from service.web.visit import Visit


def search(visit: Visit) -> web.Response:
    query = Query(visit.query.text, size=10)
    kinds = (STUDENTS, LECTURERS, records.WAITING, COURSES) if query.text.strip() else ()
    found = {kind: records.find(visit.db, kind, query) for kind in kinds}
    classes = visit.report.classes(query) if visit.report and kinds else None
    return render(visit, "coordinator/search.html", found=found, classes=classes)


ROUTES = [Route("GET", "/coordinator/search", Audience.COORDINATOR, search)]

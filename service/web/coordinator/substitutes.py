"""The classes that wait for a substitute, and who could take each."""

from urllib.parse import quote

from aiohttp import web

from service.actions import substitutes, vacancies
from service.store import proposals, records, releases, seats
from service.store.paging import Query, page_of
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit

_ALL = "/coordinator/substitutes"
_AT_ONCE = 15


def vacant(visit: Visit) -> web.Response:
    enrolled, waiting = seats.enrolment(visit.db, releases.last_number(visit.db)), vacancies.waiting(visit.db)
    page = page_of(sorted(waiting, key=lambda key: -enrolled.get(key, 0)), visit.query)
    answers = {key: list(proposals.substitutes_asked(visit.db, key).values()) for key in page.rows}
    return render(visit, "coordinator/vacancies.html", page=page, enrolled=enrolled, former=waiting, answers=answers)


def show(visit: Visit) -> web.Response:
    class_ = substitutes.find(visit.db, visit.key)
    is_vacant = records.is_stand_in(visit.db, class_.lecturer)
    found = substitutes.who_could(visit.db, class_) if is_vacant else []
    return render(
        visit,
        "coordinator/substitute.html",
        class_=class_,
        is_vacant=is_vacant,
        enrolled=seats.enrolment(visit.db, releases.last_number(visit.db)).get(class_.id, 0),
        page=page_of(found, Query(page=visit.query.page, size=_AT_ONCE)),
        answers=proposals.substitutes_asked(visit.db, class_.id),
    )


def name(visit: Visit) -> web.Response:
    substitutes.name(visit.db, visit.key, visit.form.get("named", ""), visit.stamp)
    return redirect(_ALL, "named")


def ask(visit: Visit) -> web.Response:
    substitutes.ask(visit.db, visit.key, visit.form.getall("lecturer", []), visit.stamp)
    return redirect(f"{_ALL}/{quote(visit.key, safe='')}", "asked")


ROUTES = [
    Route("GET", _ALL, Audience.COORDINATOR, vacant),
    Route("GET", f"{_ALL}/{KEY}", Audience.COORDINATOR, show),
    Route("POST", f"{_ALL}/{KEY}/name", Audience.COORDINATOR, name, retry=show),
    Route("POST", f"{_ALL}/{KEY}/ask", Audience.COORDINATOR, ask, retry=show),
]

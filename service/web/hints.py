"""What the forms say while they are filled in. The same fragments are served alone, for a script to keep them fresh."""

from collections.abc import Mapping, Sequence
from typing import Any

from aiohttp import web

from service.outcomes.remedies import Gap, gaps
from service.programme.tables import ANY
from service.store import supply
from service.web.choices import MOST_CHOICES, chosen
from service.web.pages import render
from service.web.routing import Audience, Route
from service.web.visit import Visit


def request_gaps(visit: Visit, values: Mapping[str, Any]) -> list[Gap]:
    courses, times = _known(visit, values["courses"]), values["timeslots"]
    return gaps(courses, None if times == ANY else times, supply.offered_times(visit.db, courses), visit.programme)


def offer_reach(visit: Visit, values: Mapping[str, Any]) -> dict[str, Any]:
    courses = _known(visit, values["courses"])
    return {"reach": supply.reach(visit.db, courses), "for_own_courses": bool(courses)}


def _known(visit: Visit, courses: Sequence[str]) -> list[str]:
    return [key for key in dict.fromkeys(courses) if key in visit.programme.courses]


def _asked(visit: Visit) -> dict[str, Any]:
    query = visit.request.query
    courses, times = query.getall("courses", [])[:MOST_CHOICES], query.getall("timeslots", [])
    return {"courses": chosen(courses, visit.programme.courses), "timeslots": ANY if ANY in times else times}


def request_hints(visit: Visit) -> web.Response:
    return render(visit, "hints/gaps.html", gaps=request_gaps(visit, _asked(visit)))


def offer_hints(visit: Visit) -> web.Response:
    return render(visit, "hints/reach.html", **offer_reach(visit, _asked(visit)))


ROUTES = [
    Route("GET", "/request/hints", Audience.ANYONE, request_hints),
    Route("GET", "/offer/hints", Audience.ANYONE, offer_hints),
]

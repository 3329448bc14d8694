"""What the forms say while they are filled in. The same fragments are served alone, for a script to keep them fresh."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from aiohttp import web

from matcher.model import Student
from service.outcomes.offered import Gap, gaps, listed_only, offered
from service.programme.tables import ANY
from service.store import supply
from service.store.tokens import Identity
from service.web import week
from service.web.choices import MOST_CHOICES, chosen
from service.web.pages import render
from service.web.routing import Audience, Route
from service.web.visit import Visit
from service.wording import conditions

_BEST_TIMES = 5


def request_gaps(visit: Visit, values: Mapping[str, Any]) -> list[Gap]:
    courses, times = _known(visit, values["courses"]), values["timeslots"]
    return gaps(courses, None if times == ANY else times, offered(visit.db, courses), visit.programme)


def request_facts(visit: Visit, values: Mapping[str, Any], key: str) -> dict[str, Any]:
    """`key` is the student whose entry it is, or blank for a new one. Only they and coordinators learn their record."""
    is_entitled = key and (visit.coordinator or visit.person == Identity("student", key))
    stored = visit.programme.students.get(key) if is_entitled else None
    student = stored or Student("")
    student = replace(student, university=student.university or values["university"].strip())
    notes = conditions.of_request(student, _known(visit, values["courses"]), visit.programme)
    return {"gaps": request_gaps(visit, values), "student": student, "course_notes": list(notes)}


def offer_reach(visit: Visit, values: Mapping[str, Any]) -> dict[str, Any]:
    courses = _known(visit, values["courses"])
    slots, counts = visit.programme.timeslots, supply.reach(visit.db, courses) if courses else {}
    waiting = [(slots[key], count) for key, count in counts.items() if count and key in slots]
    new = [pair for pair in waiting if values["timeslots"] != ANY and pair[0].id not in values["timeslots"]]
    best = sorted(new, key=lambda pair: (-pair[1], pair[0].days, pair[0].start))[:_BEST_TIMES]
    return {
        "reach": best,
        "is_awaited": bool(waiting),
        "for_own_courses": bool(courses),
        "listed_only": listed_only(visit.db, courses),
    }


def _known(visit: Visit, courses: Sequence[str]) -> list[str]:
    return [key for key in dict.fromkeys(courses) if key in visit.programme.courses]


def _asked(visit: Visit) -> dict[str, Any]:
    """Also takes on the zone in which the form is shown."""
    query = visit.request.query
    visit.zone = week.zone_of(visit, query)
    return {
        "courses": chosen(query.getall("courses", [])[:MOST_CHOICES], visit.programme.courses),
        "timeslots": week.painted(visit, query).timeslots,
        "university": query.get("university", ""),
    }


def request_hints(visit: Visit) -> web.Response:
    key = visit.request.query.get("about") or (visit.person.subject if visit.person else "")
    return render(visit, "hints/request.html", own_zone=True, **request_facts(visit, _asked(visit), key))


def offer_hints(visit: Visit) -> web.Response:
    return render(visit, "hints/reach.html", own_zone=True, **offer_reach(visit, _asked(visit)))


ROUTES = [
    Route("GET", "/request/hints", Audience.ANYONE, request_hints),
    Route("GET", "/offer/hints", Audience.ANYONE, offer_hints),
    Route("GET", "/week/hints", Audience.ANYONE, week.reading),
]

"""What anyone may see: counts and the timetable, never a student."""

from aiohttp import web

from service.store import releases
from service.web.pages import render
from service.web.routing import Audience, Route
from service.web.visit import Visit


def home(visit: Visit) -> web.Response:
    return render(visit, "home.html")


def timetable(visit: Visit) -> web.Response:
    return render(
        visit, "timetable.html", own_zone=True, page=visit.report.timetable(visit.query) if visit.report else None
    )


def health(visit: Visit) -> web.Response:
    release = releases.latest(visit.db)
    return web.json_response({"status": "ok", "release": release.number if release else None})


ROUTES = [
    Route("GET", "/", Audience.ANYONE, home),
    Route("GET", "/timetable", Audience.ANYONE, timetable),
    Route("GET", "/healthz", Audience.ANYONE, health),
]

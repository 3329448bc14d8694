"""What anyone may see: counts and the timetable, never a student."""

from aiohttp import web

from service.running.scheduler import Scheduler
from service.store import releases, runs
from service.web.pages import render
from service.web.routing import Audience, Route
from service.web.visit import Visit

SCHEDULER = web.AppKey("scheduler", Scheduler)


def home(visit: Visit) -> web.Response:
    return render(visit, "home.html")


def timetable(visit: Visit) -> web.Response:
    return render(
        visit, "timetable.html", own_zone=True, page=visit.report.timetable(visit.query) if visit.report else None
    )


def health(visit: Visit) -> web.Response:
    scheduler = visit.request.app.get(SCHEDULER)
    is_stuck, last_run = scheduler is not None and scheduler.is_stuck, next(iter(runs.recent(visit.db, 1)), None)
    state = {"release": releases.last_number(visit.db) or None, "last_run": last_run and last_run.status}
    return web.json_response({"status": "stuck" if is_stuck else "ok", **state}, status=503 if is_stuck else 200)


ROUTES = [
    Route("GET", "/", Audience.ANYONE, home),
    Route("GET", "/timetable", Audience.ANYONE, timetable),
    Route("GET", "/healthz", Audience.ANYONE, health),
]

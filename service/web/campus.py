"""Published campus timetables, one week grid at a time."""

from typing import Any

from aiohttp import web

from service.actions import campus
from service.actions.errors import Missing
from service.store import timetables
from service.store.packed import unpack
from service.store.timetables import Stored
from service.web.pages import render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit, serial


def shown(visit: Visit, stored: Stored) -> dict[str, Any]:
    """The plan, and whose week was asked for."""
    packed = timetables.part(visit.db, stored.id, "plan")
    kind, _colon, who = visit.request.query.get("week", "").partition(":")
    return {"stored": stored, "plan": unpack(packed) if packed else None, "kind": kind, "who": who}


def listing(visit: Visit) -> web.Response:
    return render(visit, "campus/list.html")


def show(visit: Visit) -> web.Response:
    stored = campus.find(visit.db, serial(visit.key))
    if stored.status != "published":
        raise Missing
    return render(visit, "campus/public.html", **shown(visit, stored))


ROUTES = [Route("GET", "/campus", Audience.ANYONE, listing), Route("GET", f"/campus/{KEY}", Audience.ANYONE, show)]

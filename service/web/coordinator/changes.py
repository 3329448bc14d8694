"""The log of changes, and undoing one."""

from aiohttp import web

from service.actions import undoing
from service.store import history
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit, serial
from service.wording.harm import harm_in_words

_CHANGES = "/coordinator/history/changes"


def show(visit: Visit) -> web.Response:
    page = history.steps(visit.db, visit.query)
    return render(visit, "coordinator/changes.html", page=page, harm_in_words=harm_in_words)


def undo(visit: Visit) -> web.Response:
    return redirect(_CHANGES, "partly_undone" if undoing.undo(visit.db, serial(visit.key), visit.stamp) else "undone")


ROUTES = [
    Route("GET", _CHANGES, Audience.COORDINATOR, show),
    Route("POST", f"{_CHANGES}/{KEY}/undo", Audience.COORDINATOR, undo),
]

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
    """With `stay`, it leads back to the page that the form was on."""
    done = "partly_undone" if undoing.undo(visit.db, serial(visit.key), visit.stamp) else "undone"
    page = visit.form.get("page_of_form", "")
    is_own = "stay" in visit.form and page.startswith("/coordinator/") and page.isascii() and page.isprintable()
    return redirect(f"{page}{'&' if '?' in page else '?'}done={done}") if is_own else redirect(_CHANGES, done)


ROUTES = [
    Route("GET", _CHANGES, Audience.COORDINATOR, show),
    Route("POST", f"{_CHANGES}/{KEY}/undo", Audience.COORDINATOR, undo),
]

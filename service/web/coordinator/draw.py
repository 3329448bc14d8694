"""Who gets a seat: the two policies side by side, and the seed."""

from aiohttp import web

from service.actions import draw
from service.store import drafts
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_PAGE = "/coordinator/policy"


def show(visit: Visit) -> web.Response:
    return render(visit, "coordinator/policy.html", tried=drafts.comparison(visit.db), values=visit.form)


def choose(visit: Visit) -> web.Response:
    draw.set_policy(visit.db, visit.form.get("policy", ""), visit.stamp)
    return redirect(_PAGE, "owed")


def compare(visit: Visit) -> web.Response:
    draw.compare(visit.db, visit.stamp)
    return redirect(_PAGE)


def draw_again(visit: Visit) -> web.Response:
    draw.set_seed(visit.db, visit.form.get("seed", ""), visit.stamp)
    return redirect(_PAGE, "owed")


ROUTES = [
    Route("GET", _PAGE, Audience.COORDINATOR, show),
    Route("POST", _PAGE, Audience.COORDINATOR, choose, retry=show),
    Route("POST", f"{_PAGE}/compare", Audience.COORDINATOR, compare),
    Route("POST", f"{_PAGE}/seed", Audience.COORDINATOR, draw_again, retry=show),
]

"""Starting the next term's database, beside this one."""

import re
import shlex
from functools import partial
from pathlib import Path

from aiohttp import web

from matcher.model import Programme
from service.actions import next_term
from service.web.pages import render
from service.web.routing import POOL, Audience, Route, View
from service.web.visit import Visit

_PAGE = "/coordinator/next-term"


def show(visit: Visit, made: Programme | None = None) -> web.Response:
    command = shlex.join(["sekelas", "serve", "--db", str(_target(visit))]) if made else ""
    return render(visit, "coordinator/next_term.html", values=visit.form, made=made, command=command, own_address=_PAGE)


def _target(visit: Visit) -> Path:
    stem = "-".join(re.findall(r"[a-z0-9]+", visit.form.get("name", "").lower()))[:60]
    return visit.request.app[POOL].path.with_name(f"term-{stem or 'next'}.db")


def _make(visit: Visit) -> Programme:
    return next_term.start(visit.db, _target(visit), visit.form.get("name", ""), visit.stamp)


def start(visit: Visit) -> View:
    return partial(show, made=visit.prepared)


ROUTES = [
    Route("GET", _PAGE, Audience.COORDINATOR, show),
    Route("POST", _PAGE, Audience.COORDINATOR, start, retry=show, prepare=_make),
]

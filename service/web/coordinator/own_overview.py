"""The overview of a university's coordinator: its own figures beside the programme's totals."""

from aiohttp import web

from service.store import people, releases
from service.web.pages import render
from service.web.visit import Visit


def show(visit: Visit) -> web.Response:
    shares = {name: figures for name, *figures in releases.figures(visit.db, "universities")}
    return render(
        visit,
        "coordinator/own_overview.html",
        share=shares.get(visit.university),
        students=people.counts(visit.db, "student"),
        lecturers=people.counts(visit.db, "lecturer"),
    )

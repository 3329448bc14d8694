"""Uploading, checking, publishing and downloading campus timetables."""

from aiohttp import web

from service.actions import campus
from service.actions.errors import Missing
from service.campus.busy import clashes
from service.campus.reading import impossibilities, read_campus
from service.programme.cell_readers import MAX_TEXT
from service.programme.problems import Invalid, Problem
from service.store import events, timetables
from service.translations.translate import _
from service.web.campus import shown
from service.web.pages import attachment, redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit, serial

_ALL = "/coordinator/campus"
_MOST_NOTICES = 300


def listing(visit: Visit) -> web.Response:
    clashing = list(clashes(visit.programme, timetables.busy(visit.db, events.latest(visit.db))))
    visit.problems = visit.problems[:_MOST_NOTICES]
    return render(visit, "campus/desk.html", kept=timetables.kept(visit.db), clashing=clashing, values=visit.form)


def _check(visit: Visit) -> list[str]:
    if not visit.files:
        raise Invalid([Problem(_("Choose at least one file."), "files")])
    source = read_campus(visit.files)
    return list(map(str, [*source.notices, *impossibilities(source.programme)]))[:_MOST_NOTICES]


def upload(visit: Visit) -> web.Response:
    name = " ".join(visit.form.get("name", "").split())[:MAX_TEXT] or _("Campus")
    return redirect(f"{_ALL}/{campus.upload(visit.db, name, visit.files, visit.prepared, visit.stamp)}")


def show(visit: Visit) -> web.Response:
    return render(visit, "campus/result.html", **shown(visit, campus.find(visit.db, serial(visit.key))))


def download(visit: Visit) -> web.Response:
    if not (packed := timetables.part(visit.db, campus.find(visit.db, serial(visit.key)).id, "archive")):
        raise Missing
    return attachment("timetable.zip", packed)


def publish(visit: Visit) -> web.Response:
    campus.publish(visit.db, serial(visit.key), visit.stamp)
    return redirect(_ALL)


def remove(visit: Visit) -> web.Response:
    campus.remove(visit.db, serial(visit.key), visit.stamp)
    return redirect(_ALL, "removed")


ROUTES = [
    Route("GET", _ALL, Audience.COORDINATOR, listing),
    Route("POST", _ALL, Audience.COORDINATOR, upload, retry=listing, prepare=_check, upload=True),
    Route("GET", f"{_ALL}/{KEY}", Audience.COORDINATOR, show),
    Route("GET", f"{_ALL}/{KEY}/timetable.zip", Audience.COORDINATOR, download),
    Route("POST", f"{_ALL}/{KEY}/publish", Audience.COORDINATOR, publish),
    Route("POST", f"{_ALL}/{KEY}/remove", Audience.COORDINATOR, remove),
]

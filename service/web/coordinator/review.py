"""Releases over time, and the drafts that wait to be published."""

from aiohttp import web

from service.actions import review
from service.actions.errors import Missing
from service.running.snapshot import reproduction
from service.sheets.writing.books import archive
from service.store import drafts, records, releases
from service.store.paging import Page, Query, page_of
from service.web.pages import attachment, redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit, serial

_DRAFT = f"/coordinator/review/{KEY}"
_RELEASE = f"/coordinator/history/{KEY}"
_PAGE = 20


def published(visit: Visit) -> web.Response:
    total = releases.last_number(visit.db)
    number, last = Query(page=visit.query.page, size=_PAGE).window(total)
    newest = total - (number - 1) * _PAGE
    rows = releases.between(visit.db, newest - _PAGE + 1, newest)[::-1]
    return render(visit, "coordinator/history.html", page=Page(rows, total, number, last))


def export(visit: Visit) -> web.Response:
    release = releases.get(visit.db, serial(visit.key))
    if release is None:
        raise Missing
    return attachment(f"release-{release.number}.zip", archive(reproduction(visit.db, release)))


def set_mode(visit: Visit) -> web.Response:
    review.set_mode(visit.db, visit.form.get("review") == "yes", visit.stamp)
    return redirect("/coordinator", "saved")


def restore(visit: Visit) -> web.Response:
    return redirect(f"/coordinator/review/{review.restore(visit.db, serial(visit.key), visit.stamp)}")


def show(visit: Visit) -> web.Response:
    draft = review.find(visit.db, serial(visit.key))
    return render(
        visit,
        "coordinator/review.html",
        draft=draft,
        newest=drafts.last_reviewed(visit.db, releases.last_number(visit.db)),
        obstacle=review.obstacle(visit.db, draft),
        base=releases.get(visit.db, draft.release),
        known=records.view(visit.db, draft.revision),
        page=page_of(drafts.seat_changes(visit.db, draft.id), visit.query),
    )


def approve(visit: Visit) -> web.Response:
    review.approve(visit.db, serial(visit.key), visit.stamp)
    return redirect("/coordinator")


def discard(visit: Visit) -> web.Response:
    review.discard(visit.db, serial(visit.key), visit.stamp)
    return redirect("/coordinator")


ROUTES = [
    Route("GET", "/coordinator/history", Audience.COORDINATOR, published),
    Route("GET", f"{_RELEASE}/input.zip", Audience.COORDINATOR, export),
    Route("POST", f"{_RELEASE}/restore", Audience.COORDINATOR, restore),
    Route("POST", "/coordinator/review", Audience.COORDINATOR, set_mode),
    Route("GET", _DRAFT, Audience.COORDINATOR, show),
    Route("POST", f"{_DRAFT}/publish", Audience.COORDINATOR, approve),
    Route("POST", f"{_DRAFT}/discard", Audience.COORDINATOR, discard),
]

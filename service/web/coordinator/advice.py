"""The ranked advice, and the drafts that try it out."""

from collections.abc import Callable

from aiohttp import web
from sqlite_utils import Database

from service.actions import advice
from service.actions.errors import Missing
from service.store import drafts, proposals, records, releases
from service.store.events import Stamp
from service.store.paging import page_of
from service.store.reports import QuotaUse
from service.web.choices import chosen
from service.web.me import prospect
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Handler, Route
from service.web.visit import Visit, serial

_DRAFT = f"/coordinator/drafts/{KEY}"


def ranked(visit: Visit) -> web.Response:
    found = [advice.find(visit.db, proposal.draft) for proposal in proposals.recent(visit.db, 8)]
    report = visit.report
    return render(
        visit,
        "coordinator/advice.html",
        advice=advice.current(visit.db, report.release.number) if report else (),
        may_be_asked=advice.may_be_asked(visit.db),
        unused=_unused(visit),
        drafts=[(draft, proposal, records.view(visit.db, draft.revision)) for draft, proposal in found],
    )


def _unused(visit: Visit) -> list[QuotaUse]:
    """Reserved seats that the last release left empty, and that have not been freed since."""
    uses, now = visit.report.quota_use() if visit.report else [], visit.programme
    quotas = ((use, now.quotas.get((use.course, use.group or ""))) for use in uses if use.used < use.reserved)
    return [
        use._replace(reserved=quota.reserved)
        for use, quota in quotas
        if quota and use.used < quota.reserved and now.courses[use.course].active
    ]


def free(visit: Visit) -> web.Response:
    course, group, keep = (visit.form.get(name, "") for name in ("course", "group", "keep"))
    if not (serial(keep) or keep == "0"):
        raise web.HTTPBadRequest
    advice.free_reserved(visit.db, course, group, serial(keep), visit.stamp)
    return redirect("/coordinator/advice", "owed")


def preview(visit: Visit) -> web.Response:
    number, place = (serial(visit.form.get(name, "")) for name in ("release", "place"))
    lecturer = "".join(chosen([visit.form.get("lecturer", "")], visit.choices.lecturers))
    return redirect(f"/coordinator/drafts/{advice.preview(visit.db, number, place, lecturer, visit.stamp)}")


def show(visit: Visit) -> web.Response:
    draft, proposal = advice.find(visit.db, serial(visit.key))
    if proposal.action == "substitute":
        raise Missing
    return render(
        visit,
        "coordinator/draft.html",
        draft=draft,
        proposal=proposal,
        base=releases.get(visit.db, draft.release),
        known=records.view(visit.db, draft.revision),
        page=page_of(drafts.seat_changes(visit.db, draft.id), visit.query),
        prospect=prospect(visit, proposal),
    )


def _deciding(action: Callable[[Database, int, Stamp], None]) -> Handler:
    def decide(visit: Visit) -> web.Response:
        action(visit.db, serial(visit.key), visit.stamp)
        return redirect(f"/coordinator/drafts/{serial(visit.key)}")

    return decide


ROUTES = [
    Route("GET", "/coordinator/advice", Audience.COORDINATOR, ranked),
    Route("POST", "/coordinator/advice", Audience.COORDINATOR, preview, retry=ranked),
    Route("POST", "/coordinator/advice/free", Audience.COORDINATOR, free, retry=ranked),
    Route("GET", _DRAFT, Audience.COORDINATOR, show),
    Route("POST", f"{_DRAFT}/apply", Audience.COORDINATOR, _deciding(advice.apply)),
    Route("POST", f"{_DRAFT}/ask", Audience.COORDINATOR, _deciding(advice.ask)),
    Route("POST", f"{_DRAFT}/discard", Audience.COORDINATOR, _deciding(advice.discard)),
]

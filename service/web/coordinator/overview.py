"""The state of the programme, running the matcher, the phase and the settings."""

from aiohttp import web

from service.actions import attention, matching, term
from service.outcomes import losses
from service.outcomes.stakes import stakes
from service.store import drafts, releases, runs
from service.web.coordinator import live, own_overview
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_TREND = 40


def overview(visit: Visit) -> web.Response:
    if visit.university:
        return own_overview.show(visit)
    db, last = visit.db, releases.last_number(visit.db)
    return render(
        visit,
        "coordinator/overview.html",
        runs=runs.recent(db, 5),
        live=live.state(db),
        backlog=matching.backlog(db),
        drafts=list(filter(None, (drafts.last_reviewed(db, last), drafts.restoring(db)))),
        items=attention.items(db, visit.now),
        lost=losses.count(db),
        advice=releases.advice(db, last),
        figures={name: releases.figures(db, name) for name in ("courses", "week", "universities", "habits")},
        trend=releases.between(db, last - _TREND + 1, last),
    )


def run_now(visit: Visit) -> web.Response:
    matching.request_run(visit.db, visit.stamp)
    return redirect("/coordinator")


def ask_to_move(visit: Visit) -> web.Response:
    """What going to the phase in the query would mean. Its button sends the release that it describes."""
    phase, db = visit.request.query.get("to", ""), visit.db
    if visit.report is None or not term.is_a_step(visit.settings.phase, phase):
        return redirect("/coordinator")
    return render(
        visit,
        "coordinator/phase.html",
        phase=phase,
        stakes=stakes(db, visit.report.release),
        is_behind=bool(matching.backlog(db).change),
        items=[item for item in attention.items(db, visit.now) if item.kind not in ("unreachable", "offers")],
    )


def move_phase(visit: Visit) -> web.Response:
    term.move_to(visit.db, visit.form.get("phase", ""), visit.form.get("release", ""), visit.stamp)
    return redirect("/coordinator")


def show_settings(visit: Visit) -> web.Response:
    values = visit.form if visit.problems else vars(visit.settings)
    return render(visit, "coordinator/settings.html", values=values, zones=term.zones())


def save_settings(visit: Visit) -> web.Response:
    term.configure(visit.db, visit.form, visit.stamp)
    return redirect("/coordinator", "saved")


ROUTES = [
    Route("GET", "/coordinator", Audience.COORDINATOR, overview),
    Route("GET", "/coordinator/", Audience.COORDINATOR, overview),
    Route("POST", "/coordinator/runs", Audience.COORDINATOR, run_now),
    Route("GET", "/coordinator/phase", Audience.COORDINATOR, ask_to_move),
    Route("POST", "/coordinator/phase", Audience.COORDINATOR, move_phase),
    Route("GET", "/coordinator/settings", Audience.COORDINATOR, show_settings),
    Route("POST", "/coordinator/settings", Audience.COORDINATOR, save_settings, retry=show_settings),
]

"""The state of the programme, running the matcher, the phase and the settings."""

from aiohttp import web

from service.actions import matching, stand_ins, term
from service.store import drafts, mail_pause, outbox, records, releases, runs
from service.web.coordinator import live, rules
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_TREND = 40


def overview(visit: Visit) -> web.Response:
    db, last = visit.db, releases.last_number(visit.db)
    return render(
        visit,
        "coordinator/overview.html",
        runs=runs.recent(db, 5),
        live=live.state(db),
        backlog=matching.backlog(db),
        drafts=list(filter(None, (drafts.last_reviewed(db, last), drafts.restoring(db)))),
        waiting=len(records.Rows(db, records.WAITING)),
        untaught=len(stand_ins.untaught(db)),
        to_be_announced=records.to_be_announced(db),
        advice=releases.advice(db, last),
        obstacles=rules.warnings(visit),
        undelivered=outbox.counts(db)[1],
        pause=mail_pause.get(db),
        figures={name: releases.figures(db, name) for name in ("courses", "week", "universities")},
        trend=releases.between(db, last - _TREND + 1, last),
    )


def run_now(visit: Visit) -> web.Response:
    matching.request_run(visit.db, visit.stamp)
    return redirect("/coordinator")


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
    Route("POST", "/coordinator/phase", Audience.COORDINATOR, move_phase),
    Route("GET", "/coordinator/settings", Audience.COORDINATOR, show_settings),
    Route("POST", "/coordinator/settings", Audience.COORDINATOR, save_settings, retry=show_settings),
]

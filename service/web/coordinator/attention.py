"""The pages behind “Needs attention”: losses and alerts, small classes, the unreachable, and likely duplicates."""

from aiohttp import web

from service.actions import access, attention
from service.outcomes import losses
from service.programme.tables import named
from service.store import duplicates, history, records
from service.store.attention import unreachable
from service.store.paging import Query, page_of
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit, serial
from service.wording.harm import harm_in_words

_MOST_CHANGES, _GROUPS_AT_ONCE, _MOST_ALIKE = 20, 20, 8


def lost(visit: Visit) -> web.Response:
    db, alerts, seats = visit.db, attention.alerts(visit.db), losses.undismissed(visit.db)
    shown = sorted({*alerts[:_MOST_CHANGES], *losses.decisions(db, seats)[:_MOST_CHANGES]}, reverse=True)
    steps = [(key, history.step(db, change.first)) for key in shown if (change := attention.standing_change(db, key))]
    page = page_of(seats, visit.query)
    known = {seat.release: losses.known_before(db, seat.release) for seat in page.rows}
    return render(
        visit,
        "coordinator/losses.html",
        page=page,
        known=known,
        steps=steps,
        alerts=alerts,
        harm_in_words=harm_in_words,
    )


def dismiss(visit: Visit) -> web.Response:
    alerts, release = map(serial, visit.form.getall("alert", [])), serial(visit.form.get("release", ""))
    attention.dismiss(visit.db, alerts, release, visit.stamp)
    return redirect("/coordinator/losses" if visit.form.get("alert") else "/coordinator")


def small_classes(visit: Visit) -> web.Response:
    page = page_of(visit.report.small_classes() if visit.report else [], visit.query)
    return render(visit, "coordinator/small_classes.html", page=page)


def out_of_reach(visit: Visit) -> web.Response:
    page = page_of(unreachable(visit.db), visit.query)
    people = [(person.role, access.entry_of(visit.db, person)[1]) for person in page.rows]
    return render(visit, "coordinator/unreachable.html", page=page, people=people)


def alike(visit: Visit) -> web.Response:
    page = page_of(duplicates.alike(visit.db), Query(page=visit.query.page, size=_GROUPS_AT_ONCE))
    groups = [
        (group, [(kind, records.get(visit.db, named(kind), key)) for kind, key in group.entries[:_MOST_ALIKE]])
        for group in page.rows
    ]
    return render(visit, "coordinator/duplicates.html", page=page, groups=groups)


def tell_apart(visit: Visit) -> web.Response:
    attention.tell_apart(visit.db, visit.form.getall("group", []), visit.stamp)
    return redirect(f"/coordinator/duplicates?page={serial(visit.form.get('page', '')) or 1}")


ROUTES = [
    Route("GET", "/coordinator/losses", Audience.COORDINATOR, lost),
    Route("POST", "/coordinator/losses/dismiss", Audience.COORDINATOR, dismiss),
    Route("GET", "/coordinator/small-classes", Audience.COORDINATOR, small_classes),
    Route("GET", "/coordinator/unreachable", Audience.COORDINATOR, out_of_reach),
    Route("GET", "/coordinator/duplicates", Audience.COORDINATOR, alike),
    Route("POST", "/coordinator/duplicates", Audience.COORDINATOR, tell_apart),
]

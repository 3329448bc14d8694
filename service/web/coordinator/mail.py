"""The outbox."""

from aiohttp import web

from service.actions import notify, writing
from service.mail.results import DAY
from service.store import contacts, mail_pause, outbox, recipients
from service.store.paging import Query
from service.store.tokens import Identity
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit, serial


def show(visit: Visit) -> web.Response:
    db, rules, first = visit.db, visit.settings, None
    if rules.mail and rules.phase == "open" and not rules.mails_provisional:
        number = visit.report.release.number if visit.report else 0
        people = list(map(Identity._make, recipients.in_release(db, number, with_idle=False)))
        first = writing.readers(db, "message", people)
    return render(
        visit,
        "coordinator/mail.html",
        page=outbox.failing(db, visit.query),
        unreached=outbox.unreached(db, Query(page=serial(visit.request.query.get("unreached", "")))),
        told=contacts.told_since(db, visit.now - DAY),
        waiting=outbox.counts(db)[0],
        delayed=outbox.delayed_count(db, visit.now),
        pause=mail_pause.get(db),
        first=first,
    )


def retry(visit: Visit) -> web.Response:
    notify.retry(visit.db, visit.stamp)
    return redirect("/coordinator/mail")


def provisional(visit: Visit) -> web.Response:
    is_on = not visit.form.get("stop")
    notify.start_provisional(visit.db, visit.stamp, is_on)
    return redirect("/coordinator/mail", "started" if is_on else "saved")


ROUTES = [
    Route("GET", "/coordinator/mail", Audience.COORDINATOR, show),
    Route("POST", "/coordinator/mail", Audience.COORDINATOR, retry),
    Route("POST", "/coordinator/mail/provisional", Audience.COORDINATOR, provisional),
]

"""A student's own week, a lecturer's own rosters, and what each can do from there."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from aiohttp import web

from matcher.model import Student
from service.actions import access, advice, entries, next_term, own_classes
from service.actions.errors import Refused
from service.actions.listing import Listing
from service.outcomes.members import addresses, members
from service.outcomes.remedies import remedies
from service.outcomes.standing import admitted_standings, classes_of
from service.programme.tables import Person, to_json
from service.sheets import csv_text
from service.sheets.writing.books import workbook
from service.sheets.writing.rosters import roster_sheet
from service.store import links, proposals, records, releases, tokens
from service.store.proposals import Proposal
from service.store.reports import ClassDetails
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import unsent
from service.web.hints import request_gaps
from service.web.pages import attachment, redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit, serial


class Prospect(NamedTuple):
    """What following a proposal would change now, or why it cannot be followed."""

    listing: Listing | None
    obstacle: str = ""


def prospect(visit: Visit, proposal: Proposal) -> Prospect:
    try:
        return Prospect(advice.as_things_stand(visit.db, proposal))
    except Refused as error:
        return Prospect(None, str(error))


def situation(visit: Visit, person: Identity) -> dict[str, Any]:
    """A person's entry and what came of it. A lecturer who is not approved is shown no class."""
    (kind, record), report = access.entry_of(visit.db, person), visit.report
    facts = {"record": record, "role": person.role, "waiting": kind == records.WAITING}
    if isinstance(record, Student):
        found = admitted_standings(visit.db, record, visit.programme, report)
        return facts | {"standings": found} | _with_links(visit, classes_of(found))
    states = {
        "withdrawn": not record.courses,
        "waiting": kind == records.WAITING,
        "inactive": not record.active,
        "pending": report is None or report.programme.lecturers.get(record.id) != record,
        "matched": True,
    }
    classes = report.taught_by(record.id) if report and kind != records.WAITING else []
    return facts | {"state": next(state for state, holds in states.items() if holds)} | _with_links(visit, classes)


def _with_links(visit: Visit, classes: list[ClassDetails]) -> dict[str, Any]:
    return {"classes": classes, "links": {class_.id: links.of_class(visit.db, class_.id) for class_ in classes}}


def me(visit: Visit) -> web.Response:
    assert visit.person
    facts, programme = situation(visit, visit.person), visit.programme
    record, has_feed = facts["record"], tokens.holder(visit.db, visit.feed_token, "feed", visit.now)
    facts |= {"own_zone": True, "feed": f"{visit.origin}/calendar/{visit.feed_token}.ics" if has_feed else ""}
    facts |= {"is_unsent": unsent.has_changes(visit, visit.person), "is_as_matched": _is_as_matched(visit, record)}
    if visit.person.role == "student":
        is_pending = any(one.state == "pending" for one in facts["standings"])
        gaps = request_gaps(visit, to_json(record)) if is_pending else []
        found = remedies(record, facts["standings"], programme, visit.report) if visit.report else None
        mark = live_mark(visit) if is_pending else ""
        return render(visit, "student.html", gaps=gaps, remedies=found, mark=mark, **facts)
    asks = [
        (ask, prospect(visit, ask))
        for ask in proposals.asked_of(visit.db, record.id)
        if ask.class_.course in programme.courses and programme.has_times(ask.class_.timeslot)
    ]
    report, is_pending = visit.report, facts["state"] in ("waiting", "pending")
    rosters = {class_.id: members(visit.db, report, class_.id) for class_ in facts["classes"]} if report else {}
    facts |= {"rosters": rosters, "addresses": {key: addresses(found) for key, found in rosters.items()}}
    facts["last_offer"] = None if record.courses else next_term.last_offer(visit.db, record.id)
    return render(visit, "lecturer.html", asks=asks, mark=live_mark(visit) if is_pending else "", **facts)


def _is_as_matched(visit: Visit, record: Person) -> bool:
    """Timeslots that followed their hours are no change of theirs."""
    if not visit.report:
        return False
    then = visit.report.programme
    matched = (then.students if isinstance(record, Student) else then.lecturers).get(record.id)
    return matched is not None and record == (
        replace(matched, timeslots=record.timeslots or ()) if record.hours else matched
    )


def live(visit: Visit) -> web.Response:
    return web.Response(text=live_mark(visit))


def live_mark(visit: Visit) -> str:
    """It changes with whatever can end a wait: a release, or an offer's approval."""
    assert visit.person
    return f"{releases.last_number(visit.db)} {access.kind_of(visit.db, visit.person)}"


def roster(visit: Visit) -> web.Response:
    """The CSV starts with a byte order mark, without which Excel misreads names."""
    assert visit.person
    own_classes.require_own(visit.db, visit.person, visit.key)
    assert visit.report
    sheet, ending = roster_sheet(members(visit.db, visit.report, visit.key)), visit.request.match_info["ending"]
    body = workbook({_("Rosters"): sheet}) if ending == "xlsx" else csv_text(*sheet).encode("utf-8-sig")
    return attachment(f"roster-{re.sub(r'[^A-Za-z0-9]+', '-', visit.key)[:80]}.{ending}", body)


def set_link(visit: Visit) -> web.Response:
    own_classes.set_link(visit.db, sender(visit), visit.key, visit.form.get("link", ""), visit.now)
    return redirect("/me", "saved")


def widen(visit: Visit) -> web.Response:
    entries.widen(visit.db, sender(visit), visit.form.get("course", ""), visit.form.get("timeslot", ""), visit.now)
    return redirect("/me", "widened")


def answer(visit: Visit) -> web.Response:
    given = visit.form.get("answer", "")
    if given not in ("accepted", "declined"):
        raise web.HTTPBadRequest
    advice.answer(visit.db, serial(visit.key), sender(visit), given == "accepted", visit.now)
    return redirect("/me", given)


def repeat_offer(visit: Visit) -> web.Response:
    next_term.repeat_offer(visit.db, sender(visit), visit.now)
    return redirect("/me", "saved")


def ask_to_withdraw(visit: Visit) -> web.Response:
    return render(visit, "withdraw.html")


def withdraw(visit: Visit) -> web.Response:
    entries.withdraw(visit.db, sender(visit), visit.now)
    return redirect("/me", "withdrawn")


def sender(visit: Visit) -> Identity:
    """On a shared device, a page left open must not act for whoever signed in next."""
    assert visit.person
    if visit.form.get("person") != str(visit.person):
        raise Refused(_("You are no longer signed in to this entry. Open your private link and try again."))
    return visit.person


ROUTES = [
    Route("GET", "/me", Audience.PERSON, me),
    Route("GET", "/me/live", Audience.PERSON, live),
    Route("GET", f"/me/classes/{KEY}/roster.{{ending:csv|xlsx}}", Audience.PERSON, roster),
    Route("POST", f"/me/classes/{KEY}/link", Audience.PERSON, set_link, retry=me),
    Route("POST", "/me/repeat", Audience.PERSON, repeat_offer),
    Route("POST", "/me/widen", Audience.PERSON, widen),
    Route("POST", f"/me/asks/{KEY}", Audience.PERSON, answer),
    Route("GET", "/me/withdraw", Audience.PERSON, ask_to_withdraw),
    Route("POST", "/me/withdraw", Audience.PERSON, withdraw),
]

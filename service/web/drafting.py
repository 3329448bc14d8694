"""What chat and form share: whose draft it is, what is known to it, and the one way of sending it."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from aiohttp import web

from matcher.model import Student
from service.actions import access, addresses, conversations, entries, sign_on, term
from service.chat.draft import Facts, Outcome
from service.outcomes.offered import offered
from service.outcomes.remedies import remedies
from service.programme.tables import Person
from service.store import contacts, records
from service.store.tokens import Identity, Role
from service.web import cookies, unsent
from service.web.me import situation
from service.web.visit import Visit
from service.wording import draw, spelling


def own_record(visit: Visit, person: Identity) -> Person:
    return access.entry_of(visit.db, person)[1]


def facts(visit: Visit, person: Identity | None) -> Facts:
    report, settings = visit.report, visit.settings
    record = own_record(visit, person) if person else None
    return Facts(
        records.view(visit.db),
        spelling.abbreviation(settings.zone, visit.now),
        spelling.deadline(settings, visit.now),
        settings.takes_entries(visit.now),
        unsent.saved(visit, person) if person else None,
        partial(offered, visit.db),
        report.teaching if report else lambda _courses: (),
        partial(_outcome, visit),
        record if isinstance(record, Student) else Student(""),
        draw.how_seats_are_given(settings, report, visit.now),
        partial(draw.line, settings=settings, report=report),
    )


def register(visit: Visit, role: Role, cells: Mapping[str, Any], ticket: str, response: web.Response) -> Identity:
    """A first entry. The response signs its owner in, and lets them see their private link for a while."""
    link = visit.derive("link", ticket)
    with sign_on.registering(visit.db, visit.arrival, role, cells, link, visit.now):
        browser = None if visit.arrival else visit.secret
        person, session = entries.register(visit.db, role, cells, link, visit.now, browser)
    visit.set_cookie(response, cookies.PERSON, session)
    visit.set_cookie(response, cookies.RECEIPT, link)
    conversations.forget(visit.db, unsent.browser(visit, None), visit.now)
    keep_zone(visit, person)
    return person


def keep_zone(visit: Visit, person: Identity) -> None:
    """A zone that was chosen before signing in is the one in which they gave their times."""
    zone = visit.request.cookies.get(cookies.ZONE)
    if zone and zone in term.zones() and not contacts.of(visit.db, person).zone:
        addresses.prefer(visit.db, person, zone=zone)


def _outcome(visit: Visit) -> Outcome:
    assert visit.person
    found, is_open = situation(visit, visit.person), visit.settings.phase == "open"
    if visit.person.role == "lecturer":
        return Outcome(classes=found["classes"], state=found["state"], provisional=is_open)
    helps = remedies(found["record"], found["standings"], visit.programme, visit.report) if visit.report else None
    return Outcome(found["standings"], helps, provisional=is_open)

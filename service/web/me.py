"""A student's own week, a lecturer's own rosters, and withdrawing."""

from typing import Any

from aiohttp import web

from service.actions import access, entries
from service.actions.errors import Missing, Refused
from service.language.translate import _
from service.standing import standings
from service.store import records
from service.store.tokens import Identity
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit


def situation(visit: Visit, person: Identity) -> dict[str, Any]:
    """A person's entry and what came of it. A lecturer who is not approved is shown no class."""
    kind = access.kind_of(visit.db, person)
    if kind is None:
        raise Missing
    record, report = records.get(visit.db, kind, person.subject), visit.report
    facts = {"record": record, "role": person.role, "waiting": kind == records.WAITING}
    if kind == "students":
        found = standings(record, visit.programme, report)
        return facts | {"standings": found, "classes": [one.class_ for one in found if one.class_]}
    if report is None or kind == records.WAITING:
        return facts | {"classes": [], "pending": True}
    return facts | {
        "classes": report.taught_by(record.id),
        "pending": report.programme.lecturers.get(record.id) != record,
    }


def me(visit: Visit) -> web.Response:
    assert visit.person
    return render(visit, f"{visit.person.role}.html", **situation(visit, visit.person))


def ask_to_withdraw(visit: Visit) -> web.Response:
    return render(visit, "withdraw.html")


def withdraw(visit: Visit) -> web.Response:
    assert visit.person
    if visit.form.get("person") != str(visit.person):
        raise Refused(_("You are no longer signed in to this entry. Open your private link and try again."))
    entries.withdraw(visit.db, visit.person, visit.now)
    return redirect("/me", "withdrawn")


ROUTES = [
    Route("GET", "/me", Audience.PERSON, me),
    Route("GET", "/me/withdraw", Audience.PERSON, ask_to_withdraw),
    Route("POST", "/me/withdraw", Audience.PERSON, withdraw),
]

"""Picking a person by name, where a form needs their id."""

from aiohttp import web

from service.actions import access
from service.programme.problems import Invalid, Problem
from service.programme.tables import Person
from service.store import people
from service.store.tokens import Role
from service.translations.translate import _
from service.web.routing import Audience, Route
from service.web.visit import Visit
from service.wording.spelling import label

MOST_MATCHES = 12


def picked(visit: Visit, role: Role, field: str, past: bool = False) -> str:
    """The id that was typed, suggested or chosen from the matches. A mere name is never acted on: it may be shared.

    With `past`, those who were removed count too. Text that matches nobody is returned, for the action to report.
    """
    text = visit.form.get("match") or visit.form.get(field, "").strip()
    labelled = (text[n + 2 : -1] for n in range(min(len(text), 400)) if text.startswith(" (", n) and text.endswith(")"))
    if key := next((key for key in (text, *labelled) if people.has(visit.db, role, key, past)), ""):
        return key
    if matches(visit, role, field, past):
        raise Invalid([Problem(_("Choose whom you mean."), field, text)])
    return text


def matches(visit: Visit, role: Role, field: str, past: bool = False) -> list[Person]:
    """For a form that is shown again: one more than are listed, if there are more."""
    return people.matching(visit.db, role, visit.form.get(field, "")[:200], MOST_MATCHES + 1, past)


def suggest(visit: Visit) -> web.Response:
    role, past = access.ROLES[visit.request.match_info["table"]], "past" in visit.request.query
    found = people.matching(visit.db, role, visit.query.text, MOST_MATCHES, past)
    return web.json_response(
        [{"label": label(p), "hint": " · ".join(filter(None, (p.university, p.email)))} for p in found]
    )


ROUTES = [Route("GET", "/coordinator/suggest/{table:students|lecturers}", Audience.COORDINATOR, suggest)]

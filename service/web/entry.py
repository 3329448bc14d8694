"""The student's request form and the lecturer's offer form, new or filled in."""

from dataclasses import dataclass
from typing import Any

from aiohttp import web

from service.actions import access, entries
from service.actions.errors import Refused
from service.language.translate import _
from service.store import records, tokens
from service.store.tokens import Identity, Role
from service.tables import ANY, to_json
from service.web import cookies, hints
from service.web.choices import MOST_CHOICES, chosen, with_suggestion
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit


@dataclass(frozen=True)
class EntryForm:
    """A new entry's form carries a ticket, from which its private link is derived. One without is an edit.

    Sent with `check`, a form is only shown again, with fresh hints.
    """

    role: Role
    template: str
    limit: str
    ranked: tuple[str, ...]

    def show(self, visit: Visit) -> web.Response:
        person = None if "ticket" in visit.form else self._owner(visit)
        if visit.form:
            values = self._cells(visit)
            visit.problems = [
                with_suggestion(p, getattr(visit.programme, p.column)) if p.column in self.ranked else p
                for p in visit.problems
            ]
        elif person:
            values = to_json(own_record(visit, person))
        else:
            values = {"courses": [], "timeslots": [], "lecturers": [], "max_classes": 1}
        ticket = "" if person else visit.form.get("ticket") or access.new_token()
        if self.role == "student":
            return render(visit, self.template, values=values, ticket=ticket, gaps=hints.request_gaps(visit, values))
        return render(visit, self.template, values=values, ticket=ticket, **hints.offer_reach(visit, values))

    def submit(self, visit: Visit) -> web.Response:
        if "check" in visit.form:
            return self.show(visit)
        cells = self._cells(visit)
        if "ticket" in visit.form:
            link = visit.derive("link", visit.form["ticket"])
            response = redirect("/receipt")
            visit.set_cookie(response, cookies.PERSON, entries.register(visit.db, self.role, cells, link, visit.now))
            visit.set_cookie(response, cookies.RECEIPT, link)
            return response
        person = self._owner(visit)
        if person is None or person.subject != cells["id"]:
            raise Refused(_("You are no longer signed in to this entry. Open your private link and try again."))
        entries.revise(visit.db, person, cells, visit.now)
        return redirect("/me", "saved")

    def _owner(self, visit: Visit) -> Identity | None:
        return visit.person if visit.person and visit.person.role == self.role else None

    def _cells(self, visit: Visit) -> dict[str, Any]:
        form = visit.form
        cells: dict[str, Any] = {name: form.get(name, "") for name in ("id", "name", "email", "university", self.limit)}
        for name in self.ranked:
            texts = form.getall(name, [])
            if len(texts) > MOST_CHOICES:
                raise web.HTTPBadRequest
            cells[name] = chosen(texts, getattr(visit.programme, name))
        times = form.getall("timeslots", [])
        # Ranking a time also offers it, unless it was ticked when the form was shown and has been cleared since.
        cleared = set(form.getall("was_ticked", [])).difference(times)
        favourites = [key for key in form.getall("favourites", []) if key and key not in cleared]
        ranked = list(dict.fromkeys(favourites + times))
        return cells | {"timeslots": ANY if ANY in times else ranked, "favourites": favourites}


def own_record(visit: Visit, person: Identity) -> Any:
    return records.get(visit.db, access.kind_of(visit.db, person) or "", person.subject)


def receipt(visit: Visit) -> web.Response:
    """The link is stored only as a hash, so it can be shown only while the browser still holds it."""
    link = visit.request.cookies.get(cookies.RECEIPT, "")
    person = tokens.holder(visit.db, link, "link", visit.now)
    if person is None or person != visit.person:
        return redirect("/me")
    record = own_record(visit, person)
    gaps = hints.request_gaps(visit, to_json(record)) if person.role == "student" else []
    return render(visit, "receipt.html", link=visit.link(link), record=record, role=person.role, gaps=gaps)


_REQUEST = EntryForm("student", "request.html", "max_courses", ("courses", "lecturers"))
_OFFER = EntryForm("lecturer", "offer.html", "max_classes", ("courses",))

ROUTES = [
    Route("GET", "/request", Audience.ANYONE, _REQUEST.show),
    Route("POST", "/request", Audience.ANYONE, _REQUEST.submit, retry=_REQUEST.show),
    Route("GET", "/offer", Audience.ANYONE, _OFFER.show),
    Route("POST", "/offer", Audience.ANYONE, _OFFER.submit, retry=_OFFER.show),
    Route("GET", "/receipt", Audience.PERSON, receipt),
]

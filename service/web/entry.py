"""The student's request form and the lecturer's offer form, new or filled in."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from aiohttp import web

from service.actions import access, conversations, entries
from service.actions.consequences import Answer, weighed
from service.actions.errors import Refused
from service.chat.draft import Answers
from service.programme.problems import Invalid
from service.programme.tables import ANY, to_json
from service.store.events import Stamp
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import drafting, hints, preferences, unsent, week
from service.web.choices import MOST_CHOICES, chosen, with_suggestion
from service.web.me import sender
from service.web.pages import redirect, render
from service.web.routing import Audience, Route, View
from service.web.visit import Visit

_ASIDES = ("check", "chat", "draft", "go", "language")


@dataclass(frozen=True)
class EntryForm:
    """A new entry's form carries a ticket, from which its private link is derived. One without is an edit.

    Sent with `check`, a form is only shown again, with fresh hints. With any of `_ASIDES` it is kept as the draft.
    """

    role: Literal["student", "lecturer"]
    template: str
    limit: str
    ranked: tuple[str, ...]

    def show(self, visit: Visit) -> web.Response:
        person = None if "ticket" in visit.form else self._owner(visit)
        values = self.sent(visit) if visit.form else self._drafted(visit, person)
        course = visit.programme.courses.get(visit.request.query.get("course", ""))
        if course and course.active and course.id not in values["courses"]:
            values = values | {"courses": [*values["courses"], course.id], "added": course}
        return self.page(visit, values, "" if person else visit.form.get("ticket") or access.new_token())

    def sent(self, visit: Visit) -> dict[str, Any]:
        """What was typed. Its problems get likely fixes in the form's own words."""
        visit.problems = visit.problems or week.painted(visit, visit.form).problems
        visit.problems = [
            with_suggestion(p, getattr(visit.choices, p.column)) if p.column in self.ranked else p
            for p in visit.problems
        ]
        return self._values(visit)

    def page(self, visit: Visit, values: dict[str, Any], ticket: str, behalf: bool = False) -> web.Response:
        values = values | visit.fixed(self.role)
        is_student, key = self.role == "student", "" if ticket else values["id"]
        hint = hints.request_facts(visit, values, key) if is_student else hints.offer_reach(visit, values)
        known = visit.programme.courses
        hint["courses"] = {key: course for key, course in known.items() if course.active or key in values["courses"]}
        hint["left"] = (
            week.painted(visit, visit.form) if visit.form else week.left_unread(visit, values.get("unread", {}))
        )
        hint["is_unsent"] = not (ticket or behalf or visit.problems) and unsent.has_changes(
            visit, Identity(self.role, key)
        )
        hint |= {"values": values, "ticket": ticket, "behalf": behalf, "role": self.role}
        return render(visit, self.template, own_zone=not behalf, **hint)

    def submit(self, visit: Visit) -> web.Response | View:
        """What is not sent, or not accepted, is kept as the draft."""
        if any(name in visit.form for name in _ASIDES):
            self._keep_draft(visit)
            return self.show if "check" in visit.form else _aside(visit)
        try:
            return self._send(visit, self.cells(visit))
        except Invalid:
            self._keep_draft(visit)
            raise

    def _send(self, visit: Visit, cells: dict[str, Any]) -> web.Response:
        if "ticket" in visit.form:
            drafting.register(visit, self.role, cells, visit.form["ticket"], response := redirect("/receipt"))
            return response
        person = self._owner(visit)
        if person is None or person.subject != cells["id"]:
            raise Refused(_("You are no longer signed in to this entry. Open your private link and try again."))
        with weighed(visit.db, Stamp(str(person), visit.now), Answer(agreed=visit.form.get("agreed", ""))):
            entries.revise(visit.db, person, cells, visit.now)
        drafting.keep_zone(visit, person)
        conversations.forget(visit.db, unsent.browser(visit, person), visit.now)
        return redirect("/me", "saved")

    def _drafted(self, visit: Visit, person: Identity | None) -> dict[str, Any]:
        key, facts = unsent.browser(visit, person), drafting.facts(visit, person)
        kept = conversations.unsent(visit.db, key, facts, visit.now)
        if kept and (answers := kept.draft.answers).role == self.role:
            return answers.cells | {"unread": kept.unread} | ({} if person or answers.limit else {"max_classes": 1})
        return to_json(drafting.own_record(visit, person)) if person else Answers(self.role).cells | {"max_classes": 1}

    def _keep_draft(self, visit: Visit) -> None:
        """Only for the entry that the chat would talk about: a new one, or that of whoever is signed in."""
        person, answers = visit.person, Answers.of(self.role, self._values(visit))
        if person in (None, Identity(self.role, answers.id)) and ("ticket" in visit.form) == (person is None):
            conversation = conversations.begin(answers, drafting.facts(visit, person))
            conversation = replace(conversation, unread=dict(week.painted(visit, visit.form).unread))
            conversations.keep(visit.db, unsent.browser(visit, person), conversation, visit.now)

    def _owner(self, visit: Visit) -> Identity | None:
        return visit.person if visit.person and visit.person.role == self.role else None

    def cells(self, visit: Visit) -> dict[str, Any]:
        """For an action. Raises Invalid while the times cannot be read without doubt."""
        if problems := week.painted(visit, visit.form).problems:
            raise Invalid(list(problems))
        return self._values(visit)

    def _values(self, visit: Visit) -> dict[str, Any]:
        form = visit.form
        cells: dict[str, Any] = {name: form.get(name, "") for name in ("id", "name", "email", "university", self.limit)}
        cells["university"] = cells["university"] or form.get("other_university", "")
        for name in self.ranked:
            texts = form.getall(name, [])
            if len(texts) > MOST_CHOICES:
                raise web.HTTPBadRequest
            cells[name] = chosen(texts, getattr(visit.choices, name))
        times, favourites = week.painted(visit, form), list(filter(None, form.getall("favourites", [])))
        if times.timeslots == ANY:
            return cells | times.cells
        if "hours_0" in form and "timeslots" not in form:
            favourites = [key for key in favourites if key in times.timeslots]
            cells["hours"] = times.hours
        else:  # Among ids, to rank a time is to offer it, unless it was ticked and has been cleared since.
            cleared = set(form.getall("was_ticked", [])).difference(times.timeslots)
            favourites = [key for key in favourites if key not in cleared]
            cells |= {"hours": times.hours} if times.hours else {}
        return cells | {"timeslots": list(dict.fromkeys((*favourites, *times.timeslots))), "favourites": favourites}


def _aside(visit: Visit) -> web.Response:
    if "language" in visit.form:
        return preferences.switch_language(visit)
    if "draft" in visit.form:
        return web.Response(status=204)
    path = visit.request.path
    places = {"courses": "/courses?for=offer" if path == "/offer" else "/courses", "zone": f"/zone?back={path}"}
    return redirect(places.get(visit.form.get("go", ""), "/chat"))


def discard(visit: Visit) -> web.Response:
    conversations.forget(visit.db, unsent.browser(visit, sender(visit)), visit.now)
    return preferences.back(visit)


def receipt(visit: Visit) -> web.Response:
    if not (visit.person and visit.fresh_link):
        return redirect("/me")
    record, role = drafting.own_record(visit, visit.person), visit.person.role
    hint = hints.request_facts(visit, to_json(record), record.id) if role == "student" else {"gaps": []}
    return render(visit, "receipt.html", own_zone=True, link=visit.fresh_link, record=record, role=role, **hint)


_REQUEST = EntryForm("student", "request.html", "max_courses", ("courses", "lecturers"))
_OFFER = EntryForm("lecturer", "offer.html", "max_classes", ("courses",))
FORMS = {"students": _REQUEST, "lecturers": _OFFER}

ROUTES = [
    Route("GET", "/request", Audience.ANYONE, _REQUEST.show),
    Route("POST", "/request", Audience.ANYONE, _REQUEST.submit, retry=_REQUEST.show),
    Route("GET", "/offer", Audience.ANYONE, _OFFER.show),
    Route("POST", "/offer", Audience.ANYONE, _OFFER.submit, retry=_OFFER.show),
    Route("POST", "/me/discard", Audience.PERSON, discard),
    Route("GET", "/receipt", Audience.PERSON, receipt),
]

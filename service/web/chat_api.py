"""The chat for a campus's own gateway: one conversation for each key."""

from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from typing import Any

from aiohttp import web

from service.actions import conversations
from service.actions.conversations import Conversation
from service.chat.draft import Answers, Facts, Message, Reply
from service.chat.step import is_card_tap, missing_course
from service.programme.problems import Invalid, Problem
from service.store import remits, universities
from service.store.tokens import Identity
from service.translations.translate import LANGUAGES, _, language, speaking
from service.web import chatting
from service.web.api import json_body, misfits
from service.web.openapi import MAX_KEY, SAYINGS
from service.web.routing import KEY, Audience, Route
from service.web.visit import Visit

_ASKING = {"change": "confirm", "withdraw": "choice", "idle": ""}


def say(visit: Visit) -> web.Response:
    body = json_body(visit)
    code = body.get("language")
    with speaking(code if isinstance(code, str) else language.get()):
        return web.json_response(_turn(visit, body))


def _turn(visit: Visit, body: dict[str, Any]) -> dict[str, Any]:
    # The key alone says who is speaking, whatever cookies the gateway sends.
    visit.person = person = conversations.owner(visit.db, _key(visit), visit.now)
    visit.zone = (person and universities.zone_of(visit.db, person)) or visit.settings.zone
    facts, links = replace(chatting.facts(visit, person), has_week=False), list[str]()
    conversation = conversations.resume(visit.db, _place(visit, person), facts, visit.now)
    if problems := [*misfits(body, (*SAYINGS, "language")), *_problems(visit.key, body, conversation, facts)]:
        raise Invalid(problems)

    def register(answers: Answers) -> Identity:
        owner, link = conversations.register(visit.db, _key(visit), answers, visit.now)
        conversations.forget(visit.db, _place(visit, None), visit.now)
        links.append(
            _("Your private link, which opens your entry on any device: %(link)s") % {"link": visit.link(link)}
        )
        return owner

    ticks = tuple(body["timeslots"]) if "timeslots" in body else None
    message = Message(body.get("text", "").encode(errors="replace").decode(), body.get("tap", ""), ticks)
    conversation, draft, reply, person = chatting.turn(visit, conversation, message, facts, register)
    conversation = replace(conversation.after("", draft, reply), bubbles=[])
    conversations.keep(visit.db, _place(visit, person), conversation, visit.now)
    return _shown(visit, conversation, replace(reply, lines=reply.lines + links))


def _key(visit: Visit) -> str:
    """Each university's gateway has keys of its own, which outlast a change of its name."""
    assert visit.client
    university = universities.get(visit.db, name := remits.of(visit.db, visit.client))
    return f"{university.code if university else name}\0{visit.key}"


def _place(visit: Visit, person: Identity | None) -> str:
    """A key may be a phone number, so it is not stored as it is."""
    return "key " + sha256(f"{person}\0{_key(visit)}".encode(errors="replace")).hexdigest()


def _problems(key: str, body: dict[str, Any], conversation: Conversation, facts: Facts) -> Iterator[Problem]:
    if len(key) > MAX_KEY:
        yield Problem(_("This is too long."), "key", fix=_("Use at most %(most)d characters.") % {"most": MAX_KEY})
    if sum(name in body for name in SAYINGS) != 1:
        yield Problem(_("Send exactly one of %(fields)s.") % {"fields": ", ".join(SAYINGS)}, "text")
    if body.get("language", "en") not in list(LANGUAGES):
        yield Problem(_("Send exactly one of %(fields)s.") % {"fields": ", ".join(LANGUAGES)}, "language")
    if not isinstance(body.get("text", ""), str):
        yield Problem(_("This must be text."), "text")
    tap, offered = body.get("tap"), [value for _label, value in conversation.choices]
    if isinstance(tap, str) and (gone := missing_course(tap, facts)):
        yield Problem(_("There is no course “%(id)s”.") % {"id": gone[:80]}, "tap")
    elif "tap" in body and not (isinstance(tap, str) and (tap in offered or is_card_tap(tap, facts))):
        yield Problem(_("This is not the value of a button in the last reply."), "tap")
    ticks = body.get("timeslots", [])
    if not (isinstance(ticks, list) and all(isinstance(k, str) and k in facts.programme.timeslots for k in ticks)):
        yield Problem(_("This must be a list of the programme’s timeslot ids."), "timeslots")


def _shown(visit: Visit, conversation: Conversation, reply: Reply) -> dict[str, Any]:
    """A gateway's buttons cannot be links, so a link becomes a reply."""
    answers, asking = conversation.draft.answers, conversation.draft.asking
    links = [f"{label}: {visit.origin}{value}" for label, value in reply.choices if value.startswith("/")]
    fields = ("id", "name", "email", "university", "courses", "timeslots", "hours")
    return {
        "replies": reply.lines + links,
        "buttons": [{"value": value, "label": label} for label, value in reply.choices if not value.startswith("/")],
        "asking": _ASKING.get(asking, asking),
        "sent": bool(answers.courses) and answers == conversation.saved,
        "draft": {"role": answers.role, "count": answers.count} | {name: answers.cells[name] for name in fields},
    }


ROUTES = [Route("POST", f"/api/v1/chats/{KEY}", Audience.API, say, speaks_for_people=True)]

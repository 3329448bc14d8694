"""The chat page. Each message is a plain form post."""

from dataclasses import replace

from aiohttp import web

from service.actions import access, conversations, entries
from service.actions.conversations import Conversation
from service.actions.errors import Refused
from service.chat.draft import MAX_MESSAGE, Message
from service.chat.step import done, refused, step
from service.programme.problems import Invalid, Problem
from service.translations.translate import _
from service.web import drafting
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_PAGE = "/chat#latest"


def show(visit: Visit) -> web.Response:
    facts = drafting.facts(visit, visit.person)
    conversation = conversations.resume(visit.db, drafting.browser(visit, visit.person), facts, visit.now)
    return render(
        visit,
        "chat.html",
        conversation=conversation,
        turn=_turn(visit, conversation),
        ticket=access.new_token(),
        link=visit.fresh_link,
        most=MAX_MESSAGE,
    )


def say(visit: Visit) -> web.Response:
    facts, form, response = drafting.facts(visit, visit.person), visit.form, redirect(_PAGE)
    key = drafting.browser(visit, visit.person)
    conversation = conversations.resume(visit.db, key, facts, visit.now)
    labels, tap = {value: label for label, value in conversation.choices}, form.get("tap", "")
    if form.get("turn") != _turn(visit, conversation) or (tap and tap not in labels):
        return response
    ticks = tuple(form.getall("timeslots", ())) if conversation.grid and "grid" in form else None
    message = Message("" if tap else form.get("text", ""), tap, ticks)
    said = labels.get(tap) or message.text.strip()[:MAX_MESSAGE] or (_("These times") if "picked" in form else "")
    if not said:
        return response
    draft, reply = step(conversation.draft, message, facts)
    if deed := reply.deed:
        try:
            person = visit.person
            if person is None:
                person = drafting.register(
                    visit, draft.answers.role, draft.answers.cells, form.get("ticket", ""), response
                )
            elif deed == "withdraw":
                entries.withdraw(visit.db, person, visit.now)
            else:
                entries.revise(
                    visit.db, person, draft.answers.cells | {"favourites": draft.answers.timeslots or ()}, visit.now
                )
        except (Invalid, Refused) as error:
            draft, reply = refused(
                draft, error.problems if isinstance(error, Invalid) else [Problem(str(error))], facts
            )
        else:
            facts, key = drafting.facts(visit, person), drafting.browser(visit, person)
            conversation, (draft, reply) = replace(conversation, saved=facts.saved), done(deed, facts)
    conversations.keep(visit.db, key, conversation.after(said, draft, reply), visit.now)
    return response


def _turn(visit: Visit, conversation: Conversation) -> str:
    """A message counts only for the very question that it was typed under, and for the person it was put to."""
    return visit.derive("turn", str(visit.person), str(conversation.turn), repr(conversation.draft.answers))[:16]


ROUTES = [Route("GET", "/chat", Audience.ANYONE, show), Route("POST", "/chat", Audience.ANYONE, say)]

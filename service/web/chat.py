"""The chat page. Each message is a plain form post."""

from aiohttp import web

from service.actions import access, conversations
from service.actions.conversations import Conversation
from service.chat.draft import MAX_MESSAGE, Answers, Message
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import chatting, drafting
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit

_PAGE = "/chat#latest"


def show(visit: Visit) -> web.Response:
    facts = chatting.facts(visit, visit.person)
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
    facts, form, response = chatting.facts(visit, visit.person), visit.form, redirect(_PAGE)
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

    def register(answers: Answers) -> Identity:
        return drafting.register(visit, answers.role, answers.cells, form.get("ticket", ""), response)

    conversation, draft, reply, person = chatting.turn(visit, conversation, message, facts, register)
    key = drafting.browser(visit, person)
    conversations.keep(visit.db, key, conversation.after(said, draft, reply), visit.now)
    return response


def _turn(visit: Visit, conversation: Conversation) -> str:
    """A message counts only for the very question that it was typed under, and for the person it was put to."""
    return visit.derive("turn", str(visit.person), str(conversation.turn), repr(conversation.draft.answers))[:16]


ROUTES = [Route("GET", "/chat", Audience.ANYONE, show), Route("POST", "/chat", Audience.ANYONE, say)]

"""The chat page. Each message is a plain form post."""

from dataclasses import replace

from aiohttp import web

from service.actions import access, conversations
from service.actions.conversations import Conversation
from service.chat import asides
from service.chat.card import card, tapped
from service.chat.draft import MAX_MESSAGE, Answers, Facts, Message
from service.chat.step import is_card_tap, missing_course, step
from service.language import hours
from service.programme.problems import Invalid
from service.programme.tables import ANY
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import arrivals, chatting, drafting, preferences, unsent, week
from service.web.me import live_mark
from service.web.pages import redirect, render
from service.web.routing import Audience, Route
from service.web.visit import Visit
from service.wording import spelling

_PAGE = "/chat#latest"
_ASIDES = ("draft", "go", "language")


def show(visit: Visit) -> web.Response:
    facts = chatting.facts(visit, visit.person)
    conversation = conversations.resume(visit.db, unsent.browser(visit, visit.person), facts, visit.now)
    result = _result(conversation, facts)
    return render(
        visit,
        "chat.html",
        own_zone=True,
        card=card(conversation.draft, facts),
        conversation=conversation,
        left=week.painted(visit, visit.form) if visit.form else week.left_unread(visit, conversation.unread),
        turn=_turn(visit, conversation),
        ticket=access.new_token(),
        link=visit.fresh_link,
        result=result,
        mark=live_mark(visit) if _is_listening(conversation) and not result else "",
        most=MAX_MESSAGE,
    )


def say(visit: Visit) -> web.Response:
    facts, form, response = chatting.facts(visit, visit.person), visit.form, redirect(_PAGE)
    key = unsent.browser(visit, visit.person)
    conversation = conversations.resume(visit.db, key, facts, visit.now)
    if any(name in form for name in _ASIDES):
        if conversation.grid and "grid" in form and form.get("turn") == _turn(visit, conversation):
            conversations.keep(visit.db, key, _keeping_week(visit, conversation, facts), visit.now)
        return _aside(visit)
    tap = form.get("tap", "")
    labels = {value: label for label, value in conversation.choices}
    if is_card_tap(tap, facts):
        labels.setdefault(tap, tapped(tap, conversation.draft, facts))
    elif gone := missing_course(tap, facts):
        labels.setdefault(tap, gone[:MAX_MESSAGE])
    is_from_catalogue = "turn" not in form and tap.startswith("add:")
    if (form.get("turn") != _turn(visit, conversation) and not is_from_catalogue) or (tap and tap not in labels):
        return response
    message = Message("" if tap else form.get("text", "") or form.get("hours_typed", ""), tap)
    if conversation.grid and "grid" in form:
        found = _painted(visit)
        if found.problems:
            raise Invalid(list(found.problems))
        message = _with_week(message, found)
    is_picked = "picked" in form or "check" in form
    said = labels.get(tap) or message.text.strip()[:MAX_MESSAGE] or (_("These times") if is_picked else "")
    if not said:
        return response

    def register(answers: Answers) -> Identity:
        return drafting.register(visit, answers.role, answers.cells, form.get("ticket", ""), response)

    if result := _result(conversation, facts):
        bubbles = [*conversation.bubbles, *((False, line) for line in result)]
        conversation = replace(conversation, bubbles=bubbles, is_awaiting=False)
    conversation = arrivals.filled_in(visit, conversation)
    conversation, draft, reply, person = chatting.turn(visit, conversation, message, facts, register)
    draft, reply = (draft, reply) if person else arrivals.held_to(visit, draft, reply)
    key = unsent.browser(visit, person)
    conversation = replace(conversation.after(said, draft, reply), has_registered=person != visit.person)
    conversations.keep(visit.db, key, conversation, visit.now)
    return response


def _is_listening(conversation: Conversation) -> bool:
    """A result does not come between a question and its answer."""
    return conversation.is_awaiting and conversation.draft.asking == "idle"


def _result(conversation: Conversation, facts: Facts) -> list[str]:
    """Of what they sent, once it is in. It is shown under the log, and joins the log with their next message."""
    if not _is_listening(conversation) or facts.outcome().is_awaited:
        return []
    with spelling.shifted(facts.ahead):
        return list(asides.result(facts, explained=False))


def _keeping_week(visit: Visit, conversation: Conversation, facts: Facts) -> Conversation:
    """On leaving the page, what is painted joins the draft, and the question stays open."""
    found = _painted(visit)
    draft, _reply = step(conversation.draft, _with_week(Message(), found), facts)
    draft = replace(conversation.draft, answers=draft.answers, earlier=draft.earlier, owed=draft.owed)
    return replace(conversation, draft=draft, unread=dict(found.unread))


def _aside(visit: Visit) -> web.Response:
    if "language" in visit.form:
        return preferences.switch_language(visit)
    return redirect("/courses?for=chat") if "go" in visit.form else web.Response(status=204)


def _painted(visit: Visit) -> week.Painted:
    """Words are for the chat to read, wherever they were typed."""
    fields = visit.form.copy()
    fields.popall("hours_typed", None)
    return week.painted(visit, fields)


def _with_week(message: Message, found: week.Painted) -> Message:
    if found.hours or found.timeslots == ANY:
        return message._replace(hours=hours.read(found.hours) if found.hours else hours.EVERY_HOUR)
    return message._replace(ticks=tuple(found.timeslots))


def _turn(visit: Visit, conversation: Conversation) -> str:
    """A message counts only for the very question that it was typed under, and for the person it was put to."""
    return visit.derive("turn", str(visit.person), str(conversation.turn), repr(conversation.draft.answers))[:16]


ROUTES = [Route("GET", "/chat", Audience.ANYONE, show), Route("POST", "/chat", Audience.ANYONE, say, retry=show)]

"""What the chat page and the chat API share: what the chat knows, and one turn with its deed."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from matcher.model import Student
from service.actions import conversations
from service.actions.conversations import Conversation
from service.actions.errors import Refused
from service.chat.draft import Answers, Draft, Facts, Message, Reply
from service.chat.step import done, refused, step
from service.outcomes.standing import HELD_BACK, admitted_standings
from service.programme.problems import Invalid, Problem
from service.store import records
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import drafting
from service.web.visit import Visit
from service.wording import admission, spelling


def facts(visit: Visit, person: Identity | None) -> Facts:
    """Until several universities have a record, those of approved lecturers, classes and courses are offered."""
    settings, db = visit.settings, visit.db
    names = {one.name for one in visit.universities}
    if len(names) < 2:
        kinds = ("lecturers", "classes", "courses")
        names = {name for kind in kinds for name in records.values_of(db, kind, "university") if name}
    offset = datetime.fromtimestamp(visit.now, ZoneInfo(settings.zone)).utcoffset() or timedelta()
    return replace(
        drafting.facts(visit, person),
        contact=settings.contact,
        has_mail=settings.mail,
        universities=sorted(names),
        offset=offset // timedelta(minutes=1),
        own_zone=spelling.abbreviation(visit.zone, visit.now),
        ahead=spelling.ahead(visit.zone, settings, visit.now),
    )


def turn(
    visit: Visit, conversation: Conversation, message: Message, known: Facts, register: Callable[[Answers], Identity]
) -> tuple[Conversation, Draft, Reply, Identity | None]:
    """The step, and the deed if it names one. The last thing returned is whose entry it is now."""
    person, (draft, reply) = visit.person, step(conversation.draft, message, known)
    if not reply.deed:
        if (
            person is None
            and visit.settings.who_may_register == "listed"
            and _begins_a_request(conversation.draft, draft)
        ):
            reply = replace(reply, lines=[admission.only_listed(), *reply.lines])
        return conversation, draft, reply, person
    try:
        if person is None:
            person = register(draft.answers)
        else:
            conversations.carry_out(visit.db, person, reply.deed, draft.answers, visit.now)
    except (Invalid, Refused) as error:
        problems = error.problems if isinstance(error, Invalid) else [Problem(str(error))]
        return conversation, *refused(draft, problems, known), person
    known, is_awaiting = facts(visit, person), reply.deed == "submit"
    draft, reply = done(reply.deed, known, draft.zone)
    if held_back := _held_back(visit, person):
        reply = replace(reply, lines=[held_back, *reply.lines[1:]])
    return replace(conversation, saved=known.saved, is_awaiting=is_awaiting), draft, reply, person


def _begins_a_request(before: Draft, after: Draft) -> bool:
    was, now = ((draft.answers.role, bool(draft.answers.courses)) for draft in (before, after))
    return now[0] == "student" and now != was


def _held_back(visit: Visit, person: Identity) -> str:
    """What to say of a request just sent, if some of it does not count yet."""
    record = drafting.own_record(visit, person)
    found = admitted_standings(visit.db, record, records.view(visit.db), None) if isinstance(record, Student) else []
    lines = [f"{spelling.name(one.course)}: {admission.held_back(one)}" for one in found if one.state in HELD_BACK]
    return "\n".join([_("Your request is in."), *lines]) if lines else ""

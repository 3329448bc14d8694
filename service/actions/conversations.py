"""Keeping a conversation between messages. A draft is no change to the programme, so it has no event."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sqlite_utils import Database

from service.actions import access, entries
from service.chat.draft import Answers, Choice, Doubt, Draft, Facts, Order, Reply
from service.chat.orders import COURSE_VERBS
from service.chat.step import opening
from service.language import hours
from service.store import conversations, tokens
from service.store.connection import transaction
from service.store.tokens import Identity

_MOST_BUBBLES = 80


@dataclass(frozen=True)
class Conversation:
    """Each bubble says whether it is the person's own. `turn` counts messages, so that one sent twice is noticed.

    `unread` has those fields of the week whose text could not be read, so that they can be shown again.
    With `is_awaiting`, the result of what they sent is still to be told. `has_registered` holds for that one turn.
    """

    draft: Draft
    saved: Answers | None
    bubbles: list[tuple[bool, str]] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    grid: bool = False
    turn: int = 0
    unread: dict[str, str] = field(default_factory=dict)
    is_awaiting: bool = False
    has_registered: bool = False

    def after(self, said: str, draft: Draft, reply: Reply) -> "Conversation":
        bubbles = [*self.bubbles, *([(True, said)] if said else []), *((False, line) for line in reply.lines)]
        kept = bubbles[-_MOST_BUBBLES:]
        return Conversation(draft, self.saved, kept, reply.choices, reply.grid, self.turn + 1, {}, self.is_awaiting)


def begin(answers: Answers, facts: Facts, turn: int = 0) -> Conversation:
    return Conversation(Draft(), facts.saved, turn=turn).after("", *opening(_existing(answers, facts), facts))


def resume(db: Database, browser: str, facts: Facts, at: float) -> Conversation:
    """It begins again if it has expired, or if the entry or the courses and times in it were changed elsewhere."""
    data = conversations.get(db, browser, at)
    if data is None:
        return begin(facts.saved or Answers(), facts)
    kept = _decoded(data)
    draft, programme = kept.draft, facts.programme
    orders = [order for doubt in draft.doubts for option in doubt.options for order in option]
    is_gone = any(order.value not in programme.courses for order in orders if order.verb in COURSE_VERBS)
    is_gone |= any(key not in programme.timeslots for order in orders if order.verb == "times" for key in order.others)
    if kept.saved != facts.saved:
        return begin(facts.saved or Answers(), facts, kept.turn)
    is_gone |= draft.asking in ("choice", "doubt") and not draft.doubts
    if is_gone or any(_existing(answers, facts) != answers for answers in (draft.answers, *draft.earlier)):
        return begin(draft.answers, facts, kept.turn)
    return kept


def unsent(db: Database, browser: str, facts: Facts, at: float) -> Conversation | None:
    return resume(db, browser, facts, at) if conversations.get(db, browser, at) else None


def has_changes(db: Database, browser: str, saved: Answers, at: float) -> bool:
    """A draft of an entry that has since been changed elsewhere no longer counts."""
    if (data := conversations.get(db, browser, at)) is None:
        return False
    kept = _decoded(data)
    return kept.saved == saved and (bool(kept.unread) or _meant(kept.draft.answers) != _meant(saved))


def _meant(answers: Answers) -> Answers:
    """A student's times have no order, and no limit means all their courses."""
    if answers.role == "lecturer":
        return answers
    return replace(answers, timeslots=answers.timeslots and tuple(sorted(answers.timeslots)), limit=str(answers.count))


def keep(db: Database, browser: str, conversation: Conversation, at: float) -> None:
    answers = conversation.draft.answers
    with transaction(db):
        conversations.put(db, browser, answers.role, answers.id, asdict(conversation), at)


def forget(db: Database, browser: str, at: float) -> None:
    if conversations.get(db, browser, at):
        with transaction(db):
            conversations.forget(db, browser)


def owner(db: Database, key: str, at: float) -> Identity | None:
    """Whose entry a gateway's key sent. It loses its hold whenever their private link would."""
    person = tokens.holder(db, f"chat {key}", "chat", at)
    return person if person and access.kind_of(db, person) else None


def register(db: Database, key: str, answers: Answers, at: float) -> tuple[Identity, str]:
    """A first entry through a gateway. Returns its owner, and the token of their private link."""
    link = access.new_token()
    with transaction(db):
        person, session = entries.register(db, answers.role, answers.cells, link, at)
        tokens.end_session(db, session)
        if stale := tokens.holder(db, f"chat {key}", "chat", at):
            tokens.revoke(db, stale, ("chat",))
        tokens.add(db, f"chat {key}", "chat", person, at)
    return person, link


def carry_out(db: Database, person: Identity, deed: str, answers: Answers, at: float) -> None:
    if deed == "withdraw":
        entries.withdraw(db, person, at)
    else:
        entries.revise(db, person, answers.cells | {"favourites": answers.timeslots or ()}, at)


def _existing(answers: Answers, facts: Facts) -> Answers:
    programme, times = facts.programme, answers.timeslots
    with suppress(ValueError):  # a form that was refused may hold anything
        if free := hours.read(answers.hours):
            inside = hours.within(free, programme.timeslots.values())
            times = tuple(key for key in (*(times or ()), *inside) if key in inside)
    return replace(
        answers,
        courses=tuple(key for key in dict.fromkeys(answers.courses) if key in programme.courses),
        timeslots=times and tuple(key for key in dict.fromkeys(times) if key in programme.timeslots),
        lecturers=tuple(key for key in answers.lecturers if key in programme.lecturers),
    )


def _decoded(data: dict[str, Any]) -> Conversation:
    def answers(fields: dict[str, Any]) -> Answers:
        return Answers(**{name: _frozen(value) for name, value in fields.items()})

    draft = data["draft"]
    doubts = tuple(
        Doubt(
            one["topic"], one["words"], tuple(tuple(map(Order._make, o)) for o in _frozen(one["options"])), one["firm"]
        )
        for one in draft["doubts"]
        if "firm" in one  # an earlier version's doubt is dropped
    )
    fields = {name: _frozen(value) for name, value in draft.items()}
    fields |= {"answers": answers(draft["answers"]), "doubts": doubts, "earlier": tuple(map(answers, draft["earlier"]))}
    return Conversation(
        Draft(**fields),
        data["saved"] and answers(data["saved"]),
        list(map(_frozen, data["bubbles"])),
        list(map(Choice._make, data["choices"])),
        data["grid"],
        data["turn"],
        data.get("unread", {}),
        data.get("is_awaiting", False),
        data.get("has_registered", False),
    )


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value

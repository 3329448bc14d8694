"""Keeping a conversation between messages. A draft is no change to the programme, so it has no event."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sqlite_utils import Database

from service.chat.draft import Answers, Choice, Doubt, Draft, Facts, Reply
from service.chat.step import opening
from service.store import conversations
from service.store.connection import transaction

_MOST_BUBBLES = 80


@dataclass(frozen=True)
class Conversation:
    """Each bubble says whether it is the person's own. `turn` counts messages, so that one sent twice is noticed."""

    draft: Draft
    saved: Answers | None
    bubbles: list[tuple[bool, str]] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    grid: bool = False
    turn: int = 0

    def after(self, said: str, draft: Draft, reply: Reply) -> "Conversation":
        bubbles = [*self.bubbles, *([(True, said)] if said else []), *((False, line) for line in reply.lines)]
        return Conversation(draft, self.saved, bubbles[-_MOST_BUBBLES:], reply.choices, reply.grid, self.turn + 1)


def begin(answers: Answers, facts: Facts, turn: int = 0) -> Conversation:
    return Conversation(Draft(), facts.saved, turn=turn).after("", *opening(_existing(answers, facts), facts))


def resume(db: Database, browser: str, facts: Facts, at: float) -> Conversation:
    """It begins again if it has expired, or if the entry or the courses and times in it were changed elsewhere."""
    data = conversations.get(db, browser, at)
    if data is None:
        return begin(facts.saved or Answers(), facts)
    kept = _decoded(data)
    draft, programme = kept.draft, facts.programme
    named = [(programme.courses if d.topic == "course" else programme.timeslots, d.options) for d in draft.doubts]
    is_gone = any(key not in table for table, options in named for option in options for key in option)
    if kept.saved != facts.saved:
        return begin(facts.saved or Answers(), facts, kept.turn)
    if is_gone or any(_existing(answers, facts) != answers for answers in (draft.answers, *draft.earlier)):
        return begin(draft.answers, facts, kept.turn)
    return kept


def unsent(db: Database, browser: str, facts: Facts, at: float) -> Answers | None:
    return resume(db, browser, facts, at).draft.answers if conversations.get(db, browser, at) else None


def keep(db: Database, browser: str, conversation: Conversation, at: float) -> None:
    answers = conversation.draft.answers
    with transaction(db):
        conversations.put(db, browser, answers.role, answers.id, asdict(conversation), at)


def forget(db: Database, browser: str, at: float) -> None:
    if conversations.get(db, browser, at):
        with transaction(db):
            conversations.forget(db, browser)


def _existing(answers: Answers, facts: Facts) -> Answers:
    programme, times = facts.programme, answers.timeslots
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
    doubts = tuple(Doubt(*map(_frozen, doubt.values())) for doubt in draft["doubts"])
    return Conversation(
        Draft(
            answers(draft["answers"]), draft["asking"], doubts, draft["misses"], tuple(map(answers, draft["earlier"]))
        ),
        data["saved"] and answers(data["saved"]),
        list(map(_frozen, data["bubbles"])),
        list(map(Choice._make, data["choices"])),
        data["grid"],
        data["turn"],
    )


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value

"""The chat of someone who has signed on and has no entry yet. What their campus account gave is not asked for."""

from dataclasses import replace
from typing import Any

from service.actions import sign_on
from service.actions.conversations import Conversation
from service.chat.draft import Draft, Reply
from service.web.visit import Visit


def filled_in(visit: Visit, conversation: Conversation) -> Conversation:
    return replace(conversation, draft=_filled(visit, conversation.draft)) if visit.arrival else conversation


def held_to(visit: Visit, draft: Draft, reply: Reply) -> tuple[Draft, Reply]:
    """A change to one of those details is taken back, and they are told why."""
    problems = sign_on.departures(visit.arrival, draft.answers.role, draft.answers.cells)
    if not problems:
        return draft, reply
    return _filled(visit, draft), replace(reply, lines=[*reply.lines, *(problem.message for problem in problems)])


def _filled(visit: Visit, draft: Draft) -> Draft:
    answers = draft.answers
    given: dict[str, Any] = {
        name: getattr(answers, name) or cell for name, cell in sign_on.filled(visit.arrival).items()
    }
    given |= visit.fixed(answers.role)
    answers = replace(answers, **given)
    return replace(draft, answers=answers, settled=tuple(dict.fromkeys((*draft.settled, "university"))))

"""The draft as a card, on which one tap changes anything."""

from typing import NamedTuple

from matcher.model import Course
from service.chat import phrasing
from service.chat.draft import Draft, Facts
from service.chat.questions import next_topic
from service.translations.translate import _
from service.wording import spelling


class Card(NamedTuple):
    """By topic, `fields` has a label and a value that may be blank. Courses past the first `wanted` are fall-backs."""

    title: str
    send: str
    courses: list[Course]
    wanted: int
    fields: dict[str, tuple[str, str]]
    is_whole: bool
    is_sent: bool


def card(draft: Draft, facts: Facts) -> Card | None:
    """There is none before anything has been said, or once nothing can be changed."""
    answers, facts = draft.answers, facts.seen_by(draft)
    if not facts.is_open or not ("role" in draft.settled or draft.earlier):
        return None
    is_student = answers.role == "student"
    with spelling.shifted(facts.ahead):
        said = phrasing.fields(answers, facts)
    said["role"] = (_("Student or lecturer"), _("Student") if is_student else _("Lecturer"))
    topics = ["times", "count", "name", "id", "email", "university", "role"]
    topic = next_topic(draft.with_firm_doubts(), facts)
    return Card(
        _("Your request") if is_student else _("Your offer"),
        _("Send my request") if is_student else _("Send my offer"),
        [facts.programme.courses[key] for key in answers.courses],
        answers.count if is_student else len(answers.courses),
        {name: said[name] for name in topics if not (facts.saved and name in ("id", "role"))},
        is_whole=topic == "confirm",
        is_sent=topic == "idle",
    )


def tapped(tap: str, draft: Draft, facts: Facts) -> str:
    """A tap on the card, as the person's own bubble."""
    verb, _colon, value = tap.partition(":")
    if verb == "send":
        return _("Send my request") if draft.answers.role == "student" else _("Send my offer")
    if verb == "edit":
        label = _("Student or lecturer") if value == "role" else phrasing.fields(draft.answers, facts)[value][0]
        return _("Change: %(field)s") % {"field": label}
    words = {"add": _("Add %(course)s"), "remove": _("Drop %(course)s"), "up": _("Move %(course)s up")}[verb]
    return words % {"course": spelling.name(facts.programme.courses[value])}

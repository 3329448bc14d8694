"""Takes what a typed message volunteers into the draft, in any order and several things at once."""

import re
from dataclasses import replace
from typing import Any

from service.chat import asides, cues
from service.chat.courses import applied, orders_in
from service.chat.details import Details, has_time
from service.chat.draft import DETAILS, Choice, Doubt, Draft, Facts, Reply
from service.chat.times import change_in
from service.language.lexicon import Kind
from service.language.tokens import tokenise
from service.programme.problems import Invalid
from service.programme.references import Known
from service.programme.tables import PEOPLE
from service.programme.validator import parse
from service.translations.translate import _

_MOST_OPTIONS = 8


def hear(draft: Draft, text: str, reply: Reply, facts: Facts) -> tuple[Draft, bool]:
    """The draft after this message, and whether any of it was understood."""
    answered, text = asides.answer(text, draft.answers, facts)
    reply.lines += answered
    if not facts.is_open:
        return draft, bool(answered)
    details = Details(text, draft.asking, draft.answers, facts)
    for field, value in details.found.items():
        draft = with_detail(draft, field, value, reply, facts)
    orders, text = orders_in(details.rest, draft.answers.courses, facts)
    for verb, mention in orders:
        draft = _with_course(draft, verb, mention.text, mention.ids, reply)
    has_times = False
    if draft.asking not in (*DETAILS, "details") or has_time(text):
        draft, has_times = _with_times(draft, text, reply, facts)
    elif unknown := tuple(token.text for token in tokenise(cues.IDLE.sub("", text)) if token.kind == Kind.UNKNOWN):
        reply.lines.append(_("I did not understand “%(words)s”.") % {"words": _as_written(unknown, text)})
    return draft, bool(answered or details.found or orders or has_times)


def with_detail(draft: Draft, field: str, value: Any, reply: Reply, facts: Facts) -> Draft:
    """The one validator checks it at once."""
    answers = replace(draft.answers, **{field: value})
    if facts.saved and field in ("role", "id"):
        if answers != draft.answers:
            reply.lines.append(
                _("You are signed in as %(id)s. To register as someone else, sign out first.") % {"id": facts.saved.id}
            )
        return draft
    if field == "role":
        return (
            draft if value == draft.answers.role else replace(draft, answers=replace(answers, limit="", lecturers=()))
        )
    column = answers.limit_column if field == "limit" else field
    try:
        parse(PEOPLE[answers.role], {"id": "new", "courses": "", "timeslots": "", column: value}, Known())
    except Invalid as error:
        reply.lines += [f"{problem.message} {problem.fix}" for problem in error.problems]
        return draft
    return replace(draft, answers=answers)


def _with_course(draft: Draft, verb: str, words: str, keys: tuple[str, ...], reply: Reply) -> Draft:
    answers, doubt = draft.answers, next(iter(draft.doubts), None)
    if doubt and doubt.topic == "course" and (named := tuple(key for key in keys if (key,) in doubt.options)):
        keys, verb, draft = named, doubt.verb, replace(draft, doubts=draft.doubts[1:])
    if len(keys) > 1:
        options = tuple((key,) for key in keys[:_MOST_OPTIONS])
        return replace(draft, doubts=(*draft.doubts, Doubt("course", words, options, verb)))
    if verb == "drop" and keys[0] not in answers.courses:
        reply.lines.append(_("“%(words)s” is not on your list.") % {"words": words})
    return replace(draft, answers=replace(answers, courses=applied(answers.courses, verb, keys[0])))


def _with_times(draft: Draft, text: str, reply: Reply, facts: Facts) -> tuple[Draft, bool]:
    ticked = draft.answers.timeslots
    before = tuple(facts.programme.timeslots) if ticked is None else ticked
    change = change_in(cues.LECTURER.sub(" ", text), before, draft.asking == "times", facts)
    unknown = _as_written(change.unknown, text)
    if change.doubt == "no_fit":
        reply.lines.append(_("No timeslot lies wholly within those times. The ones that exist are below."))
        reply.grid = True
    elif unknown and not change.options:
        sentence = (
            _("I could not find a course called “%(words)s”.")
            if draft.asking in ("courses", "edit")
            else _("I did not understand “%(words)s”.")
        )
        reply.lines.append(sentence % {"words": unknown})
    if not change.options or change.doubt == "no_fit":
        return draft, False
    others = tuple(doubt for doubt in draft.doubts if doubt.topic != "times")
    if change.doubt:
        return replace(draft, doubts=(*others, Doubt("times", unknown, change.options))), True
    if change.alone:
        reply.choices.append(Choice(_("Only the new times"), f"times:{';'.join(change.alone)}"))
    reply.grid = True
    is_any = len(change.options[0]) == len(facts.programme.timeslots) and draft.answers.role == "student"
    answers = replace(draft.answers, timeslots=None if is_any else change.options[0])
    return replace(draft, answers=answers, doubts=others), True


def _as_written(unknown: tuple[str, ...], text: str) -> str:
    """The first of the words that found no place, with those that stood together kept together."""
    if not unknown:
        return ""
    word = "|".join(map(re.escape, unknown[:12]))
    runs = re.findall(rf"(?<!\w)(?:{word})(?: (?:{word}))*(?!\w)", text, re.IGNORECASE) or unknown
    return ", ".join(dict.fromkeys(runs))[:120]

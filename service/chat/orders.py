"""Carries out an order on a draft. Typed words, taps and settled doubts all end here."""

from dataclasses import replace

from service.chat.counts import ALL, EACH
from service.chat.draft import Draft, Facts, Order, Reply
from service.language import hours
from service.programme.problems import Invalid
from service.programme.references import Known
from service.programme.tables import PEOPLE
from service.programme.validator import parse
from service.translations.translate import _
from service.wording import spelling

COURSE_VERBS = ("add", "spare", "remove", "first", "second", "last", "up", "instead", "exchange", "before", "after")


def carried_out(draft: Draft, order: Order, reply: Reply, facts: Facts) -> Draft:
    verb, value, others = order
    if verb in COURSE_VERBS:
        return _with_course(draft, order, reply, facts)
    draft = replace(draft, owed="") if draft.owed == verb else draft
    if verb == "times":
        draft = replace(draft, doubts=tuple(doubt for doubt in draft.doubts if doubt.topic != "times"))
        if value == hours.written(hours.EVERY_HOUR) and draft.answers.role == "student":
            return draft.answering(timeslots=None, hours="")
        return draft.answering(timeslots=others, hours=value)
    if facts.saved and verb in ("role", "id"):
        if value != getattr(draft.answers, verb):
            reply.lines.append(
                _("You are signed in as %(id)s. To register as someone else, sign out first.") % {"id": facts.saved.id}
            )
        return draft
    if verb == "role":
        return _with_role(draft, value, facts)
    if verb == "count":
        listed = len(draft.answers.courses)
        each = max(listed, 1) if value.endswith(EACH) else 1
        number = listed if value == ALL else int(value.removesuffix(EACH)) * each
        if not number:
            reply.lines += [] if value == ALL else [_("This must be at least 1.")]
            return draft
        value = "" if value == ALL and draft.answers.role == "student" else str(number)
    return _with_detail(draft, verb, value, reply)


def _with_role(draft: Draft, role: str, facts: Facts) -> Draft:
    """Everything else is kept. A count that was given to the other role's question is asked again."""
    if role != draft.answers.role and "role" in draft.settled:
        draft = draft.answering(limit="").settling("count", False)
    if role == "lecturer" and draft.answers.timeslots is None:
        draft = draft.answering(timeslots=tuple(facts.programme.timeslots), hours=hours.written(hours.EVERY_HOUR))
    if role == "lecturer" and not draft.answers.limit:
        draft = draft.settling("count", False)
    return draft.answering(role=role, lecturers=draft.answers.lecturers * (role == "student")).settling("role")


def _with_detail(draft: Draft, topic: str, value: str, reply: Reply) -> Draft:
    """The one validator checks it at once."""
    column = draft.answers.limit_column if topic == "count" else topic
    try:
        parse(PEOPLE[draft.answers.role], {"id": "new", "courses": "", "timeslots": "", column: value}, Known())
    except Invalid as error:
        reply.lines += [f"{problem.message} {problem.fix}" for problem in error.problems]
        return draft
    draft = draft.answering(**{"limit" if topic == "count" else topic: value})
    return draft.settling(topic) if topic in ("count", "university") else draft


def _with_course(draft: Draft, order: Order, reply: Reply, facts: Facts) -> Draft:
    answers, course = draft.answers, facts.programme.courses.get(order.value)
    if course is None:
        reply.lines.append(_("There is no course “%(id)s”.") % {"id": order.value[:80]})
        return draft
    if course.id not in answers.courses:
        if order.verb in ("remove", "up"):
            reply.lines += (
                [_("“%(words)s” is not on your list.") % {"words": spelling.name(course)}] if answers.courses else []
            )
            return draft
        if not course.active:
            reply.lines.append(_("%(course)s has been cancelled.") % {"course": spelling.name(course)})
            return draft
    courses = _arranged(answers.courses, order)
    if answers.role == "student":
        draft = _recounted(draft, order, len(courses), bool(facts.saved))
    return draft.answering(courses=courses)


def _recounted(draft: Draft, order: Order, listed: int, is_saved: bool) -> Draft:
    """One course and its fall-back are one wanted. Where a changed list leaves the count open, it is asked."""
    answers, limit = draft.answers, int(draft.answers.limit) if draft.answers.limit.isdecimal() else 0
    is_given = "count" in draft.settled and limit > 0
    if order.verb == "spare" and listed > 1:
        if not (is_given or is_saved or listed == 2):
            return draft.settling("count", False)
        return draft.answering(limit=str(min(limit if is_given else listed, listed - 1))).settling("count")
    has_grown = listed > len(answers.courses) > 0 and limit < listed  # one more, or a fall-back?
    has_gap = 1 < limit <= listed < len(answers.courses) and order.value in answers.courses[:limit]
    return draft.settling("count", False) if (has_grown or has_gap) and not is_saved else draft


def _arranged(listed: tuple[str, ...], order: Order) -> tuple[str, ...]:
    verb, key, others = order
    rest = [one for one in listed if one != key]
    found = [rest.index(other) for other in others if other in rest]
    if verb == "remove":
        return tuple(rest)
    if verb == "exchange" and found and key in listed:
        return tuple({key: others[0], others[0]: key}.get(one, one) for one in listed)
    if verb == "add" and key in listed:
        return listed
    places = {"first": 0, "second": 1, "up": max(listed.index(key) - 1, 0) if key in listed else 0}
    rest.insert(places.get(verb, min(found) + (verb == "after") if found else len(rest)), key)
    return tuple(one for one in rest if verb != "instead" or one == key or one not in others)

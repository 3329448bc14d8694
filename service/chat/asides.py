"""Side questions, answered from the programme as it stands."""

import re
from collections.abc import Iterator

from matcher.model import JOIN, Course
from service.chat import cues, phrasing
from service.chat.draft import Answers, Facts
from service.language.times import read_times
from service.outcomes.offered import in_order
from service.programme.stand_ins import is_stand_in
from service.programme.tables import ANY
from service.translations.translate import _
from service.wording import conditions, reasons, spelling

_SENTENCE = re.compile(
    r"[^?!\n]+?(?:[?!\n]+|\.\s|,\s(?=(?:when|what|why|did|kapan|kenapa|btw)\b(?! (?:saja|aja|pun)))|$)", re.IGNORECASE
)
_MOST = 12


def answer(text: str, answers: Answers, facts: Facts) -> tuple[list[str], str]:
    """The answers to the message's questions, and the rest of it."""
    lines, rest = [], ""
    for sentence in _SENTENCE.findall(text):
        found = _answer(sentence, answers, facts)
        lines += found
        rest += "\n" if found else sentence
    return lines, rest if lines else text


def _answer(sentence: str, answers: Answers, facts: Facts) -> list[str]:
    is_question = bool(cues.ASKS.search(sentence))
    patterns = [*cues.PLAIN_QUESTIONS.items(), *(cues.QUESTIONS.items() if is_question else ())]
    topic = next((topic for topic, pattern in patterns if "@" not in sentence and pattern.search(sentence)), "")
    if topic == "deadline":
        return [facts.deadline or _("No deadline has been set.")]
    if topic == "summary":
        return [phrasing.summary(answers, facts)]
    if topic:
        return list(result(facts, explained=topic == "why"))
    if not (is_question and cues.ABOUT_OFFER.search(sentence)) or re.match(
        r"\W*what about|\W*how about", sentence, re.I
    ):
        return []
    found = facts.finder.find(sentence, reserved=("what", "whats", "which", "when", "offer", "courses", "course"))
    if courses := [key for mention in found.mentions for key in mention.ids]:
        return [_about_course(key, facts) for key in courses[:3]]
    if meanings := read_times(sentence, list(facts.programme.timeslots.values()), facts.zone).meanings:
        return [_on_at(set(meanings[0].timeslots), facts)]
    return [catalogue(facts)] if cues.ABOUT_COURSES.search(sentence) else []


def catalogue(facts: Facts) -> str:
    names = sorted(_with_conditions(course, facts) for course in facts.courses)
    return _listed(_("These are the courses:"), names, 3 * _MOST)


def _with_conditions(course: Course, facts: Facts) -> str:
    credits = "" if facts.student.max_credits is None else conditions.credits(course.credits)
    is_lecturer = facts.saved and facts.saved.role == "lecturer"
    needs = "" if is_lecturer else conditions.of_course(course, facts.programme, facts.student)
    return " · ".join(filter(None, (spelling.label(course), credits, needs)))


def result(facts: Facts, explained: bool) -> Iterator[str]:
    if facts.saved is None:
        yield _("I can tell you that once you have sent a request. If you already have, open your private link first.")
        return
    outcome = facts.outcome()
    if facts.saved.role == "lecturer":
        taught = [f"{spelling.class_name(c)}: {spelling.when(c.times)}" for c in outcome.classes]
        yield _listed(_("You teach:"), taught, _MOST) if taught else ". ".join(reasons.for_no_class(outcome.state))
        return
    if not outcome.standings:
        yield _("You have withdrawn. Send a new request to come back.")
    for one in outcome.standings:
        if one.state == "unserved" or not explained or all(other.state != "unserved" for other in outcome.standings):
            yield f"{spelling.name(one.course)}: {reasons.standing(one, facts.is_open)} {facts.line(one)}".strip()
    if outcome.provisional and any(one.classes for one in outcome.standings) and not explained:
        yield _("Seats can still change until the coordinator confirms them.")
    if outcome.remedies and facts.is_open:
        for title, rooms in (
            (_("There is a seat now if you could attend at one of these times:"), outcome.remedies.times),
            (_("These other courses have a seat that fits your week:"), outcome.remedies.courses if explained else ()),
        ):
            if rooms:
                yield _listed(
                    title, [f"{spelling.name(room.course)}: {spelling.when(room.times)}" for room in rooms], 5
                )


def _about_course(key: str, facts: Facts) -> str:
    course = facts.programme.courses[key]
    needs = conditions.of_course(course, facts.programme, facts.student)
    return "\n".join(filter(None, (_times_of(key, facts) if course.active else "", course.description, needs)))


def _times_of(key: str, facts: Facts) -> str:
    course, slots = spelling.label(facts.programme.courses[key]), facts.programme.timeslots
    if running := [c for c in facts.running([key]) if c.times and c.lecturer]:
        rows = [
            (
                _("%(time)s, lecturer to be announced, %(free)s free")
                if is_stand_in(c.lecturer)
                else _("%(time)s with %(name)s, %(free)s free")
            )
            % {
                "time": spelling.with_part(spelling.when(c.times), c),
                "name": spelling.name(c.lecturer),
                "free": c.capacity - c.enrolled,
            }
            for c in running
            if c.lecturer
        ]
        return _listed(_("%(course)s now runs at these times:") % {"course": course}, rows, _MOST)
    times = facts.offered([key]).get(key, set())
    if not times:
        return _("Nobody offers %(course)s yet. You can still ask for it.") % {"course": course}
    offered = (
        _("Any time")
        if ANY in times
        else phrasing.ways([in_order(way, facts.programme) for way in sorted(times)], slots)
    )
    return _("%(course)s is on offer: %(times)s.") % {"course": course, "times": offered}


def _on_at(times: set[str], facts: Facts) -> str:
    """Classes that run then; or before there are any, what lecturers offer."""
    programme = facts.programme
    days = {day for key in times for day in programme.timeslots[key].days}
    times |= {
        key for key, slot in programme.timeslots.items() if any(slot.overlaps(programme.timeslots[t]) for t in times)
    }
    running = [(time, c) for c in facts.running(list(programme.courses)) for time in c.times if time.id in times]
    running.sort(key=lambda meeting: (min(days.intersection(meeting[0].days), default=0), meeting[0].start))
    if rows := [f"{spelling.when(time)} {spelling.class_name(c)}" for time, c in running]:
        return _listed(_("These classes run then:"), list(dict.fromkeys(rows)), _MOST)
    offered = facts.offered(list(programme.courses))
    names = [
        spelling.label(programme.courses[key])
        for key, at in offered.items()
        if times and (ANY in at or any(times.intersection(way.split(JOIN)) for way in at))
    ]
    return (
        _listed(_("Lecturers offer these courses then:"), sorted(names), _MOST) if names else _("Nothing is on then.")
    )


def _listed(title: str, rows: list[str], most: int) -> str:
    more = [_("… and %(count)s more.") % {"count": spelling.number(len(rows) - most)}] if len(rows) > most else []
    return "\n".join([title, *(f"• {row}" for row in rows[:most]), *more])

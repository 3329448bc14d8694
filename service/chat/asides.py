"""Side questions, answered from the programme as it stands."""

from collections.abc import Iterator, Sequence

from matcher.model import JOIN, Course
from service.chat import phrasing, topics
from service.chat.draft import Facts
from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.language.times import read_times
from service.outcomes.offered import in_order
from service.outcomes.standing import HELD_BACK
from service.programme.stand_ins import is_stand_in
from service.programme.tables import ANY
from service.translations.translate import _
from service.wording import conditions, reasons, spelling

_MOST = 12
PAGE = 30


def answer(scene: Scene, question: Reading, about: Sequence[Reading]) -> tuple[list[str], list[str]]:
    """The answer, and the courses that it describes. `about` has the courses that the question names."""
    text, facts, topic, clause = scene.text, scene.facts, question.value, question[:2]
    if topic in ("why", "result"):
        return list(result(facts, explained=topic == "why")), []
    if topic in ("course", "offer", "other") and (keys := [key for one in about for key in one.ids][:3]):
        lines = [_about_course(key, facts) for key in keys]
        return [*lines, *[_cannot_say(facts)][: topic == "other"]], [
            k for k in keys if facts.programme.courses[k].active
        ]
    if topic == "offer":
        slots = facts.programme.timeslots
        reading = read_times(text.quoted(*clause), list(slots.values()), facts.zone, ahead=facts.ahead)
        if has_time(text, *clause) and reading.meanings:
            return [_on_at(set(reading.meanings[0].timeslots), facts)], []
        if text.first(topics.ABOUT_TIMES, *clause) or (scene.asked == "times" and not text.first(topics.ABOUT_COURSES)):
            return [_("Classes can meet at these times: %(times)s.") % {"times": phrasing.stretches(slots, slots)}], []
        if text.first(topics.ABOUT_COURSES, *clause) or not scene.known.courses:
            return [catalogue(facts)], []
    if topic == "course" and scene.known.courses:
        return [_about_course(key, facts) for key in scene.known.courses[:3]], []
    plain = {
        "deadline": facts.deadline or _("No deadline has been set."),
        "summary": phrasing.summary(scene.known, facts),
        "person": _("I am a program, not a person.") + " " + _contact(facts),
        "link": _("You can sign in again with your email address, on the sign-in page.")
        if facts.has_mail
        else _("The coordinator can give you a new private link.") + " " + _contact(facts),
        "later": _("You can change your answers until the deadline, here or with your private link."),
        "how_many": _("You choose how many. List more than you want, and the rest are fall-backs."),
    }
    return [plain.get(topic) or _cannot_say(facts)], []


def _contact(facts: Facts) -> str:
    if facts.contact:
        return _("To reach the coordinator: %(contact)s") % {"contact": facts.contact}
    return _("The coordinator has left no contact here. Ask whoever sent you to this chat.")


def _cannot_say(facts: Facts) -> str:
    return _("I do not know that.") + " " + _contact(facts)


def catalogue(facts: Facts, start: int = 0) -> str:
    names = sorted(_with_conditions(course, facts) for course in facts.courses)[start:]
    return _listed(_("These are the courses:"), names, PAGE) if names else _("Those are all the courses.")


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
        if (
            one.state in ("unserved", *HELD_BACK)
            or not explained
            or all(other.state != "unserved" for other in outcome.standings)
        ):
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
    needs = conditions.of_course(course, facts.programme) or _("It has no prerequisites.")
    worth = f"{conditions.credits(course.credits)}. {needs}"
    return "\n".join(filter(None, (_times_of(key, facts) if course.active else "", course.description, worth)))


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

"""Which pinned seats hold, and why the others cannot."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from matcher.checking.ways import Offering, Way
from matcher.model import Class, Pin, Programme, Student


class Pinned(NamedTuple):
    """By student, the classes they are held in; and for each pin that cannot hold, the rule it would break."""

    held: dict[str, list[Class]]
    idle: dict[tuple[str, str], str]


def pinned_seats(programme: Programme, then: Iterable[Pin] = ()) -> Pinned:
    """Takes the programme's pins in order of id, and `then` the others. One that would break a rule lies idle.

    A pin into one part of a course brings the rest of a way with it: the first that fits, and that has the most of the
    student's other pins.
    """
    pins = [pin for pin in (*(programme.pins[key] for key in sorted(programme.pins)), *then) if pin.kind == "in"]
    if not pins:
        return Pinned({}, {})
    desk = _Desk(programme, pins)
    for pin in pins:
        if rule := desk.take(pin):
            desk.pinned.idle[pin.class_id, pin.student] = rule
    return desk.pinned


class _Desk:
    def __init__(self, programme: Programme, pins: Sequence[Pin]) -> None:
        self.programme, self.pinned = programme, Pinned({}, {})
        self.offering = Offering(programme, (class_ for class_ in programme.classes.values() if class_.lecturer))
        self.wished = {(pin.class_id, pin.student) for pin in pins}
        self.asked = Counter(pin.class_id for pin in pins)
        self.taken: Counter[str] = Counter()
        self.overlap, self.ways_with = cache(programme.overlap), cache(self._ways_with)
        self.used: dict[str, Counter[str | None]] = defaultdict(Counter)

    def take(self, pin: Pin) -> str:
        programme = self.programme
        student, class_ = programme.students.get(pin.student), programme.classes.get(pin.class_id)
        if class_ is None or not class_.lecturer or not programme.courses[class_.course].active:
            return "not_listed"
        if student is None or class_.course not in student.courses:
            return "not_requested"
        if any(class_.id == own.id for own in self.pinned.held.get(student.id, ())):
            return ""
        ways = self.ways_with(class_.course).get(class_.id, ())
        options = [self._classes(way, class_, student) if len(way) > 1 else [class_] for way in ways]
        options.sort(key=lambda own: -sum((other.id, student.id) in self.wished for other in own))
        fitting = next((own for own in options if not self._broken_by(student, own)), None)
        if fitting is None:
            return self._broken_by(student, options[0]) if options else "no_way"
        self.pinned.held.setdefault(student.id, []).extend(fitting)
        self.taken.update(other.id for other in fitting)
        self.used[class_.course][self.offering.group_of(student, class_.course)] += 1
        return ""

    def _ways_with(self, course: str) -> dict[str, list[Way]]:
        """By class."""
        found = defaultdict(list)
        for way in self.offering.ways(course):
            for class_ in chain(*way):
                found[class_.id].append(way)
        return found

    def _classes(self, way: Way, pinned: Class, student: Student) -> list[Class]:
        """Of classes that are alike: one they are pinned into, or else the one with most room that others are not."""

        def worth(class_: Class) -> tuple[bool, bool, bool, int]:
            room = self.programme.capacity(class_) - self.taken[class_.id]
            is_open = room > 0 and not self.programme.is_out(class_.id, student.id)
            return class_ == pinned, is_open, (class_.id, student.id) in self.wished, room - self.asked[class_.id]

        return [max(alike, key=worth) for alike in way]

    def _broken_by(self, student: Student, way: Sequence[Class]) -> str:
        programme, course, own = self.programme, way[0].course, self.pinned.held.get(student.id, [])
        courses = {class_.course for class_ in own}
        credits = (programme.courses[key].credits for key in {*courses, course})
        group = [self.offering.group_of(student, course)] if course in self.offering.quotas else []
        rules = {
            "not_eligible": not student.may_take(programme.courses[course]),
            "cannot_attend": not all(student.can_attend(class_.timeslot) for class_ in way),
            "course_twice": course in courses,
            "student_clash": any(self.overlap(old.timeslot, new.timeslot) for old in own for new in way),
            "too_many_courses": len(courses) >= student.wants,
            "over_capacity": any(self.taken[class_.id] >= programme.capacity(class_) for class_ in way),
            "over_quota": group and not self.offering.within_quotas(course, self.used[course] + Counter(group)),
            "too_many_credits": student.max_credits is not None and sum(credits) > student.max_credits,
            "no_way": any(programme.is_out(class_.id, student.id) for class_ in way),
        }
        return next((rule for rule, is_broken in rules.items() if is_broken), "")

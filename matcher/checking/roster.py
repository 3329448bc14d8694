"""Who holds which classes, and so the true reason why someone does not hold a course."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from matcher.checking.ways import Offering
from matcher.model import Class, Programme, Student
from matcher.result import Reason, Seat


class Roster:
    """Every seat must be of a known student, in one of the `running` classes."""

    def __init__(self, programme: Programme, running: Mapping[str, Class], seats: Iterable[Seat]) -> None:
        self.programme, self.offering = programme, Offering(programme, running.values())
        self.held: dict[str, list[Class]] = defaultdict(list)
        for seat in seats:
            self.held[seat.student].append(running[seat.class_id])
        self.enrolled = Counter(class_.id for own in self.held.values() for class_ in own)
        self.used: dict[str, Counter[str | None]] = defaultdict(Counter)
        for key, own in self.held.items() if programme.quotas else ():
            for course in {class_.course for class_ in own} & self.offering.quotas.keys():
                self.used[course][self.offering.group_of(programme.students[key], course)] += 1
        self._barred = {student for key, student in programme.pins if programme.is_out(key, student)}
        self.overlapping = cache(self._overlapping)
        self._times, self._has_quota_left = cache(self._times_of), cache(self._quota_left)

    def reason(self, student: Student, course: str) -> Reason | None:
        """The first that is true. None if a free seat fits."""
        courses, own = self.programme.courses, self.held.get(student.id, ())
        if not student.may_take(courses[course]):
            return "not_eligible"
        every, roomy = self._times(course, "")
        if not every:
            return "no_class"
        free = frozenset(self.programme.timeslots if student.timeslots is None else student.timeslots)
        if not any(map(free.issuperset, every)):
            return "no_common_time"
        if not any(map(free.issuperset, roomy)):
            return "full"
        free = free.difference(*(self.overlapping(class_.timeslot) for class_ in own))
        if not any(map(free.issuperset, roomy)):
            return "clash"
        if not self._has_quota_left(course, self.offering.group_of(student, course)):
            return "quota"
        if student.max_credits is not None and self.credits([course, *(c.course for c in own)]) > student.max_credits:
            return "credits"
        is_barred = student.id in self._barred and not any(map(free.issuperset, self._times(course, student.id)[1]))
        return "pinned_out" if is_barred else None

    def credits(self, courses: Iterable[str]) -> int:
        return sum(self.programme.courses[key].credits for key in set(courses))

    def _overlapping(self, timeslot: str) -> frozenset[str]:
        return frozenset(key for key in self.programme.timeslots if self.programme.overlap(timeslot, key))

    def _quota_left(self, course: str, group: str | None) -> bool:
        return self.offering.within_quotas(course, self.used[course] + Counter([group]))

    def _times_of(self, course: str, student: str) -> tuple[set[frozenset[str]], set[frozenset[str]]]:
        """The timeslots of each way, and of each that has room: for anyone, or for this student. Nobody has a blank."""

        def has_room(class_: Class) -> bool:
            is_barred = bool(student) and self.programme.is_out(class_.id, student)
            return self.enrolled[class_.id] < self.programme.capacity(class_) and not is_barred

        every, roomy = set(), set()
        for way in self.offering.ways(course):
            every.add(times := frozenset(key for alike in way for key in alike[0].timeslots or [""]))
            roomy.update([times] if all(any(map(has_room, alike)) for alike in way) else [])
        return every, roomy

"""What is left once students are seated, and so why each of the others went without. Times are sets of bits."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from operator import or_

from matcher.model import Class, Programme, Student
from matcher.result import Miss, Reason, Seat
from matcher.ways.catalogue import Catalogue, quota_of


class Standing:
    def __init__(self, programme: Programme, classes: Sequence[Class], seats: Iterable[Seat]) -> None:
        self.programme, self.catalogue = (
            programme,
            Catalogue(programme, classes, {key for key, who in programme.pins if who}),
        )
        self.bit = {key: 1 << n for n, key in enumerate([*sorted(programme.timeslots), ""])}
        by_id, enrolled = {class_.id: class_ for class_ in classes}, Counter[str]()
        self.held: dict[str, list[Class]] = {}
        self.used: dict[str, Counter[str | None]] = defaultdict(Counter)  # by course, then quota group
        for student, course, key in seats:
            own = self.held.setdefault(student, [])
            if course in self.catalogue.quotas and all(class_.course != course for class_ in own):
                self.used[course][self.group_of(programme.students[student], course)] += 1
            own.append(by_id[key])
            enrolled[key] += 1
        self.room = [thing.capacity - sum(enrolled[c.id] for c in thing.classes) for thing in self.catalogue.things]
        self.ways, self.blocked, self._times = cache(self._ways), cache(self._blocked), cache(self._open_times)

    def misses(self, students: Iterable[str]) -> Iterator[Miss]:
        for key in sorted(students):
            student, own = self.programme.students[key], {class_.course for class_ in self.held.get(key, ())}
            if len(own) < student.wants:
                away, busy = self.away(student), self.busy(student)
                yield from (Miss(key, c, self._reason(student, c, away, busy)) for c in student.courses if c not in own)

    def away(self, student: Student) -> int:
        """When they cannot attend."""
        return self.bit[""] if student.timeslots is None else ~sum(map(self.bit.__getitem__, set(student.timeslots)))

    def busy(self, student: Student) -> int:
        """When they cannot attend, or would clash."""
        return reduce(or_, (self.blocked(c.timeslot) for c in self.held.get(student.id, ())), self.away(student))

    def group_of(self, student: Student, course: str) -> str | None:
        quota = quota_of(student, self.catalogue.quotas.get(course, ()))
        return quota.group if quota else None

    def admits(self, student: Student, course: str, more: int = 0) -> bool:
        """Whether the quotas let them in, were there so many `more` seats that nobody has reserved."""
        quotas, used = {quota.group: quota for quota in self.catalogue.quotas.get(course, ())}, self.used[course]
        own = quotas.get(group) if (group := self.group_of(student, course)) else None
        if own and own.most is not None and used[group] >= own.most:
            return False
        if course not in self.catalogue.unreserved or (own and used[group] < own.reserved):
            return True
        beyond = sum(max(0, count - (quotas[key].reserved if key else 0)) for key, count in used.items())
        return beyond < self.catalogue.spare(course, self.catalogue.seats[course] + more)

    def has_credits(self, student: Student, course: str) -> bool:
        courses = {course, *(class_.course for class_ in self.held.get(student.id, ()))}
        return (
            student.max_credits is None
            or sum(self.programme.courses[c].credits for c in courses) <= student.max_credits
        )

    def _reason(self, student: Student, course: str, away: int, busy: int) -> Reason:
        if not student.may_take(self.programme.courses[course]):
            return "not_eligible"
        every, roomy = self._times(course)
        tests: tuple[tuple[Reason, set[int], int], ...] = (
            ("no_class", every, 0),
            ("no_common_time", every, away),
            ("full", roomy, away),
            ("clash", roomy, busy),
        )
        for reason, ways, barred in tests:
            if all(map(barred.__and__, ways)):
                return reason
        if not self.admits(student, course):
            return "quota"
        return "pinned_out" if self.has_credits(student, course) else "credits"

    def _ways(self, course: str) -> dict[tuple[int, ...], int]:
        """The times of each way, by its pools."""
        return {
            way.pools: sum(map(self.bit.__getitem__, way.times)) for way in self.catalogue.ways.get(course, [[]])[-1]
        }

    def _open_times(self, course: str) -> tuple[set[int], set[int]]:
        ways = self.ways(course)
        return set(ways.values()), {times for pools, times in ways.items() if all(self.room[n] > 0 for n in pools)}

    def _blocked(self, timeslot: str) -> int:
        return sum(bit for key, bit in self.bit.items() if self.programme.overlap(timeslot, key))

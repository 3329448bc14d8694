"""What would serve the rest under rules: seats to add to a part, reserved seats to free, and classes to open.

A gain is the number of waiting students who would then fit, with nobody moved. No student or free seat is counted on
twice, so each piece of advice holds alone and their gains add up.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from matcher.matching.advice import FEW_SEATS, MOST_ADVICE
from matcher.matching.teachers import Teachers
from matcher.model import Class, Student
from matcher.opening.offers import not_on_offer
from matcher.result import Advice, Miss
from matcher.search.budget import Budget
from matcher.ways.standing import Standing

MOST_WEIGHED = 300  # of the students who wait for one course


def advise(standing: Standing, classes: Sequence[Class], misses: Sequence[Miss], budget: Budget) -> tuple[Advice, ...]:
    """The greatest gain first. It uses up the standing's free seats."""
    adviser, found = _Adviser(standing, classes, misses), list[Advice]()
    for course in sorted(adviser.waiting, key=lambda key: -len(adviser.waiting[key]))[: 3 * MOST_ADVICE]:
        if not (found and budget.spent):
            found += adviser.for_course(course)
    return tuple(sorted(found, key=lambda advice: -advice.gain)[:MOST_ADVICE])


class _Adviser:
    def __init__(self, standing: Standing, classes: Sequence[Class], misses: Sequence[Miss]) -> None:
        self.standing, self.programme = standing, standing.programme
        self.teachers, self.closed = Teachers(self.programme, classes), not_on_offer(self.programme)
        self.counted = {who for _key, who in self.programme.pins}  # more seats may be of no use to them
        self.waiting: dict[str, list[Student]] = defaultdict(list)
        for key, course, reason in misses:
            if reason != "not_eligible" and self.programme.courses[course].active:
                self.waiting[course].append(self.programme.students[key])

    def for_course(self, course: str) -> Iterator[Advice]:
        """Where reserved seats can be freed, that is all: advice to add more would depend on it."""
        if freeing := list(self._freeing(course)):
            yield from freeing
            return
        size, pool = self.programme.courses[course].class_size, self._bottleneck(course)
        time, count = self._best_time(course) if size and course not in self.closed else ("", 0)
        count = 0 if count < (self.programme.courses[course].min_size or 0) else count
        ask, is_few = self.teachers.to_ask(course, time) if count else (), count <= max(FEW_SEATS, size // 4)
        if pool is not None and (is_few or not ask) and (advice := self._adding(course, pool)):
            yield advice
        elif count and (gain := self._seated(course, {(): self.standing.bit[time]}, size, size)):
            yield Advice("open", course, time, "", size, gain, ask)

    def _freeing(self, course: str) -> Iterator[Advice]:
        standing, freed = self.standing, 0
        quotas = sorted(
            standing.catalogue.quotas.get(course, ()), key=lambda q: standing.used[course][q.group] - q.reserved
        )
        for quota in quotas:
            unused = quota.reserved - standing.used[course][quota.group]
            if unused > 0 and (gain := self._seated(course, standing.ways(course), unused, freed + unused)):
                seats = gain if standing.catalogue.seats[course] >= sum(q.reserved for q in quotas) else unused
                yield Advice("free_reserved", course, "", "", seats, gain, group=quota.group)
                if seats != gain:
                    return
                freed += seats

    def _bottleneck(self, course: str) -> int | None:
        """The pool that is all that stands in the way of the most students."""
        room, counts = self.standing.room, Counter[int]()
        blocked = [
            (full[0], times)
            for pools, times in self.standing.ways(course).items()
            if len(full := [n for n in pools if room[n] <= 0]) == 1
        ]
        for _student, busy in self._hopeful(course):
            counts.update({pool for pool, times in blocked if not times & busy})
        return max(sorted(counts), key=counts.__getitem__, default=None)

    def _adding(self, course: str, pool: int) -> Advice | None:
        """More seats in one part add to the course's only while it is the part with the fewest."""
        standing, class_ = self.standing, self.standing.catalogue.things[pool].classes[0]
        parts = Counter[str]()
        for thing in standing.catalogue.things:
            if thing.course == course and thing.classes and thing.classes[0].option == class_.option:
                parts[thing.classes[0].part] += thing.capacity
        most = max(FEW_SEATS, class_.capacity or 0)
        ahead = min((seats for part, seats in parts.items() if part != class_.part), default=10**9) - parts[class_.part]
        ways = {pools: times for pools, times in standing.ways(course).items() if pool in pools}
        standing.room[pool] += most
        gain = self._seated(course, ways, most, max(0, ahead), grows=True)
        standing.room[pool] = 0
        return Advice("add_seats", course, class_.timeslot, class_.id, gain, gain, part=class_.part) if gain else None

    def _best_time(self, course: str) -> tuple[str, int]:
        busy = [own for _student, own in self._hopeful(course)]
        counts = {key: sum(not own & bit for own in busy) for key, bit in self.standing.bit.items() if key}
        best = sorted(counts, key=lambda key: -counts[key])[:8]
        best = [key for key in best if counts[key] >= 0.8 * counts[best[0]]]
        time = max(best, key=lambda key: bool(self.teachers.to_ask(course, key)), default="")
        return time, counts.get(time, 0)

    def _hopeful(self, course: str) -> Iterator[tuple[Student, int]]:
        able = (
            one for one in self.waiting[course] if one.id not in self.counted and self.standing.has_credits(one, course)
        )
        return ((student, self.standing.busy(student)) for student in islice(able, MOST_WEIGHED))

    def _seated(self, course: str, ways: dict[tuple[int, ...], int], most: int, more: int, grows: bool = False) -> int:
        """Seats up to `most` who wait, given `more` unreserved seats; or, if it `grows`, one more for each of them."""
        standing, gain = self.standing, 0
        for student, busy in self._hopeful(course):
            if gain < most and standing.admits(student, course, min(more, gain + 1) if grows else more):
                fitting = (pools for pools, times in ways.items() if not times & busy)
                if (way := next((own for own in fitting if all(standing.room[n] > 0 for n in own)), None)) is not None:
                    for pool in way:
                        standing.room[pool] -= 1
                    standing.used[course][standing.group_of(student, course)] += 1
                    self.counted.add(student.id)
                    gain += 1
        return gain

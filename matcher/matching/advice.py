"""What would serve the rest: classes to open, and seats to add.

A gain is the number of waiting students whom a reseating did seat: straight into the new seats, or into the seat of a
classmate who moves there. No student is counted on twice, so each piece of advice holds alone and their gains add up.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.matching.teachers import Teachers
from matcher.model import Class, Programme
from matcher.result import Advice
from matcher.search.arrays import NONE, Flags, Ints, ints, spread
from matcher.search.budget import Budget
from matcher.seating.task import Task

MOST_ADVICE = 20
FEW_SEATS = 5  # up to so many waiting, or a quarter of a class, more seats are the lighter fix


def advise(
    programme: Programme, task: Task, seating: Ints, running: Sequence[Class], budget: Budget
) -> tuple[Advice, ...]:
    """The greatest gain first."""
    adviser = _Adviser(programme, task, seating, running)
    found: list[Advice] = []
    hopes = {key: adviser.hope(key) for key in adviser.waiting}
    for _ in range(2 * MOST_ADVICE):
        course = max(hopes, key=hopes.__getitem__, default="")
        if not hopes.get(course) or (found and budget.spent):
            break
        advice = adviser.best_for(course)
        found += [advice] if advice else []
        hopes[course] = min(advice.gain, adviser.hope(course)) if advice else 0
    return tuple(sorted(found, key=lambda advice: -advice.gain)[:MOST_ADVICE])


class _Adviser:
    def __init__(self, programme: Programme, task: Task, seating: Ints, running: Sequence[Class]) -> None:
        self.programme, self.demand, self.problem, self.seating = programme, task.demand, task.problem, seating
        demand = task.demand
        self._to_ask, self.used = Teachers(programme, running).to_ask, np.zeros(len(demand.wants), bool)
        for students in demand.barred.values():
            self.used[students] = True  # more seats may be of no use to them
        self.running: dict[tuple[str, str], Class] = {(c.course, c.timeslot): c for c in running if c.lecturer}
        self.overlaps = (
            np.unpackbits(demand.overlaps.view(np.uint8), axis=1, bitorder="little")[:, : len(demand.slots)] > 0
        )
        self.slot = np.full(len(seating), len(demand.slots) - 1)  # by request; the blank timeslot if unserved
        self.slot[seating != NONE] = self.problem.slot[self.problem.pool[seating[seating != NONE]]]
        held = np.bincount(demand.student[seating != NONE], minlength=len(demand.wants))
        missed = np.flatnonzero((seating == NONE) & (held < demand.wants)[demand.student])
        missed = missed[np.argsort(demand.course[missed], kind="stable")]
        ends = np.cumsum(np.bincount(demand.course[missed], minlength=len(demand.courses)))
        groups = zip(demand.courses, np.split(missed, ends[:-1]), strict=False)
        self.waiting = {key: requests for key, requests in groups if len(requests) and programme.courses[key].active}

    def hope(self, course: str) -> int:
        return min(max(1, self.programme.courses[course].class_size), len(self._unused(self.waiting[course])))

    def best_for(self, course: str) -> Advice | None:
        """A class at the time that suits the most; or more seats in one that runs then, if that is the better fix."""
        waiting, size = self._unused(self.waiting[course]), self.programme.courses[course].class_size
        suits = self._suits(waiting)
        counts, times = suits.sum(axis=0), list(self.demand.slots)
        best = np.argsort(-counts, kind="stable")[:8].tolist()
        best = [n for n in best if counts[n] and min(size, counts[n]) >= 0.8 * min(size, counts[best[0]])]
        if not best:
            return None
        runs = [n for n, time in enumerate(times) if (course, time) in self.running]
        is_few = suits[:, runs].any(axis=1).sum() <= (few := max(FEW_SEATS, size // 4)) and counts[best[0]] <= few
        slot = max(best, key=lambda n: (is_few and n in runs, bool(self._to_ask(course, times[n]))))
        time, direct = times[slot], waiting[suits[:, slot]]
        ask, there = self._to_ask(course, time), self.running.get((course, time))
        if there and (not ask or not size or is_few):
            gain = self._use(direct[: max(FEW_SEATS, size)])
            return Advice("add_seats", course, time, there.id, gain, gain)
        gain = self._use(direct[:size])
        gain += self._by_moving(course, slot, waiting[~suits[:, slot]], suits[~suits[:, slot]], size - gain)
        return Advice("open", course, time, "", size, gain, ask) if gain else None

    def _by_moving(self, course: str, slot: int, waiting: NDArray[Any], suits: Flags, room: int) -> int:
        """Classmates move to the new class, and students who could not attend it take their seats."""
        if not room or not len(waiting):
            return 0
        seated = self._unused(
            np.flatnonzero((self.demand.course == self.demand.courses[course]) & (self.seating != NONE))
        )
        gain = 0
        for mover in seated[self._suits(seated)[:, slot]].tolist():
            takers = self._unused(waiting[suits[:, self.slot[mover]]])
            if gain < room and len(takers):
                gain += self._use(ints([mover, takers[0]])) // 2
        return gain

    def _suits(self, requests: NDArray[Any]) -> Flags:
        """By request and timeslot: whether the student can attend then, beside their other courses."""
        students = self.demand.student[requests]
        first, counts = self.demand.first_request[students], np.diff(self.demand.first_request)[students]
        others = spread(first, counts)
        busy = self.overlaps[self.slot[others]] & (others != np.repeat(requests, counts))[:, None]
        suits: Flags = self.demand.free[students]
        return suits & ~np.logical_or.reduceat(busy, np.cumsum(counts) - counts) if len(requests) else suits

    def _unused(self, requests: NDArray[Any]) -> NDArray[Any]:
        unused: NDArray[Any] = requests[~self.used[self.demand.student[requests]]]
        return unused

    def _use(self, requests: NDArray[Any]) -> int:
        self.used[self.demand.student[requests]] = True
        return len(requests)

"""What an earlier run means for this one: the seats that are still valid, and the courses promised."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat
from operator import itemgetter

import numpy as np

from matcher.model import Class
from matcher.result import Assignment
from matcher.search.arrays import NONE, Flags, Ints, ints
from matcher.seating.problem import Demand


@dataclass(frozen=True)
class History:
    """By request: whether the course was held, and the number of its class if that seat is still valid."""

    had_course: Flags
    class_number: Ints

    @classmethod
    def of(cls, demand: Demand, classes: Sequence[Class], previous: Assignment | None) -> "History":
        """A seat is valid while its class runs at the same time, and the student still asks for it and can attend."""
        had, kept = np.zeros(len(demand.course), bool), np.full(len(demand.course), NONE, np.int32)
        if previous is None or not previous.seats or not len(had):
            return cls(had, kept)
        before = {(c.id, c.course, c.timeslot) for c in previous.classes}
        same = {c.id: n for n, c in enumerate(classes) if c.lecturer and (c.id, c.course, c.timeslot) in before}
        students = dict(zip(demand.ids.tolist(), range(len(demand.ids)), strict=True))
        student, course, number = (
            ints(map(numbers.get, map(itemgetter(column), previous.seats), repeat(NONE)))
            for column, numbers in enumerate((students, demand.courses, same))
        )
        width = np.int64(len(demand.courses))
        asked, held = demand.student * width + demand.course, student * width + course
        order = np.argsort(asked, kind="stable")
        request = order[np.searchsorted(asked[order], held).clip(max=len(order) - 1)]
        found = (student != NONE) & (course != NONE) & (asked[request] == held)
        slot = ints([*(demand.slots[c.timeslot] for c in classes), NONE])
        teaches = ints([*(demand.courses[c.course] for c in classes), NONE])
        valid = found & (teaches[number] == course) & demand.free[student, slot[number]]
        had[request[found]] = True
        kept[request[valid]] = number[valid]
        return cls(had, kept)

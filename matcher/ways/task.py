"""A seating task under rules: the things and ways that some classes give, the goals, and what an earlier run left."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.model import Class, Programme
from matcher.result import Assignment, Seat, Start
from matcher.search.arrays import NONE, Flags, Ints, ints, spread
from matcher.seating.goals import Goals
from matcher.seating.problem import Demand
from matcher.ways.catalogue import Catalogue
from matcher.ways.problem import problem_of, uses_of


class Task:
    """`earlier` has, by request, the classes of its seats that are still valid. `start` holds those that make a way."""

    def __init__(
        self,
        programme: Programme,
        demand: Demand,
        classes: Sequence[Class],
        previous: Assignment | None = None,
        guarantee: bool = False,
        optional: Collection[str] = (),
    ) -> None:
        """The `optional` classes are opened from offers, and so need their course's `min_size`."""
        self.programme, self.demand, self.classes, self.optional = programme, demand, classes, optional
        valid = list(self._valid(previous)) if previous else []
        liked = {lecturer for lecturers in demand.liked.values() for lecturer in lecturers}
        holders = Counter(seat.class_id for seat in valid)
        apart = {c.id for c in classes if holders[c.id] > (0 if c.id in optional else c.capacity or 0)}
        apart |= {c.id for c in classes if c.lecturer in liked or c.id in demand.barred}
        self.catalogue = Catalogue(programme, classes, apart, optional)
        self.problem, self.ways = problem_of(programme, demand, self.catalogue)
        self.pool_of = {c.id: n for n, thing in enumerate(self.catalogue.things) for c in thing.classes}
        self.earlier, self.valid = self._by_request(valid), len(valid)
        kept = self._matches(self.earlier)
        self.start = self._whole(kept)
        gains = {
            "stays" if isinstance(previous, Start) else "kept": kept,
            "preferred": self._preferred(),
            "priority": demand.priority[demand.student][self.problem.request],
        }
        if guarantee and previous:
            had = np.zeros(len(self.start), bool)
            had[list(self._by_request(previous.seats))] = True
            gains["promised"] = (self.start != NONE)[self.problem.request]
            gains["displaced"] = (had & (self.start == NONE))[self.problem.request]
        self.goals = Goals.of(self.problem, demand.luck, demand.pinned, **gains)

    def seating_of(self, seats: Iterable[Seat]) -> Ints:
        """Where a student's seats in a course make a way. Which of a quota's things it uses may need mending."""
        return self._whole(self._matches(self._by_request(seats)))

    def _valid(self, previous: Assignment) -> Iterable[Seat]:
        """A seat is valid while its class runs at the same time, and the student may still have it and can attend."""
        before = {(c.id, c.course, c.timeslot) for c in previous.classes}
        same = {c.id: c for c in self.classes if c.lecturer and (c.id, c.course, c.timeslot) in before}
        for seat in dict.fromkeys(previous.seats):
            student, class_ = self.programme.students.get(seat.student), same.get(seat.class_id)
            if not (student and class_ and class_.course == seat.course and seat.course in student.courses):
                continue
            if student.can_attend(class_.timeslot) and student.may_take(self.programme.courses[seat.course]):
                yield seat

    @cached_property
    def _first_request(self) -> dict[str, int]:
        return dict(zip(self.demand.ids.tolist(), self.demand.first_request.tolist(), strict=False))

    def _by_request(self, seats: Iterable[Seat]) -> dict[int, list[str]]:
        found = defaultdict(list)
        for key, course, class_id in seats:
            if (student := self.programme.students.get(key)) and course in student.courses:
                found[self._first_request[key] + student.courses.index(course)].append(class_id)
        return dict(found)

    def _matches(self, classes: dict[int, list[str]]) -> NDArray[Any]:
        """By option: how many of its pools have one of its request's classes."""
        problem, requests, width = self.problem, ints(classes), np.int64(len(self.catalogue.things))
        held = [n * width + self.pool_of[key] for n, own in classes.items() for key in own if key in self.pool_of]
        options = spread(problem.first_option[requests], np.diff(problem.first_option)[requests])
        things, place = uses_of(problem, options)
        is_held = np.isin(problem.request[options][place] * width + things, held)
        counts = np.zeros(len(problem.way), np.int8)
        counts[options] = np.bincount(place[is_held], minlength=len(options))
        return counts

    def _whole(self, matches: NDArray[Any]) -> Ints:
        """For each request, the first option all of whose pools match."""
        options = np.flatnonzero(matches == ints(len(way.pools) for way in self.ways)[self.problem.way])[::-1]
        seating = np.full(len(self.problem.student), NONE, np.int32)
        seating[self.problem.request[options]] = options
        return seating

    def _preferred(self) -> Flags:
        problem, things = self.problem, self.catalogue.things
        preferred = np.zeros(len(problem.way), bool)
        teachers = [{things[pool].classes[0].lecturer for pool in way.pools} for way in self.ways if self.demand.liked]
        for student, liked in self.demand.liked.items():
            own = slice(*problem.first_option[problem.first_request[student : student + 2]])
            preferred[own] = [not teachers[way].isdisjoint(liked) for way in problem.way[own].tolist()]
        return preferred

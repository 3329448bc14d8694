"""Seating as arrays.

A *request* is one course on one student's list. A *pool* is the seats of the interchangeable classes of one course
at one timeslot. An *option* is a request together with a pool that the student can attend. A *seating* is an array
that gives each request its option, or NONE.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matcher.draw import TICKETS, ticket
from matcher.model import Class, Programme, Timeslot
from matcher.search.arrays import NONE, Flags, Floats, Ints, Words, ints, offsets, overlap_bits, spread


class Pool(NamedTuple):
    course: str
    timeslot: str
    classes: tuple[Class, ...] = ()


class Problem(NamedTuple):
    """Student s has the requests from first_request[s] up to first_request[s + 1], best first; options likewise."""

    first_request: Ints  # by student
    wants: Ints
    first_option: Ints  # by request
    student: Ints
    request: Ints  # by option
    pool: Ints
    slot: Ints  # by pool
    capacity: Ints
    first_candidate: Ints
    candidates: Ints  # the options again, pool by pool
    overlaps: Words  # by timeslot: one bit for each timeslot that it overlaps, itself included


@dataclass(frozen=True)
class Demand:
    """The students' side as arrays. They stand in the order of their tickets, so row order decides nothing."""

    seed: int
    ids: NDArray[Any]
    luck: Floats  # by student: from 1 for the best ticket there could be, to 0 for the worst
    draw: Ints  # by student: their place in the order of ids
    liked: dict[int, tuple[str, ...]]  # the preferred lecturers of those who name any
    barred: dict[str, Ints]  # by class: the students who are pinned out of it
    courses: dict[str, int]
    slots: dict[str, int]
    first_request: Ints
    wants: Ints
    priority: Ints
    pinned: Ints  # the courses that pins have taken out of the programme
    student: Ints  # by request
    course: Ints
    times: list[tuple[Timeslot, ...]]
    free: Flags  # by student and timeslot; the last timeslot is the blank one, which nobody can attend
    overlaps: Words

    @classmethod
    def of(cls, programme: Programme, seed: int, pinned: Mapping[str, int] | None = None) -> "Demand":
        rows = list(programme.students.values())
        by_id = ints(sorted(range(len(rows)), key=list(programme.students).__getitem__))
        tickets = np.fromiter(map(ticket, repeat(seed), programme.students), np.uint64)[by_id]
        draw = np.argsort(tickets, kind="stable").astype(np.int32)
        row = by_id[draw]  # records are read in the order they lie in memory, and shuffled as arrays
        courses = {key: n for n, key in enumerate(sorted(programme.courses))}
        slots = {key: n for n, key in enumerate([*sorted(programme.timeslots), ""])}
        counts, course = _flatten([s.courses for s in rows], courses)
        course, counts = course[spread(offsets(counts)[row], counts[row])], counts[row]
        student, first_request = np.repeat(np.arange(len(rows), dtype=np.int32), counts), offsets(counts)
        free = np.zeros((len(rows), len(slots)), bool)
        counts, slot = _flatten([s.timeslots or () for s in rows], slots)
        free[np.repeat(np.arange(len(rows)), counts), slot] = True
        free[np.array([s.timeslots is None for s in rows], bool), :-1] = True
        wants, free = ints([s.wants for s in rows])[row], free[row]
        ids = np.array(list(programme.students), object)[row]
        liked = {
            n: rows[row[n]].lecturers
            for n in np.flatnonzero(np.array([bool(s.lecturers) for s in rows], bool)[row]).tolist()
        }
        times = [programme.times(key) for key in slots if key]
        return cls(
            seed,
            ids,
            1 - tickets[draw] / float(TICKETS),
            draw,
            liked,
            _barred(programme, ids),
            courses,
            slots,
            first_request,
            wants,
            ints([s.priority for s in rows])[row],
            ints(map(pinned.get, ids.tolist(), repeat(0))) if pinned else np.zeros_like(wants),
            student,
            course,
            times,
            free,
            overlap_bits(times),
        )

    def problem(self, pools: Sequence[Pool]) -> Problem:
        """The options that these pools give. Pools must be sorted by course."""
        slot = np.array([self.slots[pool.timeslot] for pool in pools], np.int32)
        capacity = np.array([min(10**9, sum(c.capacity or 0 for c in p.classes)) for p in pools], np.int32)
        per_course = np.bincount(ints(self.courses[pool.course] for pool in pools), minlength=len(self.courses))
        counts = per_course[self.course]
        request = np.repeat(np.arange(len(self.course), dtype=np.int32), counts)
        pool = spread(offsets(per_course)[self.course], counts)
        fits = self.free[self.student[request], slot[pool]]
        for n, candidate in enumerate(pools) if self.barred else ():
            for class_ in (class_ for class_ in candidate.classes if class_.id in self.barred):
                options = np.flatnonzero(pool == n)
                fits[options[np.isin(self.student[request[options]], self.barred[class_.id])]] = False
        request, pool = request[fits], pool[fits]
        return problem_of(self.wants, self.student, request, pool, slot, capacity, self.overlaps)


def problem_of(
    wants: Ints, student: Ints, request: Ints, pool: Ints, slot: Ints, capacity: Ints, overlaps: Words
) -> Problem:
    """Adds the indexes. `student` is by request and `request` by option, both in rising order."""
    return Problem(
        first_request=offsets(np.bincount(student, minlength=len(wants))),
        wants=wants,
        first_option=offsets(np.bincount(request, minlength=len(student))),
        student=student,
        request=request,
        pool=pool,
        slot=slot,
        capacity=capacity,
        first_candidate=offsets(np.bincount(pool, minlength=len(slot))),
        candidates=np.argsort(pool.astype(np.min_scalar_type(len(slot))), kind="stable").astype(np.int32),
        overlaps=overlaps,
    )


def empty_seating(problem: Problem) -> Ints:
    return np.full(len(problem.student), NONE, np.int32)


def loads(problem: Problem, seating: Ints) -> Ints:
    return np.bincount(problem.pool[seating[seating != NONE]], minlength=len(problem.slot)).astype(np.int32)


def _barred(programme: Programme, ids: NDArray[Any]) -> dict[str, Ints]:
    pins = [key for key in programme.pins if key[1] in programme.students and programme.is_out(*key)]
    numbers, barred = {key: n for n, key in enumerate(ids.tolist() if pins else ())}, defaultdict(list)
    for class_id, student in pins:
        barred[class_id].append(numbers[student])
    return {key: ints(students) for key, students in barred.items()}


def _flatten(lists: list[tuple[str, ...]], numbers: dict[str, int]) -> tuple[Ints, Ints]:
    """The length of each list, and all their entries as numbers."""
    return ints(map(len, lists)), ints(map(numbers.__getitem__, chain.from_iterable(lists)))

"""Seating as arrays.

A *request* is one course on one student's list. A *pool* is the seats of the interchangeable classes of one course
at one timeslot. An *option* is a request together with a pool that the student can attend. A *seating* is an array
that gives each request its option, or NONE.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from matcher.compiled import Flags, Ints, Words, offsets, spread
from matcher.model import Class, Programme, Student, Timeslot

NONE = -1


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
    overlaps: Words  # by timeslot: one bit for each timeslot that it overlaps, itself included


@dataclass(frozen=True)
class Demand:
    """The students' side as arrays. They stand in the order of the seeded draw, so row order decides nothing."""

    students: list[Student]
    draw: Ints  # by student: their place in the order of ids
    courses: dict[str, int]
    slots: dict[str, int]
    first_request: Ints
    wants: Ints
    student: Ints  # by request
    course: Ints
    timeslots: list[Timeslot]
    free: Flags  # by student and timeslot; the last timeslot is the blank one, which nobody can attend
    overlaps: Words

    @classmethod
    def of(cls, programme: Programme, rng: np.random.Generator) -> "Demand":
        ids = sorted(programme.students)
        draw = rng.permutation(len(ids)).astype(np.int32)
        students = [programme.students[ids[n]] for n in draw.tolist()]
        courses = {key: n for n, key in enumerate(sorted(programme.courses))}
        slots = {key: n for n, key in enumerate([*sorted(programme.timeslots), ""])}
        student, course = _flatten([s.courses for s in students], courses)
        free = np.zeros((len(students), len(slots)), bool)
        free[_flatten([s.timeslots or () for s in students], slots)] = True
        free[np.array([s.timeslots is None for s in students], bool), :-1] = True
        first_request = offsets(np.bincount(student, minlength=len(students)))
        wants = np.array([s.wants for s in students], np.int32)
        timeslots = [programme.timeslots[key] for key in slots if key]
        return cls(students, draw, courses, slots, first_request, wants, student, course, timeslots, free, overlap_bits(timeslots))

    def problem(self, pools: Sequence[Pool]) -> Problem:
        """The options that these pools give. Pools must be sorted by course."""
        slot = np.array([self.slots[pool.timeslot] for pool in pools], np.int32)
        capacity = np.array([min(len(self.students), sum(c.capacity or 0 for c in p.classes)) for p in pools], np.int32)
        per_course = np.bincount(ints(self.courses[pool.course] for pool in pools), minlength=len(self.courses))
        counts = per_course[self.course]
        request = np.repeat(np.arange(len(self.course), dtype=np.int32), counts)
        pool = spread(offsets(per_course)[self.course], counts)
        fits = self.free[self.student[request], slot[pool]]
        request, pool = request[fits], pool[fits]
        first_option = offsets(np.bincount(request, minlength=len(self.course)))
        return Problem(
            self.first_request, self.wants, first_option, self.student, request, pool, slot, capacity, self.overlaps
        )


def ints(numbers: Iterable[int]) -> Ints:
    return np.fromiter(numbers, np.int32)


def overlap_bits(timeslots: Sequence[Timeslot]) -> Words:
    """A row of bits for each timeslot, and an empty one after them for the blank timeslot."""
    days = ints([*(sum(1 << day for day in set(t.days)) for t in timeslots), 0])
    start, end = ints([*(t.start for t in timeslots), 0]), ints([*(t.end for t in timeslots), 0])
    overlaps = (days[:, None] & days > 0) & (start[:, None] < end) & (start < end[:, None])
    padded = np.pad(overlaps, ((0, 0), (0, -len(days) % 64)))
    return np.packbits(padded, axis=1, bitorder="little").view("<u8")


def empty_seating(problem: Problem) -> Ints:
    return np.full(len(problem.student), NONE, np.int32)


def loads(problem: Problem, seating: Ints) -> Ints:
    return np.bincount(problem.pool[seating[seating != NONE]], minlength=len(problem.slot)).astype(np.int32)


def _flatten(lists: list[tuple[str, ...]], numbers: dict[str, int]) -> tuple[Ints, Ints]:
    """For each entry of each list: the list's number and the entry's."""
    owner = np.repeat(np.arange(len(lists), dtype=np.int32), ints(map(len, lists)))
    return owner, ints(map(numbers.__getitem__, chain.from_iterable(lists)))

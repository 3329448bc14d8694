"""Seating by ways, as arrays.

A *request* is one course on one student's list. An *option* is a request together with a way that the student may take.
A *seating* gives each request its option, or NONE. Ways that meet at the same timeslots share a *pattern*.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matcher.model import Programme, Student
from matcher.search.arrays import NONE, Flags, Ints, Words, ints, offsets, packed, spread
from matcher.seating.problem import Demand
from matcher.ways.catalogue import UNLIMITED, Catalogue, Way


class Problem(NamedTuple):
    """Each `first_x` has where an item's run of x starts, and ends with where the last one stops."""

    first_request: Ints  # by student
    wants: Ints
    most_credits: Ints
    first_option: Ints  # by request
    student: Ints
    credits: Ints
    request: Ints  # by option
    way: Ints
    first_use: Ints  # by way
    uses: Ints
    pattern: Ints
    first_slot: Ints  # by pattern
    slots: Ints
    blocks: Words  # a bit for each timeslot that overlaps one of its own
    capacity: Ints  # by thing
    least: Ints
    course: Ints
    first_asker: Ints  # by course
    askers: Ints  # the requests, course by course


def problem_of(programme: Programme, demand: Demand, catalogue: Catalogue) -> tuple[Problem, list[Way]]:
    students = [programme.students[key] for key in demand.ids.tolist()]
    ways = [way for kinds in catalogue.ways.values() for own in kinds for way in own]
    patterns = {times: n for n, times in enumerate(dict.fromkeys(way.times for way in ways))}
    occupies, blocks = (
        np.zeros((len(patterns), len(demand.slots)), bool),
        np.zeros((len(patterns), demand.overlaps.shape[1]), np.uint64),
    )
    for times, n in patterns.items():
        slots = [demand.slots[key] for key in times]
        occupies[n, slots], blocks[n] = True, np.bitwise_or.reduce(demand.overlaps[slots])
    pattern, askers = (
        ints(patterns[way.times] for way in ways),
        np.argsort(demand.course, kind="stable").astype(np.int32),
    )
    first_asker = offsets(np.bincount(demand.course, minlength=len(demand.courses)))
    busy, bits = packed(~demand.free), packed(occupies)
    counts, found, first = np.zeros(len(demand.course), np.int32), [], 0
    for course, kinds in catalogue.ways.items():
        requests = askers[first_asker[demand.courses[course]] : first_asker[demand.courses[course] + 1]]
        kind = _kinds(programme, catalogue, course, [students[n] for n in demand.student[requests].tolist()])
        for n, own in enumerate(kinds):
            theirs, numbers = requests[kind == n], np.arange(first, first + len(own), dtype=np.int32)
            fits = _open_to(demand, catalogue, demand.student[theirs], own)
            for word in range(bits.shape[1]):
                fits &= (busy[demand.student[theirs], word, None] & bits[pattern[numbers], word]) == 0
            counts[theirs], first = fits.sum(axis=1), first + len(own)
            found.append((theirs, np.broadcast_to(numbers, fits.shape)[fits]))
    first_option = offsets(counts)
    way = np.zeros(first_option[-1], np.int32)
    for theirs, numbers in found:
        way[spread(first_option[theirs], counts[theirs])] = numbers
    problem = Problem(
        first_request=demand.first_request,
        wants=demand.wants,
        most_credits=ints(UNLIMITED if one.max_credits is None else one.max_credits for one in students),
        first_option=first_option,
        student=demand.student,
        credits=ints(programme.courses[key].credits for key in demand.courses)[demand.course],
        request=np.repeat(np.arange(len(counts), dtype=np.int32), counts),
        way=way,
        first_use=offsets(ints(len(way.uses) for way in ways)),
        uses=ints(thing for way in ways for thing in way.uses),
        pattern=pattern,
        first_slot=offsets(occupies.sum(axis=1)),
        slots=np.nonzero(occupies)[1].astype(np.int32),
        blocks=blocks,
        capacity=ints(thing.capacity for thing in catalogue.things),
        least=ints(thing.least for thing in catalogue.things),
        course=ints(demand.courses[thing.course] for thing in catalogue.things),
        first_asker=first_asker,
        askers=askers,
    )
    return problem, ways


def uses_of(problem: Problem, options: Ints) -> tuple[Ints, Ints]:
    """Each thing that these options use, and which of them, by place, uses it."""
    counts = np.diff(problem.first_use)[problem.way[options]]
    return problem.uses[spread(problem.first_use[problem.way[options]], counts)], np.repeat(
        np.arange(len(options), dtype=np.int32), counts
    )


def loads(problem: Problem, seating: Ints) -> Ints:
    return np.bincount(uses_of(problem, seating[seating != NONE])[0], minlength=len(problem.capacity)).astype(np.int32)


def _kinds(programme: Programme, catalogue: Catalogue, course: str, students: Sequence[Student]) -> Ints:
    """Which of the course's lists of ways is each student's. NONE if they may not take it."""
    record, quotas = programme.courses[course], catalogue.quotas.get(course, ())
    if not (quotas or record.open_to or record.requires):
        return np.zeros(len(students), np.int32)
    return ints(
        next((n for n, quota in enumerate(quotas) if one.is_in(quota.group)), len(quotas))
        if one.may_take(record)
        else NONE
        for one in students
    )


def _open_to(demand: Demand, catalogue: Catalogue, students: Ints, ways: Sequence[Way]) -> Flags:
    """By student and way: whether they are pinned out of none of its classes."""
    fits = np.ones((len(students), len(ways)), bool)
    for n, way in enumerate(ways) if demand.barred else ():
        for key in (catalogue.things[pool].name for pool in way.pools):
            fits[:, n] &= ~np.isin(students, demand.barred[key]) if key in demand.barred else True
    return fits

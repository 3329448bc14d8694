"""Lecturers' limits for compiled searches. A *duty* is a class that one lecturer could teach."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from matcher.arrays import NONE, Ints, Words, ints, offsets
from matcher.compiled import between, has_bit, step
from matcher.model import Class, Programme

UNLIMITED = 10**9
_LIMITS = ("max_classes", "max_credits", "max_courses", "max_classes_per_course")
BARRED = -2


class Duties(NamedTuple):
    """Lecturer l's duties run from first[l] up to first[l + 1]."""

    first: Ints
    limits: Ints  # by lecturer: classes, credits, courses, classes of one course
    lecturer: Ints  # by duty
    course: Ints
    slot: Ints
    credits: Ints  # by course
    max_lecturers: Ints
    overlaps: Words


class Teaching(NamedTuple):
    """The duties given: lecturer l's are the load[l] entries of `given` from first[l]."""

    given: Ints
    load: Ints
    teachers: Ints  # by course


def duties_of(
    programme: Programme,
    classes: Sequence[Class],
    courses: Mapping[str, int],
    slots: Mapping[str, int],
    overlaps: Words,
) -> Duties:
    """One duty for each of these classes, which must be grouped by lecturer. Lecturers are numbered in that order."""
    numbers = {key: n for n, key in enumerate(dict.fromkeys(class_.lecturer for class_ in classes))}
    lecturer = ints(numbers[class_.lecturer] for class_ in classes)
    limits = ints(_limit(getattr(programme.lecturers[key], name)) for key in numbers for name in _LIMITS)
    return Duties(
        first=offsets(np.bincount(lecturer)),
        limits=limits.reshape(-1, len(_LIMITS)),
        lecturer=lecturer,
        course=ints(courses[class_.course] for class_ in classes),
        slot=ints(slots[class_.timeslot] for class_ in classes),
        credits=ints(programme.courses[key].credits for key in courses),
        max_lecturers=ints(_limit(programme.courses[key].max_lecturers) for key in courses),
        overlaps=overlaps,
    )


def nobody_teaching(duties: Duties) -> Teaching:
    return Teaching(
        np.zeros_like(duties.lecturer), np.zeros(len(duties.limits), np.int32), np.zeros_like(duties.credits)
    )


def _limit(most: int | None) -> int:
    return UNLIMITED if most is None else most


@step
def same_course(duties: Duties, teaching: Teaching, duty: int, stop: int) -> int:
    """How many of the lecturer's first `stop` duties are of this duty's course."""
    first, count = duties.first[duties.lecturer[duty]], 0
    for at in range(first, first + stop):
        count += duties.course[teaching.given[at]] == duties.course[duty]
    return count


@step
def give(duties: Duties, teaching: Teaching, duty: int) -> None:
    """It checks no rule."""
    lecturer = duties.lecturer[duty]
    teaching.teachers[duties.course[duty]] += same_course(duties, teaching, duty, teaching.load[lecturer]) == 0
    teaching.given[duties.first[lecturer] + teaching.load[lecturer]] = duty
    teaching.load[lecturer] += 1


@step
def take_back(duties: Duties, teaching: Teaching, duty: int) -> None:
    lecturer = duties.lecturer[duty]
    at = duties.first[lecturer]
    while teaching.given[at] != duty:
        at += 1
    teaching.load[lecturer] -= 1
    teaching.given[at] = teaching.given[duties.first[lecturer] + teaching.load[lecturer]]
    teaching.teachers[duties.course[duty]] -= same_course(duties, teaching, duty, teaching.load[lecturer]) == 0


@step
def obstacle(duties: Duties, teaching: Teaching, dice: Words, duty: int) -> int:
    """NONE if the lecturer can take this duty too; else a duty of theirs that is in the way, or BARRED."""
    lecturer, course = duties.lecturer[duty], duties.course[duty]
    first, count = duties.first[lecturer], teaching.load[lecturer]
    credits, same, courses, twin = duties.credits[course] + 0, 0, 0, NONE
    for n in range(count):
        held: int = teaching.given[first + n]
        if has_bit(duties.overlaps, duties.slot[duty], duties.slot[held]):
            return held
        credits += duties.credits[duties.course[held]]
        if duties.limits[lecturer, 2] < UNLIMITED:
            courses += same_course(duties, teaching, held, n) == 0
        if duties.course[held] == course:
            same += 1
            if between(dice, 0, same) == 0:
                twin = held
    if same == 0 and teaching.teachers[course] >= duties.max_lecturers[course]:
        return BARRED
    if same >= duties.limits[lecturer, 3]:
        return twin if same else BARRED
    if (
        count >= duties.limits[lecturer, 0]
        or credits > duties.limits[lecturer, 1]
        or courses + (same == 0) > duties.limits[lecturer, 2]
    ):
        return teaching.given[first + between(dice, 0, count)] if count else BARRED
    return NONE

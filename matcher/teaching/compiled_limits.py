"""Lecturers' limits for compiled searches."""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Ints, Words
from matcher.search.compiled import between, has_bit, step
from matcher.teaching.duties import UNLIMITED, Duties

BARRED = -2


class Teaching(NamedTuple):
    """The duties given: lecturer l's are the load[l] entries of `given` from first[l]."""

    given: Ints
    load: Ints
    teachers: Ints  # by course


def nobody_teaching(duties: Duties) -> Teaching:
    return Teaching(
        np.zeros_like(duties.lecturer), np.zeros(len(duties.limits), np.int32), np.zeros_like(duties.credits)
    )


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

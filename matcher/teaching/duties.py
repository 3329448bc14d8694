"""Who could teach what, as arrays. A *duty* is a class that one lecturer could teach."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from matcher.model import Lecturer, Programme
from matcher.search.arrays import Ints, Words, ints, offsets, overlap_bits

UNLIMITED = 10**9
LIMITS = ("max_classes", "max_credits", "max_courses", "max_classes_per_course")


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


def duties_of(
    programme: Programme,
    lecturers: Sequence[Lecturer],
    courses: Mapping[str, int],
    slots: Mapping[str, int],
    lecturer: Ints,
    course: Ints,
    slot: Ints,
) -> Duties:
    """The last three are by duty, in rising order of lecturer; the three before them give those numbers' meaning."""
    return Duties(
        first=offsets(np.bincount(lecturer, minlength=len(lecturers))),
        limits=ints(_limit(getattr(who, name)) for who in lecturers for name in LIMITS).reshape(-1, len(LIMITS)),
        lecturer=lecturer,
        course=course,
        slot=slot,
        credits=ints(programme.courses[key].credits for key in courses),
        max_lecturers=ints(_limit(programme.courses[key].max_lecturers) for key in courses),
        overlaps=overlap_bits([programme.times(key) for key in slots if key]),
    )


def _limit(most: int | None) -> int:
    return UNLIMITED if most is None else min(most, UNLIMITED)

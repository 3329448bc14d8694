"""What stands between a student and a course, whatever its seats and times."""

from collections.abc import Iterable
from typing import NamedTuple

from matcher.model import Course, Programme, Student


class Lack(NamedTuple):
    """They would have to be in one of `groups`, and to have passed all of `passes`."""

    groups: tuple[str, ...] = ()
    passes: tuple[Course, ...] = ()


def lack(student: Student, course: Course, programme: Programme) -> Lack:
    """A required course need not be one of this term."""
    groups = () if any(map(student.is_in, course.open_to)) else course.open_to
    missing = (key for key in course.requires if key not in student.passed)
    return Lack(groups, tuple(programme.courses.get(key, Course(key)) for key in missing))


def within_cap(student: Student, courses: Iterable[Course]) -> bool:
    return student.max_credits is None or sum(course.credits for course in courses) <= student.max_credits

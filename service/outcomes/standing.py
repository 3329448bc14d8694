"""Where each of a student's requests stands, given the last release and what they have changed since."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from matcher.model import Course, Programme, Student
from matcher.result import Reason
from service.outcomes.eligibility import Lack, lack
from service.store.reports import ClassDetails, Report

_NO_LACK = Lack()


@dataclass(frozen=True)
class Standing:
    """`spare` is a fall-back that was not needed. A seat is in one of `classes` for each part of the course."""

    course: Course
    state: Literal["seated", "pending", "unserved", "spare"]
    classes: tuple[ClassDetails, ...] = ()
    reason: Reason | None = None
    lack: Lack = _NO_LACK
    has_any_time: bool = False


def standings(student: Student, programme: Programme, report: Report | None) -> list[Standing]:
    """A request newer than the release is pending, never refused. A seat that still suits them stays on show."""
    matched = report.programme.students.get(student.id) if report else None
    held, missed = report.outcomes(student.id) if report else ({}, {})
    is_newer = matched is None or _asked(matched) != _asked(student)
    found = []
    for key in student.courses:
        course, reason = programme.courses[key], missed.get(key)
        if classes := tuple(held.get(key, ())):
            suits = all(class_.suits(student) for class_ in classes)
            found.append(Standing(course, "seated", classes) if suits else Standing(course, "pending"))
        elif is_newer or (reason == "not_eligible" and student.may_take(course)):
            found.append(Standing(course, "pending"))
        else:
            found.append(
                Standing(
                    course,
                    "unserved" if reason else "spare",
                    (),
                    reason,
                    lack(student, course, programme),
                    student.timeslots is None,
                )
            )
    return found


def classes_of(found: Iterable[Standing]) -> list[ClassDetails]:
    return [class_ for one in found for class_ in one.classes]


def _asked(student: Student) -> object:
    return student.courses, student.timeslots, student.wants, student.max_credits

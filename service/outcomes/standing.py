"""Where each of a student's requests stands, given the last release and what they have changed since."""

from dataclasses import dataclass
from typing import Literal

from matcher.model import Course, Programme, Student
from matcher.result import Reason
from service.store.reports import ClassDetails, Report


@dataclass(frozen=True)
class Standing:
    """`spare` is a fall-back that was not needed."""

    course: Course
    state: Literal["seated", "pending", "unserved", "spare"]
    class_: ClassDetails | None = None
    reason: Reason | None = None


def standings(student: Student, programme: Programme, report: Report | None) -> list[Standing]:
    """A request newer than the release is pending, never refused. A seat that still suits them stays on show."""
    matched = report.programme.students.get(student.id) if report else None
    outcomes = report.outcomes(student.id) if report else {}
    is_newer = matched is None or _asked(matched) != _asked(student)
    found = []
    for key in student.courses:
        course, outcome = programme.courses[key], outcomes.get(key)
        if isinstance(outcome, ClassDetails):
            suits = outcome.timeslot and student.can_attend(outcome.timeslot.id)
            found.append(Standing(course, "seated", outcome) if suits else Standing(course, "pending"))
        elif is_newer:
            found.append(Standing(course, "pending"))
        else:
            found.append(Standing(course, "unserved" if outcome else "spare", reason=outcome))
    return found


def _asked(student: Student) -> object:
    return student.courses, student.timeslots, student.wants

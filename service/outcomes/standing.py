"""Where each of a student's requests stands, given the last release and what they have changed since."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from sqlite_utils import Database

from matcher.model import Course, Programme, Student
from matcher.result import Reason
from service.outcomes.eligibility import Lack, lack
from service.programme.availability import gave_no_times
from service.store import admissions, counted, settings
from service.store.admissions import ENTRY, Admissions
from service.store.reports import ClassDetails, Report

HELD_BACK = ("waiting", "refused", "unproven", "lapsed")
_NO_LACK = Lack()


@dataclass(frozen=True)
class Standing:
    """`spare` is a fall-back that was not needed. A seat is in one of `classes` for each part of the course.

    The states of `HELD_BACK` are those of a course that does not count. One is `lapsed` if the programme closed first.
    `home` is the university that approves, and `refusal` its reason.
    """

    course: Course
    state: Literal["seated", "pending", "unserved", "spare", "waiting", "refused", "unproven", "lapsed"]
    classes: tuple[ClassDetails, ...] = ()
    reason: Reason | None = None
    lack: Lack = _NO_LACK
    has_any_time: bool = False
    home: str = ""
    refusal: str = ""
    is_approved: bool = False
    has_no_times: bool = False


def admitted_standings(
    db: Database, student: Student, programme: Programme, report: Report | None, revision: int | None = None
) -> list[Standing]:
    """As `standings`, with what does not count now, or did not at this revision."""
    now = admissions.of(db, student.id, revision)
    then = admissions.of(db, student.id, report.release.revision) if report else {}
    found = standings(counted.request_of(student, _held_back(now)), programme, report, _held_back(then))
    if not now:
        return found
    by_course, is_closed = {one.course.id: one for one in found}, settings.load(db).phase == "closed"

    def admitted(key: str) -> Standing:
        own = now.get(key)
        one = replace(by_course.get(key) or Standing(programme.courses[key], "waiting"), home=student.university)
        if key in by_course:
            return replace(one, is_approved=bool(own))
        if own and own.state == "refused":
            return replace(one, state="refused", refusal=own.reason)
        return replace(one, state="lapsed" if is_closed else "unproven" if ENTRY in now else "waiting")

    return list(map(admitted, student.courses))


def standings(
    student: Student, programme: Programme, report: Report | None, unmatched: Container[str] = ()
) -> list[Standing]:
    """A request newer than the release is pending, never refused. A seat that still suits them stays on show.

    `unmatched` is what did not count in the release.
    """
    matched = report.programme.students.get(student.id) if report else None
    held, missed = report.outcomes(student.id) if report else ({}, {})
    is_newer = matched is None or _asked(counted.request_of(matched, unmatched)) != _asked(student)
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
                    has_no_times=gave_no_times(student),
                )
            )
    return found


def classes_of(found: Iterable[Standing]) -> list[ClassDetails]:
    return [class_ for one in found for class_ in one.classes]


def _held_back(own: Admissions) -> set[str]:
    return {key for key, admission in own.items() if admission.state != "approved"}


def _asked(student: Student) -> object:
    return student.courses, student.timeslots, student.wants, student.max_credits

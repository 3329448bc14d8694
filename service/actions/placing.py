"""Placing a student by hand, whatever they asked for."""

from collections import ChainMap
from collections.abc import Iterable
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Class, Pin, Programme, Student
from service.actions import approving, pins
from service.actions.programme import store
from service.language import hours
from service.programme.availability import Week
from service.programme.tables import STUDENTS
from service.store import records
from service.store.connection import transaction
from service.store.events import Stamp


def place(db: Database, key: str, student: str, stamp: Stamp, add_seat: bool = False) -> list[str]:
    """Pins them into the class, and adds to their request what that needs. Returns which: `course`, `time` or both."""
    with transaction(db):
        class_, programme, added = pins.find_class(db, key), records.view(db), []
        before = records.get(db, STUDENTS, student)
        if before and class_.course in programme.courses and class_.timeslot and programme.has_times(class_.timeslot):
            after = _with_course(before, class_.course)
            after = _with_times(programme, after, _way(programme, after, class_))
            store(db, "students", after, "place", stamp)
            approving.let_in(db, student, class_.course, stamp)
            added = ["course"] * (after.courses != before.courses) + ["time"] * (after.timeslots != before.timeslots)
        pins.pin_student(db, key, student, "in", stamp, add_seat)
        return added


def _with_course(student: Student, course: str) -> Student:
    """It comes on top of the courses that they want, and so costs them none."""
    if course in student.courses:
        return student
    most = student.max_courses
    most = None if most is None else max(most, student.wants + 1)
    return replace(student, courses=(*student.courses, course), max_courses=most)


def _way(programme: Programme, student: Student, class_: Class) -> list[Class]:
    """The class, and one of each other part of its course: at times that they gave, if there are such."""
    for trial in (_with_times(programme, student, [class_]), replace(student, timeslots=None)) if class_.part else ():
        students = ChainMap({student.id: trial}, programme.students)  # type: ignore[arg-type]
        world = replace(programme, students=students, classes={**programme.classes, class_.id: class_})
        held = pins.pinned(world, Pin(class_.id, student.id)).held.get(student.id, ())
        if any(one.id == class_.id for one in held):
            return [one for one in held if one.course == class_.course]
    return [class_]


def _with_times(programme: Programme, student: Student, classes: Iterable[Class]) -> Student:
    missing = [key for class_ in classes for key in class_.timeslots if not student.can_attend(key)]
    if not missing:
        return student
    ranked = tuple(dict.fromkeys([*(student.timeslots or ()), *missing]))
    if not student.hours:
        return replace(student, timeslots=ranked)
    own = hours.written(hours.read(student.hours) | hours.covering([programme.timeslots[key] for key in missing]))
    return replace(student, hours=own, timeslots=Week(programme.timeslots.values()).within(own, ranked))

"""Questions about one release, each answered without loading all of it."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlite_utils import Database

from matcher.model import Course, Lecturer, Student, Timeslot
from matcher.result import Miss, Reason
from service.programme.stand_ins import is_stand_in
from service.store import records
from service.store.paging import Page, Query, paged
from service.store.releases import IN_RELEASE, Release, figures
from service.store.scope import university_of

_CLASSES = f"""SELECT id, course, timeslot, lecturer, university, capacity, enrolled, option, part, small
               FROM classes WHERE {IN_RELEASE}"""
_SEARCH = """(SELECT search FROM records WHERE kind = '{kind}' AND key = {key} AND since <= :revision
              ORDER BY since DESC LIMIT 1)"""
_MOST_COURSES = 300


@dataclass(frozen=True)
class ClassDetails:
    """`times` are in order through the week. A `small` class runs with fewer students than its course's minimum."""

    id: str
    course: Course
    times: tuple[Timeslot, ...]
    lecturer: Lecturer | None
    university: str
    capacity: int
    enrolled: int
    option: str = ""
    part: str = ""
    small: bool = False

    def suits(self, student: Student) -> bool:
        return bool(self.times) and all(student.can_attend(time.id) for time in self.times)


class QuotaUse(NamedTuple):
    """The seats that a group has `used` in a course, and how many more it could take. No group is everyone else."""

    course: str
    group: str | None
    reserved: int
    used: int
    left: int


class MissDetails(NamedTuple):
    student: Student
    course: Course
    reason: Reason


def through_the_week(time: Timeslot) -> tuple[object, ...]:
    return time.days, time.start, time.end, time.weeks


class Report:
    """Names and times are those of the release's own input, whatever has changed since."""

    def __init__(self, db: Database, release: Release) -> None:
        self.release = release
        self.programme = records.view(db, release.revision)
        self._db = db
        self._values = {"release": release.number, "revision": release.revision}

    def class_(self, key: str) -> ClassDetails | None:
        row = self._rows(f"{_CLASSES} AND id = :key", key=key)
        return self._details(*row[0]) if row else None

    def taught_by(self, lecturer: str) -> list[ClassDetails]:
        rows = self._rows(f"{_CLASSES} AND lecturer = :lecturer ORDER BY position", lecturer=lecturer)
        return [self._details(*row) for row in rows]

    def teaching(self, courses: Sequence[str]) -> list[ClassDetails]:
        """The classes that run of these courses, in their order."""
        select = (
            f"{_CLASSES} AND lecturer <> '' AND course IN (SELECT value FROM json_each(:courses)) ORDER BY position"
        )
        rows = sorted(self._rows(select, courses=json.dumps(courses)), key=lambda row: courses.index(row[1]))
        return [self._details(*row) for row in rows]

    def timetable(self, query: Query) -> Page[ClassDetails]:
        """The classes that run, through the week."""
        return self._classes(query, " AND lecturer <> ''", "position, course, id")

    def classes(self, query: Query) -> Page[ClassDetails]:
        """Every class by course, unstaffed ones included."""
        return self._classes(query, "", "course, position, id")

    def free_seats(self) -> list[tuple[str, str, int]]:
        """Of the last release, by course and the joined timeslots of a way to take it, the most first."""
        return figures(self._db, "free")

    def quota_use(self) -> list[QuotaUse]:
        """Of the last release, each course's in the order in which they count."""
        return list(map(QuotaUse._make, figures(self._db, "quotas")))

    def small_classes(self) -> list[ClassDetails]:
        return [self._details(*row) for row in self._rows(f"{_CLASSES} AND small ORDER BY course, position, id")]

    def is_vacant(self, class_: ClassDetails) -> bool:
        """Whether it has lost its lecturer, and waits for a substitute."""
        has_none = class_.lecturer is not None and is_stand_in(class_.lecturer)
        return has_none and bool(self._rows("SELECT 1 FROM vacancies WHERE class = :key", key=class_.id))

    def roster(self, class_id: str) -> list[Student]:
        rows = self._rows(f"SELECT student FROM outcomes WHERE class = :key AND {IN_RELEASE}", key=class_id)
        records.fetch(self.programme.students, (key for (key,) in rows))
        return sorted((self.programme.students[key] for (key,) in rows), key=lambda s: (s.name.casefold(), s.id))

    def outcomes(self, student: str) -> tuple[dict[str, list[ClassDetails]], dict[str, Reason]]:
        """By course: the student's classes through the week, and why they have none of the others."""
        select = f"SELECT course, class, reason FROM outcomes WHERE student = :student AND {IN_RELEASE}"
        rows, held = self._rows(select, student=student), dict[str, list[ClassDetails]]()
        classes = filter(None, (self.class_(key) for _course, key, _why in rows if key))
        for class_ in sorted(classes, key=lambda class_: list(map(through_the_week, class_.times))):
            held.setdefault(class_.course.id, []).append(class_)
        return held, {course: why for course, _key, why in rows if why}

    def misses_by_course(self) -> list[tuple[Course, Counter[Reason]]]:
        """Of the last release, the most missed courses, the worst first."""
        return [
            (self.programme.courses[key], Counter(counts))
            for key, counts in figures(self._db, "misses")[:_MOST_COURSES]
        ]

    def waiting_for(self, course: str) -> int:
        """Of the last release, the students who missed this course because it was full."""
        return next((counts.get("full", 0) for key, counts in figures(self._db, "misses") if key == course), 0)

    def misses(self, query: Query, course: str = "", reason: str = "") -> Page[MissDetails]:
        student_text = _SEARCH.format(kind="students", key="student")
        condition, words = query.condition(f"{student_text} || ' ' || {_SEARCH.format(kind='courses', key='course')}")
        filters = (" AND course = :course" if course else "") + (" AND reason = :reason" if reason else "")
        select = f"SELECT student, course, reason FROM outcomes WHERE reason IS NOT NULL AND {IN_RELEASE}"
        values = {**self._values, **words, "course": course, "reason": reason}

        total = None if filters or condition or university_of(self._db) else sum(self.release.reasons.values())
        page = paged(self._db, select + filters + condition, "course, student", values, query, Miss, total)
        students, courses = self.programme.students, self.programme.courses
        records.fetch(students, (miss.student for miss in page.rows))
        rows = [MissDetails(students[miss.student], courses[miss.course], miss.reason) for miss in page.rows]
        return Page(rows, page.total, page.number, page.last)

    def _classes(self, query: Query, only: str, order: str) -> Page[ClassDetails]:
        condition, words = query.condition("search")
        page = paged(self._db, _CLASSES + only + condition, order, {**self._values, **words}, query, lambda *row: row)
        records.fetch(self.programme.lecturers, (row[3] for row in page.rows))
        return Page([self._details(*row) for row in page.rows], page.total, page.number, page.last)

    def _rows(self, select: str, **values: str) -> list[Any]:
        return self._db.execute(select, {**self._values, **values}).fetchall()

    def _details(self, key: str, course: str, timeslot: str, lecturer: str, *rest: Any) -> ClassDetails:
        known = self.programme
        times = tuple(sorted(known.times(timeslot), key=through_the_week))
        return ClassDetails(key, known.courses[course], times, known.lecturers.get(lecturer), *rest)

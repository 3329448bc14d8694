"""The programme as a run sees it: without the courses and entries that do not count yet."""

from collections.abc import Container, Iterable
from dataclasses import replace
from typing import Any

from sqlite_utils import Database

from matcher.model import Programme, Student
from service.programme.tables import STUDENTS
from service.store import admissions, records
from service.store.admissions import ENTRY


def request_of(student: Student, held_back: Container[str]) -> Student:
    """They want no more courses than before, so a fall-back stands in for one that waits and never comes on top."""
    if not held_back:
        return student
    return replace(student, courses=tuple(c for c in student.courses if c not in held_back and ENTRY not in held_back))


def snapshot(db: Database, revision: int) -> Programme:
    programme, held = records.snapshot(db, revision), admissions.held_back(db, revision)
    students = {key: request_of(student, held.get(key, ())) for key, student in programme.students.items()}
    return replace(programme, students=students)


def view(db: Database, revision: int) -> Programme:
    """As `records.view`."""
    programme = records.view(db, revision)
    return replace(programme, students=_Students(db, revision)) if admissions.were_ever_used(db) else programme


class _Students(records.Rows[Student]):
    def __init__(self, db: Database, revision: int) -> None:
        super().__init__(db, STUDENTS, revision)
        self._revision, self._held = revision, dict[str, Container[str]]()

    def __getitem__(self, key: Any) -> Student:
        student = super().__getitem__(key)
        self._look_up([key])
        return request_of(student, self._held[key])

    def fetch(self, keys: Iterable[str]) -> None:
        super().fetch(wanted := list(keys))
        self._look_up(wanted)

    def _look_up(self, keys: Iterable[str]) -> None:
        if new := [key for key in keys if key not in self._held]:
            found = admissions.held_back(self._db, self._revision, new)
            self._held |= {key: found.get(key, ()) for key in new}

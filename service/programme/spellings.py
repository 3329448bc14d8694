"""One spelling for each university, group and course code, since the matcher compares them letter for letter."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import cast

from matcher.model import Class, Course, Lecturer, Programme, Quota, Student
from service.programme.tables import R
from service.programme.universities import Directory


class Spellings:
    """A university is spelled as its record, and any other group as the rules of `stored` do, or else most students.

    A course that is required or passed is spelled as its code in `courses`, or else as the first rule spells it.
    """

    def __init__(self, stored: Programme, courses: Mapping[str, Course], students: Mapping[str, Student]) -> None:
        self._stored, self._courses, self._students = stored, courses, students
        self.universities = Directory()

    @classmethod
    def of(cls, programme: Programme, universities: Directory) -> "Spellings":
        spellings = cls(programme, programme.courses, programme.students)
        spellings.universities = universities
        return spellings

    def apply(self, record: R) -> R:
        """Rules go before students, since a student's group that no rule names is left as it is."""
        if isinstance(record, Student | Lecturer | Course | Class):
            name = self.universities.name_of(record.university)
            record = cast(R, record if name == record.university else replace(record, university=name))
        match record:
            case Course() if record.open_to or record.requires:
                open_to, requires = _each(self._named, record.open_to), _each(self._required, record.requires)
                return cast(R, replace(record, open_to=open_to, requires=requires))
            case Quota():
                return cast(R, replace(record, group=self._named(record.group)))
            case Student() if record.passed or record.groups or (record.university and self._groups):
                groups, passed = _each(self._group, record.groups), _each(self._code, record.passed)
                return cast(R, replace(record, university=self._group(record.university), groups=groups, passed=passed))
        return record

    def changed(self, records: Mapping[str, R]) -> Iterator[tuple[str, R]]:
        """Those that are spelled otherwise, put right."""
        return ((key, new) for key, old in records.items() if (new := self.apply(old)) != old)

    def _group(self, text: str) -> str:
        if university := self.universities.spelled(text):
            return university.name
        return self._groups.get(text.casefold(), text)

    def _named(self, text: str) -> str:
        if text.casefold() not in self._groups and not self.universities.spelled(text):
            self._groups[text.casefold()] = self._commonest.get(text.casefold(), text)
        return self._group(text)

    def _code(self, text: str) -> str:
        return text if text in self._courses else self._codes.get(_folded(text), text)

    def _required(self, text: str) -> str:
        self._codes.setdefault(_folded(text), text)
        return self._code(text)

    @cached_property
    def _groups(self) -> dict[str, str]:
        return {group.casefold(): group for group in named_groups(self._stored)}

    @cached_property
    def _commonest(self) -> dict[str, str]:
        counts = Counter(group for one in self._students.values() for group in (one.university, *one.groups))
        return {group.casefold(): group for group, _count in reversed(counts.most_common())}

    @cached_property
    def _codes(self) -> dict[str, str]:
        required = {_folded(code): code for course in self._stored.courses.values() for code in course.requires}
        names = {key: _folded(course.name) for key, course in self._courses.items() if course.name}
        counts = Counter(names.values())
        by_name = {name: key for key, name in names.items() if counts[name] == 1}
        return required | by_name | {_folded(key): key for key in self._courses}


def named_groups(programme: Programme) -> list[str]:
    """Those that a course is open to, and then those with a quota."""
    admitted = (group for course in programme.courses.values() for group in course.open_to)
    return [*admitted, *(group for _course, group in programme.quotas)]


def _each(spelled: Callable[[str], str], texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(spelled, texts)))


def _folded(code: str) -> str:
    return re.sub(r"[\s._-]", "", code.casefold())

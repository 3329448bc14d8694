"""Who teaches what so far, and what stops a lecturer from taking one class more."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

from matcher.model import Class, Lecturer, Programme


class Ledger:
    def __init__(self, programme: Programme, classes: Iterable[Class]) -> None:
        self.courses = programme.courses
        self.times: dict[str, list[str]] = defaultdict(list)  # by lecturer, one a class
        self.credits: dict[str, int] = defaultdict(int)
        self.taught: dict[str, dict[str, int]] = defaultdict(dict)  # classes by lecturer, then course
        self.teachers: Counter[str] = Counter()  # by course
        self.overlap = cache(programme.overlap)
        for class_ in classes:
            if class_.lecturer:
                self.add(class_.lecturer, class_)

    def add(self, lecturer: str, class_: Class) -> None:
        taught = self.taught[lecturer]
        self.teachers[class_.course] += class_.course not in taught
        taught[class_.course] = taught.get(class_.course, 0) + 1
        self.times[lecturer].append(class_.timeslot)
        self.credits[lecturer] += self.courses[class_.course].credits

    def remove(self, lecturer: str, class_: Class) -> None:
        taught = self.taught[lecturer]
        taught[class_.course] -= 1
        if not taught[class_.course]:
            del taught[class_.course]
            self.teachers[class_.course] -= 1
        self.times[lecturer].remove(class_.timeslot)
        self.credits[lecturer] -= self.courses[class_.course].credits

    def obstacle(self, lecturer: Lecturer, class_: Class) -> str:
        """`busy`, or the name of the first maximum in the way, or a blank. It does not look at the offer."""
        times, taught, course = self.times[lecturer.id], self.taught[lecturer.id], self.courses[class_.course]
        if any(self.overlap(class_.timeslot, time) for time in times):
            return "busy"
        if lecturer.max_classes is not None and len(times) >= lecturer.max_classes:
            return "max_classes"
        if lecturer.max_credits is not None and self.credits[lecturer.id] + course.credits > lecturer.max_credits:
            return "max_credits"
        same = taught.get(course.id, 0)
        if lecturer.max_courses is not None and not same and len(taught) >= lecturer.max_courses:
            return "max_courses"
        if lecturer.max_classes_per_course is not None and same >= lecturer.max_classes_per_course:
            return "max_classes_per_course"
        if course.max_lecturers is not None and not same and self.teachers[course.id] >= course.max_lecturers:
            return "max_lecturers"
        return ""

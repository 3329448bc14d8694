"""Every class that could run, worked out from the programme alone and from what a proof takes as given."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from matcher.checking.rules import Violation, exceeded, lecturer_violations, offers
from matcher.model import Class, Lecturer, Programme


class Supply:
    """The `standing` classes count as running. Each of the `choices` is an offered class that is allowed beside them.

    `given` pairs a class with its lecturer, or with a blank if it does not run. A listed class that is not given counts
    as running if anyone could teach it, and takes none of their time: saying less can only lower the bound.
    """

    def __init__(self, programme: Programme, given: Iterable[tuple[str, ...]]) -> None:
        self.programme, self.faults = programme, list[Violation]()
        standing = {key: class_ for key, class_ in programme.classes.items() if class_.lecturer}
        unsettled = {class_.id: class_ for class_ in could_be_staffed(programme)}
        offered = {class_.id: class_ for class_ in _offered(programme)}
        for key, who in sorted(given):
            class_, lecturer = unsettled.pop(key, None) or offered.pop(key, None), programme.lecturers.get(who)
            if class_ and lecturer and offers(lecturer, class_) and class_.lecturer in ("", who):
                standing[key] = replace(class_, lecturer=who)
            elif who or not class_ or class_.lecturer:
                self.faults.append(Violation("bad_given", key))
        self.faults += (
            Violation("bad_given", key)
            for fault in lecturer_violations(programme, standing.values())
            for key in fault.what
            if key not in programme.classes or not programme.classes[key].lecturer
        )
        self.taught: dict[str, list[Class]] = defaultdict(list)
        self._teachers: dict[str, set[str]] = defaultdict(set)
        for class_ in standing.values():
            self.taught[class_.lecturer].append(class_)
            self._teachers[class_.course].add(class_.lecturer)
        self.standing = [*standing.values(), *unsettled.values()]
        self._has_room: dict[tuple[str, str], bool] = {}
        self.choices = [class_ for class_ in offered.values() if self._is_allowed(class_)]

    def _is_allowed(self, class_: Class) -> bool:
        programme, own, key = self.programme, self.taught[class_.lecturer], (class_.lecturer, class_.course)
        if key not in self._has_room:
            most, teachers = programme.courses[class_.course].max_lecturers, self._teachers[class_.course]
            is_crowded = most is not None and class_.lecturer not in teachers and len(teachers) >= most
            self._has_room[key] = not (is_crowded or exceeded(programme, programme.lecturers[key[0]], [*own, class_]))
        return self._has_room[key] and not any(programme.overlap(class_.timeslot, other.timeslot) for other in own)


def could_be_staffed(programme: Programme) -> Iterator[Class]:
    """The listed classes that name no lecturer, and that someone's offer fits."""
    able: dict[str, list[Lecturer]] = defaultdict(list)
    for lecturer in programme.lecturers.values():
        for course in lecturer.courses if lecturer.active else ():
            able[course].append(lecturer)
    for class_ in programme.classes.values():
        if not class_.lecturer and any(offers(lecturer, class_) for lecturer in able[class_.course]):
            yield class_


def _offered(programme: Programme) -> Iterator[Class]:
    divided = {class_.course for class_ in programme.classes.values() if class_.option or class_.part}
    for lecturer in programme.lecturers.values():
        times = programme.timeslots if lecturer.timeslots is None else lecturer.timeslots
        for course in lecturer.courses if lecturer.active else ():
            start, end = course.replace("-", "--"), lecturer.id.replace("-", "--")
            for time in times if programme.courses[course].active and course not in divided else ():
                key = f"{start}-{time.replace('-', '--')}-{end}"
                while key in programme.classes:
                    key += "~"
                if not programme.is_out(key):
                    yield Class(key, course, time, lecturer=lecturer.id)

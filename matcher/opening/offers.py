"""The classes that lecturers' offers allow."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from matcher.model import Class, Lecturer, Programme
from matcher.rules import exceeded, offers


def offered_classes(programme: Programme, lecturer: Lecturer) -> Iterator[Class]:
    """Every class that could be opened from this offer, first choices first."""
    times = sorted(programme.timeslots) if lecturer.timeslots is None else lecturer.timeslots
    for course in lecturer.courses if lecturer.active else ():
        for time in times:
            key = "-".join(part.replace("-", "--") for part in (course, time, lecturer.id))
            while key in programme.classes:
                key += "~"
            yield Class(key, course, time, programme.courses[course].class_size, lecturer.university, lecturer.id)


def first_choices(programme: Programme) -> list[Class]:
    """The listed classes, staffed where someone is free, then each lecturer's first choices within their limits."""
    own: dict[str, list[Class]] = defaultdict(list)
    teachers: dict[str, set[str]] = defaultdict(set)

    def give(class_: Class) -> Class:
        own[class_.lecturer].append(class_)
        teachers[class_.course].add(class_.lecturer)
        return class_

    def allowed(class_: Class) -> bool:
        lecturer, most = programme.lecturers[class_.lecturer], programme.courses[class_.course].max_lecturers
        return (
            lecturer.active
            and offers(lecturer, class_)
            and not any(programme.overlap(class_.timeslot, other.timeslot) for other in own[lecturer.id])
            and not exceeded(programme, lecturer, [*own[lecturer.id], class_])
            and (most is None or len(teachers[class_.course] | {lecturer.id}) <= most)
        )

    listed = [replace(c, capacity=programme.capacity(c)) for _, c in sorted(programme.classes.items())]
    classes = [give(class_) for class_ in listed if class_.lecturer]
    for class_ in (class_ for class_ in listed if not class_.lecturer):
        staffed = next(filter(allowed, (replace(class_, lecturer=key) for key in sorted(programme.lecturers))), None)
        classes.append(give(staffed) if staffed else class_)
    for _, lecturer in sorted(programme.lecturers.items()):
        classes += [give(class_) for class_ in offered_classes(programme, lecturer) if allowed(class_)]
    return classes

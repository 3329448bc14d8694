"""The hard rules of teaching, in plain Python. The verifier and the input checks both use them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from matcher.model import Class, Lecturer, Programme


class Violation(NamedTuple):
    """A broken rule, by name: whom it concerns, and the ids involved."""

    rule: str
    who: str
    what: tuple[str, ...] = ()


def clashes(programme: Programme, classes: Sequence[Class]) -> Iterator[tuple[str, str]]:
    return ((a.id, b.id) for a, b in combinations(classes, 2) if programme.overlap(a.timeslot, b.timeslot))


def exceeded(programme: Programme, lecturer: Lecturer, classes: Sequence[Class]) -> list[str]:
    """The names of the lecturer's maximums that teaching these classes would break."""
    per_course = Counter(class_.course for class_ in classes)
    used = {
        "max_classes": len(classes),
        "max_credits": sum(programme.courses[class_.course].credits for class_ in classes),
        "max_courses": len(per_course),
        "max_classes_per_course": max(per_course.values(), default=0),
    }
    return [name for name, count in used.items() if (most := getattr(lecturer, name)) is not None and count > most]


def offers(lecturer: Lecturer, class_: Class) -> bool:
    """A blank timeslot fits everyone."""
    in_time = lecturer.timeslots is None or all(key in lecturer.timeslots for key in class_.timeslots)
    return in_time and class_.course in lecturer.courses


def lecturer_violations(programme: Programme, classes: Iterable[Class]) -> Iterator[Violation]:
    """Every limit that these staffed classes break."""
    by_lecturer, by_course = defaultdict(list), defaultdict(list)
    for class_ in classes:
        by_lecturer[class_.lecturer].append(class_)
        by_course[class_.course].append(class_)
    for key, own in by_lecturer.items():
        lecturer, ids = programme.lecturers[key], tuple(class_.id for class_ in own)
        if not lecturer.active:
            yield Violation("inactive", key, ids)
        yield from (Violation("lecturer_clash", key, pair) for pair in clashes(programme, own))
        yield from (Violation(limit, key, ids) for limit in exceeded(programme, lecturer, own))
    for key, own in by_course.items():
        most = programme.courses[key].max_lecturers
        if most is not None and len({class_.lecturer for class_ in own}) > most:
            yield Violation("max_lecturers", key, tuple(class_.id for class_ in own))

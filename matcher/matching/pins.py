"""Matching under pins. Pinned seats are taken out of the programme before the search, and put back after it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

from matcher.checking.pins import pinned_seats
from matcher.model import Class, Pin, Programme, Quota, Student
from matcher.opening.offers import promised_classes
from matcher.result import Assignment, Price, Result, Seat
from matcher.ways.catalogue import quota_of
from matcher.ways.standing import Standing

Solver = Callable[[Programme, Assignment | None], Result]
_PINS = Price.of("pins", "in")


def under_pins(programme: Programme, previous: Assignment | None, solve: Solver) -> Result:
    held = pinned_seats(programme).held
    taken = Counter(class_.id for own in held.values() for class_ in own)
    smaller = {
        key: replace(programme.classes[key], capacity=programme.capacity(programme.classes[key]) - count)
        for key, count in taken.items()
    }
    busier = {key: _beside(programme, programme.students[key], own) for key, own in held.items()}
    rest = replace(
        programme,
        classes={**programme.classes, **smaller},
        students={**programme.students, **busier},
        quotas=_quotas_beside(programme, held),
    )
    seats = [Seat(key, class_.course, class_.id) for key, own in held.items() for class_ in own]
    if previous:
        settled, prices = {seat[:2] for seat in seats}, tuple(row for row in previous.proof if row != _PINS)
        previous = replace(previous, seats=tuple(s for s in previous.seats if s[:2] not in settled), proof=prices)
    found = solve(rest, previous)
    found = replace(found, proof=(_PINS, *found.proof)) if held else found
    classes = tuple(replace(c, capacity=(c.capacity or 0) + taken[c.id]) for c in found.classes)
    return _refigured(programme, replace(found, classes=classes, seats=tuple(sorted([*found.seats, *seats]))))


def holding(programme: Programme, earlier: Assignment) -> Programme:
    """The programme with every earlier class and seat that is still possible pinned. Its own pins go first."""
    classes = {**programme.classes, **{class_.id: class_ for class_ in promised_classes(programme, earlier)}}
    same = {c.id for c in earlier.classes if c.id in classes and classes[c.id].timeslot == c.timeslot}
    wished = [
        Pin(key, student)
        for student, _course, key in earlier.seats
        if key in same and (key, student) not in programme.pins
    ]
    listed = replace(programme, classes=classes)
    held = pinned_seats(listed, then=wished).held
    pins = [pin for pin in programme.pins.values() if pin.kind == "out"]
    pins += [Pin(class_.id, student) for student, own in held.items() for class_ in own]
    return replace(listed, pins={(pin.class_id, pin.student): pin for pin in pins})


def _beside(programme: Programme, student: Student, own: list[Class]) -> Student:
    """What is left of a request beside its pinned seats."""
    times = sorted(programme.timeslots) if student.timeslots is None else student.timeslots
    courses = {class_.course for class_ in own}
    credits = sum(programme.courses[key].credits for key in courses)
    return replace(
        student,
        max_credits=None if student.max_credits is None else student.max_credits - credits,
        courses=tuple(course for course in student.courses if course not in courses),
        timeslots=tuple(time for time in times if not any(programme.overlap(time, c.timeslot) for c in own)),
        max_courses=student.wants - len(courses),
    )


def _quotas_beside(programme: Programme, held: Mapping[str, list[Class]]) -> dict[tuple[str, str], Quota]:
    """A pinned student takes one of their group's reserved seats, while there are any."""
    quotas, ordered = dict(programme.quotas), programme.quotas_by_course()
    for key, own in held.items():
        for course in {class_.course for class_ in own}:
            if first := quota_of(programme.students[key], ordered.get(course, ())):
                quota = quotas[course, first.group]
                most = None if quota.most is None else quota.most - 1
                quotas[course, first.group] = replace(quota, reserved=max(0, quota.reserved - 1), most=most)
    return quotas


def _refigured(programme: Programme, result: Result) -> Result:
    """With the figures of the whole programme, and the reasons of students who have a pin."""
    students, pinned = programme.students, {pin.student for pin in programme.pins.values()}
    misses = [miss for miss in result.misses if miss.student not in pinned]
    misses += Standing(programme, result.classes, result.seats).misses(pinned & students.keys())
    return replace(
        result,
        misses=tuple(sorted(misses)),
        requests=sum(student.wants for student in students.values()),
        empty_handed=sum(student.wants > 0 for student in students.values()) - len({s.student for s in result.seats}),
        course_rank=sum(students[key].courses.index(course) + 1 for key, course in {seat[:2] for seat in result.seats}),
    )

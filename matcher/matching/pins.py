"""Matching under pins. Pinned seats are taken out of the programme before the search, and put back after it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from matcher.checking.pins import pinned_seats
from matcher.model import Class, Pin, Programme, Student
from matcher.opening.offers import promised_classes
from matcher.result import Assignment, Miss, Reason, Result, Seat

Solver = Callable[[Programme, Assignment | None], Result]


def under_pins(programme: Programme, previous: Assignment | None, solve: Solver) -> Result:
    held = pinned_seats(programme).held
    taken = Counter(class_.id for own in held.values() for class_ in own)
    smaller = {
        key: replace(programme.classes[key], capacity=programme.capacity(programme.classes[key]) - count)
        for key, count in taken.items()
    }
    busier = {key: _beside(programme, programme.students[key], own) for key, own in held.items()}
    rest = replace(programme, classes={**programme.classes, **smaller}, students={**programme.students, **busier})
    seats = [Seat(key, class_.course, class_.id) for key, own in held.items() for class_ in own]
    if previous:
        settled = {seat[:2] for seat in seats}
        previous = replace(previous, seats=tuple(seat for seat in previous.seats if seat[:2] not in settled))
    found = solve(rest, previous)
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
    return replace(
        student,
        courses=tuple(course for course in student.courses if all(course != class_.course for class_ in own)),
        timeslots=tuple(time for time in times if not any(programme.overlap(time, c.timeslot) for c in own)),
        max_courses=student.wants - len(own),
    )


def _refigured(programme: Programme, result: Result) -> Result:
    """With the figures of the whole programme, and the reasons of students who have a pin."""
    students, pinned = programme.students, {pin.student for pin in programme.pins.values()}
    misses = [miss for miss in result.misses if miss.student not in pinned]
    misses += _misses(programme, result, (students[key] for key in pinned if key in students))
    return replace(
        result,
        misses=tuple(sorted(misses)),
        requests=sum(student.wants for student in students.values()),
        empty_handed=sum(student.wants > 0 for student in students.values()) - len({s.student for s in result.seats}),
        course_rank=sum(students[seat.student].courses.index(seat.course) + 1 for seat in result.seats),
    )


def _misses(programme: Programme, result: Result, students: Iterable[Student]) -> Iterator[Miss]:
    classes, enrolled = {c.id: c for c in result.classes}, Counter(seat.class_id for seat in result.seats)
    running, held = defaultdict(list), defaultdict(list)
    for class_ in result.classes:
        if class_.lecturer:
            running[class_.course].append(class_)
    for seat in result.seats:
        held[seat.student].append(classes[seat.class_id])
    for student in students:
        own = held[student.id]
        for course in set(student.courses) - {c.course for c in own} if len(own) < student.wants else ():
            in_time = [c for c in running[course] if student.can_attend(c.timeslot)]
            free = [c for c in in_time if enrolled[c.id] < programme.capacity(c)]
            fitting = [c for c in free if not any(programme.overlap(c.timeslot, other.timeslot) for other in own)]
            left: dict[Reason, list[Class]] = {
                "no_class": running[course],
                "no_common_time": in_time,
                "full": free,
                "clash": fitting,
                "pinned_out": [],
            }
            yield Miss(student.id, course, next(reason for reason, found in left.items() if not found))

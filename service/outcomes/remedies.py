"""What would help students who are waiting: other times, other courses, and classes at the right times."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from matcher.model import Course, Programme, Student, Timeslot
from matcher.result import Result
from service.outcomes.standing import Standing
from service.programme.tables import ANY
from service.store.reports import Report
from service.store.supply import Reach

_MOST_COURSES = 5


class Room(NamedTuple):
    """The free seats of a course at one time."""

    course: Course
    timeslot: Timeslot
    seats: int


@dataclass(frozen=True)
class Remedies:
    """Free seats beside a student's classes: of missed courses at other `times`, and of other `courses` at theirs."""

    times: Sequence[Room]
    courses: Sequence[Room]


class Gap(NamedTuple):
    """A course that is on offer at none of a student's times, and the times at which it is."""

    course: Course
    times: Sequence[Timeslot]


def remedies(student: Student, standings: Sequence[Standing], programme: Programme, report: Report) -> Remedies:
    missed = [one.course.id for one in standings if one.state == "unserved"]
    if not missed:
        return Remedies((), ())
    held = [one.class_.timeslot for one in standings if one.class_ and one.class_.timeslot]
    free = {key: time for key, time in programme.timeslots.items() if not any(map(time.overlaps, held))}
    rooms = report.free_seats()
    times = [
        Room(programme.courses[course], free[time], seats)
        for course, time, seats in rooms
        if course in missed and time in free and not student.can_attend(time)
    ]
    others: dict[str, Room] = {}
    for course, time, seats in rooms:
        if time in free and student.can_attend(time) and course not in student.courses and course in programme.courses:
            others.setdefault(course, Room(programme.courses[course], free[time], seats))
            if len(others) == _MOST_COURSES:
                break
    times.sort(key=lambda room: (missed.index(room.course.id), room.timeslot.days, room.timeslot.start))
    return Remedies(times, list(others.values()))


def gaps(
    courses: Iterable[str], times: Collection[str] | None, offered: Mapping[str, set[str]], programme: Programme
) -> list[Gap]:
    """Until a time is ticked, only a course that nobody offers at all is a gap."""
    found = []
    for key in courses:
        at = offered.get(key, set())
        if not at or (times and ANY not in at and at.isdisjoint(times)):
            slots = sorted((programme.timeslots[time] for time in at), key=lambda time: (time.days, time.start))
            found.append(Gap(programme.courses[key], slots))
    return found


def reach(programme: Programme, result: Result) -> Reach:
    """For each course and timeslot, the students who missed the course and could attend then, beside their classes."""
    overlapping: Callable[[str], set[str]] = cache(
        lambda a: {b for b in programme.timeslots if programme.overlap(a, b)}
    )
    time_of = {class_.id: class_.timeslot for class_ in result.classes}
    missed, held = defaultdict(list), defaultdict(list)
    for miss in result.misses:
        missed[miss.student].append(miss.course)
    for seat in result.seats:
        if seat.student in missed:
            held[seat.student].append(time_of[seat.class_id])
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for key, courses in missed.items():
        ticked = programme.students[key].timeslots
        free = set(programme.timeslots if ticked is None else ticked).difference(*map(overlapping, held[key]))
        for course in courses:
            counts[course].update(free)
    return counts

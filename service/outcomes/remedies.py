"""What would help students who are waiting: other times, other courses, and classes at the right times."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import NamedTuple

from matcher.model import JOIN, Course, Programme, Student, Timeslot
from matcher.opening.offers import not_on_offer
from matcher.result import Result
from service.outcomes.eligibility import within_cap
from service.outcomes.offered import in_order
from service.outcomes.standing import Standing, classes_of
from service.store.reports import Report, through_the_week
from service.store.supply import Reach

_MOST_COURSES = 5
_MOST_WAYS = 3  # of a course that meets at several times


class Room(NamedTuple):
    """The free seats of a course, for someone who can attend at all of these times."""

    course: Course
    times: Sequence[Timeslot]
    seats: int

    @property
    def timeslot(self) -> str:
        return JOIN.join(time.id for time in self.times)


@dataclass(frozen=True)
class Remedies:
    """Free seats beside a student's classes: of missed courses at other `times`, and of other `courses` at theirs."""

    times: Sequence[Room]
    courses: Sequence[Room]


def remedies(student: Student, standings: Sequence[Standing], programme: Programme, report: Report) -> Remedies:
    missed = [one.course.id for one in standings if one.state == "unserved"]
    if not missed:
        return Remedies((), ())
    elsewhen, others = defaultdict[str, list[Room]](list), dict[str, Room]()

    def is_of_use(course: str, times: str) -> bool:
        if course in student.courses:
            return course in missed and not student.can_attend(times)
        return len(others) < _MOST_COURSES and course not in others and student.can_attend(times)

    for room in _rooms(student, standings, programme, report, is_of_use):
        if room.course.id in missed:
            elsewhen[room.course.id].append(room)
        else:
            others[room.course.id] = room
    return Remedies([room for key in missed for room in _nearest(student, elsewhen[key])], list(others.values()))


def _rooms(
    student: Student,
    standings: Sequence[Standing],
    programme: Programme,
    report: Report,
    is_of_use: Callable[[str, str], bool],
) -> Iterator[Room]:
    """Those that every rule lets them add to what they hold."""
    busy = [time for class_ in classes_of(standings) for time in class_.times]
    free = {key for key, time in programme.timeslots.items() if not any(map(time.overlaps, busy))}
    held, left = [one.course for one in standings if one.classes], dict[str, int]()
    for use in report.quota_use():
        if use.group is None or student.is_in(use.group):
            left.setdefault(use.course, use.left)
    for key, times, seats in report.free_seats():
        if is_of_use(key, times) and free.issuperset(times.split(JOIN)) and (course := programme.courses.get(key)):
            is_allowed = course.active and student.may_take(course) and within_cap(student, [*held, course])
            if is_allowed and left.get(key, seats):
                yield Room(course, in_order(times, programme), min(seats, left.get(key, seats)))


def _nearest(student: Student, rooms: Collection[Room]) -> list[Room]:
    """Every single time, and the few ways of several that need the fewest added."""

    def place(room: Room) -> tuple[object, ...]:
        return sum(not student.can_attend(time.id) for time in room.times), list(map(through_the_week, room.times))

    ordered = sorted(rooms, key=place)
    several = islice((room for room in ordered if len(room.times) > 1), _MOST_WAYS)
    return [*(room for room in ordered if len(room.times) == 1), *several]


def reach(programme: Programme, result: Result) -> Reach:
    """For each course and timeslot, the students who missed the course and could take a new class of it then."""
    overlapping: Callable[[str], set[str]] = cache(
        lambda a: {b for b in programme.timeslots if programme.overlap(a, b)}
    )
    classes, closed = {class_.id: class_ for class_ in result.classes}, not_on_offer(programme)
    missed, held = defaultdict(list), defaultdict(list)
    for miss in result.misses:
        if miss.course not in closed and miss.reason not in ("not_eligible", "quota"):
            missed[miss.student].append(programme.courses[miss.course])
    for seat in result.seats:
        if seat.student in missed:
            held[seat.student].append(classes[seat.class_id])
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for key, courses in missed.items():
        student, own = programme.students[key], {c.course: programme.courses[c.course] for c in held[key]}
        ticked = programme.timeslots if student.timeslots is None else student.timeslots
        free = set(ticked).difference(*(overlapping(class_.timeslot) for class_ in held[key]))
        for course in courses:
            if within_cap(student, [*own.values(), course]):
                counts[course.id].update(free)
    return counts

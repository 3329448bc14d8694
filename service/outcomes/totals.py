"""The sums that pages need of a whole release. They are worked out once, when it is published."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from matcher.model import Programme, Timeslot
from matcher.result import Result

_AFTERNOON, _EVENING = 12 * 60, 18 * 60


def figures(programme: Programme, result: Result) -> dict[str, list[Any]]:
    return {
        "courses": _by_course(programme, result),
        "misses": _misses_by_course(result),
        "free": _free_seats(programme, result),
        "week": _over_the_week(programme, result),
        "universities": _by_university(programme, result),
    }


def _misses_by_course(result: Result) -> list[tuple[str, Counter[str]]]:
    """Counts by reason, the most missed course first."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for _student, course, reason in result.misses:
        counts[course][reason] += 1
    return sorted(counts.items(), key=lambda row: (-row[1].total(), row[0]))


def _free_seats(programme: Programme, result: Result) -> list[tuple[str, str, int]]:
    enrolled, free = Counter(seat.class_id for seat in result.seats), Counter[tuple[str, str]]()
    for class_ in result.classes:
        if class_.lecturer and (seats := programme.capacity(class_) - enrolled[class_.id]):
            free[class_.course, class_.timeslot] += seats
    return [(*pool, free[pool]) for pool in sorted(free, key=lambda pool: (-free[pool], pool))]


def _by_course(programme: Programme, result: Result) -> list[tuple[str, int, int, int]]:
    """Each course, its requests without fall-backs, its seats and those taken. The shortest of seats first."""
    asked = Counter(course for student in programme.students.values() for course in student.courses[: student.wants])
    seats, taken = Counter[str](), Counter(seat.course for seat in result.seats)
    for class_ in result.classes:
        seats[class_.course] += programme.capacity(class_) if class_.lecturer else 0
    keys = sorted(asked | seats, key=lambda key: (taken[key] - asked[key], key))
    return [(key, asked[key], seats[key], taken[key]) for key in keys]


def _over_the_week(programme: Programme, result: Result) -> list[tuple[int, int, int, int, int]]:
    """Each day and part of it, its requests, its seats and those taken.

    A student's requests are spread evenly over the times they can attend, and a timeslot's figures over its days.
    """
    asked, seats, taken = defaultdict[str, float](float), Counter[str](), Counter[str]()
    wants = Counter[tuple[str, ...] | None]()
    for student in programme.students.values():
        wants[student.timeslots] += student.wants
    for ticked, count in wants.items():
        times = programme.timeslots if ticked is None else ticked
        for key in times:
            asked[key] += count / len(times)
    enrolled = Counter(seat.class_id for seat in result.seats)
    for class_ in result.classes:
        seats[class_.timeslot] += programme.capacity(class_) if class_.lecturer else 0
        taken[class_.timeslot] += enrolled[class_.id]
    sums: dict[tuple[int, int], list[float]] = defaultdict(lambda: [0, 0, 0])
    for key, time in programme.timeslots.items():
        for part in _parts(time):
            for n, figure in enumerate((asked[key], seats[key], taken[key])):
                sums[part][n] += figure / len(time.days)
    return [(*part, round(a), round(b), round(c)) for part, (a, b, c) in sorted(sums.items())]


def _parts(time: Timeslot) -> Iterator[tuple[int, int]]:
    return ((day, (time.start >= _AFTERNOON) + (time.start >= _EVENING)) for day in time.days)


def _by_university(programme: Programme, result: Result) -> list[tuple[str, int, int, int, int]]:
    """Each university, its students who ask, their requests and seats, and the seats that its lecturers teach."""
    students, asked, given, taught = (Counter[str]() for _ in range(4))
    for student in programme.students.values():
        students[student.university] += student.wants > 0
        asked[student.university] += student.wants
    homes = {c.id: programme.lecturers[c.lecturer].university for c in result.classes if c.lecturer}
    given.update(programme.students[seat.student].university for seat in result.seats)
    taught.update(homes[seat.class_id] for seat in result.seats)
    names = sorted(asked | taught, key=lambda name: (-asked[name], name))
    return [(name, students[name], asked[name], given[name], taught[name]) for name in names]

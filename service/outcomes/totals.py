"""The sums that pages need of a whole release. They are worked out once, when it is published."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from matcher.checking.ways import Offering
from matcher.model import Programme, Timeslot
from matcher.result import Result
from service.outcomes.offered import times_of
from service.programme.availability import gave_no_times
from service.store.reports import QuotaUse

Served = set[tuple[str, str]]  # each student and course, whatever its parts

_AFTERNOON, _EVENING = 12 * 60, 18 * 60
_MOST_WAYS = 200  # of one course, that are kept to suggest


def figures(programme: Programme, result: Result) -> dict[str, list[Any]]:
    offering = Offering(programme, (class_ for class_ in result.classes if class_.lecturer))
    served = {(student, course) for student, course, _key in result.seats}
    return {
        "courses": _by_course(programme, offering, served),
        "misses": _misses_by_course(result),
        "free": _free_seats(programme, offering, result),
        "quotas": list(_quota_use(programme, offering, served)),
        "week": _over_the_week(programme, result),
        "universities": _by_university(programme, result, served),
        "habits": _habits(programme),
    }


def _habits(programme: Programme) -> list[str]:
    """What some student does, of the things that the overview explains only then."""
    students = programme.students.values()
    found = {
        "fall_backs": any(len(student.courses) > student.wants for student in students),
        "no_times": any(map(gave_no_times, students)),
    }
    return [name for name, is_found in found.items() if is_found]


def _misses_by_course(result: Result) -> list[tuple[str, Counter[str]]]:
    """Counts by reason, the most missed course first."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for _student, course, reason in result.misses:
        counts[course][reason] += 1
    return sorted(counts.items(), key=lambda row: (-row[1].total(), row[0]))


def _free_seats(programme: Programme, offering: Offering, result: Result) -> list[tuple[str, str, int]]:
    """A way has the free seats of its fullest part. Of ways at the same times, which may share classes, the best."""
    enrolled, found = Counter(seat.class_id for seat in result.seats), []
    for course in programme.courses:
        free = Counter[str]()
        for way in offering.ways(course):
            seats = min(sum(programme.capacity(c) - enrolled[c.id] for c in alike) for alike in way)
            if all(alike[0].timeslot for alike in way):
                free[times_of(way)] = max(seats, free[times_of(way)])
        found += [(course, times, seats) for times, seats in free.most_common(_MOST_WAYS) if seats]
    return sorted(found, key=lambda row: (-row[2], row))


def _quota_use(programme: Programme, offering: Offering, served: Served) -> Iterator[QuotaUse]:
    used: dict[str, Counter[str | None]] = {course: Counter() for course in offering.quotas}
    for student, course in served:
        if course in used:
            used[course][offering.group_of(programme.students[student], course)] += 1
    for course, quotas in sorted(offering.quotas.items()):
        own = used[course]
        shared = max(0, offering.seats(course) - sum(max(q.reserved, own[q.group]) for q in quotas) - own[None])
        for quota in quotas:
            left = shared + max(0, quota.reserved - own[quota.group])
            left = left if quota.most is None else min(left, quota.most - own[quota.group])
            yield QuotaUse(course, quota.group, quota.reserved, own[quota.group], left)
        yield QuotaUse(course, None, 0, own[None], shared)


def _by_course(programme: Programme, offering: Offering, served: Served) -> list[tuple[str, int, int, int]]:
    """Each course, its requests without fall-backs, its seats and those taken. The shortest of seats first."""
    asked = Counter(course for student in programme.students.values() for course in student.courses[: student.wants])
    seats = Counter({key: offering.seats(key) for key in programme.courses})
    taken = Counter(course for _student, course in served)
    keys = sorted(asked | seats, key=lambda key: (taken[key] - asked[key], key))
    return [(key, asked[key], seats[key], taken[key]) for key in keys]


def _shares(result: Result) -> dict[str, float]:
    """How much of a request a seat in each class serves: a half, if its course has two parts."""
    parts = Counter(way[:2] for way in {(c.course, c.option, c.part) for c in result.classes})
    return {class_.id: 1 / parts[class_.course, class_.option] for class_ in result.classes}


def _over_the_week(programme: Programme, result: Result) -> list[tuple[int, int, int, int, int]]:
    """Each day and part of it, its requests, its seats and those taken.

    A student's requests are spread evenly over the times they can attend, and a timeslot's figures over its days.
    """
    asked, seats, taken = (defaultdict[str, float](float) for _ in range(3))
    wants = Counter[tuple[str, ...] | None]()
    for student in programme.students.values():
        wants[student.timeslots] += student.wants
    for ticked, count in wants.items():
        times = programme.timeslots if ticked is None else ticked
        for key in times:
            asked[key] += count / len(times)
    enrolled, shares = Counter(seat.class_id for seat in result.seats), _shares(result)
    for class_ in result.classes:
        for key in class_.timeslots if class_.lecturer else ():
            share = shares[class_.id] / len(class_.timeslots)
            seats[key] += share * programme.capacity(class_)
            taken[key] += share * enrolled[class_.id]
    sums: dict[tuple[int, int], list[float]] = defaultdict(lambda: [0, 0, 0])
    for key, time in programme.timeslots.items():
        for part in _parts(time):
            for n, figure in enumerate((asked[key], seats[key], taken[key])):
                sums[part][n] += figure / len(time.days)
    return [(*part, round(a), round(b), round(c)) for part, (a, b, c) in sorted(sums.items())]


def _parts(time: Timeslot) -> Iterator[tuple[int, int]]:
    return ((day, (time.start >= _AFTERNOON) + (time.start >= _EVENING)) for day in time.days)


def _by_university(programme: Programme, result: Result, served: Served) -> list[tuple[str, int, int, int, int]]:
    """Each university, its students who ask, their requests and seats, and the seats that its lecturers teach."""
    students, asked, given = (Counter[str]() for _ in range(3))
    for student in programme.students.values():
        students[student.university] += student.wants > 0
        asked[student.university] += student.wants
    homes = {c.id: programme.lecturers[c.lecturer].university for c in result.classes if c.lecturer}
    given.update(programme.students[student].university for student, _course in served)
    taught, shares = defaultdict[str, float](float), _shares(result)
    for key, count in Counter(seat.class_id for seat in result.seats).items():
        taught[homes[key]] += count * shares[key]
    names = sorted({*+asked, *taught}, key=lambda name: (-asked[name], name))
    return [(name, students[name], asked[name], given[name], round(taught[name])) for name in names]

"""Synthetic programmes, for the studies and benchmarks. The same arguments give the same programme."""

import math
import random
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, product

from matcher.model import Blocked, Class, Cohort, Course, Lecturer, Meeting, Programme, Record, Room, Student, Timeslot


def plain_week(bands: int = 4) -> list[Timeslot]:
    """Five days of 100-minute timeslots that do not overlap."""
    starts = (8 * 60, 10 * 60, 13 * 60, 15 * 60, 17 * 60, 19 * 60)[:bands]
    return [Timeslot(f"D{day + 1}T{n + 1}", (day,), at, at + 100) for day in range(5) for n, at in enumerate(starts)]


def chooser(rng: random.Random, ids: Sequence[str], skew: float = 0.0) -> Callable[..., tuple[str, ...]]:
    """Draws a normally distributed number of distinct ids, at least one. The nth has popularity 1/n^skew."""
    weights = list(accumulate(n**-skew for n in range(1, len(ids) + 1)))

    def choose(mean: float, deviation: float = 1.0, first: Sequence[str] = ()) -> tuple[str, ...]:
        count = max(1, min(len(ids), round(rng.gauss(mean, deviation))))
        chosen = dict.fromkeys(first)
        while len(chosen) < count:
            chosen.setdefault(rng.choices(ids, cum_weights=weights)[0])
        return tuple(chosen)

    return choose


def joint_programme(
    seed: int,
    students: int = 500,
    courses: int = 5,
    lecturers: int = 20,
    wants: float = 3,
    free: float = 3,
    offered: float = 3,
    skew: float = 0.0,
) -> Programme:
    """One course a lecturer, and a class of 40 at each time they offer. The defaults are the joint-course paper's.

    `wants`, `free` and `offered` are the means of a student's courses and times, and of a lecturer's times.
    """
    rng, week = random.Random(seed), plain_week()
    ids = [f"C{n + 1}" for n in range(courses)]
    course, time = chooser(rng, ids, skew), chooser(rng, [slot.id for slot in week], 0.5 if skew else 0.0)
    offers = [
        Lecturer(f"L{n + 1}", courses=course(1, 0, ids[n : n + 1]), timeslots=time(offered)) for n in range(lecturers)
    ]
    requests = [Student(f"S{n + 1}", courses=course(wants), timeslots=time(free)) for n in range(students)]
    return Programme.of([*week, *map(Course, ids), *offers, *requests])


def university_programme(seed: int, students: int = 15_000) -> Programme:
    """A large university's timetable: about 300 overlapping timeslots, and up to 60 listed classes a course.

    Students list up to 15 courses, half from their department and half from a few that everyone takes.
    Most can attend at any time. A course has 80% to 125% of the seats asked for.
    """
    rng = random.Random(seed)
    week, popularity = _overlapping_week()
    ids = [f"C{n + 1}" for n in range(max(40, students // 25))]
    common = chooser(rng, ids, 1.0)
    departments = [chooser(rng, rng.sample(ids, 20), 0.7) for _ in range(len(ids) // 15)]
    requests = []
    for n in range(students):
        count = min(15, 2 + round(rng.lognormvariate(1.3, 0.55)))
        courses = list(common(count, 0, rng.choice(departments)(count / 2, 0)))
        rng.shuffle(courses)
        day_off, earliest = rng.randrange(7), rng.choice((0, 9 * 60, 11 * 60))
        times = tuple(slot.id for slot in week if day_off not in slot.days and slot.start >= earliest)
        most = rng.choice((None, None, 5, 6))
        requests.append(
            Student(f"S{n + 1}", courses=tuple(courses), timeslots=rng.choice((None, None, times)), max_courses=most)
        )
    classes = []
    for course, asked in Counter(course for student in requests for course in student.courses).items():
        seats = asked * rng.uniform(0.8, 1.25)
        count = min(60, math.ceil(seats / rng.choice((25, 40, 120))))
        for n, slot in enumerate(rng.choices(week, popularity, k=count)):
            key = f"{course}.{n + 1}"
            classes.append(Class(key, course, slot.id, math.ceil(seats / count), lecturer=f"L{key}"))
    return Programme.of([*week, *map(Course, ids), *requests, *classes, *(Lecturer(c.lecturer) for c in classes)])


def _overlapping_week() -> tuple[list[Timeslot], list[float]]:
    """The timeslots, and how often each is used: mostly the standard patterns, between 9:00 and 16:00."""
    patterns: list[tuple[tuple[int, ...], int, int, float]]  # days, minutes long, minutes apart, use
    patterns = [((0, 2, 4), 50, 60, 12), ((1, 3), 75, 90, 14), ((0, 2), 75, 90, 4), ((1, 3), 50, 60, 3)]
    patterns += [((day,), length, 30, 0.3) for day in range(5) for length in (50, 110, 170)]
    week: list[Timeslot] = []
    popularity = []
    for days, length, every, weight in patterns:
        for start in range(7 * 60 + 30, 18 * 60 + 30 - length, every):
            week.append(Timeslot(f"T{len(week) + 1}", days, start, start + length))
            popularity.append(weight * (2 if 9 * 60 <= start <= 15 * 60 else 1))
    return week, popularity


def tight_campus(seed: int, rooms: int = 10, cohorts: int = 500, each: int = 12, full: float = 0.95) -> Programme:
    """One-period meetings of `each` cohorts, each blocked half the week, that fill the rooms to the share `full`.

    It is built around a hidden timetable, so all of them can be placed.
    """
    rng = random.Random(seed)
    week = [Timeslot(f"D{day + 1}P{n + 1}", (day,), 60 * (8 + n), 60 * (9 + n)) for day in range(5) for n in range(9)]
    halls = [Room(f"R{n + 1}", rng.choice((30, 40, 60))) for n in range(rooms)]
    groups = [f"G{n + 1}" for n in range(cohorts)]
    free = {slot: rng.sample(groups, cohorts) for slot in week}
    records: list[Record] = [*week, *halls, *map(Cohort, groups)]
    for n, (slot, hall) in enumerate(rng.sample(list(product(week, halls)), int(full * len(week) * rooms)), 1):
        allowed = {hall.id, *(room.id for room in rng.sample(halls, rng.randint(0, rooms // 2)))}
        attending = tuple(free[slot].pop() for _ in range(each))
        blocked = tuple(other.id for other in rng.sample([other for other in week if other != slot], len(week) // 2))
        meeting = Meeting(
            f"M{n}", f"C{n}", 1, (), attending, rng.randint(20, hall.capacity or 20), tuple(sorted(allowed))
        )
        records += [Course(meeting.course), meeting, Blocked("course", meeting.course, blocked)]
    return Programme.of(records)


def team_campus(seed: int, cohorts: int = 20, lecturers: int = 36, rooms: int = 12, teams: float = 0.4) -> Programme:
    """Seven meetings a cohort, of two or three periods. The share `teams` of them have two or three lecturers."""
    rng = random.Random(seed)
    week = [Timeslot(f"D{day + 1}P{n + 1}", (day,), 60 * (8 + n), 60 * (9 + n)) for day in range(5) for n in range(9)]
    staff = [f"L{n + 1}" for n in range(lecturers)]
    records: list[Record] = [*week, *map(Lecturer, staff), *(Room(f"R{n + 1}", 40) for n in range(rooms))]
    for cohort, n in product(range(1, cohorts + 1), range(1, 8)):
        semester, team, length = str(1 + cohort % 4), rng.sample(staff, rng.choice((2, 2, 3))), rng.choice((2, 3))
        who = tuple(team if rng.random() < teams else team[:1])
        meeting = Meeting(f"G{cohort}M{n}", f"C{semester}0{n}", length, who, (f"G{cohort}",), 30)
        records += [Cohort(f"G{cohort}", semester, 4), Course(meeting.course), meeting]
    return Programme.of(records)

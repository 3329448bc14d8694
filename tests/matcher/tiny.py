"""Programmes small enough to solve by trying everything, and the brute force that does so."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

from matcher import Class, Course, Lecturer, Programme, Student, Timeslot
from matcher.draw import ticket

MON8 = Timeslot("Mon8", (0,), 480, 600)
MON9 = Timeslot("Mon9", (0,), 540, 660)  # overlaps Mon8 and Mon10
MON10 = Timeslot("Mon10", (0,), 600, 720)  # back to back with Mon8
TUE8 = Timeslot("Tue8", (1,), 480, 600)
BOTH8 = Timeslot("Both8", (0, 1), 480, 530)  # overlaps Mon8 and Tue8
WEEK = (MON8, MON9, MON10, TUE8, BOTH8)


def listed(*classes, students=()):
    """A programme from (id, course, timeslot, capacity) tuples, each class with its own lecturer."""
    rows = [Class(*row, lecturer=f"L{row[0]}") for row in classes]
    courses = {row.course for row in rows} | {course for student in students for course in student.courses}
    return Programme.of([*WEEK, *map(Course, courses), *rows, *(Lecturer(row.lecturer) for row in rows), *students])


def asks(key, courses, timeslots=None, **more):
    return Student(key, courses=tuple(courses), timeslots=timeslots and tuple(timeslots.split()), **more)


def random_student(rng, key, lecturers=()):
    return Student(
        key,
        courses=tuple(rng.sample("ABCD", rng.randint(1, 4))),
        timeslots=rng.choice([None, tuple(slot.id for slot in rng.sample(WEEK, rng.randint(1, 4)))]),
        max_courses=rng.choice([None, None, None, 0, 1, 2]),
        lecturers=tuple(rng.sample(lecturers, min(len(lecturers), rng.randint(0, 1)))),
    )


def random_listed(seed):
    rng = random.Random(seed)
    classes = [(f"K{n}", rng.choice("ABC"), rng.choice(WEEK).id, rng.choice([0, 1, 1, 1, 2])) for n in range(6)]
    students = [random_student(rng, f"S{n}", [f"L{row[0]}" for row in classes]) for n in range(rng.randint(1, 5))]
    return replace(listed(*classes, students=students), courses={key: Course(key) for key in "ABCD"})


def weeks(programme, classes, student):
    choices = [
        [None, *(c for c in classes if c.lecturer and c.course == course and student.can_attend(c.timeslot))]
        for course in student.courses
    ]
    for picks in product(*choices):
        week = [class_ for class_ in picks if class_]
        clash = any(programme.overlap(a.timeslot, b.timeslot) for a, b in combinations(week, 2))
        if len(week) <= student.wants and not clash:
            yield week


def week_score(student, week, before, seed):
    """Greater is better: seats, having any, seats kept, even shares, course rank, tickets, preferred lecturers."""
    return (
        len(week),
        int(bool(week)),
        sum((student.id, c.course, c.id) in before for c in week),
        *draw_score(student, [c.course for c in week], seed),
        sum(c.lecturer in student.lecturers for c in week),
    )


def draw_score(student, courses, seed):
    ranks, luck = [student.courses.index(key) + 1 for key in courses], 1 - ticket(seed, student.id) / 2**64
    return -(len(ranks) ** 2), -sum(ranks), sum(int(2**20 * luck * (0.5 + 0.5 / rank)) for rank in ranks)


def best_score(programme, classes, before=(), keep=False, seed=0):
    """The best total over every roster. With `keep`, only rosters in which the courses held `before` stay held."""
    best = {(): (0,) * 7}
    for student in programme.students.values():
        owed = {seat[1] for seat in before if keep and seat[0] == student.id}
        own = [week for week in weeks(programme, classes, student) if owed <= {c.course for c in week}]
        after = {}
        for (used, total), week in product(best.items(), own):
            taken = tuple(sorted([*used, *(c.id for c in week)]))
            if all(taken.count(c.id) <= programme.capacity(c) for c in week):
                score = tuple(map(sum, zip(total, week_score(student, week, before, seed), strict=True)))
                after[taken] = max(score, after.get(taken, score))
        best = after
    return max(best.values())


def score_of(programme, result, before=()):
    classes = {class_.id: class_ for class_ in result.classes}
    scores = [
        week_score(
            student, [classes[seat.class_id] for seat in result.seats if seat.student == key], before, result.seed
        )
        for key, student in programme.students.items()
    ]
    return tuple(map(sum, zip(*scores, strict=True)))


def sizes(result):
    return Counter(seat.class_id for seat in result.seats)

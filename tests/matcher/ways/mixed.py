"""Tiny programmes with every rule mixed, and a brute force that knows the rules from their definitions alone."""

import random
from collections import Counter
from itertools import combinations, product

from matcher import Class, Course, Lecturer, Programme, Quota, Student, Timeslot
from matcher.checking.rules import lecturer_violations
from tests.matcher.tiny import draw_score

SLOTS = [
    Timeslot("Mon8", (0,), 480, 600),
    Timeslot("Mon9", (0,), 540, 660),
    Timeslot("Tue8a", (1,), 480, 600, (1, 2)),
    Timeslot("Tue8b", (1,), 480, 600, (3, 4)),
    Timeslot("Tue8", (1,), 480, 600),
    Timeslot("Wed8", (2,), 480, 600),
]


def mixed(seed, offers=False):
    rng, ids = random.Random(seed), [slot.id for slot in SLOTS]

    def maybe(value, chance=0.3, otherwise=None):
        return value if rng.random() < chance else otherwise

    rows = [*SLOTS]
    for key in "ABC":
        rules = {"open_to": maybe(("U", "g"), 0.2, ()), "requires": maybe(("X",), 0.2, ())}
        rows.append(Course(key, "", rng.randint(0, 3), rng.randint(1, 3), min_size=maybe(2, 0.5), **rules))
        shape = rng.choice(["plain", "lab", "linked", "options", *["none"] * 4 * offers])
        classes = {
            "none": [],
            "plain": [("", "", "")] * 2,
            "lab": [("", "lecture", ""), ("", "lab", ""), ("", "lab", "")],
            "linked": [("", "lecture", ""), ("", "lecture", ""), ("", "lab", f"{key}0"), ("", "lab", f"{key}1")],
            "options": [("1", "", ""), ("2", "lecture", ""), ("2", "lab", "")],
        }[shape]
        for n, (option, part, parent) in enumerate(classes):
            time = maybe(f"{rng.choice(ids[:5])};Wed8", 0.15, rng.choice(ids))
            rows.append(Class(f"{key}{n}", key, time, rng.randint(1, 2), "", f"L{key}{n}", option, part, parent))
            rows.append(Lecturer(f"L{key}{n}"))
        for group in rng.sample(["U", "V", "g"], rng.choice([0, 0, 1, 2])):
            rows.append(Quota(key, group, rng.randint(0, 2), maybe(2)))
    for key in "PQ" if offers else "":
        times = tuple(rng.sample(ids, 2))
        rows.append(Lecturer(key, courses=tuple(rng.sample("ABC", 2)), timeslots=times, max_classes=maybe(1, 0.6)))
    for n in range(rng.randint(2, 4 if offers else 5)):
        student = {
            "university": rng.choice("UV"),
            "courses": tuple(rng.sample("ABC", rng.randint(1, 3))),
            "timeslots": maybe(tuple(rng.sample(ids, 4)), 0.4),
            "max_courses": maybe(2),
            "groups": maybe(("g",), 0.4, ()),
            "passed": maybe(("X",), 0.7, ()),
            "max_credits": maybe(rng.randint(2, 5), 0.4),
            "priority": maybe(1, 0.3, 0),
        }
        rows.append(Student(f"S{n}", **student))
    return Programme.of(rows)


def _parts(programme, course, running):
    listed = [c for c in programme.classes.values() if c.course == course] or [Class("", course)]
    for option in {c.option for c in listed}:
        names = {c.part for c in listed if c.option == option}
        yield [[c for c in running if (c.course, c.option, c.part) == (course, option, part)] for part in names]


def _weeks(programme, running, student):
    groups, choices = {student.university, *student.groups}, []
    for key in student.courses:
        course, ways = programme.courses[key], []
        if (not course.open_to or groups & set(course.open_to)) and set(course.requires) <= set(student.passed):
            ways = [way for parts in _parts(programme, key, running) for way in product(*parts)]
        choices.append([(), *(way for way in ways if all(c.parent in ("", *(o.id for o in way)) for c in way))])
    for week in product(*choices):
        classes, courses = [c for way in week for c in way], [way[0].course for way in week if way]
        times = [programme.timeslots[key] for c in classes for key in c.timeslot.split(";")]
        is_free = student.timeslots is None or all(time.id in student.timeslots for time in times)
        credits = sum(programme.courses[key].credits for key in courses)
        is_within = len(courses) <= student.wants and credits <= (student.max_credits or 99)
        if is_free and is_within and not any(a.overlaps(b) for a, b in combinations(times, 2)):
            yield classes, courses


def _fits(programme, running, used):
    for course in programme.courses:
        quotas = {q.group: q for q in programme.quotas.values() if q.course == course}
        counts = {key[1]: n for key, n in used.items() if isinstance(key, tuple) and key[0] == course}
        seats = sum(
            min(sum(c.capacity for c in part) for part in parts) for parts in _parts(programme, course, running)
        )
        reserved = sum(q.reserved for q in quotas.values())
        beyond = sum(max(0, n - (quotas[group].reserved if group else 0)) for group, n in counts.items())
        if reserved and beyond > max(0, seats - reserved):
            return False
        if any(q.most is not None and counts.get(group, 0) > q.most for group, q in quotas.items()):
            return False
    return all(used[c.id] <= c.capacity for c in running)


def _score(student, classes, courses, before, seed):
    """Greater is better: requests served, having any, seats kept, priority, shares, course rank and tickets."""
    kept = sum((student.id, c.course, c.id) in before for c in classes)
    return len(courses), int(bool(courses)), kept, student.priority * len(courses), *draw_score(student, courses, seed)


def _best_with(programme, running, before, seed):
    best = {frozenset(): (0,) * 7}
    for student in programme.students.values():
        own = [q for q in programme.quotas.values() if q.group in (student.university, *student.groups)]
        after = {}
        for (state, total), (classes, courses) in product(best.items(), _weeks(programme, running, student)):
            counted = [(key, next((q.group for q in own if q.course == key), None)) for key in courses]
            used = Counter(dict(state)) + Counter([*(c.id for c in classes), *counted])
            if _fits(programme, running, used):
                score = tuple(map(sum, zip(total, _score(student, classes, courses, before, seed), strict=True)))
                after[frozenset(used.items())] = max(score, after.get(frozenset(used.items()), score))
        best = after
    opened = [c for c in running if c.id not in programme.classes]
    return [
        score
        for state, score in best.items()
        if all(dict(state).get(c.id, 0) >= (programme.courses[c.course].min_size or 0) for c in opened)
    ]


def best_score(programme, before=(), seed=0):
    listed = list(programme.classes.values())
    offered = [
        Class(f"{course}-{time}-{who.id}", course, time, programme.courses[course].class_size, lecturer=who.id)
        for who in programme.lecturers.values()
        for course, time in product(who.courses, who.timeslots)
        if not any(c.course == course and (c.part or c.option) for c in listed)
    ]
    choices = (listed + list(own) for n in range(5) for own in combinations(offered, n))
    allowed = (running for running in choices if not any(lecturer_violations(programme, running)))
    return max(score for running in allowed for score in _best_with(programme, running, before, seed))


def score_of(programme, result, before=()):
    classes, scores = {c.id: c for c in result.classes}, []
    for student in programme.students.values():
        own = [classes[seat.class_id] for seat in result.seats if seat.student == student.id]
        scores.append(_score(student, own, {c.course for c in own}, before, result.seed))
    return tuple(map(sum, zip(*scores, strict=True)))

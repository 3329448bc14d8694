"""An independent check of a result, in plain Python. It shares no code with the search."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from matcher.checking.rules import Violation, clashes, lecturer_violations, offers, pinned_seats
from matcher.model import Class, Programme, Student
from matcher.result import Assignment, Result

_FITS = "a free seat fits"


def verify(programme: Programme, result: Assignment) -> list[Violation]:
    """Every broken hard rule; for a Result, also every wrong reason and figure. Empty when all is right."""
    violations = list(class_violations(programme, result.classes))
    if violations:
        return violations
    running = {class_.id: class_ for class_ in result.classes if class_.lecturer}
    held: dict[str, list[Class]] = defaultdict(list)
    for seat in result.seats:
        student, class_ = programme.students.get(seat.student), running.get(seat.class_id)
        if student is None or class_ is None or class_.course != seat.course or seat.course not in student.courses:
            violations.append(Violation("not_requested", seat.student, (seat.class_id,)))
        else:
            held[student.id].append(class_)
    for key, own in held.items():
        violations += _student_violations(programme, programme.students[key], own)
    enrolled = Counter(seat.class_id for seat in result.seats)
    free = {key: programme.capacity(class_) - enrolled[key] for key, class_ in running.items()}
    violations += [Violation("over_capacity", key) for key, seats in free.items() if seats < 0]
    violations += _pin_violations(programme, result)
    if isinstance(result, Result) and not violations:
        violations += _wrong_reasons(programme, result, held, free)
        violations += _wrong_figures(programme, result, held)
    return violations


def class_violations(programme: Programme, classes: Sequence[Class]) -> Iterator[Violation]:
    """The rules that concern classes and who teaches them, whoever sits in them."""
    counts = Counter(class_.id for class_ in classes)
    yield from (Violation("duplicate_class", key) for key, count in counts.items() if count > 1)
    yield from (Violation("listed_class_missing", key) for key in programme.classes if key not in counts)
    staffed = []
    for class_ in classes:
        listed, lecturer = programme.classes.get(class_.id), programme.lecturers.get(class_.lecturer)
        in_time = class_.timeslot in programme.timeslots or (listed and not class_.timeslot)
        if class_.course not in programme.courses or not in_time or (not lecturer and (class_.lecturer or not listed)):
            yield Violation("unknown_class", class_.id)
            continue
        if programme.capacity(class_) != programme.capacity(listed or Class("", class_.course)):
            yield Violation("wrong_capacity", class_.id)
        if listed and (
            (listed.course, listed.timeslot) != (class_.course, class_.timeslot)
            or listed.lecturer not in ("", class_.lecturer)
        ):
            yield Violation("listed_class_changed", class_.id)
        if lecturer:
            staffed.append(class_)
            if not (listed and listed.lecturer) and not offers(lecturer, class_):
                yield Violation("not_offered", lecturer.id, (class_.id,))
    yield from lecturer_violations(programme, staffed)


def _pin_violations(programme: Programme, result: Assignment) -> Iterator[Violation]:
    if not programme.pins:
        return
    seats = {(seat.class_id, seat.student) for seat in result.seats}
    opened = {(class_.id, "") for class_ in result.classes if class_.id not in programme.classes}
    owed = {(class_.id, student) for student, own in pinned_seats(programme).held.items() for class_ in own}
    barred = {key for key in seats | opened if programme.is_out(*key)}
    yield from (Violation("pin_broken", student, (key,)) for key, student in sorted(owed - seats | barred))


def _student_violations(programme: Programme, student: Student, own: list[Class]) -> Iterator[Violation]:
    yield from (Violation("cannot_attend", student.id, (c.id,)) for c in own if not student.can_attend(c.timeslot))
    yield from (Violation("student_clash", student.id, pair) for pair in clashes(programme, own))
    if len({class_.course for class_ in own}) < len(own):
        yield Violation("course_twice", student.id)
    if len(own) > student.wants:
        yield Violation("too_many_courses", student.id)


def _wrong_reasons(
    programme: Programme, result: Result, held: Mapping[str, list[Class]], free: Mapping[str, int]
) -> Iterator[Violation]:
    times: dict[str, Counter[str]] = defaultdict(Counter)  # free seats by course, then timeslot
    for class_ in result.classes:
        if class_.lecturer:
            times[class_.course][class_.timeslot] += free[class_.id]
    barred: dict[str, list[Class]] = defaultdict(list)
    running = {class_.id: class_ for class_ in result.classes if class_.lecturer}
    for key, who in programme.pins:
        barred[who] += [running[key]] if key in running and programme.is_out(key, who) else []
    told = {(miss.student, miss.course): miss.reason for miss in result.misses}
    if len(told) < len(result.misses):
        yield Violation("reason_twice", "")
    for student in programme.students.values():
        own = held.get(student.id, [])
        if len(own) < student.wants:
            for course in set(student.courses) - {class_.course for class_ in own}:
                reason = _true_reason(programme, student, own, times[course])
                if reason == _FITS:
                    allowed = times[course].copy()
                    for class_ in barred[student.id]:
                        allowed[class_.timeslot] -= free[class_.id] if class_.course == course else 0
                    reason = _FITS if _true_reason(programme, student, own, allowed) == _FITS else "pinned_out"
                if told.pop((student.id, course), None) != reason:
                    yield Violation("wrong_reason", student.id, (course,))
    yield from (Violation("wrong_reason", student, (course,)) for student, course in told)


def _true_reason(programme: Programme, student: Student, own: list[Class], free: Mapping[str, int]) -> str:
    if not free:
        return "no_class"
    fitting = [time for time in free if student.can_attend(time)]
    if not fitting:
        return "no_common_time"
    with_room = [time for time in fitting if free[time]]
    if not with_room:
        return "full"
    if all(any(programme.overlap(time, class_.timeslot) for class_ in own) for time in with_room):
        return "clash"
    return _FITS


def _wrong_figures(programme: Programme, result: Result, held: Mapping[str, list[Class]]) -> Iterator[Violation]:
    students = programme.students
    figures = {
        "requests": sum(student.wants for student in students.values()),
        "empty_handed": sum(student.wants > 0 and key not in held for key, student in students.items()),
        "course_rank": sum(students[seat.student].courses.index(seat.course) + 1 for seat in result.seats),
    }
    yield from (Violation("wrong_figure", name) for name, value in figures.items() if getattr(result, name) != value)
    if not 0 <= result.bound <= result.unserved:
        yield Violation("wrong_figure", "bound")

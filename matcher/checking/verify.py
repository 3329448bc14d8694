"""An independent check of a result, in plain Python. It shares no code with the search."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set

from matcher.checking.pins import pinned_seats
from matcher.checking.proof import proven
from matcher.checking.roster import Roster
from matcher.checking.rules import Violation, clashes, lecturer_violations, offers
from matcher.model import JOIN, Class, Programme, Student
from matcher.result import Assignment, Result


def verify(programme: Programme, result: Assignment) -> list[Violation]:
    """Every broken hard rule; for a Result, also every wrong reason and figure, and a proof that fails.

    Empty when all is right.
    """
    violations = roster_violations(programme, result)
    if isinstance(result, Result) and has_proof(result) and not violations:
        bound, violations = proven(programme, result.proof)
        if bound != result.certified_bound and not violations:
            return [Violation("wrong_proof", "certified_bound", (str(result.certified_bound), str(bound)))]
    return violations


def has_proof(result: Result) -> bool:
    """A proof may have no rows, where no seat is scarce. A result of an earlier version has none of these figures."""
    return bool(result.proof or result.certified_bound or result.unevenness or result.priority or result.first_choices)


def roster_violations(programme: Programme, result: Assignment) -> list[Violation]:
    """All but the proof."""
    programme = programme.running()
    violations = list(class_violations(programme, result.classes))
    if violations:
        return violations
    running, seats = {class_.id: class_ for class_ in result.classes if class_.lecturer}, []
    for seat in result.seats:
        student, class_ = programme.students.get(seat.student), running.get(seat.class_id)
        if student is None or class_ is None or class_.course != seat.course or seat.course not in student.courses:
            violations.append(Violation("not_requested", seat.student, (seat.class_id,)))
        else:
            seats.append(seat)
    roster = Roster(programme, running, seats)
    divided = {c.course for c in programme.classes.values() if c.option or c.part or c.parent}
    for key, own in roster.held.items():
        violations += _student_violations(roster, programme.students[key], own, divided)
    violations += _seat_violations(roster, running, result.small_classes if isinstance(result, Result) else ())
    violations += _pin_violations(programme, result)
    if isinstance(result, Result) and not violations:
        violations += _wrong_reasons(roster, result)
        violations += _wrong_figures(roster, result)
    return violations


def class_violations(programme: Programme, classes: Sequence[Class]) -> Iterator[Violation]:
    """The rules that concern classes and who teaches them, whoever sits in them."""
    counts = Counter(class_.id for class_ in classes)
    yield from (Violation("duplicate_class", key) for key, count in counts.items() if count > 1)
    yield from (Violation("listed_class_missing", key) for key in programme.classes if key not in counts)
    staffed, divided = [], {c.course for c in programme.classes.values() if c.option or c.part}
    for class_ in classes:
        listed, lecturer = programme.classes.get(class_.id), programme.lecturers.get(class_.lecturer)
        in_time = programme.has_times(class_.timeslot) or (listed and not class_.timeslot)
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
        if not listed and (
            class_.course in divided or not programme.courses[class_.course].active or JOIN in class_.timeslot
        ):
            yield Violation("not_offered", class_.lecturer, (class_.id,))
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
    owed &= programme.pins.keys()
    barred = {key for key in seats | opened if programme.is_out(*key)}
    yield from (Violation("pin_broken", student, (key,)) for key, student in sorted(owed - seats | barred))


def _student_violations(roster: Roster, student: Student, own: list[Class], divided: Set[str]) -> Iterator[Violation]:
    """`divided` are the courses whose classes name options, parts or parents."""
    programme, courses = roster.programme, {class_.course for class_ in own}
    yield from (Violation("cannot_attend", student.id, (c.id,)) for c in own if not student.can_attend(c.timeslot))
    yield from (Violation("student_clash", student.id, pair) for pair in clashes(programme, own))
    for course in courses:
        if not student.may_take(programme.courses[course]):
            yield Violation("not_eligible", student.id, (course,))
        is_plain = len(courses) == len(own) and course not in divided
        if not is_plain and not roster.offering.is_way([class_ for class_ in own if class_.course == course]):
            yield (
                Violation("not_a_way", student.id, (course,))
                if course in divided
                else Violation("course_twice", student.id)
            )
    if len(courses) > student.wants:
        yield Violation("too_many_courses", student.id)
    if student.max_credits is not None and roster.credits(courses) > student.max_credits:
        yield Violation("too_many_credits", student.id)


def _seat_violations(roster: Roster, running: Mapping[str, Class], flagged: Sequence[str]) -> Iterator[Violation]:
    programme = roster.programme
    for key, class_ in running.items():
        if roster.enrolled[key] > programme.capacity(class_):
            yield Violation("over_capacity", key)
        if _is_small(roster, class_) and key not in programme.classes and key not in flagged:
            yield Violation("under_min_size", key)
    for course, used in roster.used.items():
        if not roster.offering.within_quotas(course, used):
            yield Violation("over_quota", course)


def _is_small(roster: Roster, class_: Class) -> bool:
    return roster.enrolled[class_.id] < (roster.programme.courses[class_.course].min_size or 0)


def _wrong_reasons(roster: Roster, result: Result) -> Iterator[Violation]:
    told = {(miss.student, miss.course): miss.reason for miss in result.misses}
    if len(told) < len(result.misses):
        yield Violation("reason_twice", "")
    for student in roster.programme.students.values():
        own = {class_.course for class_ in roster.held.get(student.id, ())}
        for course in set(student.courses) - own if len(own) < student.wants else ():
            if told.pop((student.id, course), "") != roster.reason(student, course):
                yield Violation("wrong_reason", student.id, (course,))
    yield from (Violation("wrong_reason", student, (course,)) for student, course in told)


def _wrong_figures(roster: Roster, result: Result) -> Iterator[Violation]:
    students = roster.programme.students
    held = {key: {class_.course for class_ in own} for key, own in roster.held.items()}
    figures = {
        "requests": sum(student.wants for student in students.values()),
        "empty_handed": sum(student.wants > 0 and key not in held for key, student in students.items()),
        "course_rank": sum(students[key].courses.index(c) + 1 for key in held for c in held[key]),
    }
    if has_proof(result):
        figures["priority"] = sum(students[key].priority * len(own) for key, own in held.items())
        figures["unevenness"] = sum(len(own) ** 2 for own in held.values())
        figures["first_choices"] = sum(students[key].courses[0] in own for key, own in held.items())
    for name, value in figures.items():
        if (told := getattr(result, name)) != value:
            yield Violation("wrong_figure", name, (str(told), str(value)))
    if set(result.small_classes) != {c.id for c in result.classes if c.lecturer and _is_small(roster, c)}:
        yield Violation("wrong_figure", "small_classes")
    if not 0 <= result.certified_bound <= result.bound <= result.unserved:
        yield Violation("wrong_figure", "bound")

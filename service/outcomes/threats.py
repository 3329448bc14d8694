"""The confirmed seats that a change would cost or move, worked out without a run."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from sqlite_utils import Database

from matcher.draw import ticket
from matcher.model import Class, Course, Pin, Programme, Quota, Student, Timeslot
from service.outcomes.promises import Claim, broken, by_claim, standing
from service.store import admissions, changes, counted, records, releases, seats, settings
from service.store.admissions import ENTRY
from service.store.changes import Change, Edit


class Threat(NamedTuple):
    """`why` is a rule of `pinned_seats`, or `cancelled`, `new_time`, `gives_way`, `not_approved` or `unproven`."""

    student: str
    course: str
    why: str


def threats(db: Database, change: Change, edits: Sequence[Edit] | None = None) -> list[Threat]:
    """None unless the rosters were confirmed before it."""
    if changes.confirmed_since(db, change.first - 1) is None:
        return []
    return in_release(db, seats.release_before(db, change.first), change, edits)


def in_release(db: Database, number: int, change: Change, edits: Sequence[Edit] | None = None) -> list[Threat]:
    """Where seats are too few, the earlier promise stands; then a higher priority, a better ticket, a higher choice."""
    edits = changes.edits(db, change) if edits is None else edits
    before, after = counted.view(db, change.first - 1), counted.view(db, change.last)
    students = {key for edit in edits for key in _students_touched(edit)} | admissions.newly_held(db, *change)
    if not students and all(edit.kind in ("lecturers", "competence", records.WAITING) for edit in edits):
        return []
    released, seed = releases.classes(db, number), settings.load(db).seed
    courses = {key for edit in edits for key in _courses_touched(edit, released, after)}
    rivals = seats.in_classes(db, number, (class_.id for class_ in released if class_.course in courses))
    records.fetch(after.students, students := students | {seat.student for seat in rivals})
    confirmed = seats.release_before(db, changes.confirmed_since(db, change.last) or change.last)
    later = seats.given_later(db, number, confirmed, students)

    def turn(way: tuple[Claim, list[str]]) -> tuple[int, ...]:
        key, course = way[0]
        student = after.students.get(key, Student(key))
        return later.get(way[0], 0), -student.priority, ticket(seed, key), (*student.courses, course).index(course)

    ways = sorted(by_claim(seats.held_by(db, number, students)).items(), key=turn)
    old, new = standing(before, released), standing(after, released)
    retimed = {key for key in old.keys() & new.keys() if _times(before, old[key]) != _times(after, new[key])}
    rules = {n: "new_time" for n, (_claim, keys) in enumerate(ways) if retimed.intersection(keys)}
    rules |= broken(after, new, ways)
    already = broken(before, old, ways) if rules else {}
    found = [Threat(*ways[n][0], why) for n, why in rules.items() if n not in already]
    held_back = admissions.held_back(db, change.last, {threat.student for threat in found})
    return sorted(_explained(threat, held_back.get(threat.student, ())) for threat in found)


def _explained(threat: Threat, held_back: Container[str]) -> Threat:
    if threat.why != "not_requested" or not (ENTRY in held_back or threat.course in held_back):
        return threat
    return threat._replace(why="unproven" if ENTRY in held_back else "not_approved")


def _times(programme: Programme, class_: Class) -> set[tuple[object, ...]]:
    return {(time.days, time.start, time.end, time.weeks) for time in programme.times(class_.timeslot)}


def _students_touched(edit: Edit) -> Iterator[str]:
    """Not one who only asks for more, or is free for longer."""
    old, new = edit.before, edit.after
    if isinstance(new, Pin) and new.student:
        yield new.student
    if isinstance(old, Student) and not (isinstance(new, Student) and _widens(old, new)):
        yield old.id


def _widens(old: Student, new: Student) -> bool:
    as_free = new.timeslots is None or (old.timeslots is not None and {*old.timeslots} <= {*new.timeslots})
    return as_free and new.wants >= old.wants and {*old.courses} <= {*new.courses} and _rules_of(old) == _rules_of(new)


def _rules_of(student: Student) -> tuple[object, ...]:
    return student.university, student.groups, student.passed, student.max_credits


def _courses_touched(edit: Edit, released: Sequence[Class], programme: Programme) -> Iterator[str]:
    """Those whose every seat must be looked at."""
    for row in (edit.before, edit.after):
        if isinstance(row, Course):
            yield row.id
        elif isinstance(row, Class | Quota):
            yield row.course
        elif isinstance(row, Pin):
            yield from (class_.course for class_ in released if class_.id == row.class_id)
        elif isinstance(row, Timeslot):
            yield from (class_.course for class_ in released if row.id in class_.timeslots)
    old, new = edit.before, edit.after
    if isinstance(old, Student) and isinstance(new, Student) and _rules_of(old) != _rules_of(new):
        yield from (course for course, _group in programme.quotas if course in new.courses)

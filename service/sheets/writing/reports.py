"""A result for people to read: with names, times and reasons in their language."""

from collections import Counter

from matcher.model import Class, Programme, Student
from matcher.result import Result
from service.programme.availability import gave_no_times
from service.sheets.writing.output import Sheet
from service.translations.translate import _
from service.wording import reasons, spelling


def report_sheets(programme: Programme, result: Result) -> dict[str, Sheet]:
    """The rosters, the unserved requests and the classes, by title."""
    courses, students = programme.courses, programme.students
    enrolled, small = Counter(seat.class_id for seat in result.seats), set(result.small_classes)
    has_parts = any(map(spelling.part, result.classes))
    described = {c.id: (*_class(programme, c), *[spelling.part(c)] * has_parts) for c in result.classes}
    flags = {c.id: [_("Under its minimum size") if c.id in small else ""] * bool(small) for c in result.classes}
    class_header = [_("Course code"), _("Course"), _("Time"), _("Lecturer"), _("Class"), *[_("Part")] * has_parts]
    student_header = [_("Student"), _("Id"), _("University"), _("Email")]
    why: dict[tuple[str, bool], tuple[str, str]] = {}

    def explained(reason: str, student: Student) -> tuple[str, str]:
        if (kind := (reason, gave_no_times(student))) not in why:
            why[kind] = reasons.name(reason), reasons.of_miss(reason, student)
        return why[kind]

    return {
        _("Rosters"): Sheet(
            class_header + student_header,
            sorted((*described[key], *_student(students[student])) for student, _course, key in result.seats),
        ),
        _("Unserved"): Sheet(
            [*class_header[:2], *student_header, _("Reason"), _("Meaning")],
            sorted(
                (key, courses[key].name, *_student(students[who]), *explained(reason, students[who]))
                for who, key, reason in result.misses
            ),
        ),
        _("Classes"): Sheet(
            [*class_header, _("Seats"), _("Seats taken"), *[_("Note")] * bool(small)],
            sorted((*described[c.id], programme.capacity(c), enrolled[c.id], *flags[c.id]) for c in result.classes),
        ),
    }


def _class(programme: Programme, class_: Class) -> tuple[str, ...]:
    lecturer = programme.lecturers.get(class_.lecturer)
    facts = (
        class_.timeslot and spelling.when_in(class_.timeslot, programme),
        spelling.name(lecturer) if lecturer else "",
    )
    return class_.course, programme.courses[class_.course].name, *facts, class_.id


def _student(student: Student) -> tuple[str, ...]:
    return student.name, student.id, student.university, student.email

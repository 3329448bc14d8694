"""The sheet for a university's academic system. Its headers are the same in every language."""

from collections.abc import Iterator

from service.outcomes.exports import Enrolment, Export
from service.sheets.writing.output import Sheet

_HEADER = (
    "student_number",
    "name",
    "course_code",
    "credits",
    "class",
    "host_university",
    "lecturer",
    "lecturer_number",
)


def academic_sheet(export: Export) -> Sheet:
    """A row for each class of each student."""
    header = (*_HEADER, "home_university", *("change", "previous_class") * bool(export.since))
    ordered = sorted(
        export.at_home, key=lambda one: (one.person.university, one.person.number, (one.now or one.before)[0].course)
    )
    return Sheet(header, [row[: len(header)] for one in ordered for row in _rows(one)])


def _rows(enrolment: Enrolment) -> Iterator[tuple[object, ...]]:
    """Of a course in parts only the first row has the credits, so that they add up."""
    who, now, before = enrolment
    change = enrolment.kind, ";".join(class_.id for class_ in enrolment.left) if now and before else ""
    for n, class_ in enumerate(now or before):
        lecturer = (class_.lecturer.name, class_.lecturer.number) if class_.lecturer else ("", "")
        taught = class_.course, 0 if n else class_.credits, class_.id, class_.host
        yield who.number, who.name, *taught, *lecturer, who.university, *change

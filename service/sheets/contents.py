"""What some records amount to, in plain words."""

from collections.abc import Iterator

from matcher.model import Programme
from service.programme.stand_ins import is_stand_in
from service.translations.translate import _, language, ngettext


def in_words(found: Programme) -> Iterator[str]:
    """A phrase for each kind, such as "96 classes of 65 courses, at 26 times". Campus tables have none."""
    taught = {class_.course for class_ in found.classes.values()}
    times = {key for class_ in found.classes.values() for key in class_.timeslots}
    if found.classes:
        parts = {"classes": _classes(len(found.classes)), "courses": _courses(len(taught)), "times": _times(len(times))}
        yield (_("%(classes)s of %(courses)s, at %(times)s") if times else _("%(classes)s of %(courses)s")) % parts
    if found.courses.keys() - taught:
        yield _courses(len(found.courses))
    if found.timeslots.keys() - times:
        yield _times(len(found.timeslots))
    if count := sum(not is_stand_in(lecturer) for lecturer in found.lecturers.values()):
        yield _counted(ngettext("%(count)s lecturer", "%(count)s lecturers", count), count)
    if count := len(found.students):
        students = _counted(ngettext("%(count)s student", "%(count)s students", count), count)
        wanted = sum(student.wants for student in found.students.values())
        requests = _counted(ngettext("%(count)s request", "%(count)s requests", wanted), wanted)
        yield _("%(students)s with %(requests)s") % {"students": students, "requests": requests} if wanted else students
    if count := len(found.competence):
        yield _counted(ngettext("%(count)s competence score", "%(count)s competence scores", count), count)
    if count := len(found.pins):
        yield _counted(ngettext("%(count)s pin", "%(count)s pins", count), count)
    if count := len(found.quotas):
        yield _counted(ngettext("%(count)s quota", "%(count)s quotas", count), count)


def _classes(count: int) -> str:
    return _counted(ngettext("%(count)s class", "%(count)s classes", count), count)


def _courses(count: int) -> str:
    return _counted(ngettext("%(count)s course", "%(count)s courses", count), count)


def _times(count: int) -> str:
    return _counted(ngettext("%(count)s time", "%(count)s times", count), count)


def _counted(phrase: str, count: int) -> str:
    return phrase % {"count": f"{count:,}".replace(",", "," if language.get() == "en" else ".")}

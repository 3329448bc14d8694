"""What a course asks of a student, and their credits against their cap, as form, chat and mail say it."""

from collections.abc import Iterable, Iterator, Sequence

from matcher.model import Course, Programme, Student
from service.outcomes.eligibility import Lack, lack, within_cap
from service.translations.translate import _, ngettext
from service.wording import spelling

_ANYONE = Student("")


def needs(found: Lack) -> str:
    """Blank if nothing is lacking."""
    groups = _("It is open only to: %(groups)s.") % {"groups": ", ".join(found.groups)} if found.groups else ""
    courses = spelling.listed([spelling.label(course) for course in found.passes])
    passes = _("It requires a pass in %(courses)s.") % {"courses": courses} if courses else ""
    return f"{groups} {passes}".strip()


def of_course(course: Course, programme: Programme, student: Student | None = None) -> str:
    """What it asks of anyone; or what it asks that this student does not have."""
    if not course.active:
        return _("This course has been cancelled.")
    return needs(lack(student or _ANYONE, course, programme))


def credits(count: int) -> str:
    return ngettext("%(count)s credit", "%(count)s credits", count) % {"count": count}


def of_request(student: Student, keys: Iterable[str], programme: Programme) -> Iterator[str]:
    """Someone who is not signed in has no id. Nothing is known of them yet, so they are told but not ruled out."""
    courses = [programme.courses[key] for key in keys]
    for course in courses:
        if text := of_course(course, programme, student):
            yield f"{spelling.name(course)}: {text}"
    if any(course.active and not student.may_take(course) for course in courses):
        yield (
            _("Your record does not show that, so you would get no seat. If it is wrong, ask the coordinator.")
            if student.id
            else _("You can still ask. You get a seat only once the coordinator’s records show that.")
        )
    yield from _against_cap(student, [course for course in courses if course.active and student.may_take(course)])


def _against_cap(student: Student, courses: Sequence[Course]) -> Iterator[str]:
    if student.max_credits is None:
        return
    line = _("You may take at most %(credits)s.") % {"credits": credits(student.max_credits)}
    if courses:
        each = ", ".join(f"{spelling.name(course)} {course.credits}" for course in courses)
        total = sum(course.credits for course in courses)
        line += " " + _("Your choices come to %(total)s: %(courses)s.") % {"total": total, "courses": each}
    yield line if within_cap(student, courses) else line + " " + _("You cannot get all of them.")

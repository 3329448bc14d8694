"""What incoming records do to stored ones that a person would not think to look for."""

from collections.abc import Iterator

from matcher.model import Programme
from service.programme.availability import gave_no_times
from service.programme.problems import Caution, a_few
from service.translations.translate import _


def consequences(base: Programme, found: Programme) -> Iterator[Caution]:
    names = [
        f"{old.name} → {course.name}"
        for key, course in found.courses.items()
        if (old := base.courses.get(key)) and old.name and course.name and old.name != course.name
    ]
    if names:
        yield Caution(_("These courses get another name: %(names)s.") % {"names": a_few(names)})
    added = {class_.course for key, class_ in found.classes.items() if key not in base.classes}
    if kept := [key for key, class_ in base.classes.items() if class_.course in added and key not in found.classes]:
        message = _("The new classes come beside these stored ones of the same courses, which stay: %(classes)s.")
        yield Caution(message % {"classes": a_few(kept)})
    retimed = {c.course for c in found.classes.values() if c.timeslot and not base.has_times(c.timeslot)}
    stored = (student for key, student in base.students.items() if key not in found.students)
    if count := sum(bool(student.timeslots) and not retimed.isdisjoint(student.courses) for student in stored):
        message = _("Some classes are at new times. Students who ask for them and gave their times before: %(count)d.")
        fix = _("They do not count as free then, and may lose a seat. Upload their answers again with this file.")
        yield Caution(message % {"count": count}, fix=fix)
    if timeless := [f"{one.id} {one.name}".strip() for one in found.students.values() if gave_no_times(one)]:
        message = _("Students who ask for courses but give no times, and so can get no seat: %(count)d (%(names)s).")
        fix = _("Give their times, or write “any” for someone who is always free.")
        yield Caution(message % {"count": len(timeless), "names": a_few(timeless, 5)}, fix=fix)

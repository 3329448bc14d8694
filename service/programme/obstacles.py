"""Rules that hold together, but would keep students out in a way that is seldom meant. They are only warned of."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, cached_property

from matcher.checking.rules import offers
from matcher.checking.ways import Offering, TooManyWays
from matcher.model import Class, Course, Lecturer, Programme, Quota
from service.programme.contradictions import Finding
from service.programme.problems import Caution, a_few
from service.translations.translate import _

Held = Callable[[str], Collection[str]]  # by a column of the students: every value that one of them has


def obstacles(programme: Programme, held: Held | None = None, only: str = "") -> list[Finding]:
    """Of every course that is not cancelled, or of `only` one. `held` spares reading all the students."""
    survey = _Survey(programme, cache(held or (lambda column: _held(programme, column))))
    courses = [programme.courses[only]] if only else programme.courses.values()
    return [finding for course in courses if course.active for finding in survey.of(course)]


def _held(programme: Programme, column: str) -> set[str]:
    values = (getattr(student, column) for student in programme.students.values())
    return {one for value in values for one in ([value] if isinstance(value, str) else value)}


class _Survey:
    def __init__(self, programme: Programme, held: Held) -> None:
        self._programme, self._held, self._quotas = programme, held, programme.quotas_by_course()
        self._has_students = bool(programme.students)
        self._classes: dict[str, list[Class]] = defaultdict(list)
        for class_ in programme.classes.values():
            self._classes[class_.course].append(class_)

    def of(self, course: Course) -> Iterator[Finding]:
        listed, quotas = self._classes[course.id], self._quotas.get(course.id, [])
        has_parts = any(class_.part or class_.option for class_ in listed)
        if has_parts:
            yield from list(self._idle_parts(course, listed)) or self._strays(course, listed)
            yield from self._idle_offers(course, listed)
        if any(quota.reserved for quota in quotas):
            yield from self._overbooked(course, listed, quotas, has_parts)
        if self._has_students:
            yield from self._unmet(course, quotas)

    def _idle_parts(self, course: Course, listed: Sequence[Class]) -> Iterator[Finding]:
        """Lecturers are not missed while no class of the course has one, which is said elsewhere."""
        parts, is_staffed = defaultdict(list), any(map(self._can_be_taught, listed))
        for class_ in listed:
            parts[class_.option, class_.part].append(class_)
        for (option, part), own in parts.items():
            if not any(map(self._is_set, own)):
                message = _("No class of the part “%(part)s” of %(course)s has a time and seats, so it cannot run.")
                column, fix = "timeslot", _("Give one of these a time and seats: %(classes)s.")
            elif is_staffed and not any(self._is_set(class_) and self._can_be_taught(class_) for class_ in own):
                message = _("Nobody is named for the part “%(part)s” of %(course)s, or offers to teach it.")
                column, fix = "lecturer", _("Name a lecturer, or one to be announced, for one of these: %(classes)s.")
            else:
                continue
            facts = {"part": " ".join(filter(None, (option, part))) or "–", "course": course.id, "classes": _ids(own)}
            yield Finding(course.id, "classes", own[0].id, Caution(message % facts, column, fix=fix % facts))

    def _strays(self, course: Course, listed: Sequence[Class]) -> Iterator[Finding]:
        running = list(filter(self._is_set, listed))
        try:
            ways = self._offering(course, running).ways(course.id)
        except TooManyWays:  # a contradiction
            return
        used = {class_.id for way in ways for alike in way for class_ in alike}
        if strays := [class_ for class_ in running if class_.id not in used]:
            message = (
                _("Nobody can take these classes of %(course)s, since no class of another part fits: %(classes)s.")
                if ways
                else _("There is no way to take %(course)s: its parts overlap, or their parents do not fit.")
            ) % {"course": course.id, "classes": _ids(strays)}
            fix = _("Change a time or a parent, or list another class.")
            yield Finding(course.id, "classes", strays[0].id, Caution(message, fix=fix))

    def _idle_offers(self, course: Course, listed: Sequence[Class]) -> Iterator[Finding]:
        idle = [
            lecturer.id
            for lecturer in self._offers[course.id]
            if not any(c.lecturer == lecturer.id or (not c.lecturer and offers(lecturer, c)) for c in listed)
        ]
        if idle:
            message = _("%(course)s has parts, so no class is opened from these lecturers’ offers: %(lecturers)s.")
            facts, fix = {"course": course.id, "lecturers": a_few(idle)}, _("List a class for them, with its part.")
            yield Finding(course.id, "lecturers", idle[0], Caution(message % facts, fix=fix))

    def _overbooked(
        self, course: Course, listed: Sequence[Class], quotas: Sequence[Quota], has_parts: bool
    ) -> Iterator[Finding]:
        """Offers count for as many classes as they could give."""
        seats = self._offering(course, filter(self._is_set, listed)).seats(course.id)
        seats += 0 if has_parts else course.class_size * sum(map(self._most_classes, self._offers[course.id]))
        if (reserved := sum(quota.reserved for quota in quotas)) > seats and (listed or self._offers):
            message = _("%(course)s has more seats reserved (%(reserved)d) than it can have (%(seats)d).")
            facts = {"course": course.id, "reserved": reserved, "seats": seats}
            caution = Caution(message % facts, "reserved", fix=_("Reserve fewer, or add seats."))
            yield Finding(course.id, "quotas", (course.id, max(quotas, key=lambda q: q.reserved).group), caution)

    def _unmet(self, course: Course, quotas: Sequence[Quota]) -> Iterator[Finding]:
        named = [(group, "courses", course.id, "open_to") for group in course.open_to]
        named += [(quota.group, "quotas", (course.id, quota.group), "group") for quota in quotas]  # type: ignore[misc]
        for group, table, key, column in named:
            if group not in self._held("university") and group not in self._held("groups"):
                message = _("%(course)s names the group “%(group)s”, which no student is in.")
                fix = _("Check its spelling, or give students that university or group.")
                caution = Caution(message % {"course": course.id, "group": group}, column, group, fix)
                yield Finding(course.id, table, key, caution)
        if unpassed := [code for code in course.requires if code not in self._held("passed")]:
            message = _("Nobody may take %(course)s, since no student has passed %(codes)s.")
            fix = _("Give students’ passed courses, or clear what it requires.")
            caution = Caution(message % {"course": course.id, "codes": a_few(unpassed)}, "requires", fix=fix)
            yield Finding(course.id, "courses", course.id, caution)

    def _offering(self, course: Course, running: Iterable[Class]) -> Offering:
        listed = {class_.id: class_ for class_ in self._classes[course.id]}
        return Offering(Programme(self._programme.timeslots, self._programme.courses, classes=listed), running)

    def _is_set(self, class_: Class) -> bool:
        return bool(class_.timeslot and self._programme.capacity(class_))

    def _can_be_taught(self, class_: Class) -> bool:
        return bool(class_.lecturer) or any(offers(lecturer, class_) for lecturer in self._offers[class_.course])

    def _most_classes(self, lecturer: Lecturer) -> int:
        times = self._programme.timeslots if lecturer.timeslots is None else lecturer.timeslots
        return min(
            most for most in (len(times), lecturer.max_classes, lecturer.max_classes_per_course) if most is not None
        )

    @cached_property
    def _offers(self) -> dict[str, list[Lecturer]]:
        found = defaultdict(list)
        for lecturer in self._programme.lecturers.values():
            for course in lecturer.courses if lecturer.active else ():
                found[course].append(lecturer)
        return found


def _ids(classes: Iterable[Class]) -> str:
    return a_few([class_.id for class_ in classes])

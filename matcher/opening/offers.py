"""The classes that lecturers' offers allow: those that simply run, and those among which there is a choice."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from matcher.checking.rules import exceeded, offers
from matcher.model import JOIN, Class, Lecturer, Programme
from matcher.result import Assignment


class Bookings:
    """The classes given out so far, and whether one more breaks a lecturer's limits."""

    def __init__(self, programme: Programme, classes: Iterable[Class] = ()) -> None:
        self.programme = programme
        self.own: dict[str, list[Class]] = defaultdict(list)
        self.teachers: dict[str, set[str]] = defaultdict(set)
        for class_ in classes:
            self.add(class_)

    def add(self, class_: Class) -> None:
        if class_.lecturer:
            self.own[class_.lecturer].append(class_)
            self.teachers[class_.course].add(class_.lecturer)

    def is_busy(self, lecturer: str, timeslot: str) -> bool:
        return any(self.programme.overlap(timeslot, other.timeslot) for other in self.own[lecturer])

    def allows(self, class_: Class) -> bool:
        lecturer, teachers = self.programme.lecturers[class_.lecturer], self.teachers[class_.course]
        most = self.programme.courses[class_.course].max_lecturers
        return (
            lecturer.active
            and (most is None or lecturer.id in teachers or len(teachers) < most)
            and not self.is_busy(lecturer.id, class_.timeslot)
            and not exceeded(self.programme, lecturer, [*self.own[lecturer.id], class_])
        )

    def take(self, classes: Iterable[Class]) -> list[Class]:
        """Adds each class in turn if it is still allowed, and returns those added."""
        taken = []
        for class_ in classes:
            if self.allows(class_):
                self.add(class_)
                taken.append(class_)
        return taken


@dataclass(frozen=True)
class Offers:
    """`fixed` classes run whatever is chosen. Each of the `choices` is allowed on its own, but not all together."""

    fixed: list[Class]
    choices: list[Class]
    are_as_before: bool = False  # and the earlier result's proof is whole

    @classmethod
    def of(cls, programme: Programme, standing: Sequence[Class]) -> "Offers":
        """`standing` are the listed classes as staffed, and any opened ones that may not be closed."""
        bookings, ids = Bookings(programme, standing), {class_.id for class_ in standing}
        rivals = Counter(course for lecturer in programme.lecturers.values() for course in lecturer.courses)
        contested = {
            key
            for key, course in programme.courses.items()
            if course.max_lecturers is not None and rivals[key] + len(bookings.teachers[key]) > course.max_lecturers
        } | {key for key, course in programme.courses.items() if course.min_size}
        closed = not_on_offer(programme)
        fixed = list(standing)
        choices: list[Class] = []
        for _, lecturer in sorted(programme.lecturers.items()):
            offered = [
                class_
                for class_ in offered_classes(programme, lecturer)
                if class_.id not in ids and class_.course not in closed
            ]
            if contested.isdisjoint(lecturer.courses) and _all_fit(
                programme, lecturer, bookings.own[lecturer.id] + offered
            ):
                fixed += offered
            else:
                choices += filter(bookings.allows, offered)
        return cls(fixed, choices)


def not_on_offer(programme: Programme) -> set[str]:
    """The courses of which no class is opened: cancelled ones, and those whose listed classes name parts or options."""
    divided = {class_.course for class_ in programme.classes.values() if class_.option or class_.part}
    return divided | {key for key, course in programme.courses.items() if not course.active}


def opened(programme: Programme, lecturer: Lecturer, course: str, timeslot: str) -> Class:
    """Its id depends only on what, when and who, so it is the same in every run."""
    key = f"{course.replace('-', '--')}-{timeslot.replace('-', '--')}-{lecturer.id.replace('-', '--')}"
    while key in programme.classes:
        key += "~"
    return Class(key, course, timeslot, programme.courses[course].class_size, lecturer.university, lecturer.id)


def offered_classes(programme: Programme, lecturer: Lecturer) -> Iterator[Class]:
    """Every class that could be opened from this offer, first choices first."""
    for course in lecturer.courses if lecturer.active else ():
        for time in sorted(programme.timeslots) if lecturer.timeslots is None else lecturer.timeslots:
            if not programme.is_out((class_ := opened(programme, lecturer, course, time)).id):
                yield class_


def liking(programme: Programme, class_: Class) -> float:
    """From 0 to 1, for an opened class: the lecturer's competence first, then how high it is on their two lists."""
    lecturer = programme.lecturers[class_.lecturer]
    time = 0 if lecturer.timeslots is None else lecturer.timeslots.index(class_.timeslot)
    places = lecturer.courses.index(class_.course) + time
    return (programme.score(lecturer.id, class_.course) + 10 / (1 + places / 8)) / 110


def promised_classes(programme: Programme, previous: Assignment) -> list[Class]:
    """The earlier classes that still have students and are still offered. If limits have shrunk, the fullest stay."""
    running = {class_.id: class_ for class_ in previous.classes}
    enrolled = Counter(
        seat.class_id
        for seat in previous.seats
        if (student := programme.students.get(seat.student))
        and seat.course in student.courses
        and seat.class_id in running
        and student.can_attend(running[seat.class_id].timeslot)
    )
    candidates, closed = [], not_on_offer(programme)
    for key in sorted(enrolled, key=lambda key: (-enrolled[key], key)):
        before, listed = running[key], programme.classes.get(key)
        lecturer = programme.lecturers.get(before.lecturer)
        if lecturer is None or not offers(lecturer, before) or not programme.has_times(before.timeslot):
            continue
        if listed is None and not (programme.is_out(key) or before.course in closed or JOIN in before.timeslot):
            class_ = opened(programme, lecturer, before.course, before.timeslot)
            candidates += [] if programme.is_out(class_.id) else [class_]
        elif listed and (listed.course, listed.timeslot, listed.lecturer) == (before.course, before.timeslot, ""):
            candidates.append(replace(listed, capacity=programme.capacity(listed), lecturer=lecturer.id))
    return Bookings(programme, programme.classes.values()).take(candidates)


def _all_fit(programme: Programme, lecturer: Lecturer, classes: Sequence[Class]) -> bool:
    times = [time for class_ in classes for time in programme.times(class_.timeslot)]
    overlap = any(time.overlaps(other) for n, time in enumerate(times) for other in times[:n])
    return not overlap and not exceeded(programme, lecturer, classes)

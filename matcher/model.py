"""The programme: who offers what, who asks for what, and when.

Ids are text. Lists are ranked, best first. A limit of None is no limit, and timeslots of None is any time.
A person's `hours` say where their timeslots came from. Matching goes by the timeslots alone.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

JOIN = ";"  # no id contains it
LAST_WEEK = 53


@dataclass(frozen=True, slots=True)
class Timeslot:
    """A weekly time. Days count from Monday as 0; start and end are minutes after midnight.

    `weeks` are those of the term, from 1. With none it is every week.
    """

    id: str
    days: tuple[int, ...]
    start: int
    end: int
    weeks: tuple[int, ...] = ()

    def overlaps(self, other: "Timeslot") -> bool:
        """Back to back is no overlap."""
        return (
            self.start < other.end
            and other.start < self.end
            and any(day in other.days for day in self.days)
            and not (self.weeks and other.weeks and set(self.weeks).isdisjoint(other.weeks))
        )


@dataclass(frozen=True, slots=True)
class Course:
    """`university` is the host. It is `open_to` any of those groups, and `requires` all of those courses.

    A class that is opened from an offer needs `min_size` students. A course that is not `active` is cancelled.
    """

    id: str
    name: str = ""
    credits: int = 2
    class_size: int = 40
    max_lecturers: int | None = None
    description: str = ""
    university: str = ""
    min_size: int | None = None
    open_to: tuple[str, ...] = ()
    requires: tuple[str, ...] = ()
    active: bool = True


@dataclass(frozen=True, slots=True)
class Lecturer:
    """A lecturer and their offer."""

    id: str
    name: str = ""
    email: str = ""
    university: str = ""
    courses: tuple[str, ...] = ()
    timeslots: tuple[str, ...] | None = ()
    active: bool = True
    min_classes: int | None = None
    max_classes: int | None = None
    min_credits: int | None = None
    max_credits: int | None = None
    max_courses: int | None = None
    max_classes_per_course: int | None = None
    hours: str = ""


@dataclass(frozen=True, slots=True)
class Student:
    """A student and their request. `lecturers` are those they would rather be taught by.

    Groups, passes, the credit cap and priority are their university's to set. Their university is also one of their
    groups.
    """

    id: str
    name: str = ""
    email: str = ""
    university: str = ""
    courses: tuple[str, ...] = ()
    timeslots: tuple[str, ...] | None = ()
    max_courses: int | None = None
    lecturers: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    passed: tuple[str, ...] = ()
    max_credits: int | None = None
    priority: int = 0
    hours: str = ""

    @property
    def wants(self) -> int:
        """How many seats they are after. Courses listed beyond that are fall-backs."""
        return len(self.courses) if self.max_courses is None else min(self.max_courses, len(self.courses))

    def can_attend(self, timeslot: str) -> bool:
        """Whether they are free at all of a class's times. Nobody can attend one that has none yet."""
        if self.timeslots is None:
            return bool(timeslot)
        return timeslot in self.timeslots or all(key in self.timeslots for key in timeslot.split(JOIN))

    def is_in(self, group: str) -> bool:
        return group == self.university or group in self.groups

    def may_take(self, course: Course) -> bool:
        is_admitted = not course.open_to or any(map(self.is_in, course.open_to))
        return is_admitted and all(key in self.passed for key in course.requires)


@dataclass(frozen=True, slots=True)
class Class:
    """A class, listed by a university or opened from an offer. It runs only if it has a lecturer.

    A capacity of None is the course's class size; in a result it is always filled in. The `timeslot` of a class that
    meets at several is their ids, joined by `JOIN`.

    A *way* to take a course is one class of each `part` of one `option`, each with its `parent`, and with no clash.
    """

    id: str
    course: str
    timeslot: str = ""
    capacity: int | None = None
    university: str = ""
    lecturer: str = ""
    option: str = ""
    part: str = ""
    parent: str = ""

    @property
    def timeslots(self) -> tuple[str, ...]:
        return tuple(self.timeslot.split(JOIN)) if self.timeslot else ()


@dataclass(frozen=True, slots=True)
class Quota:
    """A group's `reserved` seats in a course go to nobody else, and it takes at most `most`.

    A student counts for the first of the course's quotas that names one of their groups: by `order`, then by row.
    """

    course: str
    group: str
    reserved: int = 0
    most: int | None = None
    order: int = 0


@dataclass(frozen=True, slots=True)
class Competence:
    lecturer: str
    course: str
    score: int


@dataclass(frozen=True, slots=True)
class Pin:
    """A student is kept `in` a listed class, or `out` of any class. With no student, `out` stops a class opening."""

    class_id: str
    student: str = ""
    kind: str = "in"


@dataclass(frozen=True, slots=True)
class Room:
    id: str
    capacity: int | None = None


@dataclass(frozen=True, slots=True)
class Cohort:
    """Students who attend together. `max_parallel` caps the meetings of its whole semester in one period."""

    id: str
    semester: str = ""
    max_parallel: int | None = None


@dataclass(frozen=True, slots=True)
class Meeting:
    """So many consecutive periods on campus, for a team of lecturers. No `rooms` means any room."""

    id: str
    course: str
    periods: int
    lecturers: tuple[str, ...] = ()
    cohorts: tuple[str, ...] = ()
    size: int = 0
    rooms: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Blocked:
    """Periods in which a lecturer, cohort, room or course has no meeting."""

    kind: str
    id: str
    timeslots: tuple[str, ...] = ()


@dataclass(frozen=True)
class Programme:
    """One term's input.

    Tables are keyed by id, but competence by (lecturer, course), blocked by (kind, id), pins by (class, student) and
    quotas by (course, group).
    """

    timeslots: Mapping[str, Timeslot] = field(default_factory=dict)
    courses: Mapping[str, Course] = field(default_factory=dict)
    lecturers: Mapping[str, Lecturer] = field(default_factory=dict)
    students: Mapping[str, Student] = field(default_factory=dict)
    classes: Mapping[str, Class] = field(default_factory=dict)
    competence: Mapping[tuple[str, str], Competence] = field(default_factory=dict)
    rooms: Mapping[str, Room] = field(default_factory=dict)
    cohorts: Mapping[str, Cohort] = field(default_factory=dict)
    meetings: Mapping[str, Meeting] = field(default_factory=dict)
    blocked: Mapping[tuple[str, str], Blocked] = field(default_factory=dict)
    pins: Mapping[tuple[str, str], Pin] = field(default_factory=dict)
    quotas: Mapping[tuple[str, str], Quota] = field(default_factory=dict)

    @classmethod
    def of(cls, records: Iterable["Record"]) -> "Programme":
        """Sorts records of any kind into their tables."""
        rows = list(records)
        return cls(
            {row.id: row for row in rows if isinstance(row, Timeslot)},
            {row.id: row for row in rows if isinstance(row, Course)},
            {row.id: row for row in rows if isinstance(row, Lecturer)},
            {row.id: row for row in rows if isinstance(row, Student)},
            {row.id: row for row in rows if isinstance(row, Class)},
            {(row.lecturer, row.course): row for row in rows if isinstance(row, Competence)},
            {row.id: row for row in rows if isinstance(row, Room)},
            {row.id: row for row in rows if isinstance(row, Cohort)},
            {row.id: row for row in rows if isinstance(row, Meeting)},
            {(row.kind, row.id): row for row in rows if isinstance(row, Blocked)},
            {(row.class_id, row.student): row for row in rows if isinstance(row, Pin)},
            {(row.course, row.group): row for row in rows if isinstance(row, Quota)},
        )

    def capacity(self, class_: Class) -> int:
        return self.courses[class_.course].class_size if class_.capacity is None else class_.capacity

    def overlap(self, first: str, second: str) -> bool:
        """Whether the times of two classes overlap. A blank one overlaps nothing."""
        if JOIN in first or JOIN in second:
            return any(a.overlaps(b) for a in self.times(first) for b in self.times(second))
        return bool(first and second) and self.timeslots[first].overlaps(self.timeslots[second])

    def times(self, timeslot: str) -> tuple[Timeslot, ...]:
        """Those that a class's `timeslot` names."""
        return tuple(self.timeslots[key] for key in timeslot.split(JOIN)) if timeslot else ()

    def has_times(self, timeslot: str) -> bool:
        return all(key in self.timeslots for key in timeslot.split(JOIN))

    def quotas_by_course(self) -> dict[str, list[Quota]]:
        """Each course's in the order in which they count."""
        found: dict[str, list[Quota]] = {}
        for quota in sorted(self.quotas.values(), key=lambda quota: quota.order):
            found.setdefault(quota.course, []).append(quota)
        return found

    def running(self) -> "Programme":
        """Without the listed classes of cancelled courses."""
        if all(course.active for course in self.courses.values()):
            return self
        return replace(self, classes={key: c for key, c in self.classes.items() if self.courses[c.course].active})

    def is_out(self, class_id: str, student: str = "") -> bool:
        """Whether the student is pinned out of the class; or, with no student, whether it is cancelled."""
        pin = self.pins.get((class_id, student))
        return pin is not None and pin.kind == "out"

    def score(self, lecturer: str, course: str) -> int:
        found = self.competence.get((lecturer, course))
        return found.score if found else 0


Record = Timeslot | Course | Lecturer | Student | Class | Competence | Room | Cohort | Meeting | Blocked | Pin | Quota


def simultaneous(times: Sequence[Sequence[Timeslot]]) -> list[frozenset[int]]:
    """The largest groups of these, by place, that are all under way at one moment. Any that overlap share a group."""
    slots = [(n, slot) for n, own in enumerate(times) for slot in own]
    groups = set()
    for day, at in {(day, slot.start) for _n, slot in slots for day in slot.days}:
        now = [(n, slot) for n, slot in slots if day in slot.days and slot.start <= at < slot.end]
        for week in {week for _n, slot in now for week in slot.weeks} or {1}:
            groups.add(frozenset(n for n, slot in now if not slot.weeks or week in slot.weeks))
    return sorted((group for group in groups if not any(group < other for other in groups)), key=sorted)

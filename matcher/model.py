"""The programme: who offers what, who asks for what, and when.

Ids are text. Lists are ranked, best first. A limit of None is no limit, and timeslots of None is any time.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Timeslot:
    """A weekly time. Days count from Monday as 0; start and end are minutes after midnight."""

    id: str
    days: tuple[int, ...]
    start: int
    end: int

    def overlaps(self, other: "Timeslot") -> bool:
        """Back to back is no overlap."""
        return self.start < other.end and other.start < self.end and any(day in other.days for day in self.days)


@dataclass(frozen=True, slots=True)
class Course:
    id: str
    name: str = ""
    credits: int = 2
    class_size: int = 40
    max_lecturers: int | None = None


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


@dataclass(frozen=True, slots=True)
class Student:
    """A student and their request. `lecturers` are those they would rather be taught by."""

    id: str
    name: str = ""
    email: str = ""
    university: str = ""
    courses: tuple[str, ...] = ()
    timeslots: tuple[str, ...] | None = ()
    max_courses: int | None = None
    lecturers: tuple[str, ...] = ()

    @property
    def wants(self) -> int:
        """How many seats they are after. Courses listed beyond that are fall-backs."""
        return len(self.courses) if self.max_courses is None else min(self.max_courses, len(self.courses))

    def can_attend(self, timeslot: str) -> bool:
        """Nobody can attend a class that has no timeslot yet."""
        return bool(timeslot) if self.timeslots is None else timeslot in self.timeslots


@dataclass(frozen=True, slots=True)
class Class:
    """A class, listed by a university or opened from an offer. It runs only if it has a lecturer.

    A capacity of None is the course's class size; in a result it is always filled in.
    """

    id: str
    course: str
    timeslot: str = ""
    capacity: int | None = None
    university: str = ""
    lecturer: str = ""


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

    Tables are keyed by id, but competence by (lecturer, course), blocked by (kind, id) and pins by (class, student).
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
        )

    def capacity(self, class_: Class) -> int:
        return self.courses[class_.course].class_size if class_.capacity is None else class_.capacity

    def overlap(self, first: str, second: str) -> bool:
        """Whether two timeslots overlap. A blank one overlaps nothing."""
        return bool(first and second) and self.timeslots[first].overlaps(self.timeslots[second])

    def is_out(self, class_id: str, student: str = "") -> bool:
        """Whether the student is pinned out of the class; or, with no student, whether it is cancelled."""
        pin = self.pins.get((class_id, student))
        return pin is not None and pin.kind == "out"

    def score(self, lecturer: str, course: str) -> int:
        found = self.competence.get((lecturer, course))
        return found.score if found else 0


Record = Timeslot | Course | Lecturer | Student | Class | Competence | Room | Cohort | Meeting | Blocked | Pin


def simultaneous(timeslots: Iterable[Timeslot]) -> list[frozenset[str]]:
    """The largest groups of timeslots that are all under way at one moment. Any two that overlap share a group."""
    slots = list(timeslots)
    moments = {(day, slot.start) for slot in slots for day in slot.days}
    groups = {frozenset(s.id for s in slots if day in s.days and s.start <= at < s.end) for day, at in moments}
    return sorted((group for group in groups if not any(group < other for other in groups)), key=sorted)

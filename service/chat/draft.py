"""What a conversation has gathered, what it knows of the programme, and what it says."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from matcher.model import Course, Programme, Student
from service.language.courses import CourseFinder
from service.outcomes.offered import Offered
from service.outcomes.remedies import Remedies
from service.outcomes.standing import Standing
from service.programme.tables import ANY
from service.store.reports import ClassDetails

MAX_MESSAGE = 1000
DETAILS = ("name", "id", "email")


@dataclass(frozen=True)
class Answers:
    """A request or an offer, as far as it goes. `limit` is the most courses, or for a lecturer the most classes."""

    role: Literal["student", "lecturer"] = "student"
    id: str = ""
    name: str = ""
    email: str = ""
    university: str = ""
    courses: tuple[str, ...] = ()
    timeslots: tuple[str, ...] | None = ()
    limit: str = ""
    lecturers: tuple[str, ...] = ()

    @classmethod
    def of(cls, role: Literal["student", "lecturer"], cells: Mapping[str, Any]) -> "Answers":
        """From a form, or a stored record's JSON."""
        limit, times = cells.get(cls(role).limit_column), cells.get("timeslots", ())
        return cls(
            role,
            *(cells.get(name, "") for name in ("id", "name", "email", "university")),
            courses=tuple(cells.get("courses", ())),  # type: ignore[misc]
            timeslots=None if times == ANY else tuple(times),
            limit="" if limit is None else str(limit),
            lecturers=tuple(cells.get("lecturers", ())),
        )

    @property
    def limit_column(self) -> str:
        return "max_courses" if self.role == "student" else "max_classes"

    @property
    def cells(self) -> dict[str, Any]:
        """For a form, or the validator."""
        times = ANY if self.timeslots is None else list(self.timeslots)
        lists = {"courses": list(self.courses), "timeslots": times, "lecturers": list(self.lecturers)}
        return (
            {name: getattr(self, name) for name in (*DETAILS, "university")} | lists | {self.limit_column: self.limit}
        )


@dataclass(frozen=True)
class Doubt:
    """A question that must be settled first: which course `words` meant, or which of the `options` are the times."""

    topic: Literal["course", "times"]
    words: str
    options: tuple[tuple[str, ...], ...]
    verb: str = "add"


@dataclass(frozen=True)
class Draft:
    """`asking` is the topic of the last question. `earlier` is what "back" returns to, the latest last."""

    answers: Answers = Answers()
    asking: str = ""
    doubts: tuple[Doubt, ...] = ()
    misses: int = 0
    earlier: tuple[Answers, ...] = ()


class Message(NamedTuple):
    """Typed `text`, or the `tap` of a choice. `ticks` is the week grid as it was sent, if one was shown."""

    text: str = ""
    tap: str = ""
    ticks: tuple[str, ...] | None = None


class Choice(NamedTuple):
    """A tappable reply. A value that starts with a slash is a link."""

    label: str
    value: str


@dataclass
class Reply:
    """`deed` is for the caller to carry out: it is asked for only after the person has confirmed."""

    lines: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    grid: bool = False
    deed: Literal["", "submit", "withdraw"] = ""


class Outcome(NamedTuple):
    """What came of a person's entry. `state` says why a lecturer has no class."""

    standings: Sequence[Standing] = ()
    remedies: Remedies | None = None
    classes: Sequence[ClassDetails] = ()
    state: str = ""
    provisional: bool = True


@dataclass(frozen=True)
class Facts:
    """`saved` is the entry of whoever is signed in, and `student` their record: one with no id if there is none."""

    programme: Programme
    zone: str = "WIB"
    deadline: str = ""
    is_open: bool = True
    saved: Answers | None = None
    offered: Callable[[Collection[str]], Offered] = lambda _courses: {}
    running: Callable[[Sequence[str]], Sequence[ClassDetails]] = lambda _courses: ()
    outcome: Callable[[], Outcome] = Outcome
    student: Student = field(default_factory=lambda: Student(""))
    how_seats_are_given: str = ""
    line: Callable[[Standing], str] = lambda _one: ""

    @property
    def courses(self) -> list[Course]:
        """Those that can be chosen."""
        return [course for course in self.programme.courses.values() if course.active]

    def asker(self, answers: Answers) -> Student:
        return replace(self.student, university=self.student.university or answers.university)

    @cached_property
    def finder(self) -> CourseFinder:
        return CourseFinder(self.programme.courses.values())

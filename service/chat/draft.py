"""What a conversation has gathered, what it knows of the programme, and what it says."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from matcher.model import Course, Programme, Student
from service.language.naming import Naming, naming
from service.language.zones import ahead_of
from service.outcomes.offered import Offered
from service.outcomes.remedies import Remedies
from service.outcomes.standing import HELD_BACK, Standing
from service.programme.tables import ANY
from service.store.reports import ClassDetails

MAX_MESSAGE = 1000
DETAILS = ("name", "id", "email")


@dataclass(frozen=True)
class Answers:
    """A request or an offer, as far as it goes. `limit` is the most courses, or for a lecturer the most classes.

    With `hours`, which are in the programme's zone, the `timeslots` are those within them.
    """

    role: Literal["student", "lecturer"] = "student"
    id: str = ""
    name: str = ""
    email: str = ""
    university: str = ""
    courses: tuple[str, ...] = ()
    timeslots: tuple[str, ...] | None = ()
    limit: str = ""
    lecturers: tuple[str, ...] = ()
    hours: str = ""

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
            hours=cells.get("hours") or "",
        )

    @property
    def limit_column(self) -> str:
        return "max_courses" if self.role == "student" else "max_classes"

    @property
    def count(self) -> int:
        """The courses wanted, or the classes offered: 0 if a lecturer has set no limit."""
        limit = int(self.limit) if self.limit.isdecimal() else 0
        return min(limit or len(self.courses), len(self.courses)) if self.role == "student" else limit

    @property
    def cells(self) -> dict[str, Any]:
        """For a form, or the validator."""
        times = ANY if self.timeslots is None else list(self.timeslots)
        lists = {"courses": list(self.courses), "timeslots": times, "lecturers": list(self.lecturers)}
        return (
            {name: getattr(self, name) for name in (*DETAILS, "university", "hours")}
            | lists
            | {self.limit_column: self.limit}
        )


class Order(NamedTuple):
    """One change to a draft. `others` are the courses that place a course, or the timeslots that go with hours."""

    verb: str
    value: str = ""
    others: tuple[str, ...] = ()


@dataclass(frozen=True)
class Doubt:
    """A weak reading of `words`, which waits for a tap. Each option is what one button would do.

    One that is not `firm` lapses when the person goes on without answering.
    """

    topic: Literal["course", "change", "times", "detail"]
    words: str
    options: tuple[tuple[Order, ...], ...]
    firm: bool = True


@dataclass(frozen=True)
class Draft:
    """`asking` is the topic of the last question. `earlier` is what "back" returns to, the latest last.

    `settled` has those of role, count and university that need no asking. `put_off` has the topics that were asked and
    passed over. `owed` is a field that has a value but must be given again. `zone` is one that the person named.
    `listed` is how far down the catalogue they have been shown, and `about` the course that they just asked about.
    """

    answers: Answers = Answers()
    asking: str = ""
    doubts: tuple[Doubt, ...] = ()
    misses: int = 0
    earlier: tuple[Answers, ...] = ()
    settled: tuple[str, ...] = ()
    put_off: tuple[str, ...] = ()
    owed: str = ""
    zone: str = ""
    listed: int = 0
    about: str = ""

    def answering(self, **fields: Any) -> "Draft":
        return replace(self, answers=replace(self.answers, **fields))

    def with_firm_doubts(self) -> "Draft":
        return replace(self, doubts=tuple(doubt for doubt in self.doubts if doubt.firm))

    def settling(self, topic: str, is_settled: bool = True) -> "Draft":
        return replace(self, settled=tuple(sorted({*self.settled, topic} - (set() if is_settled else {topic}))))


class Message(NamedTuple):
    """Typed `text`, or the `tap` of a choice.

    `ticks` is a grid of timeslots as it was sent, and `hours` a painted week, in the programme's zone.
    """

    text: str = ""
    tap: str = ""
    ticks: tuple[str, ...] | None = None
    hours: int | None = None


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

    @property
    def is_awaited(self) -> bool:
        """Whether a run or an approval is still to come before there is anything to tell."""
        states = {one.state for one in self.standings}
        is_held_back = bool(states) and states <= set(HELD_BACK)
        return self.state in ("waiting", "pending") or "pending" in states or is_held_back


@dataclass(frozen=True)
class Facts:
    """`saved` is the entry of whoever is signed in, and `student` their record: one with no id if there is none.

    The programme's `zone` is `offset` minutes ahead of UTC, and the person's `own_zone` is `ahead` of that.
    `has_week` is false at a gateway, which has no week to paint and no page for a result to appear on.
    """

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
    contact: str = ""
    has_mail: bool = False
    universities: Sequence[str] = ()
    offset: int | None = None
    own_zone: str = ""
    ahead: int = 0
    has_week: bool = True

    @property
    def courses(self) -> list[Course]:
        """Those that can be chosen."""
        return [course for course in self.programme.courses.values() if course.active]

    def asker(self, answers: Answers) -> Student:
        return replace(self.student, university=self.student.university or answers.university)

    def seen_by(self, draft: Draft) -> "Facts":
        """A zone that they named counts before the one that they chose for the pages."""
        ahead = ahead_of(draft.zone, self.zone, self.offset) if draft.zone else None
        return self if ahead is None else replace(self, own_zone=draft.zone, ahead=ahead)

    @cached_property
    def naming(self) -> Naming:
        return naming(tuple((course.id, course.name) for course in self.programme.courses.values()))

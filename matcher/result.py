"""What a match returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Literal, NamedTuple

from matcher.model import Class

Reason = Literal["not_eligible", "no_class", "no_common_time", "full", "clash", "quota", "credits", "pinned_out"]


class Seat(NamedTuple):
    """A course with several parts gives a student a seat in a class of each."""

    student: str
    course: str
    class_id: str


class Miss(NamedTuple):
    """A course that a student who is short of their want listed and did not get, with the first true reason."""

    student: str
    course: str
    reason: Reason


class Advice(NamedTuple):
    """Open a class of so many `seats`, or add them to the class named. Each `gain` holds alone, and they add up.

    `lecturers` could be asked to teach a new class on top of their load, the likeliest first. `part` is the bottleneck
    of a course with several. `free_reserved` gives up so many unused `seats` reserved for `group`.
    """

    action: Literal["open", "add_seats", "free_reserved"]
    course: str
    timeslot: str
    class_id: str
    seats: int
    gain: int
    lecturers: tuple[str, ...] = ()
    part: str = ""
    group: str = ""


class Price(NamedTuple):
    """A row of the proof. The price is a decimal, kept as text so that it stays exact."""

    kind: str
    id: str
    price: str

    @classmethod
    def of(cls, kind: str, *ids: str, price: float = 0.0) -> "Price":
        """Several ids are joined by semicolons, with any `%` and `;` in them escaped as in a web address."""
        key = ids[0] if len(ids) == 1 else ";".join(one.replace("%", "%25").replace(";", "%3B") for one in ids)
        most = price if kind == "wage" else 1.0  # no student pays more than a request
        return cls(kind, key, f"{max(0.0, min(most, price)):.9f}".rstrip("0").rstrip("."))

    @property
    def ids(self) -> tuple[str, ...]:
        """Those of a kind that joins several."""
        return tuple(one.replace("%3B", ";").replace("%25", "%") for one in self.id.split(";"))


@dataclass(frozen=True)
class Assignment:
    """Classes and who sits in them: all that a re-run needs of the run before it.

    `prices` holds the worth of one more seat by (course, timeslot). A re-run is right without them, but slower.
    `stamp` lets a re-run see that nothing has changed since, and so move nobody.
    """

    classes: tuple[Class, ...] = ()
    seats: tuple[Seat, ...] = ()
    prices: Mapping[tuple[str, str], float] = field(default_factory=dict)
    stamp: str = ""
    proof: tuple[Price, ...] = ()


@dataclass(frozen=True)
class Start(Assignment):
    """An earlier result whose seats give no claim: it is a warm start, and the very last tie-break."""


@dataclass(frozen=True, kw_only=True)
class Result(Assignment):
    """An assignment with its figures. `bound` is a proven floor on `unserved`.

    `certified_bound` is the floor that `proof` gives. It is lower where integer programming closed the gap.
    A run that was `cut_short` by its time limit may not give the same result again.
    `small_classes` run with fewer students than their course's `min_size`, because they are listed or were promised.
    """

    misses: tuple[Miss, ...]
    requests: int
    bound: int
    empty_handed: int
    moved: int
    course_rank: int
    method: str
    seed: int
    seconds: float
    advice: tuple[Advice, ...] = ()
    small_classes: tuple[str, ...] = ()
    policy: str = "most"
    priority: int = 0
    unevenness: int = 0
    first_choices: int = 0
    certified_bound: int = 0
    cut_short: bool = False

    @property
    def served(self) -> int:
        """Requests, which count courses and not their parts."""
        return len(set(map(itemgetter(0, 1), self.seats)))

    @property
    def unserved(self) -> int:
        return self.requests - self.served

    @property
    def optimal(self) -> bool:
        return self.unserved == self.bound

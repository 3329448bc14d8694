"""The goals of a seating in their strict order, and the weighted values that stand in for them during a search."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from matcher.search.arrays import NONE, Floats, Ints
from matcher.search.compiled import step

# In their order: how many steps of the next goal one unit of each outweighs. The weights only steer: seatings are
# compared by `Goals.score`, which is exact.
REACH = {
    "promised": 8.0,
    "displaced": 8.0,
    "served": 12.0,
    "students": 12.0,
    "kept": 8.0,
    "priority": 8.0,
    "shares": 20.0,
    "rank": 10.0,
    "tickets": 3000.0,
}
# Once courses are settled, what decides a student's class. `stays` is an earlier seat that gives no claim.
CLASS_WEIGHTS = {"kept": 1000.0, "preferred": 30.0, "stays": 1.0}
HELD = 1e5
LONG_CHAIN = 10.0  # one more request may take many moves, so whatever stands over `kept` reaches this much further
HEAVIEST = 1e11  # beyond it, a float would lose the last goal
NOBODY = np.zeros(0, np.int32)
FULL_LUCK = 2**20  # the gain in `tickets` when the best ticket there could be gets its first choice


class Problem(Protocol):
    """What goals need of a problem, whatever its options are."""

    @property
    def first_request(self) -> Ints: ...
    @property
    def wants(self) -> Ints: ...
    @property
    def capacity(self) -> Ints: ...
    @property
    def student(self) -> Ints: ...
    @property
    def request(self) -> Ints: ...


class Values(NamedTuple):
    """What each option is worth. A student's first course earns `bonus`, and each costs `taper` more than the last.

    `pinned` is empty, or has the courses that each student holds already.
    """

    option: Floats
    bonus: float
    taper: float = 0.0
    pinned: Ints = NOBODY


@step
def bonus_of(values: Values, student: int) -> float:
    return 0.0 if len(values.pinned) and values.pinned[student] else values.bonus


@step
def for_holding(values: Values, student: int, count: int) -> float:
    """What a week of so many courses is worth beyond its options."""
    return bonus_of(values, student) * (count > 0) - values.taper * (count * (count - 1) // 2)


@dataclass(frozen=True)
class Goals:
    """Each goal is a gain by option, the most important first. Two go by the courses a student holds, and have None.

    `students` counts those who hold any. `shares` is less by one for each pair of courses that one student holds, which
    orders seatings that serve as many as the sum of squares does.
    """

    problem: Problem
    gains: dict[str, NDArray[Any] | None]
    pinned: Ints  # by student: the courses that they hold already

    @classmethod
    def of(cls, problem: Problem, luck: Floats, pinned: Ints, **extra: NDArray[Any]) -> "Goals":
        """`extra` may give gains for `promised`, `displaced`, `kept`, `priority`, `preferred` and `stays`."""
        rank = np.arange(len(problem.student), dtype=np.int32) - problem.first_request[problem.student] + 1
        tickets = (FULL_LUCK * luck[problem.student] * (0.5 + 0.5 / rank)).astype(np.int32)
        gains: dict[str, NDArray[Any] | None] = {name: gain for name, gain in extra.items() if gain.any()}
        gains |= {"served": np.ones(len(problem.request), np.int8), "students": None, "shares": None}
        gains |= {"rank": -rank[problem.request], "tickets": tickets[problem.request]}
        return cls(problem, {name: gains[name] for name in REACH | CLASS_WEIGHTS if name in gains}, pinned)

    @property
    def is_rerun(self) -> bool:
        """Whether earlier seats have a claim."""
        return "kept" in self.gains

    def names_through(self, last: str) -> list[str]:
        """The goals that are in use, down to this one."""
        return [name for name in list(REACH)[: list(REACH).index(last) + 1] if name in self.gains]

    def score(self, seating: Ints) -> tuple[int, ...]:
        """Greater is better."""
        taken, held = (
            seating[seating != NONE],
            np.bincount(self.problem.student[seating != NONE], minlength=len(self.pinned)),
        )
        held += self.pinned
        by_count = {
            "students": int(np.count_nonzero(held[self.pinned == 0])),
            "shares": -_pairs(held) + _pairs(self.pinned),
        }
        return tuple(
            int(by_count[name] if gain is None else gain[taken].sum(dtype=np.int64))
            for name, gain in self.gains.items()
        )

    @cached_property
    def weights(self) -> dict[str, float]:
        """Down to the tickets, which are told apart less finely where a float could not hold it all."""
        names = self.names_through("tickets")
        ratios = [*(REACH[name] * self._step(lower) for name, lower in pairwise(names)), REACH["tickets"]]
        ratios[-1] /= min(100.0, max(1.0, prod(ratios) / HEAVIEST))
        thinning = max(1.0, prod(ratios) / HEAVIEST) ** (1 / len(ratios))
        weights = dict(zip(names, np.cumprod(np.array(ratios[::-1]) / thinning)[::-1].tolist(), strict=True))
        return weights | {"tickets": weights["tickets"] / FULL_LUCK}

    def _step(self, name: str) -> float:
        """How much one move may change a goal, beside a usual one."""
        if name == "kept":
            return LONG_CHAIN
        if name == "shares":
            return max(1.0, self.problem.wants.max(initial=0) / 4)
        gain = self.gains[name]
        return 1.0 if gain is None or name == "tickets" else max(1.0, np.abs(gain).max(initial=1) / 4)

    def weigh(self, score: tuple[int, ...]) -> float:
        return sum(weight * count for weight, count in zip(self.weights.values(), score, strict=False))

    @cached_property
    def values(self) -> Values:
        return self._values(list(self.weights))

    def _values(self, names: list[str]) -> Values:
        weights, worth = {name: self.weights[name] for name in names}, np.zeros(len(self.problem.request))
        for name, weight in weights.items():
            if (gain := self.gains[name]) is not None:
                worth += weight * gain
        if (taper := weights.get("shares", 0.0)) and self.pinned.any():
            worth -= taper * self.pinned[self.problem.student[self.problem.request]]
        return Values(worth, weights["students"], taper, self.pinned)

    def turns(self) -> list[tuple[Values, float]]:
        """The values that a market settles on, each with more goals than the last, and the finest step that matters.

        Prices for one goal settle quickly only while no lower goal keeps students moving.
        """
        coarse = [name for name in ("kept", "shares", "rank") if name in self.gains]
        return [*((self._values(self.names_through(n)), 0.1 * self.weights[n]) for n in coarse), (self.values, 0.1)]

    def of_classes(self, seating: Ints, stays: bool) -> Values:
        """Values by which everyone keeps their courses, and may change class."""
        worth = np.where(seating[self.problem.request] == NONE, -HELD, HELD)
        for name, weight in CLASS_WEIGHTS.items():
            if (gain := self.gains.get(name)) is not None and (stays or name != "stays"):
                worth += weight * gain
        return Values(worth, 0.0)

    def for_evening(self, seating: Ints) -> Iterator[Values]:
        """Newcomers move before those who had a class."""
        return (self.of_classes(seating, stays) for stays in (True, False)["stays" not in self.gains :])

    @cached_property
    def order(self) -> Ints:
        """The options, most valuable first."""
        return np.argsort(-self.values.option, kind="stable").astype(np.int32)


def _pairs(held: NDArray[Any]) -> int:
    return int((held * (held - 1)).sum()) // 2


def seats_only(problem: Problem) -> Values:
    return Values(np.ones(len(problem.request)), 0.0)


def served(seating: Ints) -> int:
    return int(np.count_nonzero(seating != NONE))

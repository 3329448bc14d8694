"""The goals of a seating in their strict order, and the weighted values that stand in for them during a search."""

from dataclasses import dataclass, replace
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
    "preferred": 4.0,
    "stays": 1.0,
}
LONG_CHAIN = 10.0  # one more request may take many moves, so whatever stands over `kept` reaches this much further
HEAVIEST = 1e12  # beyond it, a float would lose the last goal
FULL_LUCK = 2**20  # the gain in `tickets` when the best ticket there could be gets its first choice


class Problem(Protocol):
    """What goals need of a problem, whatever its options are."""

    @property
    def first_request(self) -> Ints: ...
    @property
    def wants(self) -> Ints: ...
    @property
    def student(self) -> Ints: ...
    @property
    def request(self) -> Ints: ...


class Values(NamedTuple):
    """What each option is worth. A student's first course earns `bonus`, and each costs `taper` more than the last."""

    option: Floats
    bonus: float
    taper: float = 0.0


@step
def for_holding(values: Values, count: int) -> float:
    """What a week of so many courses is worth beyond its options."""
    return values.bonus * (count > 0) - values.taper * (count * (count - 1) // 2)


@dataclass(frozen=True)
class Goals:
    """Each goal is a gain by option, the most important first. Two go by the courses a student holds, and have None.

    `students` counts those who hold any. `shares` is less by one for each pair of courses that one student holds, which
    orders seatings that serve as many as the sum of squares does.
    """

    problem: Problem
    gains: dict[str, NDArray[Any] | None]

    @classmethod
    def of(cls, problem: Problem, luck: Floats, **extra: NDArray[Any]) -> "Goals":
        """`extra` may give gains for `promised`, `displaced`, `kept`, `priority`, `preferred` and `stays`."""
        rank = np.arange(len(problem.student), dtype=np.int32) - problem.first_request[problem.student] + 1
        tickets = (FULL_LUCK * luck[problem.student] * (0.5 + 0.5 / rank)).astype(np.int32)
        gains: dict[str, NDArray[Any] | None] = {name: gain for name, gain in extra.items() if gain.any()}
        gains |= {"served": np.ones(len(problem.request), np.int8), "students": None, "shares": None}
        gains |= {"rank": -rank[problem.request], "tickets": tickets[problem.request]}
        return cls(problem, {name: gains[name] for name in REACH if name in gains})

    @property
    def is_rerun(self) -> bool:
        """Whether earlier seats have a claim."""
        return "kept" in self.gains

    def through(self, last: str) -> "Goals":
        """Without the goals after this one."""
        names = list(REACH)[: list(REACH).index(last) + 1]
        return replace(self, gains={name: gain for name, gain in self.gains.items() if name in names})

    def score(self, seating: Ints) -> tuple[int, ...]:
        """Greater is better."""
        taken, held = seating[seating != NONE], np.bincount(self.problem.student[seating != NONE])
        by_count = {"students": np.count_nonzero(held), "shares": -(held * (held - 1)).sum() // 2}
        return tuple(
            int(by_count[name] if gain is None else gain[taken].sum(dtype=np.int64))
            for name, gain in self.gains.items()
        )

    @cached_property
    def weights(self) -> dict[str, float]:
        """The last goal's least step weighs about 1. Where a float cannot hold them all, each reaches less far."""
        names = list(self.gains)
        ratios = [REACH[name] * self._step(lower) for name, lower in pairwise(names)]
        ratios.append(REACH["tickets"] if names[-1] == "tickets" else 1.0)
        thinning = max(1.0, prod(ratios) / HEAVIEST) ** (1 / len(ratios))
        weights = np.cumprod(np.array(ratios[::-1]) / thinning)[::-1].tolist()
        return {name: w / (FULL_LUCK if name == "tickets" else 1) for name, w in zip(names, weights, strict=True)}

    def _step(self, name: str) -> float:
        """How much one move may change a goal, beside a usual one."""
        if name == "kept":
            return LONG_CHAIN
        if name == "shares":
            return max(1.0, self.problem.wants.max(initial=0) / 4)
        gain = self.gains[name]
        return 1.0 if gain is None or name == "tickets" else max(1.0, np.abs(gain).max(initial=1) / 4)

    def weigh(self, score: tuple[int, ...]) -> float:
        return sum(weight * count for weight, count in zip(self.weights.values(), score, strict=True))

    @cached_property
    def values(self) -> Values:
        weights, worth = self.weights, np.zeros(len(self.problem.request))
        for name, gain in self.gains.items():
            if gain is not None:
                worth += weights[name] * gain
        return Values(worth, weights.get("students", 0.0), weights.get("shares", 0.0))

    @cached_property
    def order(self) -> Ints:
        """The options, most valuable first."""
        return np.argsort(-self.values.option, kind="stable").astype(np.int32)


def seats_only(problem: Problem) -> Values:
    return Values(np.ones(len(problem.request)), 0.0)


def served(seating: Ints) -> int:
    return int(np.count_nonzero(seating != NONE))

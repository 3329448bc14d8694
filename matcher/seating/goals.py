"""The goals of a seating in their strict order, and one weighted value that stands in for them during a search."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from matcher.search.arrays import NONE, Floats, Ints

# One unit of a goal outweighs up to RATIO of the next goal's steps, as far as a float's precision allows.
# The weights only steer: seatings are compared by `Goals.score`, which is exact.
RATIO = 100.0
HEAVIEST = 1e9


class Problem(Protocol):
    """What goals need of a problem, whatever its options are."""

    @property
    def first_request(self) -> Ints: ...
    @property
    def student(self) -> Ints: ...
    @property
    def request(self) -> Ints: ...


class Values(NamedTuple):
    """What each option is worth, and the bonus for each student who gets anything at all."""

    option: Floats
    bonus: float


@dataclass(frozen=True)
class Goals:
    """Each goal is a gain by option, the most important first. None stands for students who get something."""

    problem: Problem
    gains: dict[str, NDArray[Any] | None]

    @classmethod
    def of(cls, problem: Problem, **extra: NDArray[Any]) -> "Goals":
        """`extra` may give gains for `promised`, `displaced`, `kept`, `priority` and `preferred`."""
        rank = problem.request - problem.first_request[problem.student[problem.request]] + 1
        gains = extra | {"served": np.ones(len(rank), np.int8), "students": None, "rank": -rank}
        order = ("promised", "displaced", "served", "students", "kept", "priority", "rank", "preferred")
        present = [(name, gains[name]) for name in order if name in gains]
        return cls(problem, {name: gain for name, gain in present if gain is None or gain.any() or name == "served"})

    def score(self, seating: Ints) -> tuple[int, ...]:
        """Greater is better."""
        taken = seating[seating != NONE]
        students = int(np.count_nonzero(np.bincount(self.problem.student[seating != NONE])))
        return tuple(students if gain is None else int(gain[taken].sum()) for gain in self.gains.values())

    @cached_property
    def weights(self) -> dict[str, float]:
        """The last goal weighs 1."""
        weights, weight, ratio = {}, 1.0, min(RATIO, HEAVIEST ** (1 / (len(self.gains) - 1)))
        for name, gain in reversed(self.gains.items()):
            weights[name] = weight
            weight *= round(ratio) * (1 if gain is None else max(1, int(np.abs(gain).max(initial=1)) // 4))
        return dict(reversed(weights.items()))

    def weigh(self, score: tuple[int, ...]) -> float:
        return sum(weight * count for weight, count in zip(self.weights.values(), score, strict=True))

    @cached_property
    def values(self) -> Values:
        weights, worth = self.weights, np.zeros(len(self.problem.request))
        for name, gain in self.gains.items():
            if gain is not None:
                worth += weights[name] * gain
        return Values(worth, weights["students"])

    @cached_property
    def order(self) -> Ints:
        """The options, most valuable first."""
        return np.argsort(-self.values.option, kind="stable").astype(np.int32)


def seats_only(problem: Problem) -> Values:
    return Values(np.ones(len(problem.request)), 0.0)


def served(seating: Ints) -> int:
    return int(np.count_nonzero(seating != NONE))

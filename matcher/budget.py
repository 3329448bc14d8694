"""How long a search may take, and how it reports on itself."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple


class Progress(NamedTuple):
    """`done` is the share of the stage that is behind. `best` and `bound` are goal 1's, once they are known."""

    stage: str
    done: float = 0.0
    best: int | None = None
    bound: int | None = None


Listener = Callable[[Progress], None]


@dataclass(frozen=True)
class Budget:
    """Searches stop on work done. The deadline only cuts that short."""

    deadline: float = math.inf
    listener: Listener | None = None
    started: float = field(default_factory=time.monotonic)

    @classmethod
    def of(cls, seconds: float | None, listener: Listener | None = None) -> "Budget":
        return cls(math.inf if seconds is None else time.monotonic() + seconds, listener)

    @property
    def left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return time.monotonic() >= self.deadline

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def share(self, part: float) -> "Budget":
        """A budget that ends once this part of the time now left has gone."""
        return replace(self, deadline=time.monotonic() + part * self.left)

    def less(self, seconds: float) -> "Budget":
        return replace(self, deadline=self.deadline - seconds)

    def report(self, stage: str, done: float = 0.0, best: int | None = None, bound: int | None = None) -> None:
        if self.listener:
            self.listener(Progress(stage, done, best, bound))

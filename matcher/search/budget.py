"""How long a search may take, and how it reports on itself."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

LAG = 0.15  # of the steps that are left, by which a search may fall behind the clock before it hurries


class Progress(NamedTuple):
    """`done` is the share of the stage that is behind. `best` and `bound` are goal 1's, once they are known."""

    stage: str
    done: float = 0.0
    best: int | None = None
    bound: int | None = None


Listener = Callable[[Progress], None]


class Clock:
    """Seconds that stand still while any thread is compiling or loading compiled code."""

    def __init__(self) -> None:
        self._lock, self._pauses, self._since, self._lost = threading.Lock(), 0, 0.0, 0.0

    def now(self) -> float:
        with self._lock:
            return (self._since if self._pauses else time.monotonic()) - self._lost

    def pause(self) -> None:
        with self._lock:
            self._since = self._since if self._pauses else time.monotonic()
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            self._pauses -= 1
            self._lost += 0.0 if self._pauses else time.monotonic() - self._since


CLOCK = Clock()


@dataclass(frozen=True)
class Budget:
    """Searches stop on work done. The deadline only cuts that short."""

    deadline: float = math.inf
    listener: Listener | None = None
    is_thorough: bool = False  # whether to do several times the work while a gap remains
    started: float = field(default_factory=CLOCK.now)
    _cut: threading.Event = field(default_factory=threading.Event)  # shared with every budget made from this one

    @classmethod
    def of(cls, seconds: float | None, listener: Listener | None = None, is_thorough: bool = False) -> "Budget":
        return cls(math.inf if seconds is None else CLOCK.now() + seconds, listener, is_thorough)

    @property
    def left(self) -> float:
        return max(0.0, self.deadline - CLOCK.now())

    @property
    def spent(self) -> bool:
        if is_spent := CLOCK.now() >= self.deadline:
            self.cut()
        return is_spent

    @property
    def was_cut(self) -> bool:
        """Whether the clock has changed what any part of the search did."""
        return self._cut.is_set()

    def cut(self) -> None:
        self._cut.set()

    @property
    def elapsed(self) -> float:
        return CLOCK.now() - self.started

    def share(self, part: float) -> "Budget":
        """A budget that ends once this part of the time now left has gone."""
        return replace(self, deadline=CLOCK.now() + part * self.left)

    def paced(self, steps: int) -> Iterator[int]:
        """Each step in turn. Once it is well behind the clock, it skips some, so as to reach the last ones in time."""
        allowed, step, is_behind = self.left, 0, False
        while step < steps and not self.spent:
            yield step
            due = int(steps * (1 - self.left / allowed)) if math.isfinite(allowed) else 0
            step += 1
            is_behind = is_behind or due > step + LAG * (steps - step)
            if is_behind and due > step:
                self.cut()
                step = due

    def less(self, seconds: float) -> "Budget":
        return replace(self, deadline=self.deadline - seconds)

    def report(self, stage: str, done: float = 0.0, best: int | None = None, bound: int | None = None) -> None:
        if self.listener:
            self.listener(Progress(stage, done, best, bound))

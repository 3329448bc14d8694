"""A staffing problem as arrays. A *duty* is a class that one lecturer could teach.

A staffing is `given`: each class's duty, or NONE. A class whose lecturer stands is *pinned*, and has that one duty.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from matcher.model import Class, Lecturer, Programme
from matcher.search.arrays import NONE, Ints, ints, offsets
from matcher.staffing.criteria import GAINS, is_exchange, parse_prefer
from matcher.teaching.duties import LIMITS, duties_of
from matcher.teaching.ledger import Ledger

_Item = TypeVar("_Item")


class Goal(NamedTuple):
    """To maximise: the gains of the duties given, less the lecturers under a minimum or the squared credits."""

    name: str
    gains: Ints
    minimums: bool = False
    balance: bool = False


class Solution(NamedTuple):
    """`ceilings` are on the first few goals. Each is proven for the staffings that reach those before it."""

    given: Ints
    ceilings: tuple[float, ...] = ()


class Task:
    """Duties are grouped by lecturer and classes by course. Within that, the seed orders everything.

    Classes that nobody could take are left out.
    """

    def __init__(
        self,
        programme: Programme,
        classes: Sequence[Class],
        prefer: str,
        exchange: bool,
        earlier: Mapping[str, str],
        rng: np.random.Generator,
    ) -> None:
        self.programme = programme
        self.courses = {key: n for n, key in enumerate(_shuffled(sorted(programme.courses), rng))}
        self.slots = {
            key: n for n, key in enumerate([*sorted({*programme.timeslots, *(c.timeslot for c in classes)} - {""}), ""])
        }
        self.lecturers = [programme.lecturers[key] for key in _shuffled(sorted(programme.lecturers), rng)]
        drawn = sorted(_shuffled(sorted(classes, key=lambda c: c.id), rng), key=lambda c: self.courses[c.course])
        own = list(_duties(programme, self.lecturers, drawn, exchange))
        kept, class_ = np.unique(ints(n for each in own for n in each), return_inverse=True)
        self.classes: list[Class] = [drawn[n] for n in kept.tolist()]
        self.pinned = np.array([bool(c.lecturer) for c in self.classes], np.bool_)
        # By duty:
        self.class_ = class_.astype(np.int32)
        self.lecturer = np.repeat(np.arange(len(own), dtype=np.int32), ints(map(len, own)))
        self.course = ints(self.courses[c.course] for c in self.classes)[class_]
        self.slot = ints(self.slots[c.timeslot] for c in self.classes)[class_]
        self.credits = ints(programme.courses[c.course].credits for c in self.classes)[class_]
        self.duties = duties_of(
            programme, self.lecturers, self.courses, self.slots, self.lecturer, self.course, self.slot
        )
        self.free = ~self.pinned[class_]
        # Class k's duties are options[first_option[k]:first_option[k + 1]].
        self.options = np.argsort(class_, kind="stable").astype(np.int32)
        self.first_option = offsets(np.bincount(class_))
        self.min_classes = ints((who.min_classes or 0) * who.active for who in self.lecturers)
        self.min_credits = ints((who.min_credits or 0) * who.active for who in self.lecturers)
        self.goals = list(self._goals(prefer, earlier))

    def _goals(self, prefer: str, earlier: Mapping[str, str]) -> Iterator[Goal]:
        yield Goal("unstaffed", self.free.astype(np.int32))
        duties = [
            (self.lecturers[who], self.classes[k])
            for who, k in zip(self.lecturer.tolist(), self.class_.tolist(), strict=True)
        ]
        if earlier:
            yield Goal("kept", ints(earlier.get(c.id) == who.id and not c.lecturer for who, c in duties))
        yield Goal("under_minimum", np.zeros_like(self.class_), minimums=True)
        for level in parse_prefer(prefer):
            gains = np.zeros_like(self.class_)
            for gain in (GAINS[name] for name in level if name in GAINS):
                gains += ints(0 if c.lecturer else gain(self.programme, who, c) for who, c in duties)
            yield Goal("+".join(level), gains, balance="balance" in level)

    def limit(self, name: str) -> Ints:
        """One of the maximums, by lecturer."""
        return self.duties.limits[:, LIMITS.index(name)]

    @property
    def start(self) -> Ints:
        """The staffing in which only the pinned classes have a lecturer."""
        return self.giving(np.flatnonzero(~self.free))

    def giving(self, duties: NDArray[Any]) -> Ints:
        given = np.full(len(self.classes), NONE, np.int32)
        given[self.class_[duties]] = duties
        return given

    def load(self, duties: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The classes and the credits among these duties, by lecturer."""
        lecturer, size = self.lecturer[duties], len(self.lecturers)
        return np.bincount(lecturer, minlength=size), np.bincount(lecturer, self.credits[duties], size).astype(np.int64)

    def score(self, given: Ints) -> tuple[int, ...]:
        """Each goal's value. Greater is better."""
        duties = given[given != NONE]
        classes, credits = self.load(duties)
        short, squares = np.sum((classes < self.min_classes) | (credits < self.min_credits)), credits @ credits
        return tuple(int(g.gains[duties].sum() - g.minimums * short - g.balance * squares) for g in self.goals)

    @cached_property
    def spans(self) -> list[float]:
        """By goal, about the most that changing one class's lecturer changes it. 0 if nothing can."""
        credits, starts = self.credits.max(initial=0), self.first_option[:-1]
        spans = [1.0]
        for goal in self.goals[1:]:
            gains = goal.gains[self.options]
            within = np.maximum.reduceat(gains, starts) - np.minimum.reduceat(gains, starts)
            minimums = goal.minimums and (self.min_classes.any() or self.min_credits.any())
            spans.append(float(max(within.max(), gains.any(), minimums) + goal.balance * 2.0 * credits**2))
        return spans


def _duties(
    programme: Programme, lecturers: Sequence[Lecturer], classes: Sequence[Class], exchange: bool
) -> Iterator[list[int]]:
    """For each lecturer, the places in `classes` of those pinned to them and of those they could take as well."""
    ledger = Ledger(programme, classes)
    pinned: dict[str, list[int]] = defaultdict(list)
    waiting: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))  # by course, then timeslot
    for n, class_ in enumerate(classes):
        (pinned[class_.lecturer] if class_.lecturer else waiting[class_.course][class_.timeslot]).append(n)
    for who in lecturers:
        times = None if who.timeslots is None else set(who.timeslots)
        yield pinned[who.id] + [
            n
            for course in (dict.fromkeys(who.courses) if who.active else ())
            for alike in waiting[course].values()
            if (times is None or times.issuperset(classes[alike[0]].timeslots))
            and not ledger.obstacle(who, classes[alike[0]])
            for n in alike
            if exchange or not is_exchange(who, classes[n])
        ]


def _shuffled(items: Sequence[_Item], rng: np.random.Generator) -> list[_Item]:
    return [items[n] for n in rng.permutation(len(items)).tolist()]

"""Where a proof's tips go: to every class of their course and time, or to the course if it pays those a wage."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import add

from matcher.checking.prices import Prices

MOST_TRIED = 1_000_000  # choices of times, in all sets

Tips = Mapping[int, int]  # one student's, by a time's place in a set


class Wages:
    """Times with a wage fall into sets. `earned` is what a class gets beside its seats, by course and time."""

    def __init__(self, prices: Prices) -> None:
        self.earned: Counter[tuple[str, str]] = Counter()
        self._wages: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._tips: dict[tuple[str, str], dict[str, dict[int, int]]] = defaultdict(lambda: defaultdict(dict))
        places = {}
        for (course, time, name), wage in sorted(prices.rows["wage"].items()):
            places[course, time] = name, len(self._wages[course, name])
            self._wages[course, name].append(wage)
            self.earned[course, time] += wage
        for (student, course, time), tip in prices.rows["tip"].items():
            if (course, time) in places:
                name, place = places[course, time]
                self._tips[course, name][student][place] = tip
            else:
                self.earned[course, time] += tip

    def most_gained(self) -> int:
        """By all the courses. In a set that is too large to try, every tip counts, which can only be more."""
        gained, left = 0, MOST_TRIED
        for key, wages in self._wages.items():
            tips = self._tips[key].values()
            if 2 ** len(wages) <= left:
                gained, left = gained + _best_times(wages, tips), left - 2 ** len(wages)
            else:
                earned = Counter[int]()
                for own in tips:
                    earned.update(own)
                gained += sum(max(0, earned[place] - wage) for place, wage in enumerate(wages))
        return gained


def _best_times(wages: Sequence[int], tips: Iterable[Tips]) -> int:
    """The most, over all choices of times, of each student's highest tip among them less their wages.

    A choice is a number with a bit for each time that stays closed. `lost` is first what it takes just these times
    closed to lose, and then, summed over subsets, all that each choice loses against hiring every time.
    """
    lost = [0] * 2 ** len(wages)
    for place, wage in enumerate(wages):
        lost[1 << place] = -wage
    for own in tips:
        closed, ranked = 0, sorted(own, key=own.__getitem__, reverse=True)
        for place, below in zip(ranked, [*map(own.__getitem__, ranked[1:]), 0], strict=True):
            closed |= 1 << place
            lost[closed] += own[place] - below
    for _time in wages:  # each pass sums over the lowest bit, and makes it the highest
        hired = lost[::2]
        lost = [*hired, *map(add, hired, lost[1::2])]
    return lost[-1] - min(lost)

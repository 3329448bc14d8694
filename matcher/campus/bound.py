"""A floor on the variance: each lecturer's and cohort's most even week, as if they were alone."""

import heapq
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache
from math import gcd

from matcher.campus.week import Week
from matcher.search.budget import Budget

MOST_STATES = 400

_Meeting = tuple[int, tuple[int, ...]]  # its length, and the days it could be on


def least_variance(week: Week, placed: Collection[str], budget: Budget) -> float:
    """For any timetable of just these meetings."""
    days, sums, counts = len(week.days), Counter[str](), Counter[str]()
    for (kind, _key), meetings in week.meetings_of.items():
        if own := [meeting for meeting in meetings if meeting.id in placed]:
            usable = week.usable(own)
            room = Counter(day for n, day in enumerate(week.day) if usable >> n & 1)
            shapes = sorted((m.periods, tuple(sorted({week.day[n] for n in week.starts[m.id]}))) for m in own)
            squares = _least_squares(
                tuple(shapes[::-1]), tuple(room[d] for d in range(days)), 0 if budget.spent else MOST_STATES
            )
            sums[kind] += days * squares - sum(meeting.periods for meeting in own) ** 2
            counts[kind] += 1
    return sum(sums[kind] / days**2 / count for kind, count in counts.items())


@cache
def _least_squares(meetings: tuple[_Meeting, ...], room: tuple[int, ...], most_states: int) -> int:
    """A floor on the sum of squared daily loads, by best-first search; exact if it ends within so many states."""

    def floor(loads: Sequence[int], done: int) -> int:
        """The meetings still to come are cut into equal pieces and poured into the lightest days."""
        lengths, loads = [length for length, _days in meetings[done:]], list(loads)
        piece = gcd(*lengths)
        for _ in range(sum(lengths) // max(1, piece)):
            day = min(range(len(room)), key=lambda d: (loads[d] + piece > room[d], loads[d]))
            loads[day] += piece
        return sum(load * load for load in loads)

    kinds = [(room[day], tuple(day in days for _length, days in meetings)) for day in range(len(room))]
    heap = [(floor([0] * len(room), 0), 0, (0,) * len(room))]
    seen: set[tuple[object, ...]] = set()
    lowest = heap[0][0]
    while heap and len(seen) < most_states:
        least, left, loads = heapq.heappop(heap)
        lowest, done = max(lowest, least), -left
        if done == len(meetings):
            break
        length, days = meetings[done]
        for day in (day for day in days if loads[day] + length <= room[day]):
            after = (*loads[:day], loads[day] + length, *loads[day + 1 :])
            if (state := (done, *sorted(zip(kinds, after, strict=True)))) not in seen:
                seen.add(state)
                heapq.heappush(heap, (floor(after, done + 1), left - 1, after))
    return lowest

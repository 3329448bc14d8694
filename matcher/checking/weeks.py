"""The most that one person's week can gain, in whole numbers."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate
from math import prod
from typing import NamedTuple

FEW = 250_000  # weeks


class Option(NamedTuple):
    """`times` has a bit for each of its timeslots, and `blocks` one for each that overlaps any of those."""

    gain: int
    times: int
    blocks: int
    course: str


Allowed = Callable[[Sequence[str], str], bool]  # whether a week of these courses may have this one too


class Week:
    """One option of each of at most `room` groups, with no two overlapping. Each group has its best option first.

    Some week gains `found`, and none gains more than `most`.
    """

    __slots__ = ("allowed", "found", "groups", "most", "room")

    def __init__(self, groups: list[list[Option]], room: int, allowed: Allowed | None = None) -> None:
        self.groups, self.room, self.allowed = groups, room, allowed
        groups.sort(key=len if len(groups) <= room and not allowed else lambda group: -group[0].gain)
        taken: list[str] = []
        found = most = busy = 0
        for group in groups[:room]:
            most += group[0][0]
        for group in groups:
            for gain, times, blocks, course in group if len(taken) < room else ():
                if not times & busy and (allowed is None or allowed(taken, course)):
                    found, busy = found + gain, busy | blocks
                    taken.append(course)
                    break
        self.found, self.most = found, most

    def narrow(self, slack: int, work: int) -> int:
        """Branch and bound, until the two figures are within `slack` or the work is used up. Returns the work done."""
        if self.allowed is None and prod(len(group) + 1 for group in self.groups) <= FEW:
            return self._try_all()
        if (done := sum(map(len, self.groups)) ** 2 // 8) > work:
            return 0
        graph = _Graph(self.groups)
        most, branches = self.found, [(self.most, 0, graph.everything, list[str]())]
        while branches and done < work:
            hope, gain, live, taken = branches.pop()
            self.found = max(self.found, gain)
            if hope > self.found + slack:
                more, pick = graph.outlook(live, self.room - len(taken))
                hope, done = min(hope, gain + more), done + 4 + live.bit_count()
            if hope <= self.found + slack:
                most = max(most, hope)
                continue
            option = graph.options[pick]
            branches.append((hope, gain, live & ~(1 << pick), taken))
            if self.allowed is None or self.allowed(taken, option.course):
                live, taken = live & ~graph.near[pick], [*taken, option.course]
                if self.allowed:
                    asked = [(course, own) for course, own in graph.courses.items() if live & own]
                    live &= ~sum(own for course, own in asked if not self.allowed(taken, course))
                    done += 10 * len(asked)
                branches.append((hope, gain + option.gain, live, taken))
        self.most = max(most, self.found, *(branch[0] for branch in branches))
        return done

    def _try_all(self) -> int:
        """Where there are few weeks, this is quicker than finding good ceilings."""
        groups, best, steps = sorted(self.groups, reverse=True), self.found, 0
        tops = [0, *accumulate(group[0].gain for group in groups)]
        tops += tops[-1:] * self.room

        def extend(first: int, gain: int, room: int, busy: int) -> None:
            nonlocal best, steps
            for n in range(first, len(groups)):
                hope, steps = gain + tops[n + room] - tops[n + 1], steps + 1
                if hope + groups[n][0][0] <= best:
                    return
                for more, times, blocks, _course in groups[n]:
                    if hope + more <= best:
                        break
                    if not times & busy:
                        if gain + more > best:
                            best = gain + more
                        if hope > gain:
                            extend(n + 1, gain + more, room - 1, busy | blocks)

        extend(0, 0, self.room, 0)
        self.found = self.most = best
        return 3 * steps


class _Graph:
    """Options by falling gain. A set of them is a number with a bit for each; `near` are those that one rules out."""

    def __init__(self, groups: Sequence[Sequence[Option]]) -> None:
        ranked = sorted(((option, n) for n, group in enumerate(groups) for option in group), reverse=True)
        self.options = [option for option, _n in ranked]
        self.courses: dict[str, int] = defaultdict(int)
        members, meeting = [0] * len(groups), defaultdict[int, int](int)
        for place, (option, n) in enumerate(ranked):
            members[n] |= 1 << place
            meeting[option.times] |= 1 << place
            self.courses[option.course] |= 1 << place
        self.group = [members[n] for _option, n in ranked]
        self.near = [
            members[n] | sum([own for times, own in meeting.items() if times & option.blocks]) for option, n in ranked
        ]
        self.everything = (1 << len(ranked)) - 1

    def outlook(self, live: int, room: int) -> tuple[int, int]:
        """A ceiling on what the live options can add, and the one to decide next."""
        return min(self._covered(live, room, self.group), self._covered(live, room, self.near))

    def _covered(self, live: int, room: int, rivals: Sequence[int]) -> tuple[int, int]:
        """Parts the options into sets of which a week holds one at most. Returns the best gains' sum, and a pick."""
        hope, pick, fewest = 0, 0, len(rivals) + 1
        while live and room:
            head = (live & -live).bit_length() - 1
            joining, size = live & rivals[head], 0
            while joining:
                bit = joining & -joining
                live, size = live ^ bit, size + 1
                joining &= rivals[bit.bit_length() - 1] ^ bit
            hope, room = hope + self.options[head].gain, room - 1
            if size < fewest:
                pick, fewest = head, size
        return hope, pick

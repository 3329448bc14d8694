"""The campus week in plain Python: its periods, where each meeting could go, and what is impossible outright."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from statistics import fmean, pvariance
from typing import NamedTuple

from matcher.campus.result import Cause, Placement, Unplaced
from matcher.model import Meeting, Programme

Person = tuple[str, str]  # "lecturer" or "cohort", and the id


class Overbooked(NamedTuple):
    kind: str
    id: str
    periods: int
    free: int


def people(meeting: Meeting) -> list[Person]:
    return [*(("lecturer", key) for key in meeting.lecturers), *(("cohort", key) for key in meeting.cohorts)]


class Week:
    """Periods are numbered through the week. A set of them is a number with one bit for each."""

    def __init__(self, programme: Programme) -> None:
        self.programme = programme
        self.periods = sorted(programme.timeslots.values(), key=lambda slot: (slot.days, slot.start, slot.id))
        self.number = {slot.id: n for n, slot in enumerate(self.periods)}
        self.days = sorted({slot.days for slot in self.periods})
        self.day = [self.days.index(slot.days) for slot in self.periods]
        self.blocked: dict[tuple[str, str], int] = defaultdict(int)
        for key, row in programme.blocked.items():
            self.blocked[key] = sum(1 << self.number[period] for period in set(row.timeslots))
        self.caps: dict[str, int] = {}
        for cohort in programme.cohorts.values():
            if cohort.semester and cohort.max_parallel is not None:
                self.caps[cohort.semester] = min(
                    cohort.max_parallel, self.caps.get(cohort.semester, cohort.max_parallel)
                )

    def span(self, start: int, length: int) -> int:
        """The periods of a meeting, or none if it would run past the end of the day."""
        fits = start + length <= len(self.day) and self.day[start] == self.day[start + length - 1]
        return ((1 << length) - 1) << start if fits else 0

    def semesters(self, meeting: Meeting) -> list[str]:
        """Those of its cohorts' semesters that have a cap."""
        return sorted({self.programme.cohorts[key].semester for key in meeting.cohorts} & self.caps.keys())

    @cached_property
    def rooms(self) -> dict[str, list[str]]:
        """By meeting: the allowed rooms that are large enough."""
        rooms = self.programme.rooms
        return {
            key: [r for r in sorted(m.rooms or rooms) if (seats := rooms[r].capacity) is None or seats >= m.size]
            for key, m in self.programme.meetings.items()
        }

    @cached_property
    def starts(self) -> dict[str, list[int]]:
        """By meeting: the periods it could start in if it were the only one."""
        starts = {}
        for key, meeting in self.programme.meetings.items():
            barred = self.blocked["course", meeting.course] | -any(self.caps[s] == 0 for s in self.semesters(meeting))
            for person in people(meeting):
                barred |= self.blocked[person]
            closures = {self.blocked["room", room] for room in self.rooms[key]}
            spans = ((start, self.span(start, meeting.periods)) for start in range(len(self.day)))
            starts[key] = [n for n, span in spans if span and not span & barred and any(not span & c for c in closures)]
        return starts

    @cached_property
    def meetings_of(self) -> dict[Person, list[Meeting]]:
        """The meetings that could each be placed on their own."""
        found = defaultdict(list)
        for key, meeting in sorted(self.programme.meetings.items()):
            for person in people(meeting) if self.starts[key] else ():
                found[person].append(meeting)
        return found

    def usable(self, meetings: Iterable[Meeting]) -> int:
        """The periods that any of these meetings could fill."""
        periods = 0
        for meeting in meetings:
            for start in self.starts[meeting.id]:
                periods |= self.span(start, meeting.periods)
        return periods

    @cached_property
    def impossible(self) -> list[Unplaced]:
        """The meetings that have no place even in an empty week."""
        longest, found = max(Counter(self.day).values(), default=0), []
        for key, meeting in sorted(self.programme.meetings.items()):
            if not self.starts[key]:
                too_long = meeting.periods > longest
                found.append(
                    Unplaced(key, "no_room" if not self.rooms[key] else "too_long" if too_long else "no_free_time")
                )
        return found

    @cached_property
    def overbooked(self) -> list[Overbooked]:
        loads = (
            Overbooked(*who, sum(m.periods for m in own), self.usable(own).bit_count())
            for who, own in self.meetings_of.items()
        )
        return sorted(load for load in loads if load.periods > load.free)

    def fewest_unplaced(self) -> int:
        """A floor: the impossible meetings, and the longest of each overbooked person's, if they share none."""
        count, seen = len(self.impossible), set[str]()
        for kind, key, periods, free in self.overbooked:
            own = self.meetings_of[kind, key]
            if seen.isdisjoint(meeting.id for meeting in own):
                seen.update(meeting.id for meeting in own)
                shed = accumulate(sorted((meeting.periods for meeting in own), reverse=True), initial=0)
                count += sum(periods - total > free for total in shed)
        return count

    def daily_loads(self, placements: Iterable[Placement]) -> dict[Person, list[int]]:
        """Periods by day, for everyone who has a meeting."""
        loads: dict[Person, list[int]] = defaultdict(lambda: [0] * len(self.days))
        for key, timeslot, _room in placements:
            meeting = self.programme.meetings[key]
            for person in people(meeting):
                loads[person][self.day[self.number[timeslot]]] += meeting.periods
        return loads

    def variances(self, placements: Iterable[Placement]) -> tuple[float, float]:
        """The lecturers' and the cohorts' mean variance of periods a day."""
        loads = self.daily_loads(placements)
        lecturers, cohorts = (
            fmean([pvariance(days) for (own, _), days in loads.items() if own == kind] or [0])
            for kind in ("lecturer", "cohort")
        )
        return lecturers, cohorts

    def explain(self, placements: Iterable[Placement]) -> Iterator[Unplaced]:
        """Why each meeting that is not among these is left out."""
        left, busy, parallel = dict(self.programme.meetings), defaultdict[Person, int](int), Counter[tuple[str, int]]()
        for key, timeslot, _room in placements:
            meeting, start = left.pop(key), self.number[timeslot]
            for person in people(meeting):
                busy[person] |= self.span(start, meeting.periods)
            parallel.update((s, start + n) for s in self.semesters(meeting) for n in range(meeting.periods))
        yield from self.impossible
        for key, meeting in sorted(left.items()):
            spans = {start: self.span(start, meeting.periods) for start in self.starts[key]}
            free = [start for start, span in spans.items() if not any(busy[who] & span for who in people(meeting))]
            capped = [
                any(
                    parallel[s, at + n] >= self.caps[s] for s in self.semesters(meeting) for n in range(meeting.periods)
                )
                for at in free
            ]
            reason: Cause = "clash" if not free else "max_parallel" if all(capped) else "rooms_full"
            who = [
                person[1] for person in people(meeting) if not free and any(busy[person] & s for s in spans.values())
            ]
            if over := [load.id for load in self.overbooked if load[:2] in people(meeting)]:
                reason, who = "overbooked", over
            if spans:
                yield Unplaced(key, reason, tuple(who))

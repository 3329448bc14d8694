"""What each student could have at a proof's prices, beside their pinned seats."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from itertools import accumulate

from matcher.checking.prices import ONE, Prices
from matcher.checking.ways import Offering
from matcher.checking.weeks import Option, Week
from matcher.model import Class, Programme, Student


class Times:
    """Sets of timeslots as numbers, with a bit for each."""

    def __init__(self, programme: Programme) -> None:
        self._slots = programme.timeslots
        self._bit = {key: 1 << n for n, key in enumerate(sorted(programme.timeslots))}
        self._blocks = cache(self._overlapping)

    def bits(self, keys: Iterable[str]) -> int:
        return sum(set(map(self._bit.__getitem__, keys)))

    def blocks(self, keys: Iterable[str]) -> int:
        found = 0
        for key in keys:
            found |= self._blocks(key)
        return found

    def option(self, gain: int, keys: Sequence[str], course: str) -> Option:
        return Option(gain, self.bits(keys), self.blocks(keys), course)

    def busy(self, student: Student, held: Sequence[Class]) -> int:
        away = 0 if student.timeslots is None else ~self.bits(student.timeslots)
        return away | self.blocks(key for class_ in held for key in class_.timeslots) if held else away

    def _overlapping(self, key: str) -> int:
        return self.bits(other for other, slot in self._slots.items() if self._slots[key].overlaps(slot))


class Buyers:
    """`held` are the pinned seats. A tip is paid only for a seat in one of the `choices`."""

    def __init__(
        self,
        programme: Programme,
        prices: Prices,
        standing: Sequence[Class],
        choices: Sequence[Class],
        held: Mapping[str, Sequence[Class]],
        times: Times,
    ) -> None:
        self.programme, self.prices, self.held, self.times = programme, prices, held, times
        self.offering, self._chosen = Offering(programme, [*standing, *choices]), {class_.id for class_ in choices}
        self._taken = Counter(class_.id for own in held.values() for class_ in own)
        self._used: dict[str, Counter[str | None]] = defaultdict(Counter)
        for key, own in held.items():
            for course in {class_.course for class_ in own}:
                self._used[course][self.offering.group_of(programme.students[key], course)] += 1
        self._barred = {student for key, student in programme.pins if programme.is_out(key, student)}
        self._restricted = {key for key, course in programme.courses.items() if course.open_to or course.requires}
        self._restricted |= self.offering.quotas.keys()
        self._tips: dict[str, dict[str, dict[int, int]]] = defaultdict(lambda: defaultdict(dict))
        for (student, course, time), tip in prices.rows["tip"].items():
            if time in programme.timeslots:
                self._tips[student][course][times.bits([time])] = tip
        self._options, self._ways, self._fees = cache(self._options_at), cache(self._ways_of), cache(self._fee_of)

    def seats_left(self, class_: Class) -> int:
        return self.programme.capacity(class_) - self._taken[class_.id]

    def quotas_worth(self) -> int:
        """The price of all that the quotas allow. Pinned students use up their group's reserved seats first."""
        worth, price, used = 0, self.prices.of, self._used
        for course, quotas in self.offering.quotas.items():
            common = max(0, self.offering.seats(course) - sum(q.reserved for q in quotas)) - used[course].total()
            for quota in quotas:
                taken = used[course][quota.group]
                common += min(taken, quota.reserved)
                worth += price("reserved", course, quota.group) * max(0, quota.reserved - taken)
                worth += 0 if quota.most is None else price("most", course, quota.group) * (quota.most - taken)
            worth += self._unreserved(course) * common
        return worth

    def week(self, student: Student, is_rough: bool) -> tuple[Week, int]:
        """And the work that it took. A rough one knows only each course's best gain, and no times."""
        held, courses = self.held.get(student.id, ()), student.courses
        room, credits, busy = student.wants, student.max_credits, self.times.busy(student, held)
        if held:
            settled = {class_.course for class_ in held}
            courses, room = tuple(key for key in courses if key not in settled), room - len(settled)
            credits = None if credits is None else credits - sum(map(self._credits, settled))
        who = student.id if student.id in self._barred and not is_rough else ""
        groups, work, tips = [], 0, self._tips.get(student.id)
        for course in courses:
            fee = self._fee(student, course) if course in self._restricted else 0
            options = self._options(course, fee, who)
            if is_rough:
                options = [option._replace(times=0, blocks=0) for option in options[:1]]
            elif tips and course in tips:
                options = self._cheapest(self._ways(course, who), fee, tips[course])
            work += 10 * len(self._ways(course, who)) if who or (tips and course in tips) else len(options)
            if own := [option for option in options if not option[1] & busy]:
                groups.append(own)
        if credits is None or sum(costs := sorted(self._credits(group[0].course) for group in groups)) <= credits:
            return Week(groups, room), work
        room = min(room, sum(total <= credits for total in accumulate(costs)))
        return Week(groups, room, partial(self._is_within, credits)), work

    def _credits(self, course: str) -> int:
        return self.programme.courses[course].credits

    def _is_within(self, credits: int, courses: Sequence[str], course: str) -> bool:
        return sum(map(self._credits, courses)) + self._credits(course) <= credits

    def _fee(self, student: Student, course: str) -> int:
        """What the course's quotas charge them. A whole request if they may not take it."""
        if not student.may_take(self.programme.courses[course]):
            return ONE
        return self._fees(course, self.offering.group_of(student, course))

    def _fee_of(self, course: str, group: str | None) -> int:
        price, fee = self.prices.of, self._unreserved(course)
        for quota in (quota for quota in self.offering.quotas.get(course, ()) if quota.group == group):
            if quota.reserved > self._used[course][group]:
                fee = min(fee, price("reserved", course, quota.group))
            fee += 0 if quota.most is None else price("most", course, quota.group)
        return fee

    def _unreserved(self, course: str) -> int:
        is_shared_out = any(quota.reserved for quota in self.offering.quotas.get(course, ()))
        return self.prices.of("unreserved", course) if is_shared_out else 0

    def _options_at(self, course: str, fee: int, who: str) -> list[Option]:
        return self._cheapest(self._ways(course, who), fee, {})

    def _cheapest(self, ways: Sequence[tuple[Option, bool]], fee: int, tips: Mapping[int, int]) -> list[Option]:
        """Those that gain something, best first, and of those at the same times only the best."""
        best: dict[int, Option] = {}
        for option, is_tipped in ways:
            gain, times, blocks, course = option
            cost = fee + tips.get(times, 0) * is_tipped
            if gain - cost > (best[times][0] if times in best else 0):
                best[times] = Option(gain - cost, times, blocks, course) if cost else option
        return sorted(best.values(), reverse=True)

    def _ways_of(self, course: str, who: str) -> list[tuple[Option, bool]]:
        """Each way at its cheapest, and whether a tip is due for it. `who` is a student who is pinned out, or blank."""
        found = []
        for way in self.offering.ways(course):
            keys = [key for alike in way for key in alike[0].timeslots]
            for is_tipped in (False, True) if all(alike[0].timeslot for alike in way) else ():
                costs = [
                    [
                        self.prices.of("class", c.id)
                        for c in alike
                        if (c.id in self._chosen) == is_tipped
                        and self.seats_left(c) > 0
                        and not (who and self.programme.is_out(c.id, who))
                    ]
                    for alike in way
                ]
                if all(costs):
                    found.append((self.times.option(ONE - sum(map(min, costs)), keys, course), is_tipped))
        return found

"""The limited things of a programme, and the ways to take each course."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from matcher.model import JOIN, Class, Programme, Quota, Student

UNLIMITED = 10**9


class RulesIgnored(ValueError):
    def __init__(self, method: str) -> None:
        super().__init__(
            f"The method {method} is a paper's, and cannot honour parts, several meeting times, eligibility, "
            "credit caps, quotas or minimum sizes. Use csa or exact."
        )


def has_rules(programme: Programme) -> bool:
    """Whether anything but one seat and one timeslot decides who can have a course."""
    return (
        bool(programme.quotas)
        or any(c.option or c.part or c.parent or JOIN in c.timeslot for c in programme.classes.values())
        or any(course.min_size or course.open_to or course.requires for course in programme.courses.values())
        or any(student.max_credits is not None for student in programme.students.values())
    )


def quota_of(student: Student, quotas: Sequence[Quota]) -> Quota | None:
    """The one that they count for: the first of a course's whose group they are in."""
    return next((quota for quota in quotas if student.is_in(quota.group)), None)


class Thing(NamedTuple):
    """The seats of a pool of `classes` that are alike, or a quota's. `name` tells it apart within its course."""

    course: str
    name: str
    capacity: int
    classes: tuple[Class, ...] = ()
    least: int = 0


class Way(NamedTuple):
    """`pools` and `uses` are numbers of things: the seats of each part, and those with the quotas' too."""

    times: tuple[str, ...]
    pools: tuple[int, ...]
    uses: tuple[int, ...]


class Catalogue:
    """A course's ways go by the quota that a student counts for: its place among the course's, or their count for none.

    Each way of a group with reserved seats is there twice: with one of those, and with one that nobody has reserved.
    """

    def __init__(
        self,
        programme: Programme,
        classes: Sequence[Class],
        apart: Collection[str] = (),
        optional: Collection[str] = (),
    ) -> None:
        """The classes in `apart` are pooled with no other, and `optional` ones, which need `min_size`, together."""
        self._apart, self._optional, self._courses = apart, optional, programme.courses
        self.quotas, self._overlap = programme.quotas_by_course(), cache(programme.overlap)
        self.things: list[Thing] = []
        self.ways: dict[str, list[list[Way]]] = {}
        self.unreserved: dict[str, int] = {}  # by course, the thing
        self.seats: Counter[str] = Counter()
        self._listed = programme.classes
        shapes: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for class_ in programme.classes.values():
            shapes[class_.course][class_.option].add(class_.part)
        running = defaultdict(list)
        for class_ in sorted((class_ for class_ in classes if class_.lecturer), key=lambda class_: class_.id):
            running[class_.course].append(class_)
        for course in sorted(running):
            pools, found = self._pools(running[course]), list[tuple[int, ...]]()
            for option, parts in sorted((shapes.get(course) or {"": {""}}).items()):
                by_part = sorted((pools[option, part] for part in sorted(parts)), key=len)
                self.seats[course] += min(sum(self.things[n].capacity for n in own) for own in by_part)
                found += self._combined((), by_part)
            plain = sorted(Way(self._times(own), own, own) for own in found)
            self.ways[course] = [
                [way._replace(uses=way.pools + more) for way in plain for more in passes]
                for passes in self._passes(course, self.quotas.get(course, ()))
            ]

    def spare(self, course: str, seats: int) -> int:
        """The seats that nobody has reserved, if the course has so many."""
        return max(0, seats - sum(quota.reserved for quota in self.quotas[course]))

    def _add(self, thing: Thing) -> int:
        self.things.append(thing._replace(capacity=min(UNLIMITED, thing.capacity)))
        return len(self.things) - 1

    def _pools(self, classes: Sequence[Class]) -> Mapping[tuple[str, str], list[int]]:
        """By option and part."""
        parents, groups, pools = {class_.parent for class_ in classes}, defaultdict(list), defaultdict(list)
        for c in classes:
            alone = c.id if c.id in parents or c.id in self._apart else ""
            groups[c.option, c.part, c.id in self._optional, c.parent, frozenset(c.timeslots), alone].append(c)
        for (option, part, is_optional, *_rest), own in groups.items():
            least = len(own) * (self._courses[own[0].course].min_size or 0) * is_optional
            thing = Thing(own[0].course, own[0].id, sum(class_.capacity or 0 for class_ in own), tuple(own), least)
            pools[option, part].append(self._add(thing))
        return pools

    def _combined(self, chosen: tuple[int, ...], parts: Sequence[Sequence[int]]) -> Iterator[tuple[int, ...]]:
        held = [self.things[n].classes[0] for n in chosen]
        if not parts:
            ids = {"", *(class_.id for class_ in held)}
            if all(class_.parent in ids for class_ in held):
                yield chosen
        for n in parts[0] if parts else ():
            if all(self._go_together(self.things[n].classes[0], other) for other in held):
                yield from self._combined((*chosen, n), parts[1:])

    def _go_together(self, first: Class, second: Class) -> bool:
        for child, other in ((first, second), (second, first)):
            if (parent := self._listed.get(child.parent)) and parent.part == other.part and parent.id != other.id:
                return False
        return not self._overlap(first.timeslot, second.timeslot)

    def _times(self, pools: Sequence[int]) -> tuple[str, ...]:
        """A class with no time gives a blank, at which nobody is free."""
        return tuple(sorted({key for n in pools for key in self.things[n].classes[0].timeslots or [""]}))

    def _passes(self, course: str, quotas: Sequence[Quota]) -> Iterator[list[tuple[int, ...]]]:
        """For each quota, and then for everyone else: the sets of things with which one of them gets in."""
        common: tuple[int, ...] = ()
        if any(quota.reserved for quota in quotas):
            self.unreserved[course] = self._add(Thing(course, ";unreserved", self.spare(course, self.seats[course])))
            common = (self.unreserved[course],)
        for quota in quotas:
            most = () if quota.most is None else (self._add(Thing(course, f";most;{quota.group}", quota.most)),)
            own = [(self._add(Thing(course, f";reserved;{quota.group}", quota.reserved)),)] if quota.reserved else []
            yield [most + seat for seat in (*own, common)]
        yield [common]

"""The ways to take each course, and its quotas, in plain Python."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache

from matcher.model import Class, Programme, Student

MOST_WAYS = 20_000  # of one course, counting classes that are alike as one
_MOST_STEPS = 50 * MOST_WAYS

Alike = tuple[Class, ...]  # classes of one part, time and parent, of which any will do
Way = tuple[Alike, ...]


class TooManyWays(ValueError):
    def __init__(self, course: str) -> None:
        super().__init__(f"{course} can be taken in more than {MOST_WAYS:,} ways")
        self.course = course


class Offering:
    """What these running classes offer. The programme's listed classes say which options and parts a course has."""

    def __init__(self, programme: Programme, running: Iterable[Class]) -> None:
        self._programme, self._overlap, self.quotas = programme, cache(programme.overlap), programme.quotas_by_course()
        self._parts: dict[str, dict[str, dict[str, list[Class]]]] = defaultdict(lambda: defaultdict(dict))
        self._ways: dict[str, list[Way]] = {}
        for class_ in programme.classes.values():
            self._parts[class_.course][class_.option].setdefault(class_.part, [])
        for class_ in sorted(running, key=lambda class_: class_.id):
            listed = programme.classes.get(class_.id, class_)
            if not self._parts[listed.course]:
                self._parts[listed.course][""][""] = []
            self._parts[listed.course].get(listed.option, {}).get(listed.part, []).append(listed)

    def ways(self, course: str) -> list[Way]:
        """Raises TooManyWays."""
        if course not in self._ways:
            found: list[Way] = []
            for parts in self._parts[course].values():
                for steps, way in enumerate(self._completed((), _alike(parts))):
                    found += [way] if way else []
                    if len(found) > MOST_WAYS or steps > _MOST_STEPS:
                        raise TooManyWays(course)
            self._ways[course] = found
        return self._ways[course]

    def is_way(self, classes: Sequence[Class]) -> bool:
        """Whether these classes of one course are each part of one option once, with their parents."""
        listed = [self._programme.classes.get(class_.id, class_) for class_ in classes]
        parts, ids = self._parts[listed[0].course].get(listed[0].option, {}), {"", *(class_.id for class_ in listed)}
        is_whole = sorted(class_.part for class_ in listed) == sorted(parts)
        return is_whole and all(class_.option == listed[0].option and class_.parent in ids for class_ in listed)

    def seats(self, course: str) -> int:
        """Summed over its options, those of the part with the fewest."""
        capacity = self._programme.capacity
        return sum(min(sum(map(capacity, own)) for own in parts.values()) for parts in self._parts[course].values())

    def group_of(self, student: Student, course: str) -> str | None:
        """The group whose quota the student counts for."""
        return next((quota.group for quota in self.quotas.get(course, ()) if student.is_in(quota.group)), None)

    def within_quotas(self, course: str, used: Counter[str | None]) -> bool:
        """`used` counts the course's students by `group_of`."""
        quotas = self.quotas.get(course, ())
        reserved: Mapping[str | None, int] = {quota.group: quota.reserved for quota in quotas}
        if any(quota.most is not None and used[quota.group] > quota.most for quota in quotas):
            return False
        beyond = sum(max(0, count - reserved.get(group, 0)) for group, count in used.items())
        return not any(reserved.values()) or beyond <= max(0, self.seats(course) - sum(reserved.values()))

    def _completed(self, way: Way, rest: Sequence[Sequence[Alike]]) -> Iterator[Way]:
        """Each way that starts so, and an empty one for each dead end."""
        chosen = [alike[0] for alike in way]
        if not rest:
            yield way if self.is_way(chosen) else ()
            return
        listed = self._programme.classes
        for alike in rest[0]:
            new = alike[0]
            pairs = (pair for old in chosen for pair in ((old, new), (new, old)))
            strays = any(a.parent in listed and listed[a.parent].part == b.part and a.parent != b.id for a, b in pairs)
            if strays or any(self._overlap(new.timeslot, old.timeslot) for old in chosen):
                yield ()
            else:
                yield from self._completed((*way, alike), rest[1:])


def _alike(parts: Mapping[str, list[Class]]) -> list[list[Alike]]:
    """Each part's classes in groups, the part with the fewest first. A parent is like no other class."""
    parents = {class_.parent for own in parts.values() for class_ in own}
    found = []
    for own in parts.values():
        groups = defaultdict(list)
        for class_ in own:
            groups[frozenset(class_.timeslots), class_.parent, class_.id in parents and class_.id].append(class_)
        found.append([tuple(group) for group in groups.values()])
    return sorted(found, key=len)

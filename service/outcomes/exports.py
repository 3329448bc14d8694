"""What a university's own systems are told: a whole release, or how it differs from an earlier one."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.outcomes.places import Person, Place, Places, Side, Taught
from service.store import releases, settings, universities
from service.store.releases import Release

Kind = Literal["new", "moved", "changed", "lost"]
_Held = dict[tuple[Person, Hashable], tuple[Taught, ...]]


class Enrolment(NamedTuple):
    """One person in one course: the classes that they have `now`, and had `before`. In a whole release all are new."""

    person: Person
    now: tuple[Taught, ...]
    before: tuple[Taught, ...]

    @property
    def kind(self) -> Kind:
        if not (self.now and self.before):
            return "new" if self.now else "lost"
        return "changed" if _ids(self.now) == _ids(self.before) else "moved"

    @property
    def left(self) -> list[Taught]:
        return [class_ for class_ in self.before if class_.id not in _ids(self.now)]


class Export:
    """A blank `university` is all of them."""

    def __init__(self, db: Database, university: str, release: Release, since: Release | None = None) -> None:
        self.university, self.release, self.since = university, release, since
        self.settings, self.several = settings.load(db), universities.are_several(db)
        self.first = releases.get(db, 1) or release
        is_last = release.number == releases.last_number(db)
        self.phase = self.settings.phase if is_last else release.phase
        self._places = Places(db, since)

    @cached_property
    def at_home(self) -> list[Enrolment]:
        """Its own students, wherever they are taught."""
        now, before = (_held(places, lambda class_: class_.course) for places in self._both("home"))
        return [one for one in _paired(now, before) if one.now != one.before]

    @cached_property
    def hosted(self) -> list[Enrolment]:
        """Everyone in its classes. Someone who could not be enrolled before, for want of an address, counts as changed."""
        now, before = (_held(places, lambda class_: (class_.course, class_.code)) for places in self._hosting)
        return [one for one in _paired(now, before) if one.person.newly_reached or one.kind != "changed"]

    @cached_property
    def courses(self) -> list[Taught]:
        """One class for each course and host that is new."""
        now, before = ({(one.course, one.code): one for _who, one in places} for places in self._hosting)
        return [now[key] for key in sorted(now.keys() - before.keys())]

    @cached_property
    def erased(self) -> int:
        """How many seats in its classes, in either release, were those of people who have been erased."""
        return max(sum(who is None for who, _class in places) for places in self._hosting)

    @cached_property
    def _hosting(self) -> list[list[Place]]:
        return self._both("host")

    def _both(self, side: Side) -> list[list[Place]]:
        return [self._places.of(one, self.university, side) if one else [] for one in (self.release, self.since)]


def _held(places: Iterable[Place], course: Callable[[Taught], Hashable]) -> _Held:
    held: _Held = {}
    for who, class_ in places:
        if who:
            key = who, course(class_)
            held[key] = (*held.get(key, ()), class_)
    return held


def _paired(now: _Held, before: _Held) -> Iterator[Enrolment]:
    yield from (Enrolment(key[0], classes, before.get(key, ())) for key, classes in now.items())
    yield from (Enrolment(key[0], (), classes) for key, classes in before.items() if key not in now)


def _ids(classes: Iterable[Taught]) -> set[str]:
    return {class_.id for class_ in classes}

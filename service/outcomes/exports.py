"""What a university's own systems are told: a whole release, or how it differs from an earlier one."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.outcomes.places import Person, Place, Places, Taught
from service.store import releases, settings, universities
from service.store.releases import Release

Kind = Literal["new", "moved", "changed", "lost"]
_Held = dict[tuple[Person, Hashable], tuple[Taught, ...]]
_hosted_course = attrgetter("course", "code")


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
        places = Places(db, release, since)
        self.now, self._before = places.of(university), places.of(university, earlier=True)

    @cached_property
    def at_home(self) -> list[Enrolment]:
        """Its own students, wherever they are taught."""
        now, before = (_held(share.at_home, attrgetter("course")) for share in (self.now, self._before))
        return [one for one in _paired(now, before) if one.now != one.before]

    @cached_property
    def hosted(self) -> list[Enrolment]:
        """Everyone in its classes. Whoever has a new address counts as changed, as they may have been left out."""
        now, before = (_held(share.hosted, _hosted_course) for share in (self.now, self._before))
        return [one for one in _paired(now, before) if one.person.newly_reached or one.kind != "changed"]

    @cached_property
    def courses(self) -> list[Taught]:
        """One class for each course and host that is new."""
        now, before = ({_hosted_course(one): one for one in share.classes} for share in (self.now, self._before))
        return [now[key] for key in sorted(now.keys() - before.keys())]

    @property
    def erased(self) -> int:
        """How many seats in its classes would be listed, had their holders not been erased."""
        return max(sum(who is None for who, _class in share.hosted) for share in (self.now, self._before))


def _held(places: Iterable[Place], course: Callable[[Taught], Hashable]) -> _Held:
    held: _Held = {}
    for who, class_ in places:
        if who:
            key = who, course(class_)
            held[key] = tuple(sorted((*held[key], class_), key=attrgetter("id"))) if key in held else (class_,)
    return held


def _paired(now: _Held, before: _Held) -> Iterator[Enrolment]:
    yield from (Enrolment(key[0], classes, before.get(key, ())) for key, classes in now.items())
    yield from (Enrolment(key[0], (), classes) for key, classes in before.items() if key not in now)


def _ids(classes: Iterable[Taught]) -> set[str]:
    return {class_.id for class_ in classes}

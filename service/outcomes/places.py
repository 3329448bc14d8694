"""Who has a place in which class of a release, as far as one university may know it."""

from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.programme.hosts import host_of
from service.programme.stand_ins import without_stand_ins
from service.store import contacts, exports, records, releases, scope, settings, universities
from service.store.exports import Details
from service.store.releases import Release
from service.store.tokens import Identity, Role

Lack = Literal["", "removed", "no_address", "unproven"]


@dataclass(eq=False, slots=True)
class Person:
    """With their details of today. `code` is their university's. With a `lack` they have no `email`.

    `newly_reached` is for an address that was given or proven after the earlier release.
    """

    role: Role
    number: str
    code: str
    name: str
    university: str
    email: str
    lack: Lack
    newly_reached: bool = False


class Taught(NamedTuple):
    """A class that runs. `code` is its host's. It has no `lecturer` while one is to be announced."""

    id: str
    course: str
    title: str
    credits: int
    host: str
    code: str
    lecturer: Person | None


Place = tuple[Person | None, Taught]  # someone who has been erased is None


class Share(NamedTuple):
    """A university's own students' seats, everyone in the classes that it hosts, and those classes."""

    at_home: list[Place]
    hosted: list[Place]
    classes: list[Taught]


class Places:
    """Of a release, and of the one `since` which changes are wanted. For changes, students with none are not read.

    It reads the whole database, since a university must also hear of guests who have left. `of` does the narrowing.
    """

    def __init__(self, db: Database, release: Release, since: Release | None) -> None:
        self._db, self._since, self._known = scope.whole(db), since, universities.directory(db)
        self._unproven = contacts.unproven(self._db) if settings.load(db).mail else {}
        self._university = cache(self._named)
        both = [release, since] if since else [release]
        self._classes = list(map(self._taught, both, self._people("lecturer", None)))
        wanted = self._affected(release, since) if since else None
        self._seats = [
            [(students.get(who), classes[key]) for who, key in exports.seats(self._db, one.number, wanted)]
            for one, classes, students in zip(both, self._classes, self._people("student", wanted), strict=False)
        ]

    def of(self, university: str, earlier: bool = False) -> Share:
        """A blank is every university."""
        if earlier and not self._since:
            return Share([], [], [])
        seats = self._seats[earlier]
        classes = [class_ for class_ in self._classes[earlier].values() if university in ("", class_.host)]
        teaching: list[Place] = [(class_.lecturer, class_) for class_ in classes if class_.lecturer]
        return Share(
            [seat for seat in seats if seat[0] and university in ("", seat[0].university)],
            teaching + [seat for seat in seats if university in ("", seat[1].host)],
            classes,
        )

    def _affected(self, release: Release, since: Release) -> set[str]:
        now, before = self._classes
        changed = [key for key, class_ in now.items() if before.get(key, class_) != class_]
        edited = exports.replaced_since(self._db, "students", since.revision)
        proven = exports.proven_since(self._db, "students", since.revision)
        return exports.affected(self._db, since.number, release.number, changed) | edited.keys() | proven

    def _taught(self, release: Release, lecturers: dict[str, Person]) -> dict[str, Taught]:
        programme, found = records.view(self._db, release.revision), {}
        classes, people = releases.classes(self._db, release.number), without_stand_ins(programme).lecturers
        records.fetch(programme.lecturers, (class_.lecturer for class_ in classes))
        for class_ in (one for one in classes if one.lecturer):
            course, host = programme.courses[class_.course], self._university(host_of(programme, class_))
            lecturer = lecturers.get(class_.lecturer) if class_.lecturer in people else None
            found[class_.id] = Taught(class_.id, course.id, course.name, course.credits, *host, lecturer)
        return found

    def _people(self, role: Role, keys: set[str] | None) -> tuple[dict[str, Person], dict[str, Person]]:
        """Today, and at the earlier release: an id that has gone to another university since is another person."""
        kind = f"{role}s"
        today = {key: self._person(role, one) for key, one in exports.last_known(self._db, kind, keys).items()}
        if not self._since:
            return today, today
        then, reached = dict(today), exports.proven_since(self._db, kind, self._since.revision)
        for key, details in exports.replaced_since(self._db, kind, self._since.revision).items():
            if key in today and (old := self._person(role, details)).code != today[key].code:
                then[key] = old
            elif key in today and details.email != today[key].email:
                reached.add(key)
        for key in reached & today.keys():
            today[key].newly_reached = not today[key].lack
        return today, then

    def _person(self, role: Role, details: Details) -> Person:
        key, name, email, written, removed = details
        (university, code), number = self._university(written), self._known.number_of(key)
        is_unproven = self._unproven and self._unproven.get(Identity(role, key)) == email.casefold()
        lack: Lack = "removed" if removed else "no_address" if not email else "unproven" if is_unproven else ""
        return Person(role, number, key[len(number) + 1 :] or code, name, university, "" if lack else email, lack)

    def _named(self, written: str) -> tuple[str, str]:
        """Its name of today, and its code."""
        known = self._known.spelled(written)
        return (known.name, known.code) if known else (written, "")

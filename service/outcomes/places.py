"""Who has a place in which class of a release, as far as one university may know it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.programme.hosts import host_of
from service.programme.stand_ins import without_stand_ins
from service.store import contacts, exports, records, releases, scope, settings, universities
from service.store.exports import Details
from service.store.releases import Release
from service.store.tokens import Identity, Role

Side = Literal["home", "host"]
Lack = Literal["", "removed", "no_address", "unproven"]
_ROLES: tuple[Role, ...] = ("student", "lecturer")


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


Place = tuple[Person | None, Taught]


class Places:
    """Reads the whole database, since a university must also hear of guests who have left. So `of` does the narrowing."""

    def __init__(self, db: Database, since: Release | None) -> None:
        self._db, self._since, self._known = scope.whole(db), since, universities.directory(db)
        self._unproven = contacts.unproven(self._db) if settings.load(db).mail else {}
        self._today = {role: self._people(role) for role in _ROLES}
        self._earlier = {role: self._look_back(role, since.revision) for role in _ROLES} if since else self._today

    def of(self, release: Release, university: str, side: Side) -> list[Place]:
        """At `home`, its own students' seats. As `host`, everyone in its classes. A blank is every university.

        Someone who has been erased is None.
        """
        people = self._earlier if release is self._since else self._today
        students, classes = people["student"], self._classes(release, people["lecturer"])
        seats: Iterator[Place] = (
            (students.get(student), classes[key]) for student, key in exports.seats(self._db, release.number)
        )
        if side == "home":
            return [(who, class_) for who, class_ in seats if who and university in ("", who.university)]
        teaching = ((class_.lecturer, class_) for class_ in classes.values() if class_.lecturer)
        return [place for place in chain(teaching, seats) if university in ("", place[1].host)]

    def _classes(self, release: Release, lecturers: dict[str, Person]) -> dict[str, Taught]:
        programme, found = records.view(self._db, release.revision), {}
        classes, people = releases.classes(self._db, release.number), without_stand_ins(programme).lecturers
        records.fetch(programme.lecturers, (class_.lecturer for class_ in classes))
        for class_ in classes:
            course, host = programme.courses[class_.course], self._university(host_of(programme, class_))
            lecturer = lecturers.get(class_.lecturer) if class_.lecturer in people else None
            found[class_.id] = Taught(class_.id, course.id, course.name, course.credits, *host, lecturer)
        return found

    def _people(self, role: Role) -> dict[str, Person]:
        return {key: self._person(role, one) for key, one in exports.last_known(self._db, f"{role}s").items()}

    def _look_back(self, role: Role, revision: int) -> dict[str, Person]:
        """An id that has gone to another university since is another person."""
        today, kind = self._today[role], f"{role}s"
        then, reached = dict(today), exports.proven_since(self._db, kind, revision)
        for key, details in exports.replaced_since(self._db, kind, revision).items():
            if key in today and (old := self._person(role, details)).code != today[key].code:
                then[key] = old
            elif key in today and details.email != today[key].email:
                reached.add(key)
        for key in reached & today.keys():
            today[key].newly_reached = not today[key].lack
        return then

    def _person(self, role: Role, details: Details) -> Person:
        key, name, email, written, removed = details
        (university, code), number = self._university(written), self._known.number_of(key)
        is_unproven = self._unproven.get(Identity(role, key)) == email.casefold()
        lack: Lack = "removed" if removed else "no_address" if not email else "unproven" if is_unproven else ""
        return Person(role, number, key[len(number) + 1 :] or code, name, university, "" if lack else email, lack)

    def _university(self, written: str) -> tuple[str, str]:
        """Its name of today, and its code."""
        known = self._known.spelled(written)
        return (known.name, known.code) if known else (written, "")

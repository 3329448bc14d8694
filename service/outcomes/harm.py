"""All that a change costs people: confirmed seats, classes' lecturers, and whole requests and offers."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from sqlite_utils import Database

from matcher.model import Class
from service.outcomes import returns
from service.outcomes.promises import orphans, standing
from service.outcomes.threats import Threat, threats
from service.programme.stand_ins import is_stand_in
from service.programme.tables import Person
from service.store import changes, records, releases, seats
from service.store.changes import Change, Edit


@dataclass(frozen=True)
class Harm:
    """`orphans` keep their students, and wait for a substitute. Those `wiped` are as they were before."""

    threats: Sequence[Threat] = ()
    orphans: Sequence[Class] = ()
    wiped: Sequence[Person] = ()

    @classmethod
    def of(cls, db: Database, change: Change, edits: Sequence[Edit]) -> "Harm":
        found = [*threats(db, change, edits), *returns.made_by(db, change).threats]
        return cls(found, _orphaned(db, change, edits), _wiped(edits))

    @property
    def counts(self) -> dict[str, int]:
        found = {"seats": len(self.threats), "classes": len(self.orphans), "entries": len(self.wiped)}
        return {name: count for name, count in found.items() if count}

    @property
    def digest(self) -> str:
        """A yes counts only for the very people that it was asked about."""
        named = self.threats, [class_.id for class_ in self.orphans], [person.id for person in self.wiped]
        return hashlib.sha256(repr(named).encode(errors="replace")).hexdigest()[:24]

    def __bool__(self) -> bool:
        return bool(self.counts)


def _wiped(edits: Sequence[Edit]) -> list[Person]:
    """An offer that waits for approval does not count yet. One who takes another id, or waits again, is still there."""
    new = [edit.after for edit in edits if isinstance(edit.after, Person) and not edit.before and _is_whole(edit.after)]
    still_there = {mark for person in new for mark in _marks(person)}
    return [
        before
        for kind, _key, before, after in edits
        if isinstance(before, Person) and kind != records.WAITING and _is_whole(before) and not _is_whole(after)
        if after or still_there.isdisjoint(_marks(before))
    ]


def _marks(person: Person) -> set[str]:
    return {person.id, person.name.casefold(), person.email.casefold()} - {""}


def _is_whole(person: object) -> bool:
    return isinstance(person, Person) and bool(person.courses and (person.timeslots != () or person.hours))


def _orphaned(db: Database, change: Change, edits: Sequence[Edit]) -> list[Class]:
    if changes.confirmed_since(db, change.first - 1) is None or all(edit.kind == "students" for edit in edits):
        return []
    number = seats.release_before(db, change.first)
    before, after = records.view(db, change.first - 1), records.view(db, change.last)
    enrolled = seats.enrolment(db, number)
    held = sorted((c for c in releases.classes(db, number) if enrolled[c.id]), key=lambda c: -enrolled[c.id])
    already = {class_.id for class_ in orphans(before, before, list(standing(before, held).values()))}
    return [
        class_
        for class_ in orphans(after, before, list(standing(after, held).values()))
        if enrolled.get(class_.id) and class_.id not in already and not is_stand_in(before.lecturers[class_.lecturer])
    ]

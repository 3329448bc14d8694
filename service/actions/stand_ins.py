"""Letting listed classes run with the lecturer to be announced. Each action may be part of a larger transaction."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from sqlite_utils import Database

from matcher.checking.rules import offers
from matcher.model import Class, Programme
from service.actions.term import require_not_closed
from service.programme.stand_ins import with_stand_ins
from service.programme.tables import COMPETENCE, STUDENTS
from service.store import events, proposals, records, releases
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.scope import whole


def untaught(db: Database) -> list[str]:
    """The listed classes that nobody teaches, and that could run with a stand-in.

    One that a lecturer offers is left to staffing, until a release has tried that offer on it.
    """
    programme, release = records.view(db), releases.latest(db)
    unnamed = [class_ for class_ in programme.classes.values() if class_.timeslot and not class_.lecturer]
    if not unnamed:
        return []
    tried = records.view(db, release.revision) if release else Programme()
    able = defaultdict(list)
    for lecturer in programme.lecturers.values():
        for course in lecturer.courses if lecturer.active else ():
            able[course].append(lecturer)

    def may_be_staffed(class_: Class) -> bool:
        is_new = tried.classes.get(class_.id) != class_
        return any(
            offers(one, class_) and (is_new or tried.lecturers.get(one.id) != one) for one in able[class_.course]
        )

    keys = [class_.id for class_ in unnamed if not may_be_staffed(class_)]
    return [class_.id for class_ in _planned(db, keys).classes.values()]


def announce_later(db: Database, keys: Iterable[str], stamp: Stamp) -> list[str]:
    """Gives these classes stand-ins, and returns those that got one.

    It passes over a class that has no time, or a lecturer, whether named or found by the last release.
    """
    with transaction(db):
        require_not_closed(db)
        added = _planned(db, keys)
        if added.classes:
            detail = {"classes": len(added.classes)}
            revision = events.add(db, stamp, "announce_later", "classes", urgency=Urgency.SOON, detail=detail)
            records.put(db, "lecturers", added.lecturers.values(), revision)
            records.put(db, "classes", added.classes.values(), revision)
        return list(added.classes)


def announce_untaught_later(db: Database, stamp: Stamp) -> None:
    with transaction(db):
        announce_later(db, untaught(db), stamp)


def drop_unused(db: Database, stamp: Stamp) -> None:
    """Removes the stand-ins that no class names, and any score or preference that a file gave them."""
    with transaction(db := whole(db)):
        if not (unused := records.unused_stand_ins(db)):
            return
        revision = events.add(db, stamp, "drop_stand_ins", "lecturers", urgency=Urgency.SOON)
        records.remove(db, "lecturers", unused, revision)
        scores = records.referring(db, COMPETENCE, "lecturer", *unused)
        records.remove(db, "competence", [records.key_of("competence", score) for score in scores], revision)
        students = records.referring(db, STUDENTS, "lecturers", *unused)
        without = [replace(s, lecturers=tuple(key for key in s.lecturers if key not in unused)) for s in students]
        records.put(db, "students", without, revision)
        for key in unused:
            proposals.discard_for(db, "lecturer", key)


def with_every_id(db: Database) -> Programme:
    """The programme, with the lecturers who wait for approval too: no stand-in may take their ids."""
    programme = records.view(db)
    return replace(programme, lecturers={**records.Rows(db, records.WAITING), **programme.lecturers})


def _planned(db: Database, keys: Iterable[str]) -> Programme:
    """Only the records that would be written. Those who teach now keep their classes, and count in max_lecturers."""
    programme = with_every_id(db)
    classes = dict(programme.classes)
    for taught in releases.classes(db, releases.last_number(db)):
        class_, lecturer = (
            classes.get(taught.id, replace(taught, lecturer="")),
            programme.lecturers.get(taught.lecturer),
        )
        if not class_.lecturer and lecturer and lecturer.active and offers(lecturer, class_):
            classes[class_.id] = replace(class_, lecturer=lecturer.id)
    after = with_stand_ins(replace(programme, classes=classes), programme.classes.keys() & set(keys))
    changed = [class_ for key, class_ in after.classes.items() if class_ != classes[key]]
    return Programme.of([*changed, *(after.lecturers[class_.lecturer] for class_ in changed)])

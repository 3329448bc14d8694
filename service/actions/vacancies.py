"""A class that has students outlives its lecturer: it is listed with a stand-in, and waits for a substitute."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from sqlite_utils import Database

from matcher.checking.rules import offers
from matcher.model import Class, Programme
from matcher.opening.offers import Bookings
from service.actions import stand_ins
from service.campus.busy import without_campus_times
from service.outcomes.owed import promised_classes
from service.outcomes.promises import orphans, standing
from service.programme.stand_ins import new_stand_in
from service.store import changes, events, proposals, records, releases, runs, settings, timetables, vacancies
from service.store.events import Stamp, Urgency


def waiting(db: Database) -> dict[str, str]:
    """By class that waits, the lecturer that it had."""
    listed = records.view(db).classes
    former = vacancies.former_lecturers(db)
    return {key: who for key, who in former.items() if key in listed and records.is_stand_in(db, listed[key].lecturer)}


def keep_classes(db: Database, stamp: Stamp) -> None:
    """Within a transaction, before a run. A lecturer who offers a vacant class again gets it back."""
    release, last = releases.latest(db), next(iter(runs.recent(db, 1)), None)
    if not (release and last) or changes.is_only_of_students(db, release.revision):
        return
    _give_back(db, stamp)
    promised = promised_classes(db, release, events.latest(db)) if settings.load(db).phase != "open" else []
    if lost := orphans(with_campus_times_out(db), records.view(db, last.revision), promised):
        _vacate(db, lost, stamp)
    _keep_ids(db, promised, stamp)


def with_campus_times_out(db: Database) -> Programme:
    return without_campus_times(records.view(db), timetables.busy(db, events.latest(db)))


def still_standing(db: Database, programme: Programme) -> dict[str, Class]:
    """The last release's classes, as they stand in this programme."""
    return standing(programme, releases.classes(db, releases.last_number(db)))


def _keep_ids(db: Database, promised: Sequence[Class], stamp: Stamp) -> None:
    """An opened class's id steps aside from a listed one's, and would step back once that is gone."""
    programme = records.view(db)
    for class_ in promised:
        if class_.id not in programme.classes and class_.id.endswith("~"):
            revision = events.add(db, stamp, "pin", "classes", class_.id, urgency=Urgency.SOON)
            records.put(db, "classes", [class_], revision)


def _vacate(db: Database, lost: Sequence[Class], stamp: Stamp) -> None:
    """One lecturer's classes of a course share a stand-in, who counts as they did towards its most lecturers.

    Where that is not enough, as only some of their classes are lost, the course may have one more.
    """
    programme, groups = stand_ins.with_every_id(db), defaultdict[tuple[str, str], list[Class]](list)
    taken, classes = {key.casefold() for key in programme.lecturers}, dict(programme.classes)
    for class_ in lost:
        group = class_.lecturer, class_.course
        is_apart = any(programme.overlap(class_.timeslot, other.timeslot) for other in groups.get(group, ()))
        groups[("", class_.id) if is_apart else group].append(class_)
    for own in groups.values():
        stand_in = new_stand_in(own[0].id, taken, len(own))
        for class_ in own:
            revision = events.add(db, stamp, "vacate", "classes", class_.id, urgency=Urgency.SOON)
            classes[class_.id] = replace(class_, lecturer=stand_in.id)
            records.put(db, "classes", [classes[class_.id]], revision)
        records.put(db, "lecturers", [stand_in], events.latest(db))
    vacancies.add(db, {class_.id: class_.lecturer for class_ in lost})
    make_room(db, [classes[class_.id] for class_ in lost], stamp)


def make_room(db: Database, changed: Sequence[Class], stamp: Stamp) -> None:
    """Raises a course's most lecturers as far as these classes' new ones need."""
    programme = records.view(db)
    running = still_standing(db, programme) | dict(programme.classes)
    running |= {class_.id: class_ for class_ in changed}
    for course in {programme.courses[class_.course] for class_ in changed}:
        teachers = len({c.lecturer for c in running.values() if c.course == course.id} - {""})
        if course.max_lecturers is not None and teachers > course.max_lecturers:
            revision = events.add(db, stamp, "save", "courses", course.id, urgency=Urgency.SOON)
            records.put(db, "courses", [replace(course, max_lecturers=teachers)], revision)


def _give_back(db: Database, stamp: Stamp) -> None:
    if not (vacant := waiting(db)):
        return
    programme = with_campus_times_out(db)
    taught = still_standing(db, programme) | dict(programme.classes)
    bookings = Bookings(programme, (class_ for key, class_ in taught.items() if key not in vacant))
    for key, former in vacant.items():
        class_, lecturer = replace(programme.classes[key], lecturer=former), programme.lecturers.get(former)
        if lecturer and offers(lecturer, class_) and bookings.take([class_]):
            records.put(db, "classes", [class_], events.add(db, stamp, "save", "classes", key, urgency=Urgency.SOON))
            vacancies.remove(db, [key])
            proposals.discard_for(db, "class", key)
    stand_ins.drop_unused(db, stamp)

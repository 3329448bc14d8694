"""Records saved with authority, by a coordinator, the API or an import. They need no approval and have no deadline."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Class, Course, Lecturer, Quota, Record, Timeslot
from service.actions import addresses, homes
from service.actions.access import ROLES
from service.actions.availability import follow_timeslots
from service.actions.errors import Missing
from service.actions.parting import end_doubtful_access, gives_address
from service.actions.stand_ins import drop_unused, with_every_id
from service.actions.term import require_not_closed
from service.programme.contradictions import contradictions
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.stand_ins import is_stand_in, with_stand_ins, without_stand_ins
from service.programme.tables import (
    CLASSES,
    DAYS,
    LECTURERS,
    TABLES,
    TIMESLOTS,
    Name,
    Person,
    R,
    clock,
    named,
    to_json,
)
from service.programme.validator import check_programme, parse
from service.store import events, records
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.records import WAITING
from service.store.tokens import Identity
from service.translations.translate import _


def choices(db: Database, before: Record | None = None) -> Known:
    """What a form or the API may refer to. Whoever is stored as `before` may keep their address, however odd.

    A class may keep its stand-in.
    """
    known = Known.of(without_stand_ins(records.view(db)))
    if isinstance(before, Class) and records.is_stand_in(db, before.lecturer):
        return replace(known, lecturers={**known.lecturers, before.lecturer: None})
    return replace(known, odd_addresses=[before.email] if isinstance(before, Person) else [])


def _parsed(db: Database, table: Name[R], cells: Mapping[str, object]) -> R:
    """A rule that the cells leave out keeps its stored value. So do hours, unless the timeslots change."""
    cells = homes.with_id(db, table, cells)
    before = records.get(db, table, " ".join(str(cells.get("id")).split()))
    kept = {name: value for name, value in to_json(before).items() if name in TABLES[table].unset} if before else {}
    if isinstance(before, Person) and before.timeslots and not cells.get("timeslots"):
        kept.pop("hours", None)
    known = choices(db, before)
    record = homes.spellings(db).apply(homes.placed(homes.of(db), parse(table, {**kept, **cells}, known)))
    return known.week.settled(record, before)


def save(
    db: Database, table: Name[R], cells: Mapping[str, object], stamp: Stamp, *, new: bool = False
) -> tuple[R, bool]:
    """Adds or replaces a record, and says whether it was added. With `new`, a different one is never replaced."""
    with transaction(db):
        require_not_closed(db)
        record = _parsed(db, table, cells)
        before = records.get(db, table, key := records.key_of(table, record))
        if new and before not in (None, record):
            raise Invalid([Problem(_("This code is already in use."), "id", key, _("Choose another."))])
        end_doubtful_access(db, table, record, before, stamp)
        if isinstance(record, Person) and record != before:
            addresses.vouch_for(db, person := Identity(ROLES[table], key), record.email, stamp)
            for twin in addresses.unproven_twins(db, person) if gives_address(before, record) else ():
                addresses.end_hold(db, twin)
        store(db, table, record, "save", stamp)
        homes.learn(db, record, stamp)
        return record, before is None


def save_to_be_announced(db: Database, cells: Mapping[str, object], stamp: Stamp) -> None:
    """Saves a listed class, with a stand-in unless it names a lecturer."""
    with transaction(db):
        require_not_closed(db)
        class_ = _parsed(db, CLASSES, cells)
        if not class_.timeslot and not class_.lecturer:
            fix = _("Choose one, or untick “to be announced”.")
            raise Invalid([Problem(_("A class needs a time to run."), "timeslot", fix=fix)])
        programme = with_every_id(db)
        programme = with_stand_ins(replace(programme, classes={**programme.classes, class_.id: class_}), [class_.id])
        class_ = programme.classes[class_.id]
        if not class_.lecturer:
            message = _("This course already has as many lecturers as it may have.")
            raise Invalid([Problem(message, "lecturer", fix=_("Raise its “Most lecturers” first."))])
        if records.get(db, LECTURERS, class_.lecturer) is None:
            revision = events.add(db, stamp, "announce_later", "classes", class_.id, urgency=Urgency.SOON)
            records.put(db, "lecturers", [programme.lecturers[class_.lecturer]], revision)
        store(db, "classes", class_, "save", stamp)
        homes.learn(db, class_, stamp)


def add_timeslots(
    db: Database, days: Sequence[str], start: str, end: str, together: bool, stamp: Stamp, weeks: str = ""
) -> None:
    """One timeslot that meets on all these days, or one for each. Those that exist already are left as they are."""
    whole = parse(TIMESLOTS, {"id": "new", "days": days or None, "start": start, "end": end, "weeks": weeks}, Known())
    with transaction(db):
        require_not_closed(db)
        existing = dict(records.Rows(db, TIMESLOTS))
        times = {(time.days, time.start, time.end, time.weeks) for time in existing.values()}
        for group in [whole.days] if together else [(day,) for day in whole.days]:
            if (group, whole.start, whole.end, whole.weeks) not in times:
                key = f"{''.join(DAYS[day] for day in group)}-{clock(whole.start).replace(':', '')}"
                while key in existing:
                    key += "b"
                revision = events.add(db, stamp, "save", "timeslots", key, urgency=Urgency.SOON)
                records.put(db, "timeslots", [replace(whole, id=key, days=group)], revision)
        follow_timeslots(db, records.Rows(db, TIMESLOTS).keys() - existing.keys(), events.latest(db))


def approve(db: Database, key: str, stamp: Stamp) -> None:
    """Lets a lecturer's first offer count."""
    with transaction(db):
        require_not_closed(db)
        if not admit(db, [key], stamp) and records.get(db, LECTURERS, key) is None:
            raise Missing


def admit(db: Database, keys: Sequence[str], stamp: Stamp) -> int:
    """Within a transaction. Returns how many of these offers were waiting."""
    if offers := [offer for key in keys if (offer := records.get(db, WAITING, key))]:
        revision = max(events.add(db, stamp, "approve", "lecturers", one.id, urgency=Urgency.SOON) for one in offers)
        records.remove(db, WAITING, [offer.id for offer in offers], revision)
        records.put(db, "lecturers", offers, revision)
    return len(offers)


def store(db: Database, kind: str, record: Record, action: str, stamp: Stamp) -> None:
    """Within a transaction: writes a record and its event, unless nothing changes or it breaks a listed class."""
    record = homes.spellings(db).apply(record)
    key = records.key_of(kind, record)
    if (before := records.get(db, named(kind), key)) == record:
        return
    if isinstance(record, Lecturer) and (is_stand_in(record) or records.is_stand_in(db, key)):
        message = _("This id is kept for a class whose lecturer is to be announced.")
        raise Invalid([Problem(message, "id", key, _("Choose another."))])
    records.put(db, kind, [record], revision := events.add(db, stamp, action, kind, key, urgency=urgency_of(kind)))
    if isinstance(record, Timeslot):
        follow_timeslots(db, [key], revision)
    if _names_anew(db, record, before):
        _respell(db, key, revision)
    if kind in ("students", "competence", "pins", "quotas", WAITING):
        return
    if kind == "classes":
        drop_unused(db, stamp)
    programme = records.view(db)
    if kind == "lecturers":
        programme = replace(programme, classes={c.id: c for c in records.referring(db, CLASSES, "lecturer", key)})
    if problems := check_programme(programme):
        fix = _("The coordinator must change those classes first.")
        raise Invalid([replace(problem, column="", fix=fix) for problem in problems])
    if kind != "lecturers" and (found := contradictions(programme)):
        own = [one.problem for one in found if (one.table, one.key) == (kind, key)]
        raise Invalid(own or [replace(one.problem, column="") for one in found[:10]])


def _names_anew(db: Database, record: Record, before: Record | None) -> bool:
    """Whether it brings a group or a course code that stored records may spell otherwise."""
    if not isinstance(record, Course):
        return isinstance(record, Quota) and before is None
    old = before if isinstance(before, Course) else Course("")
    if (record.id, record.name) != (old.id, old.name) and any(c.requires for c in records.view(db).courses.values()):
        return True
    return (record.open_to, record.requires) != (old.open_to, old.requires)


def _respell(db: Database, saved: str, revision: int) -> None:
    programme = records.view(db)
    spellings = homes.spellings(db)
    records.put(db, "courses", [new for key, new in spellings.changed(programme.courses) if key != saved], revision)
    records.put(db, "students", [new for _key, new in spellings.changed(programme.students)], revision)


def urgency_of(kind: str) -> Urgency:
    return Urgency.NONE if kind == WAITING else Urgency.SOON

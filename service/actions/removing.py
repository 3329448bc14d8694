"""Removing records with authority, and what goes with them."""

from collections.abc import Sequence
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import JOIN, Record, Student
from service.actions.access import ROLES
from service.actions.availability import follow_timeslots
from service.actions.errors import Missing, Refused
from service.actions.parting import part_with
from service.actions.programme import urgency_of
from service.actions.stand_ins import drop_unused
from service.actions.term import require_not_closed
from service.programme.problems import a_few
from service.programme.tables import (
    CLASSES,
    PINS,
    TABLES,
    named,
)
from service.store import events, proposals, records
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.records import WAITING
from service.store.scope import university_of, whole
from service.store.tokens import Identity
from service.translations.translate import _


def remove(db: Database, kind: str, key: str, stamp: Stamp) -> None:
    """Refuses while anything needs the record. Scores, quotas and preferences that mention it go with it."""
    with transaction(db):
        require_not_closed(db)
        if records.get(db, named(kind), key) is None:
            raise Missing
        try:
            take_out(db, kind, key, stamp)
        except Refused:
            if university_of(db):  # the message may name another's people
                raise Refused(_("“%(id)s” cannot be removed while others still need it.") % {"id": key}) from None
            raise


def take_out(db: Database, kind: str, key: str, stamp: Stamp, revision: int = 0) -> None:
    """Within a transaction. It makes an event, unless it is part of the one at `revision`."""
    take_out_all(db, kind, [key], stamp, revision)


def take_out_all(
    db: Database, kind: str, keys: Sequence[str], stamp: Stamp, revision: int = 0, action: str = "remove"
) -> None:
    """As `take_out`, but it looks only once for whatever refers to them."""
    if not keys:
        return
    db = whole(db)
    for key in keys:
        if kind == "classes":
            require_no_children(db, key)
        last = revision or events.add(db, stamp, action, kind, key, urgency=urgency_of(kind))
        if kind == "lecturers":
            proposals.discard_for(db, "lecturer", key)
        if kind in ROLES:
            part_with(db, Identity(ROLES[kind], key), is_removed=True)
    records.remove(db, kind, keys, last)
    if kind == "timeslots":
        follow_timeslots(db, keys, last)
    for user in (*map(named, TABLES), WAITING):
        for column in TABLES[records.table_of(user)].columns:
            if column.refers == kind and (found := records.referring(db, user, column.name, *keys)):
                _release_references(db, user, column.name, found, set(keys), last)
    if pinned_by := {"students": "student", "classes": "class_id"}.get(kind):
        pins = records.referring(db, PINS, pinned_by, *keys)
        if revision and kind == "classes":  # only its listing is undone, and an offer may open it again
            pins = [pin for pin in pins if pin.kind == "in"]
        records.remove(db, "pins", [records.key_of("pins", pin) for pin in pins], last)
    if kind == "classes":
        drop_unused(db, stamp)


def require_no_children(db: Database, key: str) -> None:
    if children := [class_.id for class_ in records.referring(db, CLASSES, "parent", key)]:
        message = _("“%(id)s” cannot be removed while it is the parent of other classes: %(users)s.")
        raise Refused(message % {"id": key, "users": a_few(children, 5)})


def _release_references(
    db: Database, kind: str, column: str, found: list[Record], keys: set[str], revision: int
) -> None:
    if kind in ("competence", "quotas"):
        records.remove(db, kind, [records.key_of(kind, record) for record in found], revision)
    elif (kind, column) == ("students", "lecturers"):
        students = (record for record in found if isinstance(record, Student))
        without = [replace(s, lecturers=tuple(other for other in s.lecturers if other not in keys)) for s in students]
        records.put(db, kind, without, revision)
    else:
        message = {
            "students": _("“%(id)s” cannot be removed while students’ requests name it: %(users)s."),
            "classes": _("“%(id)s” cannot be removed while listed classes name it: %(users)s."),
        }.get(kind, _("“%(id)s” cannot be removed while lecturers’ offers name it: %(users)s."))
        key = min(keys.intersection(_ids(found[0], column)))
        found = [record for record in found if key in _ids(record, column)]
        users = ", ".join(records.key_of(kind, record) for record in found[:5]) + (", …" if len(found) > 5 else "")
        raise Refused(message % {"id": key, "users": users})


def _ids(record: Record, column: str) -> Sequence[str]:
    value: str | tuple[str, ...] = getattr(record, column)
    return value.split(JOIN) if isinstance(value, str) else value

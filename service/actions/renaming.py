"""Giving a timeslot another id, wherever it is named."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sqlite_utils import Database

from matcher.model import JOIN, Class, Lecturer, Pin
from matcher.opening.offers import opened
from service.actions import vacancies
from service.actions.errors import Missing
from service.actions.term import require_not_closed
from service.outcomes.promises import standing
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import TABLES, TIMESLOTS, named, to_json
from service.programme.validator import parse
from service.store import events, links, records, releases, settings
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.translations.translate import _


def rename_timeslot(db: Database, old: str, new: str, stamp: Stamp) -> str:
    """Returns the new id, as it is stored."""
    with transaction(db):
        require_not_closed(db)
        if (before := records.get(db, TIMESLOTS, old)) is None:
            raise Missing
        new = (after := parse(TIMESLOTS, to_json(before) | {"id": new}, Known())).id
        if new == old:
            return old
        if set(records.ids_like(db, TIMESLOTS, new)) - {old}:
            raise Invalid([Problem(_("This code is already in use."), "id", new, _("Choose another."))])
        revision = events.add(db, stamp, "rename", "timeslots", old, urgency=Urgency.SOON, detail={"id": new})
        vacancies.keep_classes(db, stamp)
        revision = max(revision, events.latest(db))
        records.put(db, "classes", _to_keep(db, old), revision)
        for pin, renamed in list(_offer_pins(db, old, new)):
            records.remove(db, "pins", [records.key_of("pins", pin)], revision)
            records.put(db, "pins", [renamed], revision)
        for kind in (*map(named, TABLES), records.WAITING):
            for name in (c.name for c in TABLES[records.table_of(kind)].columns if c.refers == TIMESLOTS):
                rows = records.referring(db, kind, name, old)
                records.put(
                    db, kind, (replace(r, **_swapped(name, getattr(r, name), old, new)) for r in rows), revision
                )
        records.remove(db, "timeslots", [old], revision)
        records.put(db, "timeslots", [after], revision)
        return new


def _to_keep(db: Database, timeslot: str) -> list[Class]:
    """An opened class's id holds its timeslot's, so it keeps that id only if it is listed.

    Listing also pins it. So while the programme is open, that is done only for one with a meeting link or a pin.
    """
    programme, is_open = records.view(db), settings.load(db).phase == "open"
    pinned = {key for key, _student in programme.pins}
    released = (c for c in releases.classes(db, releases.last_number(db)) if c.timeslot == timeslot)
    return [
        class_
        for key, class_ in standing(programme, released).items()
        if key not in programme.classes and class_.lecturer in programme.lecturers
        if not is_open or key in pinned or links.of_class(db, key)
    ]


def _offer_pins(db: Database, old: str, new: str) -> Iterator[tuple[Pin, Pin]]:
    """Each pin that names a class which an offer could open at this time, and the same pin under the new id."""
    programme = records.view(db)
    bare, loose = (
        replace(programme, classes={}),
        [p for p in programme.pins.values() if p.class_id not in programme.classes],
    )
    for course in programme.courses if loose else ():
        start, renamed = (opened(bare, Lecturer(""), course, key).id for key in (old, new))
        for pin in (pin for pin in loose if pin.class_id.startswith(start)):
            if (rest := pin.class_id.removeprefix(start)).rstrip("~").replace("--", "-") in programme.lecturers:
                yield pin, replace(pin, class_id=renamed + rest.rstrip("~"))


def _swapped(name: str, value: str | tuple[str, ...], old: str, new: str) -> dict[str, Any]:
    keys = tuple(new if key == old else key for key in (value.split(JOIN) if isinstance(value, str) else value))
    return {name: JOIN.join(keys) if isinstance(value, str) else keys}

"""Keeping the timeslots of those who gave hours in step with the programme's. All of it is within a transaction."""

from collections.abc import Collection
from dataclasses import replace
from itertools import filterfalse

from sqlite_utils import Database

from service.actions.access import KINDS
from service.language.hours import later, read, written
from service.programme.availability import Week
from service.programme.tables import TIMESLOTS
from service.store import events, records, universities
from service.store.events import Stamp, Urgency
from service.store.tokens import Identity


def follow_timeslots(db: Database, changed: Collection[str], revision: int) -> None:
    """After these timeslots were added, moved or removed. One that newly fits comes last."""
    slots = records.Rows(db, TIMESLOTS)
    week, touched = Week(slots[key] for key in changed if key in slots), set(changed)
    for kind in KINDS if changed else ():
        derived = {}
        for key, hours, old in records.with_hours(db, kind):
            fitting, had = week.within(hours), touched.intersection(old)
            if had != set(fitting):
                lost = had.difference(fitting)
                derived[key] = [*filterfalse(lost.__contains__, old), *filterfalse(had.__contains__, fitting)]
        records.put_timeslots(db, kind, derived, revision)


def follow_zone(db: Database, ahead: int, stamp: Stamp) -> None:
    """After the programme's zone moved so many minutes ahead, while its timeslots kept their clock times.

    Whoever has a zone, by choice or by university, is still free at the same times on their own clock. Everyone else
    went by the programme's clock, and goes on doing so.
    """
    week = Week(records.Rows(db, TIMESLOTS).values())
    for kind, role in KINDS.items() if ahead else ():
        people, moved = records.Rows(db, kind), []
        for key, hours, ranked in records.with_hours(db, kind):
            if universities.zone_of(db, Identity(role, key)):
                own = written(later(read(hours), ahead))
                moved.append(replace(people[key], hours=own, timeslots=week.within(own, ranked)))
        if moved:
            counts = {str(records.table_of(kind)): len(moved)}
            records.put(db, kind, moved, events.add(db, stamp, "import", urgency=Urgency.SOON, detail=counts))

"""Erasing a person for good. It is allowed in every phase."""

import secrets
from dataclasses import replace

from sqlite_utils import Database

from service.actions.access import kind_of
from service.actions.errors import Refused
from service.actions.removing import take_out
from service.programme.problems import Invalid, Problem
from service.programme.tables import CLASSES
from service.store import erasure, events, records, runs, timetables
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.packed import unpack
from service.store.tokens import Identity
from service.translations.translate import _


def erase(db: Database, person: Identity, stamp: Stamp) -> None:
    """Drafts, uploads and any run under way may hold their id, so those are dropped too."""
    with transaction(db):
        versions = erasure.versions(db, person)
        if not versions or (person.role == "lecturer" and records.is_stand_in(db, person.subject)):
            alike = [key for key in erasure.ids_like(db, person) if not records.is_stand_in(db, key)]
            fix = _("Did you mean %(id)s?") % {"id": " / ".join(alike)} if alike else ""
            raise Invalid([Problem(_("Nobody has ever had this id."), "id", person.subject, fix)])
        if person.role == "lecturer":
            _require_off_campus(db, person.subject, {version["email"].casefold() for version in versions})
            if listed := records.referring(db, CLASSES, "lecturer", person.subject):
                revision = events.add(db, stamp, "unpin", "lecturers", person.subject)
                records.put(db, "classes", [replace(class_, lecturer="") for class_ in listed], revision)
        if kind := kind_of(db, person):
            take_out(db, kind, person.subject, stamp)
        if run := runs.running(db):
            runs.finish(db, run, "superseded", stamp.at)
        erasure.Erasure(db, person, alias := f"erased_{secrets.token_hex(4)}").carry_out()
        events.add(db, stamp, "erase", f"{person.role}s", alias, urgency=Urgency.SOON)


def _require_off_campus(db: Database, key: str, addresses: set[str]) -> None:
    for stored in timetables.kept(db):
        plan = unpack(packed) if (packed := timetables.part(db, stored.id, "plan")) else None
        if plan and (key in plan["weeks"]["lecturer"] or addresses & set(map(str.casefold, plan["emails"].values()))):
            message = _("The campus timetable “%(name)s” names this lecturer. Replace or remove it first.")
            raise Refused(message % {"name": stored.name})

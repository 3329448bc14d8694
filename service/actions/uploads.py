"""An upload, from its files through the coordinator's corrections to being applied."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from sqlite_utils import Database

from matcher.model import Programme
from service.actions import homes, importing
from service.actions.errors import Refused
from service.actions.importing import Lockout, Plan
from service.programme.problems import Caution, Invalid, Problem
from service.programme.tables import CAMPUS
from service.sheets.answers import Corrections
from service.sheets.understanding import Understanding, understand
from service.store import events, records, settings, uploads
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.scope import university_of
from service.translations.translate import _
from service.wording import spelling

MAX_FILES = 30


@dataclass(frozen=True)
class Preview:
    found: Understanding
    plan: Plan
    base: Programme
    corrections: Corrections
    is_amended: bool


def receive(db: Database, key: int, files: Mapping[str, bytes], removed: Iterable[str], at: float) -> int:
    """A file replaces one of its name, and with it any corrections made to that one. With no `key`, a new upload."""
    removed = list(removed)
    if not (files or removed):
        raise Invalid([Problem(_("Choose at least one file."), "files")])
    with transaction(db):
        key = key or uploads.add(db, at)
        said = _says(db, key, at)
        gone = (*files, *removed)
        uploads.put_says(db, key, {place: says for place, says in said.items() if not place.startswith(gone)})
        uploads.put_files(db, key, files, removed)
        if len(uploads.names(db, key)) > MAX_FILES:
            raise Refused(_("An upload can have at most %(most)d files.") % {"most": MAX_FILES})
        return key


def amend(db: Database, key: int, changes: Mapping[str, Mapping[str, Any]], at: float) -> None:
    """By sheet: `answers` by topic, and corrected `cells` by row and column. A row of None is left out.

    Another shape starts afresh, since the other answers were about the one before.
    """
    with transaction(db):
        said = _says(db, key, at)
        for place, change in changes.items():
            answers, cells = (said.get(place, {}).get(part, {}) for part in ("answers", "cells"))
            for row, fixes in change.get("cells", {}).items():
                cells[row] = fixes and {**(cells.get(row) or {}), **fixes}
            answers |= (new := change.get("answers", {}))
            if "shape" in new:
                answers = {topic: answers[topic] for topic in ("shape", "encoding") if topic in answers}
            said[place] = {"answers": answers, "cells": cells}
        uploads.put_says(db, key, said)


def start_over(db: Database, key: int, at: float) -> None:
    """Forgets every answer and correction."""
    with transaction(db):
        _says(db, key, at)
        uploads.put_says(db, key, {})


def preview(db: Database, key: int, at: float) -> Preview:
    said, revision = _says(db, key, at), events.latest(db)
    base = records.snapshot(db, revision)
    corrections = {(place, int(row)): cells for place, says in said.items() for row, cells in says["cells"].items()}
    found = understand(
        uploads.files(db, key).items(),
        base,
        answers={place: says.get("answers", {}) for place, says in said.items()},
        corrections=corrections,
        zone=spelling.abbreviation(settings.load(db).zone, at),
        merge=True,
        homes=homes.of(db),
    )
    for sheet in found.sheets:
        if sheet.shape and sheet.shape.name in CAMPUS:
            found.notices.append(
                Caution(
                    _("This table is left out. Upload it under “Campus timetables”, on the Files page."),
                    file=sheet.grid.place,
                )
            )
    plan = Plan.of(db, revision, base, found)
    found.problems.extend(islice(_foreign_rows(plan, university_of(db)), 200))
    if (lockout := Lockout.of(db, plan)).people:
        message = _(
            "People whose private links and sessions will end: %(count)d. These files change their address or id, "
            "replace their waiting offer, or list them while their address is unproven."
        )
        fix = _("They can then sign in by mail, or be given a new link.")
        found.notices[:0] = [Caution(message % {"count": len(lockout.people)}, fix=fix), *lockout.cautions]
    return Preview(found, plan, base, corrections, bool(said))


def _foreign_rows(plan: Plan, own: str) -> Iterator[Problem]:
    """Those that are plainly not an uploading university's. Applying checks the rest."""
    message, fix = _("“%(id)s” is not your university’s to add or change."), _("Take it out of the file.")
    for table, rows in plan.rows.items() if own else ():
        for key, (before, row) in rows.items():
            homes = {getattr(before, "university", own), getattr(row, "university", own) or own}
            if table == "timeslots" or (homes != {own} and table != "classes"):
                yield Problem(message % {"id": key}, file=table, fix=fix)


def apply(db: Database, key: int, shown: Preview, digest: str, stamp: Stamp, tba: bool = False) -> bool:
    """Whether it was applied. It is not if anything differs from the preview that the coordinator saw."""
    is_as_seen = not shown.found.problems and shown.plan.digest == digest
    with transaction(db):
        _says(db, key, stamp.at)
        if not (is_as_seen and importing.still_holds(db, shown.plan)):
            return False
        importing.write(db, shown.plan, stamp, tba)
        uploads.discard(db, key)
        return True


def discard(db: Database, key: int) -> None:
    with transaction(db):
        uploads.discard(db, key)


def _says(db: Database, key: int, at: float) -> dict[str, Any]:
    said = uploads.says(db, key, at)
    if said is None:
        raise Refused(_("This upload has been applied, discarded or has expired."))
    return said

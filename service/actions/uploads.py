"""An upload, from its files through the coordinator's corrections to being applied."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlite_utils import Database

from service import wording
from service.actions import importing
from service.actions.errors import Refused
from service.actions.importing import Plan
from service.language.translate import _
from service.problems import Invalid, Problem
from service.sheets.understanding import Choice, Understanding, understand
from service.store import events, records, settings, uploads
from service.store.connection import transaction
from service.store.events import Stamp
from service.tables import CAMPUS

MAX_FILES = 30


@dataclass(frozen=True)
class Preview:
    found: Understanding
    plan: Plan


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
    """By sheet: its `table`, its `columns`, and corrected `cells` by row and column. A row of None is left out."""
    with transaction(db):
        said = _says(db, key, at)
        for place, change in changes.items():
            cells = said.get(place, {}).get("cells", {})
            for row, fixes in change.get("cells", {}).items():
                cells[row] = fixes and {**(cells.get(row) or {}), **fixes}
            said[place] = {**said.get(place, {}), **change, "cells": cells}
        uploads.put_says(db, key, said)


def preview(db: Database, key: int, at: float) -> Preview:
    said, revision = _says(db, key, at), events.latest(db)
    base = records.snapshot(db, revision)
    choices = {
        place: Choice(says["table"], says["columns"] and tuple(says["columns"]))
        for place, says in said.items()
        if "table" in says
    }
    corrections = {(place, int(row)): cells for place, says in said.items() for row, cells in says["cells"].items()}
    zone = wording.abbreviation(settings.load(db).zone, at)
    found = understand(uploads.files(db, key).items(), base, choices=choices, zone=zone, corrections=corrections)
    for grid, layout in found.sheets:
        if layout and layout.table in CAMPUS:
            found.notices.append(Problem(_("This table is left out. Upload it under “Campus”."), file=grid.place))
    return Preview(found, Plan.of(revision, base, found.programme))


def apply(db: Database, key: int, shown: Preview, digest: str, stamp: Stamp) -> bool:
    """Whether it was applied. It is not if anything differs from the preview that the coordinator saw."""
    is_as_seen = not shown.found.problems and shown.plan.digest == digest
    with transaction(db):
        _says(db, key, stamp.at)
        if not (is_as_seen and importing.still_holds(db, shown.plan)):
            return False
        importing.write(db, shown.plan, stamp)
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

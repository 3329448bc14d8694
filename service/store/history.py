"""The event log as coordinators read it: who changed what, and from what to what."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from sqlite_utils import Database

from service.store import changes
from service.store.changes import Change
from service.store.paging import Page, Query, paged
from service.store.settings import Settings

_EVENTS = "SELECT revision, at, actor, action, kind, key, detail FROM events AS own"
_IS_FIRST = (
    """NOT EXISTS (SELECT 1 FROM events WHERE revision = own.revision - 1 AND at = own.at AND actor = own.actor)"""
)
_TERM = ("name", "zone", "deadline", "domains", "language", "contact", "first_day", "last_day")  # the settings' form
_TERM_AND_ADMISSION = (*_TERM, "home_approval", "registration")


class Entry(NamedTuple):
    """`changes` gives each field that differs, before and after. A record that is new or gone has none."""

    revision: int
    at: float
    actor: str
    action: str
    kind: str
    key: str
    detail: Mapping[str, Any]
    changes: Mapping[str, tuple[Any, Any]]


class Step(NamedTuple):
    """An event, and the change that it is part of: its other events of that action, and the harm that it did.

    An undoing has the change that it `undid`.
    """

    entry: Entry
    more: int
    harm: Mapping[str, int]
    can_be_undone: bool
    is_undone: bool
    undid: "Step | None" = None


def steps(db: Database, query: Query) -> Page[Step]:
    """The newest first: one for each change, or in a search for each event that is found."""
    condition, words = query.condition("lower(actor || ' ' || action || ' ' || kind || ' ' || key)")
    select = f"{_EVENTS.replace('events', 'log')} WHERE {'1' + condition if condition else _IS_FIRST}"
    return paged(db, select, "revision DESC", words, query, lambda *row: _step(db, _entry(db, *row)))


def step(db: Database, revision: int) -> Step | None:
    row = db.execute(f"{_EVENTS} WHERE revision = ?", (revision,)).fetchone()
    return _step(db, _entry(db, *row)) if row else None


def is_in_log(db: Database, revision: int) -> bool:
    return bool(db.execute("SELECT 1 FROM log WHERE revision = ?", (revision,)).fetchone())


def can_be_undone(db: Database, change: Change) -> bool:
    """An erasure or a change to a university is for good, and what the scheduler does follows from other changes."""
    select = """SELECT 1 FROM events WHERE revision BETWEEN ? AND ?
                AND (action IN ('erase', 'next_term', 'list_universities') OR kind = 'universities'
                     OR actor = 'scheduler') LIMIT 1"""
    is_final = db.execute(select, change).fetchone()
    return not is_final and (changes.wrote_rows(db, change) or bool(_settings_of(db, change)))


def settings_before(db: Database, change: Change) -> dict[str, Any]:
    """What it changed on the settings' form, as it was before; but nothing that has another value by now."""
    before, now = vars(Settings()) | _settings_of(db, Change(1, change.first - 1)), _settings_of(db, Change(1, 2**62))
    return {name: before[name] for name, value in _settings_of(db, change).items() if now[name] == value}


def overwritten(db: Database, change: Change, seen: int) -> list[Entry]:
    """The last earlier change to each row or setting that this one names, if that came after revision `seen`."""
    select = """SELECT max(since) FROM records WHERE kind = ? AND key = ? AND since > ? AND since < ?
                AND EXISTS (SELECT 1 FROM records AS later WHERE (kind, key) = (records.kind, records.key)
                            AND later.until >= ?)"""
    found = []
    for kind, key in sorted(changes.subjects(db, change)) if seen + 1 < change.first else ():
        if revision := db.execute(select, (kind, key, seen, change.first, change.first)).fetchone()[0]:
            entry = _entry(db, *db.execute(f"{_EVENTS} WHERE revision = ?", (revision,)).fetchone())
            found.append(entry._replace(kind=kind, key=key, detail={}, changes=_since(db, kind, key, seen, revision)))
    if names := _settings_of(db, change).keys():
        select = f"{_EVENTS} WHERE action = 'configure' AND revision > ? AND revision < ?"
        earlier = (_entry(db, *row) for row in db.execute(select, (seen, change.first)).fetchall())
        found += [entry for entry in earlier if names & entry.detail.keys()]
    return found


def _entry(db: Database, revision: int, at: float, actor: str, action: str, kind: str, key: str, detail: str) -> Entry:
    fields = _since(db, kind, key, revision - 1, revision)
    return Entry(revision, at, actor, action, kind, key, json.loads(detail or "{}"), fields)


def _step(db: Database, entry: Entry, is_nested: bool = False) -> Step:
    change = changes.around(db, entry.revision)
    assert change
    select = """SELECT sum(action = ?), max(iif(action IN ('agree', 'alert'), detail, NULL)) FROM events
                WHERE revision BETWEEN ? AND ?"""
    alike, harm = db.execute(select, (entry.action, *change)).fetchone()
    found = Step(entry, alike - 1, json.loads(harm or "{}"), can_be_undone(db, change), changes.is_undone(db, change))
    if entry.action != "undo" or is_nested:
        return found
    row = db.execute(f"{_EVENTS.replace('events', 'log')} WHERE revision = ?", (entry.key,)).fetchone()
    return found._replace(undid=_step(db, _entry(db, *row), is_nested=True)) if row else found


def _settings_of(db: Database, change: Change) -> dict[str, Any]:
    select = "SELECT detail FROM events WHERE revision BETWEEN ? AND ? AND action = 'configure' ORDER BY revision"
    details = (json.loads(detail or "{}") for (detail,) in db.execute(select, change))
    return {name: value for detail in details for name, value in detail.items() if name in _TERM_AND_ADMISSION}


def _since(db: Database, kind: str, key: str, earlier: int, later: int) -> dict[str, tuple[Any, Any]]:
    select = "SELECT data FROM records WHERE kind = ? AND key = ? AND since <= ?3 AND (until IS NULL OR until > ?3)"
    rows = [db.execute(select, (kind, key, revision)).fetchone() for revision in (earlier, later)]
    if not all(rows):
        return {}
    before, after = (json.loads(data) for (data,) in rows)
    return {name: (before.get(name), after.get(name)) for name in after | before if before.get(name) != after.get(name)}

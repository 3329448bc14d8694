"""Bringing whatever names a university into line with its record."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sqlite_utils import Database

from matcher.model import Quota, Record
from service.programme.tables import QUOTAS, named
from service.programme.universities import University
from service.store import events, records, remits, universities
from service.store.events import Stamp, Urgency

_NAMING = {
    "students": ("university", "groups"),
    "lecturers": ("university",),
    "waiting": ("university",),
    "classes": ("university",),
    "courses": ("university", "open_to"),
    "quotas": ("group",),
}
_LEFT_ALONE = ("classes", "people")  # the releases' rows, and those that follow the records


def is_due(db: Database) -> bool:
    return any(_respelled(db, kind) for kind in _NAMING)


def follow(db: Database, stamp: Stamp, urgency: Urgency = Urgency.SOON) -> None:
    """Writes a new version of each row that has another spelling, or no university and an address of one."""
    changed = {kind: rows for kind in _NAMING if (rows := _respelled(db, kind))}
    if not changed:
        return
    counts = {kind: len(rows) for kind, rows in changed.items()}
    revision = events.add(db, stamp, "import", urgency=urgency, detail=counts)
    for kind, rows in changed.items():
        records.remove(db, kind, rows, revision)
        for row in rows.values() if kind == QUOTAS else ():
            assert isinstance(row, Quota)
            records.put(db, kind, [_pooled(row, records.get(db, QUOTAS, records.key_of(kind, row)))], revision)
        if kind != QUOTAS:
            records.put(db, kind, rows.values(), revision)


def hand_over(db: Database, old: str, new: str) -> None:
    """Remits, and all else outside the records that is a university's. Where both have a thing, the new one's stays."""
    select = """SELECT own.name FROM sqlite_master AS own, pragma_table_info(own.name) AS field
                WHERE own.type = 'table' AND field.name = 'university'"""
    for (table,) in db.execute(select).fetchall() if old != new else ():
        if table not in _LEFT_ALONE:
            db.execute(f"UPDATE OR IGNORE {table} SET university = ? WHERE university = ?", (new, old))
            db.execute(f"DELETE FROM {table} WHERE university = ?", (old,))


def is_named(db: Database, university: University) -> bool:
    """By a row, an id or someone's remit."""
    columns = ((kind, column) for kind, own in _NAMING.items() for column in own)
    ids = "SELECT 1 FROM people WHERE key GLOB '*@' || ? LIMIT 1"
    return (
        any(records.is_used(db, kind, column, university.name) for kind, column in columns)
        or any(db.execute(ids, (code,)).fetchone() for code in university.codes)
        or any(one.university == university.name for one in remits.listed(db))
    )


def _respelled(db: Database, kind: str) -> dict[str, Record]:
    known, found = universities.directory(db), dict[str, Record]()
    for column in _NAMING[kind]:
        names = {text: known.name_of(text) for text in records.values_of(db, kind, column)}
        odd = [text for text, name in names.items() if text != name]
        for row in records.referring(db, named(kind), column, *odd) if odd else ():
            key = records.key_of(kind, row)
            found[key] = _with(found.get(key, row), column, names)
        if column == "university" and "" in names and any(one.domains for one in known.by_name.values()):
            for row in records.referring(db, named(kind), column, ""):
                if home := known.of_address(getattr(row, "email", "")):
                    found[records.key_of(kind, row)] = _with(row, column, {"": home.name})
    return found


def _with(row: Record, column: str, names: Mapping[str, str]) -> Record:
    value = getattr(row, column)
    new: Any = names[value] if isinstance(value, str) else tuple(dict.fromkeys(names[text] for text in value))
    return replace(row, **{column: new})


def _pooled(one: Quota, other: Quota | None) -> Quota:
    """Two universities that become one keep the seats of both."""
    if other is None:
        return one
    most = None if one.most is None or other.most is None else one.most + other.most
    return replace(one, reserved=one.reserved + other.reserved, most=most, order=min(one.order, other.order))

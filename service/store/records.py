"""The programme's rows, as they are now or were at any revision.

A row's kind is the name of its table, or WAITING for a lecturer whose first offer is not approved yet.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from types import MappingProxyType
from typing import Any

from sqlite_utils import Database

from matcher.model import Lecturer, Programme, Record
from service.programme.stand_ins import PREFIX
from service.programme.tables import COURSES, LECTURERS, TABLES, TIMESLOTS, Name, R, from_json, named, to_json
from service.store.paging import Page, Query, paged, searchable
from service.store.scope import university_of

WAITING: Name[Lecturer] = Name("waiting")

_FROM_NOW = "FROM records WHERE kind = :kind AND until IS NULL"
_FROM_REVISION = "FROM records WHERE kind = :kind AND since <= :revision AND (until IS NULL OR until > :revision)"
_COUNT_NOW = "SELECT coalesce(sum(count), 0) FROM tallies WHERE kind = :kind"
_IS_STAND_IN = f"""(key GLOB '{PREFIX}*' AND json_extract(data, '$.name') = '' AND json_extract(data, '$.email') = ''
                    AND json_array_length(data, '$.courses') = 0)"""  # as `is_stand_in`
STAND_INS = f"SELECT key FROM records WHERE kind = 'lecturers' AND until IS NULL AND {_IS_STAND_IN}"
_NAMED = "SELECT json_extract(data, '$.lecturer') AS lecturer FROM records WHERE kind = 'classes' AND until IS NULL"
_LISTS_ONE = "SELECT 1 FROM json_each(data, :path) WHERE value IN (SELECT value FROM json_each(:keys))"
_JOINS_ONE = "SELECT 1 FROM json_each(:keys) WHERE instr(';' || json_extract(data, :path) || ';', ';' || value || ';')"
_SEARCHED = ("id", "name", "email", "university", "course", "lecturer", "option", "part", "parent")
_BATCH = 1000
_JOIN = ";"  # no id contains it
_CATALOGUE, _MOST_CATALOGUES = (TIMESLOTS, COURSES), 8

_catalogues: dict[tuple[bytes, int | None], dict[str, Any]] = {}
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Rows(Mapping[Any, R]):
    """One table, read as it is asked for: a look-up fetches one row, and iterating fetches them all, once."""

    def __init__(self, db: Database, kind: Name[R], revision: int | None = None) -> None:
        self._db, self._kind, self._from = db, kind, _FROM_NOW if revision is None else _FROM_REVISION
        self._values = {"kind": kind, "revision": revision}
        self._seen: dict[Any, R] = {}
        self._whole = False

    def __getitem__(self, key: Any) -> R:
        if key not in self._seen and not self._whole:
            values = {**self._values, "key": _JOIN.join(key) if isinstance(key, tuple) else key}
            if row := self._db.execute(f"SELECT data {self._from} AND key = :key", values).fetchone():
                self._seen[key] = decode(self._kind, row[0])
        return self._seen[key]

    def fetch(self, keys: Iterable[str]) -> None:
        """Reads these rows in one step, ahead of their being asked for."""
        select = (
            f"SELECT json_group_object(key, json(data)) {self._from} AND key IN (SELECT value FROM json_each(:keys))"
        )
        (found,) = self._db.execute(select, {**self._values, "keys": json.dumps(list(keys))}).fetchone()
        self._seen |= {key: from_json(table_of(self._kind), row) for key, row in json.loads(found).items()}

    def __iter__(self) -> Iterator[Any]:
        if not self._whole:
            rows = self._db.execute(f"SELECT key, data {self._from} ORDER BY key", self._values)
            self._seen = {tuple(k.split(_JOIN)) if _JOIN in k else k: decode(self._kind, data) for k, data in rows}
            self._whole = True
        return iter(self._seen)

    def __len__(self) -> int:
        if self._whole:
            return len(self._seen)
        select = _COUNT_NOW if self._values["revision"] is None else f"SELECT count(*) {self._from}"
        return int(self._db.execute(select, self._values).fetchone()[0])

    def __bool__(self) -> bool:
        return bool(self._db.execute(f"SELECT 1 {self._from} LIMIT 1", self._values).fetchone())


def view(db: Database, revision: int | None = None) -> Programme:
    """The programme, read row by row on demand. It is good only on this thread, and until the next change.

    Timeslots and courses, which nearly every request needs, come from memory.
    """
    key = db.execute("SELECT stamp FROM catalogue").fetchone()[0], revision
    if (catalogue := _catalogues.get(key)) is None:
        if len(_catalogues) >= _MOST_CATALOGUES:
            _catalogues.clear()
        catalogue = _catalogues[key] = {name: MappingProxyType(dict(Rows(db, name, revision))) for name in _CATALOGUE}
    tables: dict[str, Any] = {name: Rows(db, named(name), revision) for name in TABLES if name not in catalogue}
    return Programme(**tables, **catalogue)


def fetch(table: Mapping[str, Record], keys: Iterable[str]) -> None:
    """For a table of a view."""
    if isinstance(table, Rows):
        table.fetch(keys)


def snapshot(db: Database, revision: int) -> Programme:
    """The whole programme at a revision, in memory."""
    tables: dict[str, Any] = {name: dict(Rows(db, named(name), revision)) for name in TABLES}
    return Programme(**tables)


def get(db: Database, kind: Name[R], key: str) -> R | None:
    row = db.execute("SELECT data FROM records WHERE kind = ? AND key = ? AND until IS NULL", (kind, key)).fetchone()
    return decode(kind, row[0]) if row else None


def exists(db: Database, kind: str, key: str) -> bool:
    return bool(db.execute(f"SELECT 1 {_FROM_NOW} AND key = :key", {"kind": kind, "key": key}).fetchone())


def ids_like(db: Database, kind: str, key: str) -> list[str]:
    """Those that are this one, in any case."""
    select = """SELECT key FROM records INDEXED BY records_by_folded_id
                WHERE kind = ? AND substr(search, 1, length(key)) = ? AND until IS NULL"""
    found = db.execute(select, (kind, key.casefold()[: len(key)]))
    return [other for (other,) in found if other.casefold() == key.casefold()]


def key_of(kind: str, record: Record) -> str:
    return _JOIN.join(getattr(record, column) for column in TABLES[table_of(named(kind))].key)


def decode(kind: Name[R], data: str) -> R:
    return from_json(table_of(kind), json.loads(data))


def put(db: Database, kind: str, records: Iterable[Record], revision: int) -> None:
    """Of several versions at one revision, the last stands. What a university writes with no university is its own."""
    rows = {key_of(kind, record): to_json(record) for record in records}
    for row in rows.values() if (own := university_of(db)) else ():
        if row.get("university") == "" and not row["id"].startswith(PREFIX):
            row["university"] = own
    remove(db, kind, rows, revision)
    for some in _batches(rows):
        values = [value for key in some for value in (kind, key, revision, _search(rows[key]), _encode(rows[key]))]
        marks = ", ".join(["(?, ?, ?, ?, ?)"] * len(some))
        db.conn.execute(f"REPLACE INTO records (kind, key, since, search, data) VALUES {marks}", values)


def with_hours(db: Database, kind: str) -> list[tuple[str, str, tuple[str, ...]]]:
    """The key, hours and timeslots of everyone who has given hours."""
    select = f"""SELECT key, json_extract(data, '$.hours', '$.timeslots') {_FROM_NOW}
                 AND json_extract(data, '$.hours') <> '' """
    found = ((key, *json.loads(both)) for key, both in db.execute(select, {"kind": kind}))
    return [(key, hours, tuple(timeslots)) for key, hours, timeslots in found]


def put_timeslots(db: Database, kind: str, timeslots: Mapping[str, Sequence[str]], revision: int) -> None:
    """As `put`, for people of whom nothing else changes. It spares reading them."""
    remove(db, kind, timeslots, revision)
    db.conn.executemany(
        """REPLACE INTO records (kind, key, since, search, data)
           SELECT kind, key, until, search, json_set(data, '$.timeslots', json(?)) FROM records
           WHERE kind = ? AND key = ? AND until = ? ORDER BY since DESC LIMIT 1""",
        ((_encode(own), kind, key, revision) for key, own in timeslots.items()),
    )


def rewrite(db: Database, kind: str, key: str, since: int, row: Mapping[str, Any]) -> None:
    """Changes the past, which only erasure may do."""
    values = key_of(kind, from_json(table_of(named(kind)), row)), _search(row), _encode(row), kind, key, since
    db.execute("UPDATE records SET key = ?, search = ?, data = ? WHERE kind = ? AND key = ? AND since = ?", values)


def remove(db: Database, kind: str, keys: Iterable[str], revision: int) -> None:
    for some in _batches(keys):
        among = f"key IN ({', '.join('?' * len(some))})"
        update = f"UPDATE records INDEXED BY records_now SET until = ? WHERE kind = ? AND {among} AND until IS NULL"
        db.conn.execute(update, (revision, kind, *some))


def _batches(keys: Iterable[str]) -> Iterator[list[str]]:
    """Within a savepoint, each statement that fires a trigger costs as much as all that was written before it."""
    rest = iter(keys)
    while some := list(islice(rest, _BATCH)):
        yield some


def changed_since(db: Database, revision: int) -> list[tuple[str, str]]:
    """The kind and key of each change to the programme. Those of an import are blank."""
    select = """SELECT kind, key FROM events WHERE revision > ?
                AND (action IN ('import', 'undo') OR kind IN (SELECT value FROM json_each(?)))"""
    return db.execute(select, (revision, json.dumps(list(TABLES)))).fetchall()


def referring(db: Database, kind: Name[R], column: str, *keys: str) -> list[R]:
    """The records whose `column` is, or lists, one of these ids."""
    is_joined = any(own.name == column and own.kind == "meetings" for own in TABLES[table_of(kind)].columns)
    rows = db.execute(
        f"SELECT data {_FROM_NOW} AND EXISTS ({_JOINS_ONE if is_joined else _LISTS_ONE}) ORDER BY key",
        {"kind": kind, "path": f"$.{column}", "keys": json.dumps(keys)},
    )
    return [decode(kind, data) for (data,) in rows]


def holding(db: Database, kind: str, timeslot: str) -> tuple[int, int]:
    """How many people have this timeslot by its id, and how many because it lies within their hours."""
    select = f"SELECT count(*), count(nullif(json_extract(data, '$.hours'), '')) {_FROM_NOW} AND EXISTS ({_LISTS_ONE})"
    values = {"kind": kind, "path": "$.timeslots", "keys": json.dumps([timeslot])}
    everyone, by_hours = db.execute(select, values).fetchone()
    return everyone - by_hours, by_hours


def is_used(db: Database, kind: str, column: str, value: str) -> bool:
    """Whether any record's `column` is, or lists, this value. It stops at the first."""
    values = {"kind": kind, "path": f"$.{column}", "keys": json.dumps([value])}
    return bool(db.execute(f"SELECT 1 {_FROM_NOW} AND EXISTS ({_LISTS_ONE}) LIMIT 1", values).fetchone())


def values_of(db: Database, kind: str, column: str) -> set[str]:
    """Whatever any record has, or lists, in this column."""
    select = "SELECT DISTINCT value FROM records, json_each(data, ?) WHERE kind = ? AND until IS NULL"
    return {value for (value,) in db.execute(select, (f"$.{column}", kind))}


def is_stand_in(db: Database, key: str) -> bool:
    return bool(db.execute(f"{STAND_INS} AND key = ?", (key,)).fetchone())


def unused_stand_ins(db: Database) -> list[str]:
    return [key for (key,) in db.execute(f"{STAND_INS} AND key NOT IN ({_NAMED})")]


def to_be_announced(db: Database) -> int:
    """How many classes name a stand-in."""
    return int(db.execute(f"SELECT count(*) FROM ({_NAMED}) WHERE lecturer IN ({STAND_INS})").fetchone()[0])


def find(db: Database, kind: Name[R], query: Query) -> Page[R]:
    """Stand-ins are not found."""
    condition, words = query.condition("search")
    if kind == "lecturers":
        condition += f" AND NOT {_IS_STAND_IN}"
    select = f"SELECT data {_FROM_NOW}{condition}"
    total = None if condition else len(Rows(db, kind))
    return paged(db, select, "key", {"kind": kind, **words}, query, lambda data: decode(kind, data), total)


def table_of(kind: Name[R]) -> Name[R]:
    return Name(LECTURERS) if kind == WAITING else kind


def _search(row: Mapping[str, Any]) -> str:
    return searchable(*(row.get(column, "") for column in _SEARCHED), *row.get("groups", ()))

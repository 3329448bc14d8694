"""Lists of students and lecturers: searched, filtered by status, sorted and counted."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlite_utils import Database

from service.programme.tables import Name, Person
from service.store import records, releases
from service.store.paging import Page, Query, paged
from service.store.releases import IN_RELEASE
from service.store.remembering import remembered
from service.store.scope import whole
from service.store.tokens import Role

_UNPROVEN = """key IN (SELECT subject FROM contacts WHERE role = :role AND unproven <> '')
               AND instr(search || ' ', (SELECT ' ' || unproven || ' ' FROM contacts
                                         WHERE role = :role AND subject = key))"""
_IN_RUN = "answer = 'given' AND kind <> 'waiting'"
_NOTHING = {
    "student": f"{_IN_RUN} AND key IN (SELECT value FROM json_each(:seatless))",
    "lecturer": f"""{_IN_RUN} AND :release AND NOT EXISTS (SELECT 1 FROM classes
                                  WHERE lecturer = key AND {IN_RELEASE})""",
}
_KINDS = {"student": "kind = 'students'", "lecturer": "kind IN ('lecturers', 'waiting')"}
ORDERS = {"name": ("name", "key"), "id": ("key",), "university": ("university", "name", "key")}


def _statuses(role: Role) -> dict[str, str]:
    waiting = {"waiting": "kind = 'waiting'"} if role == "lecturer" else {}
    shared = {"withdrawn": "answer = 'withdrawn'", "no_answer": "answer = 'none'", "unproven": _UNPROVEN}
    return waiting | shared | {"nothing": _NOTHING[role]}


def statuses(role: Role) -> list[str]:
    return list(_statuses(role))


@dataclass(frozen=True)
class Filter:
    """With no `status` it is everyone. With `as_of`, nobody who was added or changed after that revision."""

    role: Role
    text: str = ""
    status: str = ""
    as_of: int | None = None


class Row(NamedTuple):
    person: Person
    statuses: list[str]


def page(db: Database, wanted: Filter, query: Query, order: str = "name", total: int | None = None) -> Page[Row]:
    """`order` is one of `ORDERS`, with a minus before it for the reverse."""
    unindexed = "+" if wanted.text or wanted.status else ""  # sorting those found is quicker than looking each up
    by = ", ".join(unindexed + column + " DESC" * order.startswith("-") for column in ORDERS[order.removeprefix("-")])
    source, values = _found(db, wanted)
    keys = paged(db, f"SELECT key {source}", by, values, query, str, total)
    return Page(rows(db, wanted.role, keys.rows), keys.total, keys.number, keys.last)


def rows(db: Database, role: Role, keys: Sequence[str]) -> list[Row]:
    """In this order, without those who are not there."""
    known, (source, values) = _statuses(role), _found(db, Filter(role))
    data = "(SELECT data FROM records WHERE (kind, key, since) = (people.kind, people.key, people.since))"
    flags = ", ".join(known.values())
    select = f"SELECT key, kind, {data}, {flags} {source} AND key IN (SELECT value FROM json_each(:keys))"
    found = {
        key: Row(
            records.decode(Name[Person](kind), text), [name for name, has in zip(known, flags, strict=True) if has]
        )
        for key, kind, text, *flags in db.execute(select, values | {"keys": json.dumps(keys)})
    }
    return [found[key] for key in keys if key in found]


def counts(db: Database, role: Role, text: str = "") -> dict[str, int]:
    """Of those that the search finds, by status. A blank is all of them."""
    known, (source, values) = {"": "1"} | _statuses(role), _found(db, Filter(role, text))
    scanned = [status for status in known if status not in ("unproven", "nothing")]  # those two are looked up by id
    sums = ", ".join(f"count(*) FILTER (WHERE {known[status]})" for status in scanned)
    found = dict(zip(scanned, db.execute(f"SELECT {sums} {source}", values).fetchone(), strict=True))
    for status in known.keys() - found.keys():
        (found[status],) = db.execute(f"SELECT count(*) {source} AND {known[status]}", values).fetchone()
    return {status: found[status] for status in known}


def keys(db: Database, wanted: Filter, among: Iterable[str] | None = None) -> list[str]:
    source, values = _found(db, wanted)
    if among is not None:
        source += " AND key IN (SELECT value FROM json_each(:among))"
        values["among"] = json.dumps(list(among))
    return [key for (key,) in db.execute(f"SELECT key {source} ORDER BY key", values)]


def has(db: Database, role: Role, key: str, past: bool = False) -> bool:
    """With `past`, whether there ever was one."""
    select = f"SELECT 1 FROM records WHERE {_KINDS[role]} AND key = ?{'' if past else ' AND until IS NULL'} LIMIT 1"
    return bool(db.execute(select, (key,)).fetchone())


def matching(db: Database, role: Role, text: str, most: int, past: bool = False) -> list[Person]:
    """By name, and nobody for a blank. With `past`, then those who were removed, as they last were."""
    if not text.strip():
        return []
    found = [row.person for row in page(db, Filter(role, text), Query(size=most), total=most).rows]
    condition, words = Query(text).condition("search")
    select = f"""SELECT kind, data, max(since) FROM records AS past INDEXED BY records_by_end
                 WHERE until IS NOT NULL AND {_KINDS[role]}{condition}
                 AND json_extract(data, '$.name') || json_extract(data, '$.email') <> ''
                 AND NOT EXISTS (SELECT 1 FROM records WHERE {_KINDS[role]} AND key = past.key AND until IS NULL)
                 GROUP BY key LIMIT :most"""
    gone = db.execute(select, {"most": most - len(found), **words}) if past else ()
    return found + [records.decode(Name[Person](kind), data) for kind, data, _since in gone]


def _found(db: Database, wanted: Filter) -> tuple[str, dict[str, Any]]:
    condition, words = Query(wanted.text).condition("search")
    if wanted.as_of is not None:
        condition += " AND since <= :as_of"
    if wanted.status:
        condition += f" AND {_statuses(wanted.role)[wanted.status]}"
    values = {"role": wanted.role, "as_of": wanted.as_of, "release": releases.last_number(db), **words}
    values["seatless"] = _seatless(whole(db)) if wanted.role == "student" else "[]"
    return f"FROM people WHERE role = :role{condition}", values


@remembered(releases.last_number)
def _seatless(db: Database) -> str:
    """As JSON, the students to whom the last release gave nothing."""
    select = f"""SELECT json_group_array(student) FROM
                 (SELECT student FROM outcomes WHERE {IN_RELEASE} GROUP BY student HAVING NOT count(class))"""
    return str(db.execute(select, {"release": releases.last_number(db)}).fetchone()[0])

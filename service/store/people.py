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
from service.store.tokens import Role

_UNPROVEN = """key IN (SELECT subject FROM contacts JOIN people AS own ON (own.role, own.key) = (:role, subject)
               WHERE contacts.role = :role AND unproven <> '' AND instr(own.search || ' ', ' ' || unproven || ' '))"""
_IN_RUN = "answer = 'given' AND kind <> 'waiting'"
_NOTHING = {
    "student": f"""{_IN_RUN} AND (SELECT count(*) AND NOT count(class) FROM outcomes
                                  WHERE student = key AND {IN_RELEASE})""",
    "lecturer": f"""{_IN_RUN} AND :release AND NOT EXISTS (SELECT 1 FROM classes
                                  WHERE lecturer = key AND {IN_RELEASE})""",
}
ORDERS = {"name": "name {0}, key {0}", "id": "key {0}", "university": "university {0}, name, key"}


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
    by = ORDERS[order.removeprefix("-")].format("DESC" if order.startswith("-") else "")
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
    sums = ", ".join(f"count(*) FILTER (WHERE {condition})" for condition in known.values())
    return dict(zip(known, db.execute(f"SELECT {sums} {source}", values).fetchone(), strict=True))


def keys(db: Database, wanted: Filter, among: Iterable[str] | None = None) -> list[str]:
    source, values = _found(db, wanted)
    if among is not None:
        source += " AND key IN (SELECT value FROM json_each(:among))"
        values["among"] = json.dumps(list(among))
    return [key for (key,) in db.execute(f"SELECT key {source} ORDER BY key", values)]


def _found(db: Database, wanted: Filter) -> tuple[str, dict[str, Any]]:
    condition, words = Query(wanted.text).condition("search")
    if wanted.as_of is not None:
        condition += " AND since <= :as_of"
    if wanted.status:
        condition += f" AND {_statuses(wanted.role)[wanted.status]}"
    values = {"role": wanted.role, "as_of": wanted.as_of, "release": releases.last_number(db), **words}
    return f"FROM people WHERE role = :role{condition}", values

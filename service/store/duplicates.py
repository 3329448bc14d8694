"""Entries that may be of one person. Students are compared with students, and lecturers with lecturers."""

import hashlib
import json
from collections import defaultdict
from typing import Literal, NamedTuple

from sqlite_utils import Database

from service.store import events, settings
from service.store.attention import ADDRESS, EVENTS, PEOPLE_NOW
from service.store.remembering import last_event, remembered
from service.store.scope import university_of

Likeness = Literal["address", "id", "name"]
Entries = tuple[tuple[str, str], ...]  # each a kind and a key

# The surest first: each one's index, and the mark that is in it.
_MARKS: dict[Likeness, tuple[str, str]] = {
    "address": ("records_by_email", ADDRESS),
    "id": ("people_by_bare_id", "ltrim(lower(key), '0')"),
    "name": (
        "people_by_name",
        "lower(nullif(json_extract(data, '$.name'), '') || ';' || json_extract(data, '$.university'))",
    ),
}

# By university and likeness, the marks that were shared when last looked at, with that programme's id and revision.
_shared: dict[tuple[str, Likeness], tuple[str, int, list[str]]] = {}


class Alike(NamedTuple):
    by: Likeness
    entries: Entries

    @property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self.entries).encode()).hexdigest()[:24]


@remembered(last_event)
def alike(db: Database) -> list[Alike]:
    """A group is left out once all of it has been told apart in one change."""
    told_apart = defaultdict(set)
    for kind, key, at in db.execute(f"SELECT kind, key, at FROM {EVENTS} AND action = 'tell_apart'"):
        told_apart[kind == "students", key].add(at)
    found: dict[Entries, Likeness] = {}
    for likeness in _MARKS:
        for entries in _groups(db, likeness):
            if not set.intersection(*(told_apart[kind == "students", key] for kind, key in entries)):
                found.setdefault(entries, likeness)
    return [Alike(likeness, entries) for entries, likeness in found.items()]


def _groups(db: Database, likeness: Likeness) -> list[Entries]:
    """After the first time, it reads only the marks that were shared then, and those of rows written since."""
    (index, mark), programme, revision = _MARKS[likeness], settings.load(db).id, events.latest(db)
    of, seen, marks = _shared.get((university_of(db), likeness), ("", 0, []))
    among = f"""IN (SELECT value FROM json_each(:marks) UNION SELECT {mark} FROM records INDEXED BY records_by_start
                    WHERE since > :seen AND {PEOPLE_NOW} EXCEPT SELECT '')"""
    select = f"""SELECT {mark}, json_group_array(json_array(kind, key)) FROM records INDEXED BY {index}
                 WHERE {PEOPLE_NOW} AND {mark} {among if of == programme and seen <= revision else "> ''"}
                 GROUP BY 1 HAVING count(*) > 1"""
    rows = db.execute(select, {"marks": json.dumps(marks), "seen": seen}).fetchall()
    _shared[university_of(db), likeness] = programme, revision, [shared for shared, _group in rows]
    groups = (
        tuple(sorted((kind, key) for kind, key in group if (kind == "students") == of_students))
        for group in (json.loads(text) for _mark, text in rows)
        for of_students in (True, False)
    )
    return [group for group in groups if len(group) > 1]

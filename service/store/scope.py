"""The database as one university may see it.

A `Scoped` connection puts narrower tables of the same names in front of every query. So no page, download or action has
to remember to filter: what is another university's is not there. `actions/bounds.py` checks what is written.
"""

import re
import sqlite3
from functools import lru_cache
from typing import Any

from sqlite_utils import Database

_READ = re.compile(r"\s*(?:(SELECT)|WITH)\b")
_HINT = re.compile(r" INDEXED BY \w+")
_LATEST = "(SELECT max(number) FROM main.releases)"


def _is_own(kinds: str, key: str) -> str:
    """A person belongs, with all their past, to the university that their last version names."""
    return f"""(SELECT json_extract(last.data, '$.university') FROM main.records AS last
                WHERE last.kind IN ({kinds}) AND last.key = {key} ORDER BY last.since DESC LIMIT 1) = @u"""


def _student(key: str) -> str:
    return _is_own("'students'", key)


def _lecturer(key: str) -> str:
    return _is_own("'lecturers', 'waiting'", key)


def _person(role: str, key: str) -> str:
    return f"CASE {role} WHEN 'student' THEN {_student(key)} WHEN 'lecturer' THEN {_lecturer(key)} END"


def _hosts(university: str, lecturer: str, course: str) -> str:
    """As `hosts.host_of`."""
    return f"""coalesce(nullif({university}, '') = @u, iif({lecturer} = '' OR {lecturer} GLOB 'TBA-*', NULL,
               {_lecturer(lecturer)}), {_is_own("'courses'", course)})"""


def _field(name: str) -> str:
    return f"json_extract(r.data, '$.{name}')"


def _hosted(key: str) -> str:
    return f"""EXISTS (SELECT 1 FROM main.classes AS h WHERE h.id = {key} AND h.since <= {_LATEST}
               AND coalesce(h.until > {_LATEST}, 1) AND {_hosts("h.university", "h.lecturer", "h.course")})"""


def _attended(key: str) -> str:
    return f"EXISTS (SELECT 1 FROM main.outcomes AS a WHERE a.class = {key} AND {_student('a.student')})"


_IS_GUEST_SEAT = f"o.since <= {_LATEST} AND coalesce(o.until > {_LATEST}, 1) AND {_hosted('o.class')}"
_IS_GUEST = f"EXISTS (SELECT 1 FROM main.outcomes AS o WHERE o.student = r.key AND {_IS_GUEST_SEAT})"
_TEACHES_OURS = f"""EXISTS (SELECT 1 FROM main.classes AS t WHERE t.lecturer = r.key
                            AND ({_hosted("t.id")} OR {_attended("t.id")}))
    OR r.key IN (SELECT json_extract(data, '$.lecturer') FROM main.records
                 WHERE kind = 'classes' AND json_extract(data, '$.university') = @u)"""
_IS_STRANGER = f"""CASE r.kind WHEN 'students' THEN NOT {_student("r.key")}
                   WHEN 'lecturers' THEN r.key NOT GLOB 'TBA-*' AND NOT {_lecturer("r.key")} ELSE 0 END"""
# Of a guest, what a roster needs. Of another university's lecturer, what a timetable needs.
_CARD = f"""json_object('id', r.key, 'name', {_field("name")}, 'email', iif(r.kind = 'students', {_field("email")}, ''),
            'university', {_field("university")}, 'courses', json('[]'), 'timeslots', json('[]'))"""
_LISTED = _hosts(_field("university"), _field("lecturer"), _field("course"))

_TABLES = {
    "records": f"""SELECT kind, key, since, until,
        iif({_IS_STRANGER}, lower(r.key || ' ' || {_field("name")}), search) AS search,
        iif({_IS_STRANGER}, {_CARD}, data) AS data
        FROM main.records AS r WHERE CASE r.kind
        WHEN 'students' THEN {_student("r.key")} OR {_IS_GUEST}
        WHEN 'lecturers' THEN {_lecturer("r.key")} OR r.key GLOB 'TBA-*' OR {_TEACHES_OURS}
        WHEN 'waiting' THEN {_lecturer("r.key")}
        WHEN 'competence' THEN {_lecturer(_field("lecturer"))}
        WHEN 'classes' THEN {_LISTED}
        WHEN 'pins' THEN {_student(_field("student"))} OR ({_hosted(_field("class_id"))} AND {_field("kind")} = 'in')
        ELSE r.kind IN ('timeslots', 'courses', 'quotas') END""",
    "tallies": "SELECT kind, count(*) AS count FROM records WHERE until IS NULL GROUP BY kind",
    "people": "SELECT * FROM main.people WHERE university = @u COLLATE BINARY",
    "outcomes": f"SELECT * FROM main.outcomes AS o WHERE {_student('o.student')} OR ({_IS_GUEST_SEAT})",
    "classes": f"""SELECT * FROM main.classes AS c WHERE {_hosts("c.university", "c.lecturer", "c.course")}
                   OR {_lecturer("c.lecturer")} OR {_attended("c.id")}""",
    "admissions": f"SELECT * FROM main.admissions AS d WHERE {_student('d.student')}",
    "outbox": f"SELECT * FROM main.outbox AS m WHERE {_person('m.role', 'm.subject')}",
    "uploads": "SELECT * FROM main.uploads WHERE university = @u",
    "log": f"""SELECT * FROM main.events AS e WHERE CASE WHEN e.kind = 'students' THEN {_student("e.key")}
        WHEN e.kind IN ('lecturers', 'waiting') THEN {_lecturer("e.key")}
        ELSE e.actor IN (SELECT role || ':' || subject FROM main.remits WHERE university = @u) END""",
}
_CLOSED = ("drafts", "proposals", "conversations", "timetables", "runs", "newcomers")


class Scoped(Database):
    """Shares the connection of the whole database, and so its transaction."""

    def __init__(self, db: Database, university: str) -> None:
        super().__init__(db.conn, execute_plugins=False, recursive_triggers=False)
        self.whole, self.university = db, university

    def execute(self, sql: str, parameters: Any = None) -> sqlite3.Cursor:
        return self.whole.execute(_narrowed(sql, self.university), parameters)


def within(db: Database, university: str) -> Database:
    return Scoped(whole(db), university) if university else db


def whole(db: Database) -> Database:
    """For keeping the programme consistent, and never for showing."""
    return db.whole if isinstance(db, Scoped) else db


def university_of(db: Database) -> str:
    return db.university if isinstance(db, Scoped) else ""


@lru_cache(1024)
def _narrowed(sql: str, university: str) -> str:
    if not (start := _READ.match(sql)):
        return sql
    tables = _TABLES | {name: f"SELECT * FROM main.{name} WHERE 0" for name in _CLOSED}
    used = [name for name in tables if re.search(rf"\b{name}\b", sql) or (name == "records" and "tallies" in sql)]
    if not used:
        return sql
    literal = f"CAST(x'{university.encode(errors='replace').hex()}' AS TEXT)"
    front = ", ".join(f"{name} AS NOT MATERIALIZED ({tables[name].replace('@u', literal)})" for name in used)
    rest = _HINT.sub("", sql)
    return f"WITH {front} {rest}" if start[1] else f"WITH {front}, {rest[start.end() :]}"

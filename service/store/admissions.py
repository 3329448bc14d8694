"""Whether what each student asked for counts, now or at any revision. Migration 021 keeps it in step with requests."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from sqlite_utils import Database

State = Literal["waiting", "approved", "refused", "unproven"]

ENTRY = ""  # in place of a course
_NOW = 2**62
_AT = "since <= :revision AND (until IS NULL OR until > :revision)"
_WRITTEN = """SELECT student, course FROM admissions INDEXED BY admissions_by_start WHERE since BETWEEN :first AND :last
              UNION SELECT student, course FROM admissions INDEXED BY admissions_by_end
              WHERE until BETWEEN :first AND :last"""
_IS_UNPROVEN = """EXISTS (SELECT 1 FROM contacts WHERE role = 'student' AND subject = own.key AND unproven <> '')"""


class Admission(NamedTuple):
    state: State
    reason: str = ""


Claim = tuple[str, str]  # a student, and a course or ENTRY
Admissions = Mapping[str, Admission]  # one student's, by course or ENTRY


def of(db: Database, student: str, revision: int | None = None) -> Admissions:
    select = f"SELECT course, state, reason FROM admissions WHERE student = :student AND {_AT}"
    rows = db.execute(select, {"student": student, "revision": _NOW if revision is None else revision})
    return {course: Admission(*rest) for course, *rest in rows}


def held_back(db: Database, revision: int, among: Iterable[str] | None = None) -> dict[str, set[str]]:
    """By student, the courses that do not count, or ENTRY."""
    select = f"SELECT student, course FROM admissions WHERE state <> 'approved' AND {_AT}"
    select += "" if among is None else " AND student IN (SELECT value FROM json_each(:among))"
    found = defaultdict(set)
    for student, course in db.execute(select, {"revision": revision, "among": json.dumps(list(among or ()))}):
        found[student].add(course)
    return dict(found)


def were_ever_used(db: Database) -> bool:
    return bool(db.execute("SELECT 1 FROM admissions LIMIT 1").fetchone())


def newly_held(db: Database, first: int, last: int) -> set[str]:
    """The students of whom something ceased to count, or came not to, in these revisions."""
    select = """SELECT student FROM admissions INDEXED BY admissions_by_start
                WHERE since BETWEEN ?1 AND ?2 AND state <> 'approved' AND (until IS NULL OR until > ?2)"""
    return {student for (student,) in db.execute(select, (first, last))}


def written(db: Database, first: int, last: int) -> dict[Claim, tuple[Admission | None, ...]]:
    """What these revisions changed: how each stood before them, after them, and now."""
    row = f"""(SELECT json_array(state, reason) FROM admissions
               WHERE student = written.student AND course = written.course AND {_AT})"""
    rows = ", ".join(row.replace(":revision", at) for at in (":first - 1", ":last", str(_NOW)))
    found = db.execute(f"SELECT student, course, {rows} FROM ({_WRITTEN}) AS written", {"first": first, "last": last})
    return {
        (student, course): tuple(Admission(*json.loads(text)) if text else None for text in texts)
        for student, course, *texts in found
        if texts[0] != texts[1]
    }


def put(db: Database, rows: Mapping[Claim, Admission | None], revision: int) -> None:
    """None is no row."""
    end = "UPDATE admissions SET until = ? WHERE student = ? AND course = ? AND until IS NULL"
    db.conn.executemany(end, ((revision, *claim) for claim in rows))
    db.conn.executemany(
        "REPLACE INTO admissions (student, course, since, state, reason) VALUES (?, ?, ?, ?, ?)",
        ((*claim, revision, *row) for claim, row in rows.items() if row),
    )


def start_approval(db: Database, state: State, revision: int) -> None:
    """Every course that is asked for now gets this state."""
    insert = """REPLACE INTO admissions (student, course, since, state)
                SELECT own.key, value, ?, ? FROM records AS own, json_each(data, '$.courses')
                WHERE kind = 'students' AND until IS NULL"""
    db.execute(insert, (revision, state))


def end_approval(db: Database, revision: int) -> None:
    db.execute("UPDATE admissions SET until = ? WHERE course <> '' AND until IS NULL", (revision,))


def start_proof(db: Database, revision: int) -> None:
    """Holds back each entry that its student made, and whose address was never proven or given with authority.

    A campus account is as good as a proof.
    """
    insert = f"""REPLACE INTO admissions (student, course, since, state)
        SELECT key, '', ?, 'unproven' FROM records AS own WHERE kind = 'students' AND until IS NULL AND {_IS_UNPROVEN}
        AND key NOT IN (SELECT key FROM events WHERE action = 'prove_address' AND kind = 'students')
        AND key NOT IN (SELECT subject FROM accounts WHERE role = 'student')
        AND NOT EXISTS (
            SELECT 1 FROM records AS past JOIN events ON revision = past.since
            WHERE past.kind = 'students' AND past.key = own.key AND actor NOT GLOB 'student:*'
            AND action NOT IN ('undo', 'next_term')
            AND json_extract(past.data, '$.email') IS NOT (SELECT json_extract(data, '$.email') FROM records
                WHERE kind = 'students' AND key = own.key AND until = past.since))"""
    db.execute(insert, (revision,))


def end_proof(db: Database, revision: int) -> None:
    db.execute("UPDATE admissions SET until = ? WHERE state = 'unproven' AND until IS NULL", (revision,))


def has_own_entries(db: Database) -> bool:
    """Whether any student has ever sent a request themselves."""
    return bool(db.execute("SELECT 1 FROM events WHERE action = 'submit' AND kind = 'students' LIMIT 1").fetchone())


def carry_unproven(old: Database, new: Database, revision: int) -> None:
    """Into the next term."""
    rows = old.execute("SELECT student FROM admissions WHERE state = 'unproven' AND until IS NULL")
    put(new, {(student, ENTRY): Admission("unproven") for (student,) in rows}, revision)

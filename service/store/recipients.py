"""Whom a mail is for, and what became of their entry."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from sqlite_utils import Database

from service.programme.tables import PEOPLE, Person
from service.store import records
from service.store.records import STAND_INS
from service.store.releases import IN_RELEASE, Release
from service.store.tokens import Identity

_AMONG = "IN (SELECT value FROM json_each(:keys))"
_REWRITTEN = """SELECT DISTINCT key FROM records AS new WHERE kind = '{kind}' AND since > :before AND since <= :after
                AND json_extract(data, {fields}) IS NOT (SELECT json_extract(data, {fields}) FROM records
                WHERE (kind, key) = (new.kind, new.key) AND since <= :before ORDER BY since DESC LIMIT 1)"""
_RETIMED = _REWRITTEN.format(kind="timeslots", fields="'$.days', '$.start', '$.end', '$.weeks'")
_SWITCHED = _REWRITTEN.format(kind="courses", fields="'$.active'")
_ALTERED = f"""SELECT new.id, new.lecturer FROM classes AS new JOIN classes AS old USING (id)
               WHERE new.since = :release AND old.until = :release
               AND (new.lecturer, new.timeslot) <> (old.lecturer, old.timeslot)
               UNION SELECT id, lecturer FROM ({_RETIMED}) CROSS JOIN classes
               WHERE {IN_RELEASE} AND instr(';' || timeslot || ';', ';' || key || ';')"""


class Recipient(NamedTuple):
    """One who withdrew `has_answered`."""

    person: Identity
    name: str
    is_reachable: bool
    has_answered: bool


class Version(NamedTuple):
    """An entry from revision `since`. It `is_own` if the person wrote it."""

    since: int
    until: int | None
    is_own: bool
    record: Person


def among(db: Database, people: Sequence[Identity]) -> list[Recipient]:
    """Those of them who have an entry, each once."""
    select = f"""SELECT key, json_extract(data, '$.name'), json_extract(data, '$.email'), unproven,
                 (SELECT answer FROM people WHERE role = :role AND key = own.key) IS NOT 'none'
                 FROM records AS own LEFT JOIN contacts ON role = :role AND subject = key
                 WHERE kind IN (:kind, :other) AND until IS NULL AND key {_AMONG}
                 AND (:role = 'student' OR key NOT IN ({STAND_INS})) ORDER BY key"""
    found = []
    for role, kind in PEOPLE.items():
        keys = json.dumps([person.subject for person in people if person.role == role])
        values = {"role": role, "kind": kind, "other": _other_kind(role), "keys": keys}
        found += [
            Recipient(Identity._make((role, key)), name, address.casefold() not in ("", unproven), bool(answered))
            for key, name, address, unproven, answered in db.execute(select, values)
        ]
    return found


def everyone(db: Database) -> list[Identity]:
    return list(map(Identity._make, db.execute("SELECT role, key FROM people")))


def in_release(db: Database, number: int, with_idle: bool) -> list[tuple[str, str]]:
    """The role and subject of those who have a result, or had one until this release."""
    current = "(until IS NULL OR until >= :release)"
    select = f"""SELECT 'student', student FROM outcomes WHERE {current}
                 UNION SELECT 'student', student FROM admissions WHERE until IS NULL AND state <> 'approved'
                 UNION SELECT 'lecturer', lecturer FROM classes WHERE lecturer <> '' AND {current}
                 UNION SELECT 'lecturer', key FROM records WHERE :idle AND kind = 'lecturers' AND until IS NULL
                 EXCEPT SELECT 'lecturer', key FROM ({STAND_INS})"""
    return db.execute(select, {"release": number, "idle": with_idle}).fetchall()


def affected(db: Database, before: Release, release: Release) -> list[tuple[str, str]]:
    """The role and subject of those whose own rows changed, or their class's time or lecturer, or their course."""
    select = f"""WITH altered AS ({_ALTERED})
                 SELECT 'student', student FROM outcomes WHERE :release IN (since, until)
                 UNION SELECT 'student', student FROM admissions WHERE since > :before AND since <= :after
                 UNION SELECT 'student', student FROM outcomes WHERE class IN (SELECT id FROM altered) AND {IN_RELEASE}
                 UNION SELECT 'student', student FROM outcomes
                 WHERE reason IS NOT NULL AND course IN ({_SWITCHED}) AND {IN_RELEASE}
                 UNION SELECT 'lecturer', lecturer FROM classes WHERE lecturer <> '' AND :release IN (since, until)
                 UNION SELECT 'lecturer', lecturer FROM altered WHERE lecturer <> ''
                 EXCEPT SELECT 'lecturer', key FROM ({STAND_INS})"""
    values = {"release": release.number, "before": before.revision, "after": release.revision}
    return db.execute(select, values).fetchall()


def versions(db: Database, person: Identity) -> list[Version]:
    """The oldest first. Those of someone who had this id earlier, with another address, are left out."""
    select = """SELECT since, until, actor = ?, data FROM records JOIN events ON revision = since
                WHERE records.kind IN (?, ?) AND records.key = ? ORDER BY since"""
    kind, found = PEOPLE[person.role], list[Version]()
    for since, until, is_own, data in db.execute(select, (str(person), kind, _other_kind(person.role), person.subject)):
        record = records.decode(kind, data)
        if found and found[-1].until != since and found[-1].record.email.casefold() != record.email.casefold():
            found.clear()
        found.append(Version(since, until, bool(is_own), record))
    return found


def ended_seats(db: Database, student: str, after: int, until: int) -> dict[str, int]:
    """By course, the last confirmed release with a seat of theirs that ended between these two."""
    select = """SELECT course, max(number) FROM outcomes JOIN releases ON number = until - 1
                WHERE student = ? AND class IS NOT NULL AND until > ? AND until <= ? AND phase <> 'open' GROUP BY 1"""
    return dict(db.execute(select, (student, after, until)).fetchall())


def _other_kind(role: str) -> str:
    return records.WAITING if role == "lecturer" else ""

"""Facts that a coordinator should hear of: alerts, seats that ended, and people out of reach."""

import json
from typing import Literal, NamedTuple

from sqlite_utils import Database

from matcher.model import Student
from service.programme.tables import STUDENTS
from service.store import records
from service.store.releases import IN_RELEASE
from service.store.remembering import last_event, remembered
from service.store.tokens import Identity

EVENTS = """events INDEXED BY events_of_attention WHERE action IN ('agree', 'alert', 'dismiss', 'tell_apart')"""
PEOPLE_NOW = "until IS NULL AND kind IN ('students', 'lecturers', 'waiting')"
ADDRESS = "lower(json_extract(data, '$.email'))"


class Ended(NamedTuple):
    """A course that a student held until this `release`, at these times, and holds no more."""

    student: str
    course: str
    release: int
    timeslots: tuple[str, ...]


def costly(db: Database, action: Literal["agree", "alert"], after: int = 0) -> list[int]:
    """The revisions of such events, the newest first."""
    select = f"SELECT revision FROM {EVENTS} AND action = ? AND revision > ? ORDER BY revision DESC"
    return [revision for (revision,) in db.execute(select, (action, after))]


def dismissed(db: Database, kind: Literal["events", "releases"]) -> set[int]:
    """The alerts that were dismissed, or the releases up to which losses were."""
    select = f"SELECT key FROM {EVENTS} AND action = 'dismiss' AND kind = ?"
    return {int(key) for (key,) in db.execute(select, (kind,))}


def ended(db: Database, after: int, release: int) -> list[Ended]:
    """Of the seats that ended since release `after`, those whose holder has none of the course in `release`.

    Those who have been erased are left out.
    """
    select = """SELECT student, course, until, json_group_array((SELECT timeslot FROM classes WHERE id = own.class
                    AND since < own.until ORDER BY since DESC LIMIT 1))
                FROM outcomes AS own WHERE class IS NOT NULL AND until > :after AND until <= :release
                AND NOT EXISTS (SELECT 1 FROM outcomes WHERE student = own.student AND course = own.course
                    AND class IS NOT NULL AND since <= :release AND (until IS NULL OR until > own.until))
                AND student NOT IN (SELECT key FROM events WHERE action = 'erase' AND kind = 'students'
                    AND revision > (SELECT revision FROM releases WHERE number = :after))
                GROUP BY student, course ORDER BY until DESC, course, student"""
    rows = db.execute(select, {"after": after, "release": release})
    return [Ended(student, course, until, tuple(json.loads(times))) for student, course, until, times in rows]


def own_revisions(db: Database, student: str, release: int) -> list[tuple[Student, Student]]:
    """Their entry before and after each change of their own that this release took in."""
    select = """SELECT earlier.data, later.data FROM records AS later JOIN events ON revision = later.since
                JOIN records AS earlier ON (earlier.kind, earlier.key, earlier.until) = ('students', :key, later.since)
                WHERE later.kind = 'students' AND later.key = :key AND actor = 'student:' || :key
                AND later.since > (SELECT revision FROM releases WHERE number = :release - 1)
                AND later.since <= (SELECT revision FROM releases WHERE number = :release)"""
    rows = db.execute(select, {"key": student, "release": release})
    return [(records.decode(STUDENTS, before), records.decode(STUDENTS, after)) for before, after in rows]


@remembered(last_event)
def unreachable(db: Database) -> list[Identity]:
    """Those with a request or an offer whose address is missing or not proven."""
    select = f"""SELECT iif(kind = 'students', 'student', 'lecturer'), key FROM records INDEXED BY records_by_email
                 WHERE {PEOPLE_NOW} AND {ADDRESS} = '' AND json_array_length(data, '$.courses')
                 UNION SELECT role, subject FROM contacts INDEXED BY contacts_unproven
                 CROSS JOIN records
                 ON kind IN (role || 's', iif(role = 'lecturer', 'waiting', '')) AND key = subject AND until IS NULL
                 WHERE unproven <> '' AND lower(unproven) = {ADDRESS} AND json_array_length(data, '$.courses')"""
    return list(map(Identity._make, db.execute(select)))


def withdrawn_lecturers(db: Database) -> set[str]:
    """Those who offered courses once, and offer none now."""
    select = """SELECT key FROM records AS own WHERE kind = 'lecturers' AND until IS NULL
                AND NOT json_array_length(data, '$.courses') AND EXISTS (SELECT 1 FROM records
                WHERE kind = 'lecturers' AND key = own.key AND json_array_length(data, '$.courses'))"""
    return {key for (key,) in db.execute(select)}


def holders(db: Database, release: int) -> set[str]:
    """The students who have a seat."""
    select = f"SELECT DISTINCT student FROM outcomes WHERE class IS NOT NULL AND {IN_RELEASE}"
    return {key for (key,) in db.execute(select, {"release": release})}


def with_entries(db: Database) -> set[tuple[str, str]]:
    """The role and id of all who have a request or an approved offer."""
    return set(db.execute("SELECT role, key FROM people WHERE answer = 'given' AND kind <> 'waiting'"))

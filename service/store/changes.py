"""What one change did. A change is the run of events that one actor made at one moment."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from sqlite_utils import Database

from matcher.model import Record
from service.programme.tables import named
from service.store import records

_WRITTEN = """SELECT kind, key FROM records INDEXED BY records_by_start WHERE since BETWEEN :first AND :last
              UNION SELECT kind, key FROM records INDEXED BY records_by_end WHERE until BETWEEN :first AND :last"""
_ADMITS = "EXISTS (SELECT 1 FROM admissions WHERE since = revision OR until = revision)"
_AT = """(SELECT data FROM records WHERE kind = written.kind AND key = written.key AND since <= {revision}
          AND (until IS NULL OR until > {revision}))"""


class Change(NamedTuple):
    """Its first and last revision."""

    first: int
    last: int


class Edit(NamedTuple):
    """A row before and after. None is no row."""

    kind: str
    key: str
    before: Record | None
    after: Record | None


def around(db: Database, revision: int) -> Change | None:
    select = """SELECT
        coalesce((SELECT revision FROM events WHERE revision < own.revision AND (at, actor) <> (own.at, own.actor)
                  ORDER BY revision DESC LIMIT 1), 0) + 1,
        coalesce((SELECT revision - 1 FROM events WHERE revision > own.revision AND (at, actor) <> (own.at, own.actor)
                  ORDER BY revision LIMIT 1), (SELECT max(revision) FROM events))
        FROM events AS own WHERE revision = ?"""
    row = db.execute(select, (revision,)).fetchone()
    return Change(*row) if row else None


def edits(db: Database, change: Change) -> list[Edit]:
    select = f"""SELECT kind, key, {_AT.format(revision=":first - 1")}, {_AT.format(revision=":last")}
                 FROM ({_WRITTEN}) AS written ORDER BY kind, key"""
    return [
        Edit(kind, key, *(records.decode(named(kind), data) if data else None for data in (before, after)))
        for kind, key, before, after in db.execute(select, change._asdict())
        if before != after
    ]


def last_person(db: Database, kind: str, key: str, revision: int) -> Record | None:
    """The last version of a student, or of a lecturer whether approved or not, up to this revision."""
    kinds = (kind, kind) if kind == "students" else ("lecturers", records.WAITING)
    select = "SELECT data FROM records WHERE kind IN (?, ?) AND key = ? AND since <= ? ORDER BY since DESC LIMIT 1"
    row = db.execute(select, (*kinds, key, revision)).fetchone()
    return records.decode(named(kind), row[0]) if row else None


def wrote_rows(db: Database, change: Change) -> bool:
    """Or decided on a request. Proving an address is no decision."""
    select = f"""{_WRITTEN.replace("UNION", "UNION ALL")} UNION ALL SELECT kind, key FROM events
                 WHERE revision BETWEEN :first AND :last
                 AND (action IN ('approve_request', 'refuse_request', 'let_count') OR action = 'undo' AND {_ADMITS})"""
    return bool(db.execute(f"{select} LIMIT 1", change._asdict()).fetchone())


def subjects(db: Database, change: Change) -> set[tuple[str, str]]:
    """The kind and key of each row that its events name, as against those that only followed."""
    select = "SELECT DISTINCT kind, key FROM events WHERE revision BETWEEN ? AND ? AND key <> ''"
    return set(db.execute(select, change).fetchall())


def own_versions(db: Database, after: int, until: int) -> Iterable[tuple[str, str, Record]]:
    """The rows that students and lecturers wrote themselves between these revisions."""
    select = """SELECT records.kind, records.key, data FROM events JOIN records ON since = revision
                WHERE revision > ? AND revision <= ? AND (actor GLOB 'student:*' OR actor GLOB 'lecturer:*')"""
    return ((kind, key, records.decode(named(kind), data)) for kind, key, data in db.execute(select, (after, until)))


def undone(db: Database, after: int, until: int) -> list[Change]:
    """The changes that were undone between these revisions."""
    select = (
        "SELECT key FROM events INDEXED BY events_of_undoing WHERE action = 'undo' AND revision > ? AND revision <= ?"
    )
    return list(filter(None, (around(db, int(key)) for (key,) in db.execute(select, (after, until)).fetchall())))


def is_undone(db: Database, change: Change) -> bool:
    """Not if the undoing was undone."""
    select = "SELECT max(revision) FROM events INDEXED BY events_of_undoing WHERE action = 'undo' AND key = ?"
    (revision,) = db.execute(select, (str(change.first),)).fetchone()
    return bool(revision) and not is_undone(db, around(db, revision) or change)


def confirmed_since(db: Database, revision: int) -> int | None:
    """The revision of the confirmation that held at this one, if any did."""
    select = """SELECT revision, detail FROM events INDEXED BY events_of_phases WHERE action = 'move' AND revision <= ?
                ORDER BY revision DESC"""
    since = None
    for moved, detail in db.execute(select, (revision,)):
        if json.loads(detail)["phase"] == "open":
            break
        since = moved
    return since


def is_only_of_students(db: Database, after: int) -> bool:
    """Whether all that calls for a run since this revision is students' own rows."""
    select = "SELECT 1 FROM events WHERE revision > ? AND urgency AND kind <> 'students' LIMIT 1"
    return not db.execute(select, (after,)).fetchone()

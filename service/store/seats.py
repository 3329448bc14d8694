"""A release's seats, for a few students or courses at a time."""

import json
from collections.abc import Iterable

from sqlite_utils import Database

from matcher.result import Seat
from service.store.releases import IN_RELEASE

_SEATS = f"SELECT student, course, class FROM outcomes WHERE class IS NOT NULL AND {IN_RELEASE}"
_AMONG = "IN (SELECT value FROM json_each(:keys))"


def held_by(db: Database, release: int, students: Iterable[str]) -> list[Seat]:
    return _seats(db, release, f"student {_AMONG}", students)


def in_classes(db: Database, release: int, classes: Iterable[str]) -> list[Seat]:
    return _seats(db, release, f"class {_AMONG}", classes)


def given_later(db: Database, release: int, than: int, students: Iterable[str]) -> dict[tuple[str, str], int]:
    """By student and course, the release that gave a seat, where that came after the earlier one and it had none."""
    select = f"""SELECT student, course, min(since) FROM outcomes WHERE class IS NOT NULL AND student {_AMONG}
                 AND since <= :release AND (until IS NULL OR until > :than) GROUP BY 1, 2 HAVING min(since) > :than"""
    values = {"release": release, "than": than, "keys": json.dumps(list(students))}
    return {(student, course): since for student, course, since in db.execute(select, values)}


def changed_between(db: Database, earlier: int, later: int) -> list[str]:
    """The students who lost a seat of the earlier release, if only to get another."""
    select = (
        "SELECT DISTINCT student FROM outcomes WHERE class IS NOT NULL AND since <= ?1 AND until > ?1 AND until <= ?2"
    )
    return [key for (key,) in db.execute(select, (earlier, later))]


def enrolment(db: Database, release: int) -> dict[str, int]:
    """By class."""
    return dict(db.execute(f"SELECT id, enrolled FROM classes WHERE {IN_RELEASE}", {"release": release}).fetchall())


def release_before(db: Database, revision: int) -> int:
    """The last whose input had not reached this revision, or 0."""
    return int(
        db.execute("SELECT coalesce(max(number), 0) FROM releases WHERE revision < ?", (revision,)).fetchone()[0]
    )


def _seats(db: Database, release: int, condition: str, keys: Iterable[str]) -> list[Seat]:
    values = {"release": release, "keys": json.dumps(list(keys))}
    return sorted(map(Seat._make, db.execute(f"{_SEATS} AND {condition}", values)))

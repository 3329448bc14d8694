"""The list of requests to decide on. Every query goes through `people`, so a university finds only its own."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlite_utils import Database

from service.store.admissions import Claim
from service.store.paging import Page, Query, paged

_FROM = """FROM main.admissions AS a CROSS JOIN people AS p ON p.role = 'student' AND p.key = a.student
           WHERE a.until IS NULL AND a.state = :state"""


@dataclass(frozen=True)
class Filter:
    """With `as_of`, nothing that was asked for or decided after that revision."""

    state: str = "waiting"
    course: str = ""
    text: str = ""
    as_of: int | None = None


class Row(NamedTuple):
    """`is_unproven` says that the student's whole entry does not count yet."""

    student: str
    course: str
    reason: str
    is_unproven: bool


def page(db: Database, wanted: Filter, query: Query, total: int) -> Page[Row]:
    """By student."""
    source, values = _found(wanted)
    select = f"""SELECT a.student, a.course, a.reason, EXISTS (SELECT 1 FROM main.admissions
                 WHERE student = a.student AND course = '' AND until IS NULL) {source}"""
    return paged(db, select, "a.student, a.course", values, query, Row, total)


def count(db: Database, wanted: Filter) -> int:
    source, values = _found(wanted)
    return int(db.execute(f"SELECT count(*) {source}", values).fetchone()[0])


def by_course(db: Database, wanted: Filter) -> dict[str, int]:
    source, values = _found(wanted)
    return dict(db.execute(f"SELECT a.course, count(*) {source} GROUP BY 1 ORDER BY 2 DESC, 1", values).fetchall())


def claims(db: Database, wanted: Filter, among: Iterable[Claim] | None = None) -> list[Claim]:
    source, values = _found(wanted)
    if among is None:
        return db.execute(f"SELECT a.student, a.course {source}", values).fetchall()
    chosen = set(among)
    select = f"SELECT a.student, a.course {source} AND a.student IN (SELECT value FROM json_each(:among))"
    found = db.execute(select, values | {"among": json.dumps([student for student, _course in chosen])})
    return [claim for claim in found if claim in chosen]


def _found(wanted: Filter) -> tuple[str, dict[str, Any]]:
    condition, words = Query(wanted.text).condition("p.search")
    condition += " AND a.course = :course" * bool(wanted.course) + " AND a.since <= :as_of" * (wanted.as_of is not None)
    return _FROM + condition, {"state": wanted.state, "course": wanted.course, "as_of": wanted.as_of, **words}

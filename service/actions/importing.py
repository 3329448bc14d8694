"""Bringing files into the programme, all or nothing. They are read and compared before the write lock is taken."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlite_utils import Database

from matcher.model import Programme
from service.actions.programme import end_doubtful_access
from service.actions.term import require_not_closed
from service.store import events, records
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.tables import CAMPUS, TABLES


@dataclass(frozen=True)
class Plan:
    """By table and key, each row that differs from the one stored at `revision`: as it was, if at all, and will be."""

    revision: int
    rows: Mapping[str, Mapping[Any, tuple[Any, Any]]]
    unchanged: Mapping[str, int]

    @classmethod
    def of(cls, revision: int, base: Programme, incoming: Programme) -> "Plan":
        rows, unchanged = {}, {}
        for table in (table for table in TABLES if table not in CAMPUS and getattr(incoming, table)):
            before, after = getattr(base, table), getattr(incoming, table)
            rows[table] = {key: (before.get(key), row) for key, row in after.items() if before.get(key) != row}
            unchanged[table] = len(after) - len(rows[table])
        return cls(revision, rows, unchanged)

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(self.rows).encode(errors="replace")).hexdigest()


def import_(db: Database, read: Callable[[Programme], Programme], stamp: Stamp) -> dict[str, int]:
    """Adds or replaces the records that `read` returns, having checked them against the stored ones it is given.

    Returns how many changed in each table.
    """

    def planned() -> Plan:
        base = records.snapshot(db, revision := events.latest(db))
        return Plan.of(revision, base, read(base))

    plan = planned()
    with transaction(db):
        return write(db, plan if still_holds(db, plan) else planned(), stamp)


def still_holds(db: Database, plan: Plan) -> bool:
    """Other students' requests may have come in meanwhile, but nothing that it replaces or refers to."""
    own = plan.rows.get("students", {})
    return all(kind == "students" and key not in own for kind, key in records.changed_since(db, plan.revision))


def write(db: Database, plan: Plan, stamp: Stamp) -> dict[str, int]:
    """Within a transaction."""
    require_not_closed(db)
    if counts := {table: len(rows) for table, rows in plan.rows.items() if rows}:
        revision = events.add(db, stamp, "import", urgency=Urgency.SOON, detail=counts)
        for table, rows in plan.rows.items():
            for before, row in rows.values():
                end_doubtful_access(db, table, row, before, stamp)
            records.put(db, table, (row for _before, row in rows.values()), revision)
    return counts

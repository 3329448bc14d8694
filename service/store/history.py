"""The event log as coordinators read it: who changed what, and from what to what."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from sqlite_utils import Database

from service.store.paging import Page, Query, paged


class Entry(NamedTuple):
    """`changes` gives each field that differs, before and after. A record that is new or gone has none."""

    revision: int
    at: float
    actor: str
    action: str
    kind: str
    key: str
    detail: Mapping[str, Any]
    changes: Mapping[str, tuple[Any, Any]]


def entries(db: Database, query: Query) -> Page[Entry]:
    """The newest first."""

    def build(revision: int, at: float, actor: str, action: str, kind: str, key: str, detail: str | None) -> Entry:
        changes = _changes(db, kind, key, revision)
        return Entry(revision, at, actor, action, kind, key, json.loads(detail or "{}"), changes)

    condition, words = query.condition("lower(actor || ' ' || action || ' ' || kind || ' ' || key)")
    select = f"SELECT revision, at, actor, action, kind, key, detail FROM events WHERE 1{condition}"
    return paged(db, select, "revision DESC", words, query, build)


def _changes(db: Database, kind: str, key: str, revision: int) -> dict[str, tuple[Any, Any]]:
    select = "SELECT data FROM records WHERE kind = ? AND key = ? AND ? IN (since, until) ORDER BY since"
    versions = [json.loads(data) for (data,) in db.execute(select, (kind, key, revision))]
    if len(versions) != 2:
        return {}
    before, after = versions
    return {name: (before.get(name), value) for name, value in after.items() if before.get(name) != value}

"""When a calendar's event was last revised, read from the log of changes."""

from typing import NamedTuple

from sqlite_utils import Database

from service.store.releases import Release

# A feed shows a release. These are the changes that reach it, with a release or without one.
_SHOWN = """action IN ('publish', 'move', 'erase')
            OR (action = 'set_link' AND key = :class)
            OR (action = 'configure' AND EXISTS (SELECT 1 FROM json_each(detail) AS setting
                WHERE setting.key IN ('name', 'zone', 'first_day', 'last_day', 'language')))"""


class Edit(NamedTuple):
    """`revision` only grows, and is never under the release's number."""

    revision: int
    at: float


def last(db: Database, release: Release, class_id: str) -> Edit:
    select = f"""SELECT coalesce(max(revision), :number), coalesce(max(at), :at) FROM events
                 WHERE revision > :revision AND ({_SHOWN})"""
    values = {"number": release.number, "at": release.at, "revision": release.revision, "class": class_id}
    return Edit(*db.execute(select, values).fetchone())

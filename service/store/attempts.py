"""Rate limits. They count by address or person, never by network address, which a whole campus may share."""

import hashlib

from sqlite_utils import Database

HOUR = 60 * 60


def allow(db: Database, name: str, most: int, at: float) -> bool:
    """Counts one more attempt, and says whether it is within `most` in the hour that began with the first."""
    db.execute("DELETE FROM attempts WHERE until <= ?", (at,))
    count = "INSERT INTO attempts VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1 RETURNING count"
    key = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:32]
    return bool(db.execute(count, (key, at + HOUR)).fetchall()[0][0] <= most)

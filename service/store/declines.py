"""Offers that were declined. The lecturer's private link then opens nothing, but still says why."""

from sqlite_utils import Database

from service.store import tokens
from service.store.tokens import Identity


def add(db: Database, lecturer: Identity, reason: str) -> None:
    db.execute("UPDATE tokens SET purpose = 'declined' WHERE role = ? AND subject = ? AND purpose = 'link'", lecturer)
    db.execute("REPLACE INTO declines VALUES (?, ?, ?)", (*lecturer, reason))


def reason_at(db: Database, link: str, at: float) -> str | None:
    """None unless this link's offer was declined, and there is none under its id since."""
    select = """SELECT reason FROM declines WHERE role = ? AND subject = ?
                AND NOT EXISTS (SELECT 1 FROM people WHERE (role, key) = (declines.role, subject))"""
    holder = tokens.holder(db, link, "declined", at)
    row = db.execute(select, holder).fetchone() if holder else None
    return row[0] if row else None

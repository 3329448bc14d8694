"""Which university a coordinator or an API token acts for. A blank is the whole programme."""

from typing import NamedTuple

from sqlite_utils import Database

from service.store.tokens import Identity


class Holder(NamedTuple):
    """`issued` is when their link or token was, if it is still kept."""

    holder: Identity
    university: str
    issued: float | None
    is_signed_in: bool


def listed(db: Database) -> list[Holder]:
    """Every coordinator and API token, the programme's first."""
    own = "FROM tokens WHERE (tokens.role, tokens.subject) = (holders.role, holders.subject)"
    select = f"""SELECT role, subject, coalesce(university, ''),
                 (SELECT min(created) {own} AND purpose IN ('link', 'api')),
                 EXISTS (SELECT 1 {own} AND purpose = 'session')
                 FROM (SELECT role, subject FROM contacts WHERE role = 'coordinator'
                       UNION SELECT role, subject FROM tokens WHERE role IN ('coordinator', 'api')) AS holders
                 LEFT JOIN remits USING (role, subject) ORDER BY 3, subject"""
    return [Holder(Identity(role, subject), *facts) for role, subject, *facts in db.execute(select)]


def of(db: Database, holder: Identity) -> str:
    row = db.execute("SELECT university FROM remits WHERE role = ? AND subject = ?", holder).fetchone()
    return str(row[0]) if row else ""


def put(db: Database, holder: Identity, university: str) -> None:
    db.execute("DELETE FROM remits WHERE role = ? AND subject = ?", holder)
    if university:
        db.execute("INSERT INTO remits VALUES (?, ?, ?)", (*holder, university))

"""How each person is reached, and what they were last told."""

from typing import NamedTuple

from sqlite_utils import Database

from service.store import outbox
from service.store.tokens import Identity


class Contact(NamedTuple):
    """`unproven` is an address that they typed in themselves and have not proven.

    `told` is a digest of their result in release `told_release`; for a coordinator, of what needed attention.
    """

    language: str = ""
    zone: str = ""
    unproven: str = ""
    told: str = ""
    told_at: float = 0
    told_release: int = 0


class Told(NamedTuple):
    digest: str
    release: int = 0


def get(db: Database, person: Identity) -> Contact | None:
    row = db.execute(
        f"SELECT {', '.join(Contact._fields)} FROM contacts WHERE role = ? AND subject = ?", person
    ).fetchone()
    return Contact(*row) if row else None


def of(db: Database, person: Identity) -> Contact:
    return get(db, person) or Contact()


def put(db: Database, person: Identity, **values: str | float) -> None:
    """Sets the columns given, and keeps the rest."""
    row = person._asdict() | values
    changes = ", ".join(f"{name} = excluded.{name}" for name in row)
    insert = f"INSERT INTO contacts ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})"
    db.execute(f"{insert} ON CONFLICT DO UPDATE SET {changes}", list(row.values()))


def forget(db: Database, person: Identity) -> None:
    db.execute("DELETE FROM contacts WHERE role = ? AND subject = ?", person)
    outbox.keep_only_result(db, person)


def forget_claim(db: Database, person: Identity, address: str) -> None:
    """If someone who had this id before claimed another address than this."""
    delete = "DELETE FROM contacts WHERE role = ? AND subject = ? AND unproven NOT IN ('', ?)"
    db.execute(delete, (*person, address.casefold()))


def coordinators(db: Database) -> list[Identity]:
    return list(map(Identity._make, db.execute("SELECT role, subject FROM contacts WHERE role = 'coordinator'")))


def with_address(db: Database, address: str) -> list[tuple[str, str]]:
    """The kind and key of each entry that has it. Unproven ones come last, so they cannot crowd out its owner."""
    select = """SELECT kind, key FROM records INDEXED BY records_by_email
                LEFT JOIN contacts ON role = iif(kind = 'students', 'student', 'lecturer') AND subject = key
                WHERE lower(json_extract(data, '$.email')) = lower(?) AND until IS NULL
                ORDER BY coalesce(unproven, '') <> '' LIMIT 50"""
    return db.execute(select, (address,)).fetchall()


def unproven(db: Database) -> dict[Identity, str]:
    """Of those who have an entry. A removed person's claim is kept only in case they come back."""
    rows = db.execute("""SELECT role, subject, unproven FROM contacts WHERE unproven <> '' AND EXISTS (
                         SELECT 1 FROM records WHERE kind IN (role || 's', iif(role = 'lecturer', 'waiting', ''))
                         AND key = subject AND until IS NULL)""")
    return {Identity(role, subject): address for role, subject, address in rows}


def told_since(db: Database, at: float) -> int:
    select = "SELECT count(*) FROM contacts WHERE told_at > ? AND role <> 'coordinator'"
    return int(db.execute(select, (at,)).fetchone()[0])

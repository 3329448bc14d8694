"""Each university's sign-on provider, the accounts that are linked, and those who have signed on with no entry yet."""

import hashlib
from dataclasses import astuple, dataclass, field
from typing import NamedTuple

from sqlite_utils import Database

from service.store.tokens import Identity

ARRIVAL_LIFE = 2 * 60 * 60


@dataclass(frozen=True)
class Provider:
    """`origin` is where this service was reached when it was set up. A CAS server's address is its `issuer`."""

    university: str
    code: str
    origin: str
    kind: str
    issuer: str
    client: str = ""
    secret: str = field(default="", repr=False)
    tenant: str = ""
    scopes: str = ""
    number_claim: str = ""
    address_claim: str = ""

    @property
    def is_cas(self) -> bool:
        return self.kind.startswith("cas")


class Account(NamedTuple):
    issuer: str
    digest: str

    @classmethod
    def of(cls, issuer: str, subject: str) -> "Account":
        return cls(issuer, _hash(subject))


class Arrival(NamedTuple):
    """What the provider did not give is blank."""

    university: str
    account: Account
    name: str
    email: str
    number: str


def providers(db: Database) -> list[Provider]:
    select = """SELECT * FROM providers WHERE university IN (SELECT name FROM universities)
                ORDER BY university COLLATE NOCASE"""
    return [Provider(*row) for row in db.execute(select)]


def provider_of(db: Database, university: str) -> Provider | None:
    return next((one for one in providers(db) if one.university == university), None)


def put(db: Database, provider: Provider) -> None:
    row = astuple(provider)
    db.execute(f"REPLACE INTO providers VALUES ({', '.join('?' * len(row))})", row)


def remove(db: Database, university: str) -> None:
    for table in ("providers", "arrivals"):
        db.execute(f"DELETE FROM {table} WHERE university = ?", (university,))


def holders(db: Database, account: Account) -> list[Identity]:
    select = "SELECT role, subject FROM accounts WHERE issuer = ? AND account = ?"
    return [Identity(*row) for row in db.execute(select, account)]


def account_of(db: Database, holder: Identity) -> Account | None:
    """Not one whose issuer is no longer used."""
    select = """SELECT issuer, account FROM accounts WHERE role = ? AND subject = ?
                AND issuer IN (SELECT issuer FROM providers)"""
    row = db.execute(select, holder).fetchone()
    return Account(*row) if row else None


def link(db: Database, holder: Identity, account: Account) -> None:
    """An account opens at most one entry, and one coordinator's pages."""
    delete = "DELETE FROM accounts WHERE issuer = ? AND account = ? AND (role = 'coordinator') = ?"
    db.execute(delete, (*account, holder.role == "coordinator"))
    db.execute("REPLACE INTO accounts VALUES (?, ?, ?, ?)", (*holder, *account))


def gave_own_address(db: Database, person: Identity) -> bool:
    """Whether their address came with an entry that they sent, and not from a coordinator, an import or the API."""
    select = """SELECT lower(json_extract(data, '$.email')), actor FROM records JOIN events ON revision = since
                WHERE records.kind = ? AND records.key = ? ORDER BY since DESC"""
    versions = db.execute(select, (f"{person.role}s", person.subject)).fetchall()
    first = next((n for n, (address, _actor) in enumerate(versions) if address != versions[0][0]), len(versions)) - 1
    return bool(versions and versions[0][0] and versions[first][1] == str(person))


def keep_arrival(db: Database, token: str, arrival: Arrival, at: float) -> None:
    """An account waits in one browser at a time."""
    forget_arrival(db, arrival.account)
    row = (_hash(token), at + ARRIVAL_LIFE, arrival.university, *arrival.account, *arrival[2:])
    db.execute("INSERT INTO arrivals VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)


def arrival(db: Database, token: str, at: float) -> Arrival | None:
    select = """SELECT university, issuer, account, name, email, number FROM arrivals
                JOIN providers USING (university, issuer) WHERE browser = ? AND expires > ?"""
    row = db.execute(select, (_hash(token), at)).fetchone() if token else None
    return Arrival(row[0], Account(*row[1:3]), *row[3:]) if row else None


def forget_arrival(db: Database, account: Account) -> None:
    db.execute("DELETE FROM arrivals WHERE issuer = ? AND account = ?", account)


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()

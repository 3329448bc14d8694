"""When a change to someone's entry ends their links and sessions."""

from typing import get_args

from sqlite_utils import Database

from matcher.model import Record
from service.actions.access import ROLES
from service.programme.tables import (
    Person,
)
from service.store import contacts, events, outbox, records, tokens
from service.store.events import Stamp
from service.store.records import WAITING
from service.store.tokens import Identity, Purpose


def end_doubtful_access(db: Database, table: str, record: Record, before: Record | None, stamp: Stamp) -> None:
    """Whoever registered an id first must not inherit the entry of the person it turns out to belong to."""
    if not isinstance(record, Person):
        return
    if table == "lecturers" and records.get(db, WAITING, record.id):
        records.remove(db, WAITING, [record.id], events.add(db, stamp, "remove", WAITING, record.id))
        part_with(db, Identity("lecturer", record.id))
    elif takes_address(before, record):
        part_with(db, Identity(ROLES[table], record.id))
    elif before is None:
        contacts.forget_claim(db, Identity(ROLES[table], record.id), record.email)


def takes_address(before: Record | None, after: Record) -> bool:
    """Whether the address that someone had is changed or cleared."""
    return _address(before) not in ("", _address(after))


def gives_address(before: Record | None, after: Record) -> bool:
    """Whether someone gets an address that they did not have."""
    return _address(after) not in ("", _address(before))


def part_with(db: Database, person: Identity, is_removed: bool = False) -> None:
    """Someone who is removed keeps their contact: they are still to be told, and the removal may be undone."""
    tokens.revoke(db, person, [purpose for purpose in get_args(Purpose) if purpose != "declined"])
    (outbox.keep_only_result if is_removed else contacts.forget)(db, person)


def _address(record: Record | None) -> str:
    return record.email.casefold() if isinstance(record, Person) else ""

"""The mail that tells the programme's coordinators what needs attention, when something is new."""

import json
from collections.abc import Sequence

from sqlite_utils import Database

from service.actions import attention
from service.actions.attention import Item
from service.mail.results import DAY
from service.mail.writing import Mail, written
from service.store import contacts, outbox, remits, settings
from service.store.contacts import Contact, Told
from service.store.tokens import Identity
from service.translations.translate import speaking

_URGENT = ("lost", "vacant", "untaught")
_UNMAILED = ("mail_paused",)  # it would be over by the time that it arrived


def review(db: Database, at: float) -> tuple[list[Identity], dict[Identity, str]]:
    """Who is owed one; and for those who were told more than is left, what is left, so that its return is news."""
    people = [person for person in contacts.coordinators(db) if not remits.of(db, person)]
    found, owed, settled = _items(db, at) if people else [], [], {}
    for person in people:
        contact = contacts.of(db, person)
        told = _told(contact)
        left = {item.kind: min(item.count, told[item.kind]) for item in found if item.kind in told}
        if left != told:
            settled[person] = json.dumps(left)
        if _news(found, contact, at) and not outbox.owes(db, "digest", person):
            owed.append(person)
    return owed, settled


def about_attention(db: Database, person: Identity, at: float) -> Mail | None:
    """An item's notes are left out: they may quote what strangers typed."""
    if (contact := contacts.get(db, person)) is None or remits.of(db, person):
        return None
    with speaking(contact.language or settings.load(db).language):
        found = _items(db, at)
    if not (new := _news(found, contact, at)):
        return None
    mail = written(db, person, "digest.txt", at, new=new, earlier=[item for item in found if item not in new])
    return mail._replace(told=Told(json.dumps({item.kind: item.count for item in found})))


def _items(db: Database, at: float) -> list[Item]:
    return [item for item in attention.items(db, at) if item.kind not in _UNMAILED]


def _told(contact: Contact) -> dict[str, int]:
    return dict(json.loads(contact.told or "{}"))


def _news(found: Sequence[Item], contact: Contact, at: float) -> list[Item]:
    """Those that have grown. Within a day of the last mail there are none, unless one is urgent."""
    told = _told(contact)
    new = [item for item in found if item.count > told.get(item.kind, 0)]
    return new if at >= contact.told_at + DAY or any(item.kind in _URGENT for item in new) else []

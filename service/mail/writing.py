"""A template as one person's mail, in their language and zone."""

from typing import Any, NamedTuple

from sqlite_utils import Database

from service.actions import addresses
from service.store import contacts, settings, universities
from service.store.contacts import Told
from service.store.tokens import Identity
from service.translations.translate import speaking
from service.wording import spelling
from service.wording.templating import templates


class Mail(NamedTuple):
    """`told` is what it gives, if later mail is measured against that."""

    address: str
    subject: str
    text: str
    language: str
    told: Told | None = None


def written(db: Database, person: Identity, template: str, at: float, address: str = "", **facts: Any) -> Mail:
    """A template's first line is the subject."""
    rules, contact = settings.load(db), contacts.of(db, person)
    language, zone = contact.language or rules.language, universities.zone_of(db, person) or rules.zone
    with speaking(language), spelling.viewing(zone, rules, at):
        text = templates.get_template(f"mail/{template}").render(
            settings=rules, person=person, zone=zone, now=at, **facts
        )
    subject, _break, body = text.strip().partition("\n")
    subject = " ".join(f"{rules.name or 'Sekelas'}: {subject}".split())
    return Mail(address or addresses.address_of(db, person), subject, body.strip() + "\n", language)

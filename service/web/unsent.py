"""Whose draft it is, and whether it holds changes to an entry that have not been sent."""

from service.actions import access, conversations
from service.chat.draft import Answers
from service.programme.tables import to_json
from service.store.tokens import Identity
from service.web.visit import Visit


def browser(visit: Visit, person: Identity | None) -> str:
    """A draft belongs to one browser and whoever is signed in on it."""
    return visit.derive("draft", str(person))


def saved(visit: Visit, person: Identity) -> Answers:
    record = access.entry_of(visit.db, person)[1]
    return Answers.of("lecturer" if person.role == "lecturer" else "student", to_json(record))


def has_changes(visit: Visit, person: Identity) -> bool:
    is_open = visit.settings.takes_entries(visit.now)
    return is_open and conversations.has_changes(visit.db, browser(visit, person), saved(visit, person), visit.now)

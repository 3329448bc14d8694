"""What a lecturer may do with a class that they teach."""

from sqlite_utils import Database

from service.actions import access, addresses, pins
from service.actions.errors import Missing, Refused
from service.programme.tables import LECTURERS
from service.store import releases, settings
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.tokens import Identity
from service.translations.translate import _


def require_own(db: Database, person: Identity, key: str) -> None:
    """Another's class is answered like one that does not exist.

    Anyone can offer under a lecturer's name and address. So where an address can be proven, it must be.
    """
    released = releases.class_(db, releases.last_number(db), key)
    if access.kind_of(db, person) != LECTURERS or released is None or released.lecturer != person.subject:
        raise Missing
    if settings.load(db).mail and addresses.address_of(db, person) and not addresses.is_proven(db, person):
        raise Refused(_("Prove your email address first. Then you can reach your students and set a meeting link."))


def set_link(db: Database, person: Identity, key: str, url: str, at: float) -> None:
    with transaction(db):
        require_own(db, person, key)
        if pins.find_class(db, key).lecturer != person.subject:
            raise Refused(_("The coordinator has just changed this class. Reload the page in a moment."))
        pins.set_link(db, key, url, Stamp(str(person), at))

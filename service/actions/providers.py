"""Setting up a university's sign-on, and turning it off."""

from collections.abc import Mapping
from dataclasses import replace

from sqlite_utils import Database

from service.actions.errors import Missing
from service.sign_on import setting_up
from service.store import events, sign_on, universities
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.sign_on import Provider


def current(db: Database, name: str, origin: str) -> Provider:
    """The university's provider as it would be saved at this `origin`. With none yet, its kind is blank."""
    if not (university := universities.get(db, name)):
        raise Missing
    return replace(sign_on.provider_of(db, name) or Provider(name, university.code, "", "", ""), origin=origin)


def set_up(db: Database, name: str, cells: Mapping[str, str], origin: str, stamp: Stamp) -> None:
    """The history gets the kind and the issuer, and never the secret."""
    with transaction(db):
        before, others = current(db, name, origin), [one for one in sign_on.providers(db) if one.university != name]
        provider = setting_up.read(before, cells, universities.directory(db).by_name[name].domains, others)
        if provider != sign_on.provider_of(db, name):
            sign_on.put(db, provider)
            detail = {"university": name, "kind": provider.kind, "issuer": provider.issuer}
            events.add(db, stamp, "set_up_sign_on", detail=detail)


def turn_off(db: Database, name: str, stamp: Stamp) -> None:
    """Linked accounts work again if the same issuer comes back."""
    with transaction(db):
        if sign_on.provider_of(db, name):
            sign_on.remove(db, name)
            events.add(db, stamp, "end_sign_on", detail={"university": name})

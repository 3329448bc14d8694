"""What a programme's coordinator does to the others' access. Never to their own, so one always remains."""

from sqlite_utils import Database

from service.actions import access
from service.actions.errors import Missing, Refused
from service.programme.problems import Invalid, Problem
from service.store import events, outbox, remits, settings, universities
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.tokens import Identity
from service.translations.translate import _


def invite(db: Database, email: str, university: str, stamp: Stamp) -> str:
    """Returns the token of their link. Someone who coordinates already must be invited for what they act for."""
    coordinator = access.coordinator_for(email)
    with transaction(db):
        _require_other(coordinator, stamp)
        name = _named(db, university)
        if any(one.holder == coordinator and one.university != name for one in remits.listed(db)):
            fix = _("Change what they act for in the list first.")
            raise Invalid([Problem(_("This coordinator already acts for something else."), "email", email, fix)])
        token = access.invite(db, email, stamp, name)
        if settings.load(db).mail:
            outbox.add(db, "sign_in", coordinator, stamp.at)
        return token


def issue_token(db: Database, university: str, secret: str, stamp: Stamp) -> str:
    with transaction(db):
        return access.issue_api_token(db, stamp, _named(db, university), secret)


def change(db: Database, holder: str, university: str, stamp: Stamp) -> None:
    """It holds from their next request."""
    with transaction(db):
        found, name = _listed(db, holder, stamp), _named(db, university)
        if remits.of(db, found) != name:
            remits.put(db, found, name)
            events.add(db, stamp, "change_remit", *found, detail={"university": name})


def revoke(db: Database, holder: str, stamp: Stamp) -> None:
    with transaction(db):
        access.end(db, _listed(db, holder, stamp), stamp)


def _listed(db: Database, holder: str, stamp: Stamp) -> Identity:
    found = next((one.holder for one in remits.listed(db) if str(one.holder) == holder), None)
    if found is None:
        raise Missing
    _require_other(found, stamp)
    return found


def _require_other(holder: Identity, stamp: Stamp) -> None:
    if str(holder) == stamp.actor:
        raise Refused(_("You cannot change your own access. Ask another of the programme’s coordinators."))


def _named(db: Database, university: str) -> str:
    """A blank is the programme. One that has just been renamed is still found."""
    found = universities.directory(db).spelled(university)
    if university and not found:
        raise Invalid([Problem(_("Choose a university from the list."), "university")])
    return found.name if found else ""

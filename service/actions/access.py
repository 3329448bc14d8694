"""Handing out and ending private links, sessions and API tokens."""

import secrets
import unicodedata

from sqlite_utils import Database

from service.actions.errors import Missing, TooOften
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import LECTURERS, STUDENTS, Name, Person
from service.programme.validator import parse
from service.store import attempts, contacts, events, records, remits, tokens
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.scope import whole
from service.store.tokens import Identity, Role
from service.translations.translate import _

_DAY = 24 * 60 * 60
INVITATION_LIFE = 7 * _DAY
SESSION_LIFE = 30 * _DAY
SIGN_INS_AN_HOUR = 60

KINDS: dict[Name[Person], Role] = {STUDENTS: "student", LECTURERS: "lecturer", records.WAITING: "lecturer"}
ROLES: dict[str, Role] = dict(KINDS.items())


def new_token() -> str:
    return secrets.token_urlsafe(24)


def kind_of(db: Database, person: Identity) -> Name[Person] | None:
    """The kind of record that holds this person's entry, if they have one. A stand-in is nobody's."""
    if person.role == "lecturer" and records.is_stand_in(db, person.subject):
        return None
    kinds = (kind for kind, role in KINDS.items() if role == person.role)
    return next((kind for kind in kinds if records.get(db, kind, person.subject)), None)


def is_taken(db: Database, person: Identity) -> bool:
    return bool(alike(whole(db), person))


def alike(db: Database, person: Identity) -> list[Identity]:
    """Those who have this id, or one that differs only in case or in characters that do not show."""
    shown = "".join(letter for letter in person.subject if unicodedata.category(letter) != "Cf")
    spellings = {person.subject, unicodedata.normalize("NFKC", shown)}
    kinds = (kind for kind, role in KINDS.items() if role == person.role)
    keys = (key for kind in kinds for spelling in spellings for key in records.ids_like(db, kind, spelling))
    return [other for key in keys if kind_of(db, other := Identity(person.role, key))]


def entry_of(db: Database, person: Identity) -> tuple[Name[Person], Person]:
    """Their record, and its kind. Raises Missing if they have none."""
    if (kind := kind_of(db, person)) and (record := records.get(db, kind, person.subject)):
        return kind, record
    raise Missing


def coordinator_for(email: str) -> Identity:
    """Raises Invalid for what is not an address."""
    address = parse(LECTURERS, {"id": "coordinator", "email": email}, Known()).email
    if not address:
        raise Invalid([Problem(_("Enter your email address."), "email")])
    return Identity("coordinator", address.casefold())


def invite(db: Database, email: str, stamp: Stamp, university: str | None = None) -> str:
    """A sign-in token that replaces their earlier access. A blank `university` is the programme; None, as before."""
    coordinator, token = coordinator_for(email), new_token()
    with transaction(db):
        tokens.revoke(db, coordinator)
        tokens.add(db, token, "link", coordinator, stamp.at, INVITATION_LIFE)
        contacts.put(db, coordinator)
        if university is not None:
            remits.put(db, coordinator, university)
        events.add(db, stamp, "invite", coordinator.role, coordinator.subject)
    return token


def issue_api_token(db: Database, stamp: Stamp, university: str = "", secret: str = "") -> str:
    """The same `secret` again makes no other."""
    token = f"sekelas_{secret or new_token()}"
    with transaction(db):
        if tokens.holder(db, token, "api", stamp.at):
            return token
        revision = events.add(db, stamp, "issue_token")
        tokens.add(db, token, "api", client := Identity("api", str(revision)), stamp.at)
        remits.put(db, client, university)
    return token


def issue_link(db: Database, person: Identity, token: str, stamp: Stamp) -> None:
    """Makes `token` the person's private link, and ends their earlier links and sessions."""
    with transaction(db):
        kind = kind_of(db, person)
        if kind is None:
            raise Missing
        if tokens.holder(db, token, "link", stamp.at) != person:
            tokens.revoke(db, person)
            tokens.add(db, token, "link", person, stamp.at)
            events.add(db, stamp, "issue_link", kind, person.subject)


def issue_feed(db: Database, person: Identity, token: str, at: float) -> None:
    with transaction(db):
        if tokens.holder(db, token, "feed", at) is None:
            tokens.add(db, token, "feed", person, at)


def revoke(db: Database, who: str, stamp: Stamp) -> list[Identity]:
    """Ends the access of a coordinator's address, of one API token, or with "api" of them all."""
    with transaction(db):
        coordinator = Identity("coordinator", who.strip().casefold())
        ended = tokens.holders(db, "api") if who == "api" else [coordinator] if contacts.get(db, coordinator) else []
        ended += filter(None, [tokens.holder(db, who, "api", stamp.at)])
        for holder in ended:
            end(db, holder, stamp)
        return ended


def end(db: Database, holder: Identity, stamp: Stamp) -> None:
    """Within a transaction. Their remit stays, so that a bare invitation cannot widen it."""
    tokens.revoke(db, holder)
    contacts.forget(db, holder)
    events.add(db, stamp, "revoke", *holder)


def sign_in(db: Database, link: str, at: float) -> tuple[Identity, str]:
    """Who holds the link, and a new session token for them. The link keeps working."""
    with transaction(db):
        holder = tokens.holder(db, link, "link", at)
        if holder is None:
            raise Missing
        if not attempts.allow(db, f"sign in {holder}", SIGN_INS_AN_HOUR, at):
            raise TooOften(_("This link has been used very often. Try again in an hour."))
        return holder, start_session(db, holder, at)


def sign_out(db: Database, sessions: list[str]) -> None:
    with transaction(db):
        for session in sessions:
            tokens.end_session(db, session)


def start_session(db: Database, holder: Identity, at: float) -> str:
    session = new_token()
    tokens.add(db, session, "session", holder, at, SESSION_LIFE)
    return session

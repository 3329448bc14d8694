"""Where a campus account leads: to an entry, to a coordinator's pages, or to a form for a first entry."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from sqlite_utils import Database

from service.actions import access, addresses
from service.actions.errors import Missing, Refused, TooOften
from service.actions.programme import store
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import STUDENTS
from service.programme.validator import parse
from service.sign_on.answers import Claims
from service.store import attempts, contacts, events, remits, sign_on, tokens, universities
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.sign_on import Account, Arrival, Provider
from service.store.tokens import Identity, Role
from service.translations.translate import _, language


class Welcome(NamedTuple):
    """A session for each holder, or else the token of an arrival. `took_over` if earlier links have just ended."""

    sessions: dict[Identity, str]
    arrival: str = ""
    took_over: bool = False


def spend(db: Database, state: str, at: float) -> bool:
    """Says whether this was its first use. It is remembered for an hour, which is longer than it lives."""
    with transaction(db):
        return attempts.allow(db, f"sign-on state {state}", 1, at)


def arrive(db: Database, provider: Provider, claims: Claims, at: float, present: Identity | None = None) -> Welcome:
    """`present` is whoever this browser is signed in as already."""
    with transaction(db):
        who, is_verified = _checked(db, provider, claims, at)
        linked = [one for one in sign_on.holders(db, who.account) if university_of(db, one) == who.university]
        took_over = False
        if all(one.role == "coordinator" for one in linked) and (person := _entry(db, who, is_verified)):
            took_over = _take_over(db, person, _usable(db, who, is_verified, person), person == present, at)
            linked.append(person)
        invited = Identity("coordinator", who.email.casefold())
        is_invited = is_verified and university_of(db, invited) == who.university
        if is_invited and not sign_on.account_of(db, invited):
            _link(db, invited, who, at)
            linked = [*(one for one in linked if one.role != "coordinator"), invited]
        if linked:
            return Welcome({one: access.start_session(db, one, at) for one in linked}, took_over=took_over)
        sign_on.keep_arrival(db, token := access.new_token(), _usable(db, who, is_verified), at)
        return Welcome({}, token)


def link(db: Database, provider: Provider, claims: Claims, holder: Identity, at: float) -> None:
    """For someone who is signed in by other means. An address that waits for proof gives way to the provider's."""
    with transaction(db):
        who, is_verified = _checked(db, provider, claims, at)
        if not may_link(db, holder, who.university):
            raise Refused(_("This account is not of your university."))
        if holder.role == "student" and who.number and not _has_number(db, holder, who.number):
            raise Refused(_("This account has another student number than your entry. Ask the coordinator."))
        peers = [one for one in sign_on.holders(db, who.account) if one != holder]
        if any((one.role == "coordinator") == (holder.role == "coordinator") for one in peers):
            raise Refused(_("This account is linked to someone else already. Ask the coordinator."))
        if holder.role != "coordinator":
            address = "" if addresses.is_proven(db, holder) else _usable(db, who, is_verified, holder).email
            _settle(db, holder, who.university, address or None, at)
        _link(db, holder, who, at)


def may_link(db: Database, holder: Identity, university: str) -> bool:
    """A programme's coordinator may not: no university's provider can open all the others' pages."""
    own = university_of(db, holder)
    return own == university or (own == "" and holder.role != "coordinator")


def university_of(db: Database, holder: Identity) -> str | None:
    """None for someone who has no entry, or no invitation."""
    if holder.role == "coordinator":
        return remits.of(db, holder) if contacts.get(db, holder) else None
    return access.entry_of(db, holder)[1].university if access.kind_of(db, holder) else None


def filled(arrival: Arrival | None) -> dict[str, str]:
    """The fields of a first entry that the provider has given."""
    if arrival is None:
        return {}
    cells = {"name": arrival.name, "id": arrival.number, "email": arrival.email, "university": arrival.university}
    return {name: cell for name, cell in cells.items() if cell}


def fixed(arrival: Arrival | None, role: Role) -> dict[str, str]:
    """Those that cannot be changed. The number is a student's, so a lecturer may well have another."""
    return {name: cell for name, cell in filled(arrival).items() if name != "id" or role == "student"}


def departures(arrival: Arrival | None, role: Role, cells: Mapping[str, object]) -> list[Problem]:
    message = _("Your campus account gives this as “%(value)s”.")
    settled = fixed(arrival, role).items()
    return [Problem(message % {"value": cell}, name) for name, cell in settled if cells.get(name) != cell]


@contextmanager
def registering(
    db: Database, arrival: Arrival | None, role: Role, cells: Mapping[str, object], link: str, at: float
) -> Iterator[None]:
    """Around a first entry, which `link` opens. An arrival's is linked, and the provider's address needs no proof."""
    if problems := departures(arrival, role, cells):
        raise Invalid(problems)
    with transaction(db):
        yield
        if arrival and (person := tokens.holder(db, link, "link", at)):
            if arrival.email:
                contacts.forget(db, person)  # and with it the mail that asks for proof
                contacts.put(db, person, language=language.get())
            _link(db, person, arrival, at)


def leave(db: Database, token: str, at: float) -> None:
    with transaction(db):
        if arrival := sign_on.arrival(db, token, at):
            sign_on.forget_arrival(db, arrival.account)


def _checked(db: Database, provider: Provider, claims: Claims, at: float) -> tuple[Arrival, bool]:
    """What an entry could hold of these claims, and whether the address is verified. It must be the university's."""
    if sign_on.provider_of(db, provider.university) != provider:
        raise Missing
    account = Account.of(provider.issuer, claims.subject)
    if not attempts.allow(db, f"sign on {account}", access.SIGN_INS_AN_HOUR, at):
        raise TooOften(_("This account has signed in very often. Try again in an hour."))
    email, home = _valid("email", claims.email), universities.of_address(db, claims.email)
    email = email if home and home.name == provider.university else ""
    who = Arrival(provider.university, account, _valid("name", claims.name), email, _valid("id", claims.number))
    return who, claims.verified and bool(email)


def _usable(db: Database, who: Arrival, is_verified: bool, person: Identity | None = None) -> Arrival:
    """An address that is not verified may become this person's only if nobody else has it."""
    others = {*_with_address(db, who.email)} - {person}
    is_taken = others or contacts.get(db, Identity("coordinator", who.email.casefold()))
    return who._replace(email="") if is_taken and not is_verified else who


def _with_address(db: Database, address: str) -> list[Identity]:
    return addresses.entries_with(db, address) if address else []


def _valid(column: str, cell: str) -> str:
    try:
        return str(
            getattr(parse(STUDENTS, {"id": "someone", "courses": "", "timeslots": "", column: cell}, Known()), column)
        )
    except Invalid:
        return ""


def _entry(db: Database, who: Arrival, is_verified: bool) -> Identity | None:
    """By student number; or else by verified address, whose owner goes before anyone who merely typed it.

    An address may pass to a new person, so it does not open an entry that has another account.
    """
    if person := next(_numbered(db, who), None):
        return person
    for person in _with_address(db, who.email) if is_verified else ():
        if university_of(db, person) not in (who.university, ""):
            continue
        if addresses.is_proven(db, person):
            if sign_on.account_of(db, person):
                raise Refused(_("The entry with your address is linked to another account. Ask the coordinator."))
            return person
        if not (who.number and person.role == "student"):
            return person
    return None


def _numbered(db: Database, who: Arrival) -> Iterator[Identity]:
    """An entry that names no university is taken for this one's only where there is no other."""
    home = universities.directory(db).by_name[who.university]
    own = (home.name,) if universities.are_several(db) else (home.name, "")
    for key in (*(f"{who.number}@{code}" for code in home.codes), who.number) if who.number else ():
        yield from (one for one in access.alike(db, Identity("student", key)) if university_of(db, one) in own)


def _has_number(db: Database, student: Identity, number: str) -> bool:
    return universities.number_of(db, student.subject).casefold() == number.casefold()


def _take_over(db: Database, person: Identity, who: Arrival, is_present: bool, at: float) -> bool:
    """Anyone could have sent an entry with this number or address. Says whether they have lost their hold on it.

    An address of their choosing would let them back in, so it gives way to the provider's.
    """
    is_same = addresses.address_of(db, person).casefold() == who.email.casefold()
    is_unproven = bool(contacts.of(db, person).unproven)
    is_doubtful = is_unproven or not (is_same or is_present or not sign_on.gave_own_address(db, person))
    if is_doubtful:
        tokens.revoke(db, person)
    _settle(db, person, who.university, who.email if is_doubtful else None, at)
    _link(db, person, who, at)
    return is_doubtful


def _settle(db: Database, person: Identity, university: str, address: str | None, at: float) -> None:
    """Gives the entry its university, and any address, which is then proven."""
    kind, record = access.entry_of(db, person)
    if address is not None and address.casefold() != record.email.casefold():
        record = replace(record, email=address)
    store(db, kind, replace(record, university=university), "sign_on", Stamp(f"campus:{university}", at))
    if address is not None:
        tokens.revoke(db, person, ("mail", "code"))
        contacts.put(db, person, unproven="")
        events.add(db, Stamp(str(person), at), "prove_address", kind, person.subject)


def _link(db: Database, holder: Identity, who: Arrival, at: float) -> None:
    sign_on.link(db, holder, who.account)
    addresses.admit(db, holder, Stamp(str(holder), at))
    sign_on.forget_arrival(db, who.account)
    kind = holder.role if holder.role == "coordinator" else access.entry_of(db, holder)[0]
    events.add(db, Stamp(str(holder), at), "link_account", kind, holder.subject)

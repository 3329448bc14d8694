"""Email addresses: which are allowed, proving one, and signing in with one."""

import secrets
from collections.abc import Sequence
from typing import NamedTuple

from sqlite_utils import Database

from service.actions import access
from service.actions.errors import TooOften
from service.programme.addresses import mailbox
from service.programme.problems import Invalid, Problem
from service.programme.tables import PEOPLE
from service.store import admissions, attempts, contacts, events, newcomers, outbox, records, sign_on, tokens
from service.store.admissions import ENTRY
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.settings import Settings
from service.store.tokens import Identity
from service.translations.translate import _, language

CODE_LIFE = 60 * 60
MAILS_AN_HOUR, TRIES_AN_HOUR, ALL_MAILS_AN_HOUR = 5, 10, 100_000
_MOST_ENTRIES = 3


class SignedIn(NamedTuple):
    holder: Identity
    session: str
    lost_link: bool = False


def address_of(db: Database, person: Identity) -> str:
    if person.role == "coordinator":
        return person.subject if contacts.get(db, person) else ""
    kind = access.kind_of(db, person)
    return record.email if kind and (record := records.get(db, kind, person.subject)) else ""


def is_proven(db: Database, person: Identity) -> bool:
    """One that a coordinator, an import or the API gave needs no proof."""
    address = address_of(db, person)
    return bool(address) and contacts.of(db, person).unproven != address.casefold()


def unreachable(db: Database, people: Sequence[Identity]) -> list[Identity]:
    """Those who have no address, or one that is not proven."""
    unproven, tables = contacts.unproven(db), {role: records.Rows(db, table) for role, table in PEOPLE.items()}
    for role, rows in tables.items():
        rows.fetch(person.subject for person in people if person.role == role)
    given = ((person, getattr(tables[person.role].get(person.subject), "email", "")) for person in people)
    return [person for person, address in given if address.casefold() in ("", unproven.get(person))]


def owner_before(db: Database, person: Identity) -> Identity | None:
    """If their address is unproven, another entry for which it is proven or given."""
    if is_proven(db, person):
        return None
    return next((other for other in entries_with(db, address_of(db, person)) if is_proven(db, other)), None)


def opened_by_mail(db: Database, person: Identity, signed_in: Identity | None) -> Identity:
    """A stranger's claim must not draw an address's owner in, so only a browser that has that entry can prove it."""
    return person if person == signed_in else owner_before(db, person) or person


def require_allowed(rules: Settings, address: str) -> None:
    domain = address.rpartition("@")[2].lower()
    if rules.domains and not any(f".{domain}".endswith(f".{allowed}") for allowed in rules.domains.split()):
        fix = _("Use an address that ends in %(domains)s.") % {"domains": ", ".join(rules.domains.split())}
        raise Invalid([Problem(_("This programme takes only university addresses."), "email", address, fix)])


def claim(db: Database, rules: Settings, person: Identity, before: str, address: str, at: float) -> None:
    """Within a transaction, as someone sends their own entry. A new address is unproven until they answer its mail."""
    if address.casefold() == before.casefold():
        contacts.put(db, person, language=language.get())
        return
    require_allowed(rules, address)
    contacts.put(db, person, language=language.get(), unproven=address.casefold())
    if before:
        tokens.revoke(db, person, ("mail", "code"))
    if rules.mail and _may_mail(db, f"proof {mailbox(address)}", at):
        outbox.add(db, "sign_in", person, at)


def vouch_for(db: Database, person: Identity, address: str, stamp: Stamp) -> bool:
    """Within a transaction, as an import or the API gives someone's address. Says whether it had been unproven.

    Anyone could have typed it in, so whoever did loses their hold on the entry. A mail on its way still works.
    """
    if not address or contacts.of(db, person).unproven != address.casefold():
        return False
    end_hold(db, person)
    contacts.put(db, person, unproven="")
    events.add(db, stamp, "prove_address", access.kind_of(db, person) or "", person.subject)
    admit(db, person, stamp)
    return True


def admit(db: Database, person: Identity, stamp: Stamp) -> None:
    """Within a transaction, as a mail or a campus account shows who they are. An entry that did not count now does."""
    newcomers.forget(db, person, mailbox(address_of(db, person)))
    if person.role == "student" and ENTRY in admissions.of(db, person.subject):
        revision = events.add(db, stamp, "admit", "students", person.subject, urgency=Urgency.SOON)
        admissions.put(db, {(person.subject, ENTRY): None}, revision)


def end_hold(db: Database, person: Identity) -> None:
    tokens.revoke(db, person, ("link", "session", "feed", "chat", "account"))


def unproven_twins(db: Database, person: Identity) -> list[Identity]:
    """The unproven entries whose id differs from this one only in case."""
    return [twin for twin in access.alike(db, person) if twin != person and contacts.of(db, twin).unproven]


def ask_to_sign_in(db: Database, email: str, at: float, signed_in: Identity | None = None) -> None:
    """Mails a link and a code for each owner of this address, or with none, for each entry that claims it.

    Nothing tells the asker whether there is one, so the limit that shows is the same for every address.
    """
    coordinator = access.coordinator_for(email)
    address = coordinator.subject
    with transaction(db):
        if is_allowed := _may_mail(db, f"sign-in {address}", at):
            people = [coordinator, *entries_with(db, email.strip())]
            owners = [person for person in people if is_proven(db, person)]
            claimants = [one for one in people[1:] if one not in owners and (one == signed_in or not owners)]
            if claimants and not attempts.allow(db, f"mail claimed {mailbox(address)}", MAILS_AN_HOUR, at):
                claimants = []
            for person in (*claimants[:_MOST_ENTRIES], *owners[:_MOST_ENTRIES]):
                outbox.add(db, "sign_in", person, at)
    if not is_allowed:
        raise TooOften(_("Several mails have been asked for already. Use one of those, or try again in an hour."))


def challenge(db: Database, person: Identity, at: float) -> tuple[str, str]:
    """A link's token and a code, each good once. They are made as the mail is sent, so only their hashes are stored."""
    link, code = access.new_token(), f"{secrets.randbelow(10**8):08}"
    with transaction(db):
        tokens.add(db, link, "mail", person, at, CODE_LIFE)
        tokens.add(db, f"{address_of(db, person).casefold()} {code}", "code", person, at, CODE_LIFE)
    return link, code


def sign_in_by_code(
    db: Database, email: str, code: str, at: float, link: str = "", signed_in: Identity | None = None
) -> SignedIn:
    address = email.strip().casefold()
    with transaction(db):
        is_allowed = attempts.allow(db, f"code {address}", TRIES_AN_HOUR, at)
        if is_allowed and (holder := tokens.holder(db, f"{address} {''.join(filter(str.isdigit, code))}", "code", at)):
            return _prove(db, holder, link, signed_in, at)
    if not is_allowed:
        raise TooOften(_("Too many codes have been tried. Use the link in the mail, or try again in an hour."))
    raise Invalid([Problem(_("This code is wrong or has expired."), "code", fix=_("Check it, or ask for a new mail."))])


def sign_in_by_mail(
    db: Database, token: str, at: float, link: str = "", signed_in: Identity | None = None
) -> SignedIn | None:
    with transaction(db):
        holder = tokens.holder(db, token, "mail", at)
        return _prove(db, holder, link, signed_in, at) if holder else None


def prefer(db: Database, person: Identity, **values: str) -> None:
    """Their language or time zone."""
    with transaction(db):
        contacts.put(db, person, **values)


def _prove(db: Database, mailed: Identity, link: str, signed_in: Identity | None, at: float) -> SignedIn:
    """`link` is the private link that this very browser was given on registering, if any. It outlives a proof.

    So does a campus account, if the browser is signed in to that entry.
    """
    person = opened_by_mail(db, mailed, signed_in)
    is_own = tokens.holder(db, link, "link", at) == person
    tokens.revoke(db, mailed, ("mail", "code"))
    account = sign_on.account_of(db, person) if person == signed_in else None
    is_first = vouch_for(db, person, address_of(db, person), Stamp(str(person), at))
    if is_first and is_own:
        tokens.add(db, link, "link", person, at)
    if is_first and account:
        sign_on.link(db, person, account)
    contacts.put(db, person, language=language.get())
    return SignedIn(person, access.start_session(db, person, at), lost_link=is_first and not is_own)


def entries_with(db: Database, address: str) -> list[Identity]:
    return [Identity(access.ROLES[kind], key) for kind, key in contacts.with_address(db, address)]


def _may_mail(db: Database, allowance: str, at: float) -> bool:
    is_few = attempts.allow(db, f"mail {allowance}", MAILS_AN_HOUR, at)
    return is_few and attempts.allow(db, "mail", ALL_MAILS_AN_HOUR, at)

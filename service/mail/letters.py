"""What a letter says, written from things as they stand when it is sent."""

from sqlite_utils import Database

from service.actions import access, addresses
from service.mail.digest import about_attention
from service.mail.results import about_result
from service.mail.writing import Mail, written
from service.store import messages, proposals, recipients, records, remits
from service.store.messages import Message
from service.store.outbox import Kind, Letter
from service.store.tokens import Identity


def write(db: Database, letter: Letter, at: float) -> Mail | float | None:
    """The mail; or when it may go; or None if it is no longer needed."""
    match letter.kind:
        case "sign_in":
            return to_sign_in(db, letter.person, at)
        case "ask":
            return about_asks(db, letter.person, at)
        case "result" | "resend":
            return about_result(db, letter.person, at, again=letter.kind == "resend")
        case "digest":
            return about_attention(db, letter.person, at)
        case "declined":
            return about_declining(db, letter.person, messages.get(db, letter.message), at)
    found = recipients.among(db, [letter.person])
    if not (found and found[0].is_reachable) or (letter.kind == "remind" and found[0].has_answered):
        return None
    return from_coordinator(db, letter.kind, letter.person, messages.get(db, letter.message), at)


def from_coordinator(db: Database, kind: Kind, person: Identity, message: Message, at: float) -> Mail:
    """A message, an invitation or a reminder."""
    return written(db, person, f"{kind}.txt", at, message=message)


def about_declining(db: Database, person: Identity, message: Message, at: float) -> Mail | None:
    """It holds nothing that they typed, so an unproven address gets it too. Not if the offer is back."""
    is_back = access.kind_of(db, person) and addresses.address_of(db, person) == message.address
    return None if is_back else written(db, person, "declined.txt", at, message.address, message=message)


def about_asks(db: Database, person: Identity, at: float) -> Mail | None:
    known = records.view(db)
    asks = [
        (known.courses[ask.class_.course], known.times(ask.class_.timeslot))
        for ask in proposals.asked_of(db, person.subject)
        if ask.class_.course in known.courses and known.has_times(ask.class_.timeslot)
    ]
    return written(db, person, "ask.txt", at, asks=asks) if asks and addresses.is_proven(db, person) else None


def to_sign_in(db: Database, person: Identity, at: float) -> Mail | None:
    """This one needs the writer. It has no name in it, nor an unproven id: a stranger may have typed those."""
    if not addresses.address_of(db, person):
        return None
    token, code = addresses.challenge(db, person, at)
    if person.role == "coordinator":
        university = remits.of(db, person)
        return written(
            db, person, "coordinator.txt", at, university=university, token=token, code=f"{code[:4]} {code[4:]}"
        )
    key = person.subject if addresses.is_proven(db, person) else ""
    is_owned = bool(addresses.owner_before(db, person))
    return written(
        db, person, "sign_in.txt", at, key=key, is_owned=is_owned, token=token, code=f"{code[:4]} {code[4:]}"
    )

"""What a letter says, written from things as they stand when it is sent."""

import hashlib
from dataclasses import replace
from typing import Any, NamedTuple

from sqlite_utils import Database

from service.actions import addresses
from service.outcomes.standing import Standing, classes_of, standings
from service.programme.tables import PEOPLE
from service.store import contacts, links, proposals, records, releases, settings
from service.store.reports import ClassDetails, Report
from service.store.tokens import Identity
from service.translations.translate import speaking
from service.wording import spelling
from service.wording.templating import templates

DIGEST_SECONDS = 24 * 60 * 60


class Mail(NamedTuple):
    """`told` is the digest of the result that it gives."""

    address: str
    subject: str
    text: str
    language: str
    told: str = ""


def about_result(db: Database, person: Identity, at: float) -> Mail | float | None:
    """The mail; or when it may go, if they have had their provisional one for the day; or None if there is no news."""
    release, contact = releases.latest(db), contacts.of(db, person)
    current = records.get(db, PEOPLE[person.role], person.subject)
    if not (release and current and addresses.is_proven(db, person)):
        return None
    report = Report(db, release)
    record = getattr(report.programme, f"{person.role}s").get(person.subject)
    is_student, is_confirmed = person.role == "student", release.phase != "open"
    own = standings(record, report.programme, report) if is_student and record else []
    classes = classes_of(own) if is_student else report.taught_by(person.subject)
    has_left = not current.courses and (is_student or not classes)
    if record is None or has_left or not (own or classes or contact.told or is_confirmed):
        return None
    held = sorted((c.course.id, _times(c), c.lecturer.id if c.lecturer else "") for c in classes)
    missed = sorted(one.course.id for one in own if one.reason)
    told = hashlib.sha256(repr((is_confirmed, held, missed)).encode()).hexdigest()[:32]
    if told == contact.told:
        return None
    if not is_confirmed and at < contact.told_at + DIGEST_SECONDS:
        return contact.told_at + DIGEST_SECONDS
    urls = {class_.id: links.of_class(db, class_.id) for class_ in classes}
    facts = {
        "standings": [_without_unproven(db, one) for one in own],
        "classes": classes,
        "links": urls,
        "is_confirmed": is_confirmed,
    }
    return _written(db, person, f"{person.role}.txt", at, **facts)._replace(told=told)


def about_asks(db: Database, person: Identity, at: float) -> Mail | None:
    known = records.view(db)
    asks = [
        (known.courses[ask.class_.course], known.times(ask.class_.timeslot))
        for ask in proposals.asked_of(db, person.subject)
        if ask.class_.course in known.courses and known.has_times(ask.class_.timeslot)
    ]
    return _written(db, person, "ask.txt", at, asks=asks) if asks and addresses.is_proven(db, person) else None


def to_sign_in(db: Database, person: Identity, at: float) -> Mail | None:
    """This one needs the writer. It has no name in it, nor an unproven id: a stranger may have typed those."""
    if not addresses.address_of(db, person):
        return None
    token, code = addresses.challenge(db, person, at)
    key = person.subject if addresses.is_proven(db, person) else ""
    is_owned = bool(addresses.owner_before(db, person))
    return _written(
        db, person, "sign_in.txt", at, key=key, is_owned=is_owned, token=token, code=f"{code[:4]} {code[4:]}"
    )


def _without_unproven(db: Database, one: Standing) -> Standing:
    """A lecturer's name is their own text, so it is not mailed while their address is unproven."""

    def shown(class_: ClassDetails) -> ClassDetails:
        is_unproven = class_.lecturer and contacts.of(db, Identity("lecturer", class_.lecturer.id)).unproven
        return replace(class_, lecturer=None) if is_unproven else class_

    return replace(one, classes=tuple(map(shown, one.classes)))


def _times(class_: ClassDetails) -> str:
    """Stored digests were made from this very spelling. With another, everyone would be told their result again."""
    spelled = (
        f"Timeslot(id={t.id!r}, days={t.days}, start={t.start}, end={t.end}){t.weeks or ''}" for t in class_.times
    )
    return "".join(spelled) or "None"


def _written(db: Database, person: Identity, template: str, at: float, **facts: Any) -> Mail:
    """A template's first line is the subject."""
    rules, contact = settings.load(db), contacts.of(db, person)
    language, zone = contact.language or rules.language, contact.zone or rules.zone
    with speaking(language), spelling.viewing(zone, rules, at):
        text = templates.get_template(f"mail/{template}").render(
            settings=rules, person=person, zone=zone, now=at, **facts
        )
    subject, _break, body = text.strip().partition("\n")
    return Mail(
        addresses.address_of(db, person), f"{rules.name or 'Sekelas'}: {subject}", body.strip() + "\n", language
    )

"""The mail that gives someone their result, and says how it differs from what they were last told."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sqlite_utils import Database

from service.mail.writing import Mail, written
from service.outcomes import news
from service.outcomes.news import LOSSES, News
from service.outcomes.standing import HELD_BACK, Standing, admitted_standings, classes_of
from service.programme.tables import PEOPLE
from service.store import admissions, contacts, links, recipients, releases, seats, settings
from service.store.contacts import Contact, Told
from service.store.recipients import Version
from service.store.reports import ClassDetails, Report
from service.store.tokens import Identity
from service.wording import news as wording

DAY = 24 * 60 * 60
HELD = math.inf


def about_result(db: Database, person: Identity, at: float, again: bool = False) -> Mail | float | None:
    """The mail; or when it may go, which is HELD until they can be reached; or None if there is no news.

    One that a coordinator sends `again` needs no news, and does not wait.
    """
    release, versions = releases.latest(db), recipients.versions(db, person)
    if not (release and versions):
        return None
    report, entry, is_student = Report(db, release), versions[-1], person.role == "student"
    contact, told = _last_told(db, person, versions)
    record = getattr(report.programme, f"{person.role}s").get(person.subject)
    own = admitted_standings(db, record, report.programme, report, release.revision) if is_student and record else []
    classes = classes_of(own) if is_student else report.taught_by(person.subject)
    found = (
        news.of_student(db, versions, told, report) if is_student else news.of_lecturer(person.subject, told, report)
    )
    is_confirmed, was_confirmed = release.phase != "open", bool(told and told.release.phase != "open")
    is_loss, is_removed = any(one.kind in LOSSES for one in found), entry.until is not None
    has_left = is_removed or (not entry.record.courses and (is_student or not classes))
    if has_left:
        is_published = (entry.until or entry.since) <= release.revision or not (own or classes)
        if not (is_loss and is_published) or _needs_no_word(db, person, versions, is_confirmed):
            return None
    elif record is None or not (own or classes or contact.told or is_confirmed):
        return None
    digest = _digest(is_confirmed, classes, own)
    is_promise_broken = was_confirmed and is_loss
    if not again:
        if not found and (digest == contact.told or (told and _is_alike(db, person, told, report))):
            return None
        if not (is_confirmed or is_promise_broken or settings.load(db).mails_provisional):
            return None
    if entry.record.email.casefold() in ("", contact.unproven):
        return None if is_removed else HELD
    if not (again or is_confirmed or is_promise_broken) and at < contact.told_at + DAY:
        return contact.told_at + DAY
    facts = {
        "standings": [replace(one, classes=tuple(_shown(db, c) for c in one.classes)) for one in own],
        "classes": classes,
        "links": {class_.id: links.of_class(db, class_.id) for class_ in classes},
        "news": [one._replace(after=one.after and _shown(db, one.after)) for one in found],
        "leads_with_news": _leads(found, is_confirmed and not was_confirmed),
        "is_confirmed": is_confirmed,
        "is_update": is_confirmed and was_confirmed and not again,
        "has_left": has_left,
        "is_removed": is_removed,
    }
    mail = written(db, person, f"{person.role}.txt", at, entry.record.email, wording=wording, **facts)
    return mail._replace(told=Told(digest, release.number))


def _last_told(db: Database, person: Identity, versions: Sequence[Version]) -> tuple[Contact, Report | None]:
    """What went to someone who had this id before does not count. One who withdrew knows that they had nothing."""
    contact = contacts.of(db, person)
    release = releases.get(db, contact.told_release)
    if release and release.revision < versions[0].since:
        return contact._replace(told="", told_at=0), None
    for version, later in reversed(list(pairwise(versions))) if release else ():
        if version.is_own and not version.record.courses and later.record.courses:
            empty = releases.get(db, seats.release_before(db, later.since))
            if release and empty and empty.number > release.number and empty.revision >= version.since:
                return contact._replace(told=""), Report(db, empty)
    return contact, Report(db, release) if release else None


def _is_alike(db: Database, person: Identity, told: Report, now: Report) -> bool:
    """With no news, whether only ids differ, as when a timeslot is renamed."""
    courses = ([set(part) for part in report.outcomes(person.subject)] for report in (told, now))
    is_same_phase = (told.release.phase == "open") == (now.release.phase == "open")
    admitted = (admissions.of(db, person.subject, report.release.revision) for report in (told, now))
    is_same_result = person.role == "lecturer" or (next(courses) == next(courses) and next(admitted) == next(admitted))
    return is_same_phase and is_same_result


def _needs_no_word(db: Database, person: Identity, versions: Sequence[Version], is_confirmed: bool) -> bool:
    """For a lecturer who withdrew, and for someone who only took another id. A student's is fixed once confirmed."""
    entry = versions[-1]
    if person.role == "lecturer" and not entry.record.courses:
        offers = [n for n, version in enumerate(versions) if version.record.courses]
        if offers and versions[offers[-1] + 1].is_own:
            return True
    if entry.until is None or (person.role == "student" and is_confirmed):
        return False
    return any(kind == PEOPLE[person.role] for kind, _key in contacts.with_address(db, entry.record.email))


def _leads(found: Sequence[News], is_confirmation: bool) -> bool:
    """Whether the subject is the news. That of a confirmation is so only if the news is bad."""
    return any(not is_confirmation or one.kind in (*LOSSES, "moved", "new_time", "vacant") for one in found)


def _shown(db: Database, class_: ClassDetails) -> ClassDetails:
    """A lecturer's name is their own text, so it is not mailed while their address is unproven."""
    is_unproven = class_.lecturer and contacts.of(db, Identity("lecturer", class_.lecturer.id)).unproven
    return replace(class_, lecturer=None) if is_unproven else class_


def _digest(is_confirmed: bool, classes: Sequence[ClassDetails], own: Sequence[Standing]) -> str:
    """Stored digests were made from this very spelling. With another, everyone would be told their result again."""
    held = sorted((c.course.id, _times(c), c.lecturer.id if c.lecturer else "") for c in classes)
    missed = sorted(one.course.id for one in own if one.reason)
    missed += sorted(f"{one.course.id};{one.state};{one.refusal}" for one in own if one.state in HELD_BACK)
    return hashlib.sha256(repr((is_confirmed, held, missed)).encode()).hexdigest()[:32]


def _times(class_: ClassDetails) -> str:
    spelled = (
        f"Timeslot(id={t.id!r}, days={t.days}, start={t.start}, end={t.end}){t.weeks or ''}" for t in class_.times
    )
    return "".join(spelled) or "None"

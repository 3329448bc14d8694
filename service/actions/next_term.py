"""A new term's database, made from this one; and a lecturer's last offer, to repeat in it."""

import tempfile
from dataclasses import replace
from pathlib import Path

from sqlite_utils import Database

from matcher.model import Lecturer, Programme
from service.actions import entries, term
from service.actions.access import entry_of
from service.actions.errors import Refused
from service.programme.availability import Week
from service.programme.problems import Invalid, Problem
from service.programme.stand_ins import without_stand_ins
from service.programme.tables import to_json
from service.store import carrying, events, records, settings
from service.store.connection import opened, transaction
from service.store.events import Stamp
from service.store.tokens import Identity
from service.translations.translate import _

_KEPT = ("prefer", "exchange", "review", "policy", "url", "mail")  # beside the settings' form
_WHO_MAY_REGISTER = ("registration", "usual_registration")
_DATED = {"deadline": "", "first_day": "", "last_day": ""}


def start(db: Database, target: Path, name: str, stamp: Stamp) -> Programme:
    """Reads `db` within one transaction of the caller's, and changes nothing there. No file is ever replaced."""
    if target.exists():
        message = _("The file %(file)s exists already.") % {"file": target.name}
        raise Invalid([Problem(message, "name", fix=_("Choose another."))])
    rules, old = settings.load(db), without_stand_ins(records.snapshot(db, events.latest(db)))
    offers = [last_offer(db, key) or lecturer for key, lecturer in old.lecturers.items()]
    new = _emptied(old)
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".sekelas-") as aside:
            with opened(copy := Path(aside, "term")) as other, transaction(other):
                settings.put(other, **{setting: getattr(rules, setting) for setting in (*_KEPT, *_WHO_MAY_REGISTER)})
                term.configure(other, vars(rules) | _DATED | {"name": name}, stamp)
                records.put(other, "lecturers", offers, events.add(other, stamp, "next_term"))
                revision = events.add(other, stamp, "next_term")
                for table, rows in vars(new).items():
                    records.put(other, table, rows.values(), revision)
                carrying.carry_access(db, other)
            target.touch(mode=0o600, exist_ok=False)
            copy.replace(target)
    except OSError as error:
        message = _("Cannot write here: %(cause)s.") % {"cause": error.strerror}
        raise Invalid([Problem(message, file=str(target))]) from error
    return new


def _emptied(old: Programme) -> Programme:
    return Programme(
        timeslots=old.timeslots,
        courses=old.courses,
        quotas=old.quotas,
        lecturers={key: replace(one, courses=(), timeslots=(), hours="") for key, one in old.lecturers.items()},
        students={
            key: replace(one, courses=(), timeslots=(), hours="", max_courses=None, lecturers=())
            for key, one in old.students.items()
        },
        competence={key: score for key, score in old.competence.items() if score.lecturer in old.lecturers},
    )


def last_offer(db: Database, key: str) -> Lecturer | None:
    """Their latest, of this term or the one before, as far as its courses and times still exist."""
    offer, programme = carrying.last_offer(db, key), records.view(db)
    if offer is None:
        return None
    courses = tuple(key for key in offer.courses if key in programme.courses and programme.courses[key].active)
    times = offer.timeslots and tuple(key for key in offer.timeslots if key in programme.timeslots)
    times = Week(programme.timeslots.values()).within(offer.hours, times or ()) if offer.hours else times
    return replace(offer, courses=courses, timeslots=times) if courses and times != () else None


def repeat_offer(db: Database, person: Identity, at: float) -> None:
    """It leaves alone an offer that stands."""
    with transaction(db):
        if entry_of(db, person)[1].courses:
            return
        if person.role != "lecturer" or not (offer := last_offer(db, person.subject)):
            raise Refused(_("You have no earlier offer that could be repeated."))
        cells = {name: cell for name, cell in to_json(offer).items() if name in ("courses", "timeslots", "hours")}
        entries.revise(db, person, cells, at)

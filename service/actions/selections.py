"""A coordinator's decision about many people at once. Each is one change, and returns how many it concerned."""

from collections.abc import Sequence

from sqlite_utils import Database

from service.actions import notify
from service.actions.access import KINDS
from service.actions.programme import admit
from service.actions.removing import take_out_all
from service.actions.term import require_not_closed
from service.programme.problems import Invalid, Problem
from service.store import declines, records, tokens
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.records import WAITING
from service.store.tokens import Identity
from service.translations.translate import _

MAX_REASON = 1000


def approve(db: Database, people: Sequence[Identity], stamp: Stamp) -> int:
    """Those whose offer does not wait are passed over."""
    with transaction(db):
        require_not_closed(db)
        return admit(db, [key for role, key in people if role == "lecturer"], stamp)


def decline(db: Database, people: Sequence[Identity], reason: str, stamp: Stamp) -> int:
    """Those whose offer does not wait are passed over."""
    if len(reason := reason.replace("\r\n", "\n").strip()) > MAX_REASON:
        raise Invalid([Problem(_("Keep it to %(most)s characters.") % {"most": MAX_REASON}, "reason")])
    with transaction(db):
        require_not_closed(db)
        lecturers = waiting(db, people)
        for lecturer in lecturers:
            tokens.revoke(db, lecturer, ["declined"])
            declines.add(db, lecturer, reason)
            notify.tell_declined(db, lecturer, reason, stamp)
        take_out_all(db, WAITING, [lecturer.subject for lecturer in lecturers], stamp, action="decline")
        return len(lecturers)


def waiting(db: Database, people: Sequence[Identity]) -> list[Identity]:
    return [person for person in people if person.role == "lecturer" and records.exists(db, WAITING, person.subject)]


def remove(db: Database, people: Sequence[Identity], stamp: Stamp) -> int:
    with transaction(db):
        require_not_closed(db)
        count = 0
        for kind, role in KINDS.items():
            keys = [key for own, key in people if own == role and records.exists(db, kind, key)]
            take_out_all(db, kind, keys, stamp)
            count += len(keys)
        return count

"""The promised courses that students hold no more, other than by their own act."""

from collections.abc import Hashable, Sequence

from sqlite_utils import Database

from matcher.model import Programme, Student
from service.store import attention, changes, events, records, releases, seats
from service.store.attention import Ended
from service.store.remembering import remembered


def _state(db: Database) -> Hashable:
    release = releases.latest(db)
    return release and (release.number, release.at), changes.confirmed_since(db, events.latest(db))


@remembered(_state)
def _since_confirming(db: Database) -> list[Ended]:
    if (confirmed := changes.confirmed_since(db, events.latest(db))) is None:
        return []
    return [
        seat
        for seat in attention.ended(db, seats.release_before(db, confirmed), releases.last_number(db))
        if not any(_gives_up(seat, *pair) for pair in attention.own_revisions(db, seat.student, seat.release))
    ]


def count(db: Database) -> int:
    """All since the rosters were confirmed."""
    return len(_since_confirming(db))


def undismissed(db: Database) -> list[Ended]:
    """The newest first."""
    seen = max(attention.dismissed(db, "releases"), default=0)
    return [seat for seat in _since_confirming(db) if seat.release > seen]


def decisions(db: Database, lost: Sequence[Ended]) -> list[int]:
    """The revisions at which a change was known to cost seats, in the runs that lost these. The newest first."""
    if not lost:
        return []
    spans = [(_input_of(db, number - 1), _input_of(db, number)) for number in {seat.release for seat in lost}]
    found = (*attention.costly(db, "agree"), *attention.costly(db, "alert"))
    return sorted((key for key in found if any(after < key <= last for after, last in spans)), reverse=True)


def known_before(db: Database, release: int) -> Programme:
    """It has the names of all who lost a seat with this release, and of their courses."""
    return records.view(db, _input_of(db, release - 1))


def _input_of(db: Database, number: int) -> int:
    return release.revision if (release := releases.get(db, number)) else 0


def _gives_up(seat: Ended, before: Student, after: Student) -> bool:
    """They dropped the course or its time, or came to want fewer than before."""
    if seat.course not in after.courses:
        return seat.course in before.courses
    wants_fewer = after.max_courses is not None and after.max_courses < before.wants
    return wants_fewer or any(before.can_attend(time) and not after.can_attend(time) for time in seat.timeslots)

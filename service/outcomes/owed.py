"""What a confirmed run must keep: the last release, as the decisions made since have left it."""

from collections import Counter
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Class
from matcher.result import Result, Seat
from service.outcomes import returns
from service.outcomes.promises import Claim, by_claim, standing
from service.outcomes.threats import in_release
from service.store import records, releases, seats
from service.store.changes import Change
from service.store.releases import Release

_PLAIN_TO_THE_MATCHER = ("cancelled", "not_requested", "cannot_attend", "not_eligible", "not_approved", "unproven")


def promised(db: Database, release: Release, revision: int) -> Result:
    """With the seats that an undoing brings back, its classes' new times, and no lecturer for cancelled ones.

    Those whom a change has crowded out are put in a class that does not run. The matcher then seats them before
    newcomers, but never in place of another holder.
    """
    result, owed = releases.result(db, release), returns.owed(db, release, revision)
    classes = {class_.id: class_ for class_ in (*result.classes, *owed.classes)}
    now = standing(records.view(db, revision), classes.values())
    changed = {k: replace(classes[k], timeslot=c.timeslot) for k, c in now.items() if c.timeslot != classes[k].timeslot}
    changed |= {key: replace(c, lecturer="") for key, c in classes.items() if c.lecturer and key not in now}
    out = {claim for claim, why in _losing(db, release, revision, owed).items() if why not in _PLAIN_TO_THE_MATCHER}
    if not (owed.back or changed or out):
        return result
    nowhere = {course: Class(f"displaced-{course}", course, capacity=0) for _student, course in sorted(out)}
    kept = {seat for seat in {*result.seats} - {*owed.giving_way} if seat[:2] not in out} | {*owed.back}
    kept |= {Seat(student, course, nowhere[course].id) for student, course in out}
    held = by_claim(kept)
    return replace(
        result,
        classes=(*(classes | changed).values(), *nowhere.values()),
        seats=tuple(sorted(kept)),
        misses=tuple(miss for miss in result.misses if miss[:2] not in held),
        stamp="",
    )


def promised_classes(db: Database, release: Release, revision: int) -> list[Class]:
    """Those that stand and still have students: first those that an undoing brings back, and then the fullest."""
    owed, enrolled = returns.owed(db, release, revision), Counter(seats.enrolment(db, release.number))
    losing = _losing(db, release, revision, owed)
    leaving = (s for s in seats.held_by(db, release.number, {key for key, _course in losing}) if s[:2] in losing)
    enrolled.subtract(seat.class_id for seat in {*leaving, *owed.giving_way})
    held = sorted((c for c in releases.classes(db, release.number) if enrolled[c.id]), key=lambda c: -enrolled[c.id])
    return list(standing(records.view(db, revision), [*owed.classes, *held]).values())


def _losing(db: Database, release: Release, revision: int, owed: returns.Returns) -> dict[Claim, str]:
    settled = by_claim((*owed.back, *owed.giving_way))
    found = in_release(db, release.number, Change(release.revision + 1, revision))
    return {(key, course): why for key, course, why in found if why != "new_time" and (key, course) not in settled}

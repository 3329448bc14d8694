"""The seats that undoing a change brings back, and those that must give way to them."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlite_utils import Database

from matcher.model import Class
from matcher.result import Seat
from service.outcomes.promises import Claim, broken, by_claim, standing
from service.outcomes.threats import Threat, threats
from service.store import changes, counted, records, releases, seats
from service.store.changes import Change
from service.store.releases import Release


@dataclass(frozen=True)
class Returns:
    """`classes` are those of the seats that come `back`."""

    classes: tuple[Class, ...] = ()
    back: tuple[Seat, ...] = ()
    giving_way: tuple[Seat, ...] = ()

    @property
    def threats(self) -> list[Threat]:
        lost = by_claim(self.giving_way).keys() - by_claim(self.back).keys()
        return [Threat(*claim, "gives_way") for claim in sorted(lost)]


def owed(db: Database, release: Release, revision: int) -> Returns:
    """For the changes undone since the release's input, up to this revision."""
    return _returns(db, release.number, changes.undone(db, release.revision, revision), revision)


def made_by(db: Database, change: Change) -> Returns:
    """For the changes that this one undid."""
    undone = changes.undone(db, change.first - 1, change.last)
    return _returns(db, seats.release_before(db, change.first), undone, change.last)


def _returns(db: Database, number: int, undone: list[Change], revision: int) -> Returns:
    """Runs since may have moved others into the way. Only if so do those go back to their classes too."""
    since = changes.confirmed_since(db, revision)
    undone = sorted(change for change in undone if since is not None and since < change.first)
    wished: dict[Claim, list[str]] = {}
    known = {class_.id: class_ for class_ in releases.classes(db, number) if class_.lecturer} if undone else {}
    for change in reversed(undone):
        base = seats.release_before(db, change.first)
        claims = {threat[:2] for threat in (*threats(db, change), *made_by(db, change).threats)}
        then = by_claim(seats.held_by(db, base, {student for student, _course in claims}))
        wished |= {claim: then[claim] for claim in sorted(claims)}
        known = {class_.id: class_ for class_ in releases.classes(db, base) if class_.lecturer} | known
    if not wished:
        return Returns()
    span = Change(undone[0].first, revision)
    found, is_whole = _planned(db, number, span, known, wished)
    if is_whole:
        return found
    base = seats.release_before(db, span.first)
    movers = seats.changed_between(db, base, number)
    held, then = (by_claim(seats.held_by(db, release, movers)) for release in (number, base))
    moved = {claim: keys for claim, keys in then.items() if held.get(claim, keys) != keys}
    return _planned(db, number, span, known, moved | wished)[0]


def _planned(
    db: Database, number: int, span: Change, known: Mapping[str, Class], wished: Mapping[Claim, list[str]]
) -> tuple[Returns, bool]:
    """Also says whether only those give way who did not hold the course before the `span`.

    First go the seats that are older than it, and courses that a student has asked for since. Then the `wished` ones.
    """
    courses = {course for _student, course in wished}
    returning = {student for student, _course in wished}
    held = by_claim(seats.held_by(db, number, returning))
    if not (sought := {key for claim, keys in wished.items() if held.get(claim) != keys for key in keys}):
        return Returns(), True
    contested = {known[key].course for key in sought}
    shared = contested & {course for course, _group in records.view(db, span.last).quotas}
    rivals = seats.in_classes(db, number, sought | {key for key, class_ in known.items() if class_.course in shared})
    claims, students = {seat[:2] for seat in rivals}, {seat.student for seat in rivals}
    held |= by_claim(seat for seat in seats.held_by(db, number, students - returning) if seat[:2] in claims)
    older = by_claim(seats.held_by(db, seats.release_before(db, span.first), students | returning))
    active = {key for kind, key, _row in changes.own_versions(db, *span) if kind == "students"}
    programme, asked = counted.view(db, span.last), records.view(db, span.first - 1).students

    def turn(way: tuple[Claim, list[str]]) -> int:
        (student, course), keys = way
        if wished.get((student, course)) == keys:
            return 1
        if (student, course) in older:
            return 0 if older[student, course] == keys else 2
        is_own_choice = student in active and course not in getattr(asked.get(student), "courses", ())
        return 0 if is_own_choice and course not in courses else 3

    ways = sorted([*held.items(), *(way for way in wished.items() if held.get(way[0]) != way[1])], key=turn)
    classes = standing(programme, known.values())
    stopped = broken(programme, classes, ways)
    anyway = broken(programme, classes, list(held.items())) if stopped else {}
    doomed = {claim for n, claim in enumerate(held) if n in anyway}
    back = {claim: keys for n, (claim, keys) in enumerate(ways) if n not in stopped and held.get(claim) != keys}
    yielding = {claim for n, (claim, keys) in enumerate(ways) if n in stopped and held.get(claim) == keys} - doomed
    found = Returns(
        tuple(known[key] for key in sorted({key for keys in back.values() for key in keys})),
        tuple(Seat(*claim, key) for claim, keys in back.items() for key in keys),
        tuple(Seat(*claim, key) for claim in sorted(yielding | (back.keys() & held.keys())) for key in held[claim]),
    )
    return found, not (yielding - back.keys()) & older.keys()

"""Who gains, loses and moves between two results."""

from collections import Counter

from matcher.model import JOIN
from matcher.result import Assignment, Result
from service.outcomes.summary import summary
from service.store.drafts import Outcome, SeatChange

_NO_SEAT = ("", "")
_ORDER = ("lost", "moved", "gained")


def compare(before: Assignment, after: Result) -> tuple[Outcome, list[SeatChange]]:
    old, new = _places(before), _places(after)
    changes = [
        SeatChange(
            "gained" if key not in old else "lost" if key not in new else "moved",
            *key,
            *old.get(key, _NO_SEAT),
            *new.get(key, _NO_SEAT),
        )
        for key in sorted({key for key, _place in old.items() ^ new.items()})
    ]
    changes.sort(key=lambda change: (_ORDER.index(change.kind), change.course))
    ran, runs = set(before.classes), set(after.classes)
    added, dropped = [c for c in after.classes if c not in ran], [c for c in before.classes if c not in runs]
    return Outcome(summary(after), Counter(str(change.kind) for change in changes), added, dropped), changes


def _places(assignment: Assignment) -> dict[tuple[str, str], tuple[str, str]]:
    """The classes and their timeslots, by student and course."""
    times = {class_.id: class_.timeslot for class_ in assignment.classes}
    places: dict[tuple[str, str], tuple[str, str]] = {}
    for student, course, key in sorted(assignment.seats):
        keys, slots = places.get((student, course), _NO_SEAT)
        places[student, course] = (keys + JOIN + key, slots + JOIN + times[key]) if keys else (key, times[key])
    return places

"""Who could take over a class."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from matcher.checking.rules import exceeded
from matcher.model import Class, Lecturer, Programme
from matcher.opening.offers import Bookings
from service.programme.stand_ins import is_stand_in


class Candidate(NamedTuple):
    """`score` is their competence in the course, or 0 if none is on record. `load` counts their other classes."""

    lecturer: Lecturer
    offers_course: bool
    score: float
    is_free: bool
    within_limits: bool
    load: int

    @property
    def needs_yes(self) -> bool:
        return not (self.offers_course and self.is_free and self.within_limits)


def candidates(programme: Programme, taught: Iterable[Class], class_: Class, out: Container[str]) -> list[Candidate]:
    """Those who do not teach at its time, and know the course or are free then. The likeliest come first."""
    bookings, found = Bookings(programme, taught), []
    scores = {key: row.score for (key, course), row in programme.competence.items() if course == class_.course}
    for key, one in programme.lecturers.items():
        if one.active and key not in out and not is_stand_in(one) and not bookings.is_busy(key, class_.timeslot):
            is_free = one.timeslots is None or set(class_.timeslots) <= set(one.timeslots)
            fits = not exceeded(programme, one, [*bookings.own[key], class_])
            found.append(
                Candidate(one, class_.course in one.courses, scores.get(key, 0), is_free, fits, len(bookings.own[key]))
            )
    return sorted((one for one in found if one.offers_course or one.score or one.is_free), key=_unlikeliness)


def _unlikeliness(one: Candidate) -> tuple[object, ...]:
    is_new_to_it = not (one.offers_course or one.score)
    doubts = is_new_to_it, not one.is_free, not one.offers_course, not one.within_limits
    return *doubts, -one.score, one.load, one.lecturer.id

"""When each course can be taken, before any run has said so."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from sqlite_utils import Database

from matcher.checking.ways import Offering, TooManyWays, Way
from matcher.model import JOIN, Course, Programme, Timeslot
from matcher.opening.offers import not_on_offer
from service.programme.tables import ANY, CLASSES, LECTURERS
from service.store import records, supply
from service.store.reports import through_the_week

Offered = Mapping[str, set[str]]  # by course: `any`, or the joined timeslots of each way to take it


class Gap(NamedTuple):
    """A course that cannot be taken at a student's times, and the times of each way in which it can."""

    course: Course
    ways: Sequence[Sequence[Timeslot]]


def offered(db: Database, courses: Collection[str]) -> Offered:
    """A course with parts is taken only as it is listed, whatever lecturers offer."""
    listed = _listed(db, courses)
    found, closed = supply.offered_times(db, courses), not_on_offer(listed)
    staffed = [class_ for class_ in listed.classes.values() if class_.lecturer and class_.timeslot]
    for key in {class_.course for class_ in staffed if JOIN in class_.timeslot} - closed:  # supply gives these apart
        found[key] = {class_.timeslot for class_ in staffed if class_.course == key} | _times_of_offers(db, key)
    offering = Offering(listed, (c for c in listed.running().classes.values() if c.timeslot and c.course in closed))
    for key in closed.intersection(courses):
        try:
            found[key] = set(map(times_of, offering.ways(key)))
        except TooManyWays:
            found[key] = {ANY}
    return found


def listed_only(db: Database, courses: Collection[str]) -> list[Course]:
    """Those of these that run, but of which no offer opens a class."""
    closed = not_on_offer(listed := _listed(db, courses))
    return [listed.courses[key] for key in courses if key in closed and listed.courses[key].active]


def times_of(way: Way) -> str:
    return JOIN.join(sorted(key for alike in way for key in alike[0].timeslots))


def in_order(timeslots: str, programme: Programme) -> list[Timeslot]:
    return sorted(programme.times(timeslots), key=through_the_week)


def gaps(courses: Iterable[str], times: Collection[str] | None, on_offer: Offered, programme: Programme) -> list[Gap]:
    """Until a time is ticked, only a course that nobody offers at all is a gap. The nearest ways come first."""
    found, ticked = [], set(times or ())
    for course in (programme.courses[key] for key in courses if programme.courses[key].active):
        at = on_offer.get(course.id, set())
        if not at or (ticked and ANY not in at and not any(ticked.issuperset(way.split(JOIN)) for way in at)):
            ways = [in_order(way, programme) for way in at]
            ways.sort(key=lambda way: (sum(time.id not in ticked for time in way), list(map(through_the_week, way))))
            found.append(Gap(course, ways))
    return found


def _times_of_offers(db: Database, course: str) -> set[str]:
    able = (one for one in records.referring(db, LECTURERS, "courses", course) if one.active and one.max_classes != 0)
    return {time for one in able for time in ((ANY,) if one.timeslots is None else one.timeslots)}


def _listed(db: Database, courses: Collection[str]) -> Programme:
    known, classes = records.view(db), records.referring(db, CLASSES, "course", *courses) if courses else []
    return Programme(known.timeslots, known.courses, classes={class_.id: class_ for class_ in classes})

"""Whether the classes and seats of a release can still stand in a programme that has changed since."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from matcher.checking.pins import pinned_seats
from matcher.checking.rules import offers
from matcher.checking.ways import TooManyWays
from matcher.model import Class, Lecturer, Pin, Programme
from matcher.opening.offers import Bookings, not_on_offer, opened
from matcher.result import Seat
from service.store import records

Claim = tuple[str, str]  # a student and a course


def standing(programme: Programme, classes: Iterable[Class]) -> dict[str, Class]:
    """Those that are not cancelled, as the programme has them. Each keeps its lecturer, whether able or not."""
    found, closed, listed = {}, not_on_offer(programme), dict(programme.classes)
    for class_ in classes:
        course = programme.courses.get(class_.course)
        if not (course and course.active and class_.lecturer):
            continue
        if own := listed.get(class_.id):
            if own.course == class_.course and own.timeslot:
                found[own.id] = replace(own, lecturer=own.lecturer or class_.lecturer)
        elif course.id not in closed and not programme.is_out(class_.id) and (time := _offered_at(programme, class_)):
            found[class_.id] = replace(class_, capacity=None, timeslot=time)
    return found


def _offered_at(programme: Programme, class_: Class) -> str:
    """The timeslot at which an offer opens a class of this id, if any: its own, under whatever id that has by now."""
    bare, own = replace(programme, classes={}), programme.timeslots.get(class_.timeslot)
    twins = (key for key, slot in programme.timeslots.items() if own is None or replace(slot, id=own.id) == own)
    for key in chain([own.id] if own else [], twins):
        if opened(bare, Lecturer(class_.lecturer), class_.course, key).id == class_.id.rstrip("~"):
            return key
    return ""


def orphans(programme: Programme, earlier: Programme, promised: Sequence[Class]) -> list[Class]:
    """The classes that have lost their lecturer: of the `promised`, which stand and go first to last, and listed ones.

    A listed class names its lecturer whatever they offer. It loses them if they take back what they `earlier` offered.
    """

    def is_given_up(class_: Class) -> bool:
        before, now = earlier.lecturers.get(class_.lecturer), programme.lecturers[class_.lecturer]
        if before is None or before == now or getattr(earlier.classes.get(class_.id), "lecturer", "") != now.id:
            return False
        return (offers(before, class_) and not offers(now, class_)) or bool(before.courses and not now.courses)

    named = {key: class_ for key, class_ in programme.running().classes.items() if class_.lecturer}
    lost = [class_ for class_ in named.values() if class_.timeslot and is_given_up(class_)]
    bookings = Bookings(programme, set(named.values()) - set(lost))
    for class_ in promised:
        lecturer = programme.lecturers.get(class_.lecturer)
        if class_.id not in named and not (lecturer and offers(lecturer, class_) and bookings.take([class_])):
            lost.append(class_)
    return lost


def by_claim(seats: Iterable[Seat]) -> dict[Claim, list[str]]:
    """The classes of each, in the seats' order."""
    found = defaultdict(list)
    for student, course, key in seats:
        found[student, course].append(key)
    return dict(found)


def broken(
    programme: Programme, classes: Mapping[str, Class], ways: Sequence[tuple[Claim, Sequence[str]]]
) -> dict[int, str]:
    """Gives out these seats in turn, after the pinned ones. By place, the rule that stops each that cannot be had."""
    records.fetch(programme.students, {student for (student, _course), _keys in ways})
    rules = {n: "cancelled" for n, (_claim, keys) in enumerate(ways) if not all(key in classes for key in keys)}
    wished = [Pin(key, student) for n, ((student, _c), keys) in enumerate(ways) if n not in rules for key in keys]
    try:
        held, idle = pinned_seats(replace(programme, classes={**programme.classes, **classes}), wished)
    except TooManyWays:  # no run takes place
        return rules
    for n, ((student, course), keys) in enumerate(ways):
        own = {class_.id for class_ in held.get(student, ()) if class_.course == course}
        if n not in rules and own != set(keys):
            rules[n] = next((idle[key, student] for key in keys if (key, student) in idle), "no_way")
    return rules

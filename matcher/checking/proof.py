"""The floor on unserved requests that a proof gives. Whatever the prices, no roster serves more than

    the price of all seats that are sure to run, and of all that the quotas allow
    + the most that each student's week gains, where a course gains 1 less what they pay for it
    + the most that each lecturer's week of opened classes earns, from its seats and from tips or wages
    + the most that each course gains from tips, at the times for which it pays wages.

Every sum is in whole numbers. A week that would take too long to settle counts for a ceiling on its gain.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from matcher.checking.buyers import Buyers, Times
from matcher.checking.pins import pinned_seats
from matcher.checking.prices import ONE, Prices
from matcher.checking.rules import Violation, exceeded
from matcher.checking.supply import Supply
from matcher.checking.wages import Wages
from matcher.checking.weeks import Option, Week
from matcher.model import Class, Lecturer, Programme
from matcher.result import Price

LOOKS = 20_000_000, 300  # at options, for all first weeks: this many, and so many more for each student
WORK = 10_000_000, 200  # for settling weeks, likewise
FIRST_TRY = 1000


class Proven(NamedTuple):
    """The `bound` counts only if there are no `faults`."""

    bound: int
    faults: list[Violation]


def proven(programme: Programme, proof: Iterable[Price]) -> Proven:
    programme, prices = programme.running(), Prices(proof)
    supply, times = Supply(programme, prices.rows["given"]), Times(programme)
    held = pinned_seats(programme).held if ("in",) in prices.rows["pins"] else {}
    choices = _viable(programme, supply.choices, held, times)
    buyers = Buyers(programme, prices, supply.standing, choices, held, times)
    total = sum(prices.of("class", class_.id) * buyers.seats_left(class_) for class_ in supply.standing)
    total += buyers.quotas_worth() + ONE * sum(len({class_.course for class_ in own}) for own in held.values())
    wages, unsettled = Wages(prices), []
    total += wages.most_gained()
    for weeks in _students(buyers), _lecturers(supply, choices, prices, wages, times):
        for week in weeks:
            if week.found == week.most:
                total += week.most
            else:
                unsettled.append(week)
    ceiling = _ceiling(total, unsettled, WORK[0] + WORK[1] * len(programme.students))
    requests = sum(student.wants for student in programme.students.values())
    return Proven(max(0, requests - ceiling), prices.faults + supply.faults)


def _ceiling(settled: int, weeks: list[Week], work: int) -> int:
    """In requests, rounded down. Weeks are searched ever harder, but only while that could still lower it."""
    found, most = settled + sum(week.found for week in weeks), settled + sum(week.most for week in weeks)
    effort = FIRST_TRY
    while found // ONE < most // ONE and work > 0 and effort < 8 * work:
        weeks = sorted((week for week in weeks if week.found < week.most), key=lambda week: week.found - week.most)
        slack = 0 if effort == FIRST_TRY else (ONE - 1 - found % ONE) // len(weeks)
        for n, week in enumerate(weeks):
            if work > 0 and week.most - week.found > slack and found // ONE < most // ONE:
                found, most = found - week.found, most - week.most
                work -= week.narrow(slack, min(effort, work, max(FIRST_TRY, 4 * work // (len(weeks) - n))))
                found, most = found + week.found, most + week.most
        effort *= 4
    return most // ONE


def _students(buyers: Buyers) -> Iterator[Week]:
    students = buyers.programme.students
    looks = LOOKS[0] + LOOKS[1] * len(students)
    for key in sorted(students):
        week, work = buyers.week(students[key], looks < 0)
        looks -= work
        yield week


def _lecturers(supply: Supply, choices: Sequence[Class], prices: Prices, wages: Wages, times: Times) -> Iterator[Week]:
    programme = supply.programme
    offered: dict[str, dict[str, list[Option]]] = defaultdict(lambda: defaultdict(list))
    for c in choices:
        if earned := prices.of("class", c.id) * programme.capacity(c) + wages.earned[c.course, c.timeslot]:
            offered[c.lecturer][c.timeslot].append(times.option(earned, [c.timeslot], c.course))
    for key, by_time in sorted(offered.items()):
        who, own = programme.lecturers[key], supply.taught[key]
        groups = [sorted(options, reverse=True) for _time, options in sorted(by_time.items())]
        is_limited = (who.max_credits, who.max_courses, who.max_classes_per_course) != (None, None, None)
        allowed = partial(_may_teach, programme, who, own) if is_limited else None
        yield Week(groups, _room(programme, who, own, groups), allowed)


def _room(programme: Programme, who: Lecturer, own: Sequence[Class], groups: Sequence[Sequence[Option]]) -> int:
    """No more classes than this can be added to their own."""
    most = len(groups)
    if who.max_credits is not None:
        spare = who.max_credits - sum(programme.courses[class_.course].credits for class_ in own)
        cheapest = sorted(min(programme.courses[option.course].credits for option in group) for group in groups)
        most = sum(total <= spare for total in accumulate(cheapest))
    return most if who.max_classes is None else min(most, who.max_classes - len(own))


def _may_teach(programme: Programme, who: Lecturer, own: Sequence[Class], courses: Sequence[str], course: str) -> bool:
    return not exceeded(programme, who, [*own, *(Class("", key) for key in (*courses, course))])


def _viable(
    programme: Programme, choices: list[Class], held: Mapping[str, Sequence[Class]], times: Times
) -> list[Class]:
    """Without the classes that could never have their course's `min_size`."""
    least = {key: course.min_size for key, course in programme.courses.items() if course.min_size}
    busy: dict[str, Counter[int]] = defaultdict(Counter)
    for student in programme.students.values() if least and choices else ():
        own = held.get(student.id, ())
        for key in (least.keys() & student.courses) - {class_.course for class_ in own}:
            busy[key][times.busy(student, own)] += student.may_take(programme.courses[key])
    could = {
        (key, time): sum(count for bits, count in busy[key].items() if not bits & bit)
        for key, time in {(class_.course, class_.timeslot) for class_ in choices if class_.course in least}
        for bit in [times.bits([time])]
    }
    return [
        c
        for c in choices
        if c.course not in least or least[c.course] <= min(programme.capacity(c), could[c.course, c.timeslot])
    ]

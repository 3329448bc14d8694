"""Rules that cannot hold together. A programme that has any is refused."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations
from math import prod
from typing import Any, NamedTuple

from matcher.checking.ways import MOST_WAYS, Offering, TooManyWays
from matcher.model import JOIN, Class, Programme
from service.programme.problems import Problem
from service.translations.translate import _


class Finding(NamedTuple):
    """A problem of a course, and the table and key of the record to change."""

    course: str
    table: str
    key: Any
    problem: Problem


def contradictions(programme: Programme) -> list[Finding]:
    found = [
        Finding(class_.course, "classes", class_.id, problem)
        for class_ in programme.classes.values()
        for problem in (*_of_parent(class_, programme.classes), *_of_times(class_, programme))
    ]
    return found or list(_too_many_ways(programme))


def _of_parent(class_: Class, classes: Mapping[str, Class]) -> Iterator[Problem]:
    if not class_.parent:
        return
    parent = classes.get(class_.parent)
    fix = _("Name a class of another part of the same course and option, or leave the parent blank.")
    if parent is None:
        message = _("The parent of %(id)s is “%(parent)s”, but there is no such class.")
    elif parent.course != class_.course:
        message = _("The parent of %(id)s is %(parent)s, which is in another course.")
    elif parent.option != class_.option:
        message = _("The parent of %(id)s is %(parent)s, which is in another option.")
    elif parent.part == class_.part:
        message = _("The parent of %(id)s is %(parent)s, which is in the same part.")
    elif class_.id in _ancestors(class_, classes):
        message = _("The parent of %(id)s is %(parent)s, whose parents lead back to %(id)s.")
        fix = _("Leave the parent of one of them blank.")
    else:
        return
    yield Problem(message % {"id": class_.id, "parent": class_.parent}, "parent", class_.parent, fix)


def _ancestors(class_: Class, classes: Mapping[str, Class]) -> set[str]:
    found: set[str] = set()
    while class_.parent in classes and class_.parent not in found:
        found.add(class_.parent)
        class_ = classes[class_.parent]
    return found


def _of_times(class_: Class, programme: Programme) -> Iterator[Problem]:
    pairs = combinations(programme.times(class_.timeslot), 2) if JOIN in class_.timeslot else ()
    if pair := next(((a.id, b.id) for a, b in pairs if a.overlaps(b)), None):
        message = _("%(id)s meets at two times that overlap: %(times)s.") % {"id": class_.id, "times": ", ".join(pair)}
        yield Problem(message, "timeslot", class_.timeslot, _("Keep one of them, or change its hours or weeks."))


def _too_many_ways(programme: Programme) -> Iterator[Finding]:
    """Ways are listed only where the sizes of the parts would allow too many."""
    timed = [class_ for class_ in programme.classes.values() if class_.timeslot]
    sizes: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for class_ in timed:
        sizes[class_.course][class_.option][class_.part] += 1
    for course, options in sizes.items():
        if sum(prod(parts.values()) for parts in options.values()) > MOST_WAYS and programme.courses[course].active:
            own = [class_ for class_ in timed if class_.course == course]
            try:
                Offering(programme, own).ways(course)
            except TooManyWays:
                message = _("The classes of %(course)s can be combined in more than %(most)d ways, which is the limit.")
                fix = _("Tie classes to a parent, or divide them into options.")
                problem = Problem(message % {"course": course, "most": MOST_WAYS}, "part", fix=fix)
                yield Finding(course, "classes", own[-1].id, problem)

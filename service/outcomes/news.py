"""How someone's result differs from the one that they were last told."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

from sqlite_utils import Database

from matcher.model import Course
from service.programme.stand_ins import is_stand_in
from service.store import recipients, releases
from service.store.recipients import Version
from service.store.reports import ClassDetails, Report

# The gravest first. Those from "moved" on take nothing away.
Kind = Literal[
    "course_cancelled",
    "class_cancelled",
    "lost",
    "unasked",
    "moved",
    "new_time",
    "vacant",
    "lecturer",
    "gained",
    "back",
]
LOSSES = ("course_cancelled", "class_cancelled", "lost", "unasked")


class News(NamedTuple):
    """`unasked` is a course that someone waited for, and that was taken off their request. One that is `back` is no
    longer cancelled. `before` and `after` are the class, where there is one."""

    kind: Kind
    course: Course
    before: ClassDetails | None = None
    after: ClassDetails | None = None


def of_student(db: Database, versions: Sequence[Version], told: Report | None, now: Report) -> list[News]:
    """A confirmed seat that came and went between two mails counts as told: they may have seen it on their page.

    A course that they gave up themselves is no news.
    """
    key, after = versions[-1].record.id, told.release.number if told else 0
    asked = student.courses if (student := now.programme.students.get(key)) else ()
    (had, waited), (held, _missed) = told.outcomes(key) if told else ({}, {}), now.outcomes(key)
    for course, number in recipients.ended_seats(db, key, after, now.release.number).items():
        is_untold = course not in had and course not in held
        if is_untold and (release := releases.get(db, number)) and release.revision >= versions[0].since:
            had[course] = Report(db, release).outcomes(key)[0][course]
    given_up, found = _given_up(versions, now.release.revision), list[News]()
    for course in (had.keys() | held.keys()) - (given_up - held.keys()):
        if course not in held:
            found.append(_loss(had[course][0], now, course in asked))
        elif told and course not in had:
            found.append(News("gained", held[course][0].course, None, held[course][0]))
        elif told:
            found += _compared(had[course], held[course])
    for course in waited.keys() - had.keys() - held.keys() - given_up if told else ():
        assert told
        before, current = told.programme.courses[course], now.programme.courses.get(course)
        if before.active != bool(current and current.active):
            found.append(News("course_cancelled" if before.active else "back", before))
        elif before.active and course not in asked:
            found.append(News("unasked", before))
    return _sorted(found)


def of_lecturer(key: str, told: Report | None, now: Report) -> list[News]:
    if told is None:
        return []
    had, held, found = told.taught_by(key), now.taught_by(key), list[News]()
    offered = lecturer.courses if (lecturer := now.programme.lecturers.get(key)) else ()
    for before in had:
        alike = [c for c in held if (c.course.id, c.part) == (before.course.id, before.part)]
        new = [] if now.class_(before.id) else [c for c in alike if c.id not in {one.id for one in had}]
        same = [c for c in alike if c.id == before.id] or new
        if same:
            held.remove(same[0])
            found += (news for news in _compared([before], same[:1]) if news.kind in ("moved", "new_time"))
        else:
            found.append(_loss(before, now, before.course.id in offered))
    return _sorted([*found, *(News("gained", class_.course, None, class_) for class_ in held)])


def _given_up(versions: Sequence[Version], revision: int) -> set[str]:
    """The courses that the person was the last to take off their entry."""
    found = set[str]()
    for before, after in pairwise(version for version in versions if version.since <= revision):
        found -= set(after.record.courses)
        if after.is_own:
            found |= set(before.record.courses) - set(after.record.courses)
    return found


def _loss(before: ClassDetails, now: Report, is_wanted: bool) -> News:
    """A confirmed class is cancelled if none runs in its place, though the person still asks for or offers it."""
    course = now.programme.courses.get(before.course.id)
    if not (course and course.active):
        return News("course_cancelled", before.course, before)
    running = (class_ for class_ in now.teaching([course.id]) if class_.capacity)
    runs = any(class_.id == before.id or _hours(class_) == _hours(before) for class_ in running)
    is_cancelled = is_wanted and not runs and now.release.phase != "open"
    return News("class_cancelled" if is_cancelled else "lost", before.course, before)


def _compared(had: Sequence[ClassDetails], held: Sequence[ClassDetails]) -> Iterator[News]:
    """Part by part."""
    for after in held:
        before = next((class_ for class_ in had if class_.part == after.part), had[0])
        if _hours(before) != _hours(after):
            yield News("new_time" if before.id == after.id else "moved", after.course, before, after)
        elif (old := _teacher(before)).isdisjoint(new := _teacher(after)) and (old or new):
            yield News("vacant" if old and not new else "lecturer", after.course, before, after)


def _hours(class_: ClassDetails) -> list[object]:
    return [(time.days, time.start, time.end, time.weeks) for time in class_.times]


def _teacher(class_: ClassDetails) -> set[str]:
    """One who keeps their id or their address is the same lecturer."""
    lecturer = class_.lecturer
    return set() if lecturer is None or is_stand_in(lecturer) else {lecturer.id, lecturer.email.casefold()} - {""}


def _sorted(found: Sequence[News]) -> list[News]:
    return sorted(found, key=lambda news: (get_args(Kind).index(news.kind), news.course.id))

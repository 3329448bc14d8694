"""The courses as someone who is choosing sees them: what runs, what is offered, and demand against seats."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sqlite_utils import Database

from matcher.model import JOIN, Class, Course, Lecturer, Programme, Quota, Timeslot
from matcher.opening.offers import not_on_offer
from service.outcomes.offered import in_order
from service.programme.stand_ins import is_stand_in
from service.store import releases, teaching
from service.store.paging import Page, Query, page_of
from service.store.reports import ClassDetails, Report, through_the_week

_ACCENTS = re.compile("[\u0300-\u036f]")
_STROKED = str.maketrans("øłđı", "oldi")
_WORD = re.compile(r"[^\W_]+[+#]*")
_MOST_WORDS = 12


class Demand(NamedTuple):
    """In the last release. `asked` leaves out those who list the course as a fall-back."""

    asked: int = 0
    seats: int = 0
    taken: int = 0

    @property
    def free(self) -> int:
        return max(0, self.seats - self.taken)


class Undecided(NamedTuple):
    """The times that are listed or offered, and the lecturers who offer, beyond the classes that run."""

    times: Sequence[Sequence[Timeslot]]
    any_time: bool
    lecturers: Sequence[Lecturer]


@dataclass(frozen=True)
class Card:
    """`demand` is None until a release has had the course."""

    course: Course
    classes: Sequence[ClassDetails]
    undecided: Undecided
    quotas: Sequence[Quota]
    demand: Demand | None


class _Words(NamedTuple):
    """What a course is found by. Each word of `rest` has a space before it."""

    course: Course
    code: str
    title: str
    rest: str

    def distance(self, words: Sequence[str]) -> int | None:
        """The lower, the better these words fit. With None they do not."""
        if "".join(words) == self.code:
            return 0
        if all(f" {word}" in self.title for word in words):
            return 1
        return 2 if all(word in self.title or f" {word}" in self.rest for word in words) else None


class Catalogue:
    def __init__(self, programme: Programme) -> None:
        self._programme, self._quotas = programme, programme.quotas_by_course()
        self._listed_only = not_on_offer(programme)
        self._listed, self._offering = defaultdict[str, list[Class]](list), defaultdict[str, list[Lecturer]](list)
        for class_ in programme.classes.values():
            self._listed[class_.course].append(class_)
        for lecturer in programme.lecturers.values():
            for key in lecturer.courses if lecturer.active and lecturer.max_classes != 0 else ():
                self._offering[key].append(lecturer)
        names = {key: _spaced(lecturer.name or key) for key, lecturer in programme.lecturers.items()}
        found = []
        for key, course in programme.courses.items():
            code, people = "".join(_words(key)), "".join(names[one.id] for one in self._lecturers(key))
            title = _spaced(f"{course.name} {key} {code}")
            found.append(_Words(course, code, title, _spaced(f"{course.description} {course.university}") + people))
        self._index = sorted(found, key=lambda one: (not one.course.active, one.title))

    def find(self, text: str) -> list[Course]:
        """By name, with cancelled courses last. A search puts a fitting code first, and then fitting names."""
        if not (words := _words(text)[:_MOST_WORDS]):
            return [one.course for one in self._index]
        found = [(distance, one.course) for one in self._index if (distance := one.distance(words)) is not None]
        return [course for _distance, course in sorted(found, key=lambda pair: pair[0])]

    def card(self, course: Course, classes: Sequence[ClassDetails], demand: Demand | None) -> Card:
        return Card(course, classes, self._undecided(course.id, classes), self._quotas.get(course.id, ()), demand)

    def _undecided(self, key: str, classes: Sequence[ClassDetails]) -> Undecided:
        offers = () if key in self._listed_only else self._offering.get(key, ())
        times = {frozenset(class_.timeslots) for class_ in self._listed.get(key, ()) if class_.timeslot}
        times |= {frozenset([time]) for time in {time for one in offers for time in one.timeslots or ()}}
        times -= {frozenset(time.id for time in class_.times) for class_ in classes}
        ways = [in_order(JOIN.join(way), self._programme) for way in times]
        teaching_now = {class_.lecturer.id for class_ in classes if class_.lecturer}
        return Undecided(
            sorted(ways, key=lambda way: list(map(through_the_week, way))),
            any(one.timeslots is None for one in offers),
            [one for one in self._lecturers(key) if one.id not in teaching_now],
        )

    def _lecturers(self, key: str) -> list[Lecturer]:
        named = (self._programme.lecturers.get(class_.lecturer) for class_ in self._listed.get(key, ()))
        people = {one.id: one for one in (*named, *self._offering.get(key, ())) if one and not is_stand_in(one)}
        return list(people.values())


_kept: dict[object, Catalogue] = {}


def browse(db: Database, report: Report | None, query: Query) -> Page[Card]:
    """It reads no student: demand comes from the sums of the last release."""
    if (catalogue := _kept.get(mark := teaching.mark(db))) is None:
        catalogue = Catalogue(teaching.load(db))
        _kept.clear()
        _kept[mark] = catalogue
    page = page_of(catalogue.find(query.text), query)
    keys, running = [course.id for course in page.rows], defaultdict(list)
    for class_ in report.teaching(keys) if report else ():
        running[class_.course.id].append(class_)
    demand = {key: Demand() for key in keys if report and key in report.programme.courses}
    demand |= {row[0]: Demand(*row[1:]) for row in releases.figures(db, "courses") if row[0] in demand}
    rows = [catalogue.card(course, running[course.id], demand.get(course.id)) for course in page.rows]
    return Page(rows, page.total, page.number, page.last)


def _words(text: str) -> list[str]:
    """Without case or accents."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold().translate(_STROKED)
    return _WORD.findall(text.lower())


def _spaced(text: str) -> str:
    return " " + " ".join(_words(text))

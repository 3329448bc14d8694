"""What can be said of any set of classes, however it was staffed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from matcher.checking.rules import offers
from matcher.model import Class, Lecturer, Programme
from matcher.staffing.criteria import GAINS, is_exchange
from matcher.teaching.ledger import Ledger


class Vacancy(NamedTuple):
    """An unstaffed class. `obstacles` pairs each lecturer who offered it with what stops them."""

    class_id: str
    reason: str
    obstacles: tuple[tuple[str, str], ...] = ()


class Load(NamedTuple):
    lecturer: str
    classes: int
    credits: int
    courses: int


class Gift(NamedTuple):
    """What the lecturers of one university teach for another."""

    giver: str
    receiver: str
    classes: int
    credits: int


def vacancies(programme: Programme, classes: Sequence[Class], exchange: bool = True) -> list[Vacancy]:
    """Each unstaffed class with the first true reason.

    The reasons are `not_offered`, `no_common_time`, `no_exchange`, `busy`, and then the name of the maximum that stops
    most of those who are not busy. `lecturer_free` means that somebody could take it, which a search never leaves.
    """
    ledger, able = Ledger(programme, classes), defaultdict(list)
    for _, lecturer in sorted(programme.lecturers.items()):
        for course in lecturer.courses if lecturer.active else ():
            able[course].append(lecturer)
    return [_vacancy(class_, able[class_.course], ledger, exchange) for class_ in classes if not class_.lecturer]


def _vacancy(class_: Class, able: Sequence[Lecturer], ledger: Ledger, exchange: bool) -> Vacancy:
    def obstacle(lecturer: Lecturer) -> str:
        if not exchange and is_exchange(lecturer, class_):
            return "no_exchange"
        return ledger.obstacle(lecturer, class_) or "lecturer_free"

    obstacles = {lecturer.id: obstacle(lecturer) for lecturer in able if offers(lecturer, class_)}
    if not obstacles:
        return Vacancy(class_.id, "no_common_time" if able else "not_offered")
    counts, nearness = Counter(obstacles.values()), {"no_exchange": -2, "busy": -1, "lecturer_free": 1}
    reason = max(sorted(counts), key=lambda name: (nearness.get(name, 0), counts[name]))
    return Vacancy(class_.id, reason, tuple(obstacles.items()))


def loads(programme: Programme, classes: Sequence[Class]) -> list[Load]:
    """Every lecturer's, in id order."""
    ledger = Ledger(programme, classes)
    return [
        Load(key, len(ledger.times[key]), ledger.credits[key], len(ledger.taught[key]))
        for key in sorted(programme.lecturers)
    ]


def under_minimum(programme: Programme, classes: Sequence[Class]) -> list[Load]:
    """The loads of the active lecturers who have fewer classes or credits than their minimum."""
    return [
        load
        for load in loads(programme, classes)
        if (lecturer := programme.lecturers[load.lecturer]).active
        and (load.classes < (lecturer.min_classes or 0) or load.credits < (lecturer.min_credits or 0))
    ]


def gifts(programme: Programme, classes: Sequence[Class]) -> list[Gift]:
    credits = defaultdict(list)
    for class_ in classes:
        if class_.lecturer and is_exchange(lecturer := programme.lecturers[class_.lecturer], class_):
            credits[lecturer.university, class_.university].append(programme.courses[class_.course].credits)
    return [Gift(*pair, len(each), sum(each)) for pair, each in sorted(credits.items())]


def figures(programme: Programme, classes: Sequence[Class]) -> dict[str, int]:
    """The total of each criterion. Classes that named their lecturer count only in `balance`, the squared credits."""
    named = {key for key, class_ in programme.classes.items() if class_.lecturer}
    chosen = [(programme.lecturers[c.lecturer], c) for c in classes if c.lecturer and c.id not in named]
    totals = {name: abs(sum(gain(programme, *duty) for duty in chosen)) for name, gain in GAINS.items()}
    return totals | {"balance": sum(load.credits**2 for load in loads(programme, classes))}

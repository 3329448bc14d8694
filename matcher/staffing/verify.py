"""An independent check of a staffing, in plain Python. It shares no code with the search."""

from collections import defaultdict
from collections.abc import Iterator

from matcher.checking.rules import Violation, exceeded, offers
from matcher.checking.verify import class_violations
from matcher.model import Class, Lecturer, Programme
from matcher.staffing.result import Staffing


def verify_staffing(programme: Programme, staffing: Staffing) -> list[Violation]:
    """Every broken hard rule, false reason and wrong figure. Empty when all is right."""
    violations = list(class_violations(programme, staffing.classes))
    violations += [Violation("unknown_class", c.id) for c in staffing.classes if c.id not in programme.classes]
    if violations:
        return violations
    check = _Check(programme, staffing)
    return [*check.exchanges(), *check.wrong_reasons(), *check.wrong_figures()]


class _Check:
    def __init__(self, programme: Programme, staffing: Staffing) -> None:
        self.programme, self.staffing = programme, staffing
        self.own: dict[str, list[Class]] = {key: [] for key in programme.lecturers}
        self.teachers: dict[str, set[str]] = defaultdict(set)
        self.chosen: list[tuple[Lecturer, Class]] = []
        for class_ in staffing.classes:
            if class_.lecturer:
                self.own[class_.lecturer].append(class_)
                self.teachers[class_.course].add(class_.lecturer)
                if not (listed := programme.classes[class_.id]).lecturer:
                    self.chosen.append((programme.lecturers[class_.lecturer], listed))

    def allowed(self, lecturer: Lecturer, class_: Class) -> bool:
        return self.staffing.exchange or len({lecturer.university, class_.university} - {""}) < 2

    def exchanges(self) -> Iterator[Violation]:
        return (Violation("exchange", who.id, (c.id,)) for who, c in self.chosen if not self.allowed(who, c))

    def wrong_reasons(self) -> Iterator[Violation]:
        able = defaultdict(list)
        for lecturer in self.programme.lecturers.values():
            for course in lecturer.courses if lecturer.active else ():
                able[course].append(lecturer)
        told = {vacancy.class_id: vacancy.reason for vacancy in self.staffing.vacancies}
        for class_ in self.staffing.classes:
            if not class_.lecturer and told.pop(class_.id, "") not in self.true_reasons(class_, able[class_.course]):
                yield Violation("wrong_reason", class_.id)
        yield from (Violation("wrong_reason", key) for key in told)

    def true_reasons(self, class_: Class, able: list[Lecturer]) -> set[str]:
        """None is true if somebody could take the class."""
        in_time = [lecturer for lecturer in able if offers(lecturer, class_)]
        allowed = [lecturer for lecturer in in_time if self.allowed(lecturer, class_)]
        overlap = self.programme.overlap
        free = [who for who in allowed if not any(overlap(c.timeslot, class_.timeslot) for c in self.own[who.id])]
        for reason, left in {"not_offered": able, "no_common_time": in_time, "no_exchange": allowed}.items():
            if not left:
                return {reason}
        limits = [self.limits(lecturer, class_) for lecturer in free]
        return (set[str]().union(*limits) or {"busy"}) if all(limits) else set()

    def limits(self, lecturer: Lecturer, class_: Class) -> set[str]:
        most = self.programme.courses[class_.course].max_lecturers
        crowded = most is not None and len(self.teachers[class_.course] | {lecturer.id}) > most
        return {*exceeded(self.programme, lecturer, [*self.own[lecturer.id], class_]), *["max_lecturers"] * crowded}

    def wrong_figures(self) -> Iterator[Violation]:
        programme, staffing, chosen = self.programme, self.staffing, self.chosen
        credits = {key: sum(programme.courses[c.course].credits for c in own) for key, own in self.own.items()}
        short = {
            key
            for key, who in programme.lecturers.items()
            if who.active and (len(self.own[key]) < (who.min_classes or 0) or credits[key] < (who.min_credits or 0))
        }
        totals = {
            "home": sum(who.university == c.university != "" for who, c in chosen),
            "competence": sum(programme.score(who.id, c.course) for who, c in chosen),
            "course-rank": sum(who.courses.index(c.course) + 1 for who, c in chosen),
            "time-rank": sum(
                (who.timeslots or c.timeslots).index(c.timeslots[0]) + 1 for who, c in chosen if c.timeslot
            ),
            "balance": sum(load**2 for load in credits.values()),
        }
        right = {name: staffing.figures.get(name) == total for name, total in totals.items()}
        right["under_minimum"] = short == {load.lecturer for load in staffing.under_minimum}
        right["bound"] = 0 <= staffing.bound <= staffing.unstaffed
        yield from (Violation("wrong_figure", name) for name, holds in right.items() if not holds)

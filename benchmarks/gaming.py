"""What a student wins by misreporting, under each policy: python -m benchmarks.gaming [SEEDS]

One student at a time, who has seen the honest result and missed a course that they could attend, sends another request.
What they then hold is judged by their true list: the best course on which the two results differ decides.
"""

import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from matcher import POLICIES, Programme, Result, Student, match
from matcher.synthetic import joint_programme

TRIERS = 6  # for each seed
WANTED = 3


def programme_of(seed: int, has_choice: bool) -> Programme:
    """Students list about five courses and want three. Choosing classes is slow, so that programme is smaller."""
    if has_choice:
        made, size, most = joint_programme(seed, 24, 5, 5, wants=4.5, free=12, offered=4, skew=0.7), 6, 2
    else:
        made, size, most = joint_programme(seed, 100, 8, 8, wants=5, free=12, skew=0.7), 10, None
    return replace(
        made,
        courses={key: replace(course, class_size=size) for key, course in made.courses.items()},
        students={key: replace(one, max_courses=WANTED) for key, one in made.students.items()},
        lecturers={key: replace(one, max_classes=most) for key, one in made.lecturers.items()},
    )


class Trier:
    """A student, and what the honest result tells them."""

    def __init__(self, programme: Programme, honest: Result, student: Student) -> None:
        self.student, self.asked = student, Counter(c for one in programme.students.values() for c in one.courses)
        self.open = [class_ for class_ in honest.classes if student.can_attend(class_.timeslot)]
        self.held = [seat for seat in honest.seats if seat.student == student.id]
        possible = {class_.course for class_ in self.open} - {seat.course for seat in self.held}
        self.missed = next((key for key in student.courses[: student.wants] if key in possible), "")

    def worth(self, result: Result) -> list[bool]:
        """Greater is better. Courses beyond those that they want are dropped."""
        held = {seat.course for seat in result.seats if seat.student == self.student.id}
        kept = [key for key in self.student.courses if key in held][: self.student.wants]
        return [key in kept for key in self.student.courses]

    def ordered(self, key: Callable[[str], int]) -> Student:
        return replace(self.student, courses=tuple(sorted(self.student.courses, key=key)))

    def times(self, with_held: bool) -> tuple[str, ...]:
        """Those of one class of the missed course, and perhaps of the classes that they hold."""
        held = {seat.class_id for seat in self.held if with_held}
        wished = next(class_ for class_ in self.open if class_.course == self.missed)
        return tuple(sorted({wished.timeslot, *(class_.timeslot for class_ in self.open if class_.id in held)}))


TACTICS: dict[str, Callable[[Trier], Student]] = {
    "no fall-backs": lambda t: replace(t.student, courses=t.student.courses[: t.student.wants]),
    "first choice alone": lambda t: replace(t.student, courses=t.student.courses[:1]),
    "missed course alone": lambda t: replace(t.student, courses=(t.missed,)),
    "missed course first": lambda t: t.ordered(lambda key: key != t.missed),
    "popular courses first": lambda t: t.ordered(lambda key: -t.asked[key] * (key in t.student.courses[:WANTED])),
    "fewer free times": lambda t: replace(t.student, timeslots=t.times(with_held=True)),
    "one free time": lambda t: replace(t.student, timeslots=t.times(with_held=False)),
    "lower max_courses": lambda t: replace(t.student, max_courses=1),
    "higher max_courses": lambda t: replace(t.student, max_courses=None),
}
STEERING = "no fall-backs", "fewer free times"  # those that are also tried on the choice of classes


def study(policy: str, has_choice: bool, seeds: int) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = {name: Counter() for name in (STEERING if has_choice else TACTICS)}
    for seed in range(seeds):
        programme = programme_of(seed, has_choice)
        honest = match(programme, seed=seed, policy=policy)
        everyone = (Trier(programme, honest, student) for student in programme.students.values())
        for trier in [trier for trier in everyone if trier.missed][:TRIERS]:
            for name in counts:
                students = {**programme.students, trier.student.id: TACTICS[name](trier)}
                result = match(replace(programme, students=students), seed=seed, policy=policy)
                before, after = trier.worth(honest), trier.worth(result)
                counts[name].update(
                    tried=1, better=after > before, worse=after < before, other=result.classes != honest.classes
                )
    return counts


def main() -> None:
    seeds = int(sys.argv[1]) if sys.argv[1:] else 2
    for has_choice in (False, True):
        for policy in POLICIES:
            print(f"{policy}, classes {'chosen' if has_choice else 'fixed'}")
            for name, n in study(policy, has_choice, seeds).items():
                print(
                    f"  {name}: of {n['tried']}, {n['better']} did better and {n['worse']} worse; "
                    f"{n['other']} changed which classes run",
                    flush=True,
                )


if __name__ == "__main__":
    main()

"""Whom to ask for a new class."""

from collections import defaultdict
from collections.abc import Sequence

from matcher.model import Class, Programme
from matcher.opening.offers import Bookings, opened

MOST_TO_ASK = 5


class Teachers:
    def __init__(self, programme: Programme, running: Sequence[Class]) -> None:
        self.programme, self.bookings = programme, Bookings(programme, running)
        self.able: dict[str, list[str]] = defaultdict(list)
        pairs = {(course, key) for key, lecturer in programme.lecturers.items() for course in lecturer.courses}
        pairs |= {(c.course, c.lecturer) for c in running if c.lecturer}
        for course, key in sorted(pairs | {(c.course, c.lecturer) for c in programme.competence.values() if c.score}):
            self.able[course] += [key] * programme.lecturers[key].active

    def to_ask(self, course: str, time: str) -> tuple[str, ...]:
        """Those who can teach the course and are free: best if within their limits, then if they offered the time."""
        programme, teachers = self.programme, self.bookings.teachers[course]
        most = programme.courses[course].max_lecturers

        def reluctance(key: str) -> tuple[bool, bool, int]:
            lecturer = programme.lecturers[key]
            is_over = not self.bookings.allows(opened(programme, lecturer, course, time))
            return (
                is_over,
                lecturer.timeslots is not None and time not in lecturer.timeslots,
                -programme.score(key, course),
            )

        able = [key for key in self.able[course] if most is None or key in teachers or len(teachers) < most]
        return tuple(
            sorted((key for key in able if not self.bookings.is_busy(key, time)), key=reluctance)[:MOST_TO_ASK]
        )

"""Where someone has given hours, their timeslots are those that lie wholly within them."""

from collections.abc import Iterable
from dataclasses import replace

from matcher.model import Record, Student, Timeslot
from service.language.hours import hours_of, read
from service.programme.tables import Person, R


class Week:
    """A programme's timeslots, ready to be held against many people's hours."""

    def __init__(self, timeslots: Iterable[Timeslot]) -> None:
        in_order = sorted(timeslots, key=lambda slot: (slot.days, slot.start, slot.id))
        self._needs = {slot.id: hours_of(slot) for slot in in_order}
        self._found: dict[str, tuple[str, ...]] = {}

    def within(self, hours: str, ranked: Iterable[str] = ()) -> tuple[str, ...]:
        """Those that are `ranked` come first, in that order."""
        if hours not in self._found:
            free = read(hours)
            self._found[hours] = tuple(key for key, needs in self._needs.items() if needs & free == needs)
        found = self._found[hours]
        return tuple(dict.fromkeys((*filter(set(found).__contains__, ranked), *found)))

    def settled(self, record: R, before: Record | None) -> R:
        """With hours and timeslots that agree. Timeslots that were changed to disagree count, and the hours go."""
        if not (isinstance(record, Person) and record.hours):
            return record
        derived = self.within(record.hours, record.timeslots or ())
        if _same(record.timeslots, derived) or _same(record.timeslots, getattr(before, "timeslots", ())):
            return replace(record, timeslots=derived)
        return replace(record, hours="")


def _same(first: tuple[str, ...] | None, second: tuple[str, ...] | None) -> bool:
    return first is second if first is None or second is None else set(first) == set(second)


def gave_no_times(student: Student) -> bool:
    """Yet asks for courses. Blank times mean never, so they can get none."""
    return bool(student.wants) and student.timeslots == () and not student.hours

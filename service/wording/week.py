"""The week on which people paint their hours, as it is shown on their own clock."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from matcher.model import Timeslot
from service.language.hours import DAY, between, clock, covering, hours_of, later, read, spans, written
from service.programme.availability import Week
from service.programme.tables import ANY

_WORKING_DAYS, _WORKING_HOURS = range(5), (8 * 60, 17 * 60)
_MOST_NEAR = 4


class Sheet(NamedTuple):
    """`days` are its columns, and `starts` those of its rows. `ranges` spell what is painted, for all seven days.

    `hours` are in the programme's zone. `near` are timeslots that miss by a part of an hour.
    """

    days: list[int]
    starts: list[int]
    ranges: list[str]
    hours: str
    fits: list[Timeslot]
    near: list[Timeslot]


def sheet(slots: Mapping[str, Timeslot], timeslots: str | Sequence[str], hours: str, ahead: int) -> Sheet:
    """For someone's `hours`, or else their timeslots, on a clock that is so many minutes `ahead`."""
    keys = [] if timeslots == ANY else [key for key in timeslots if key in slots]
    fits = [slots[key] for key in (Week(slots.values()).within(hours, keys) if hours else keys)]
    free = read(hours) or covering(fits)
    shown = list(spans(later(_teaching_hours(slots.values()), ahead)))
    painted = list(spans(later(free, ahead)))
    return Sheet(
        sorted({day for day, _start, _end in shown}),
        [at for at in range(0, DAY, 60) if any(start < at + 60 and at < end for _day, start, end in shown)],
        [", ".join(f"{clock(start)}-{clock(end)}" for own, start, end in painted if own == day) for day in range(7)],
        written(free),
        fits,
        _near(free, slots.values()) if hours else [],
    )


def _teaching_hours(slots: Collection[Timeslot]) -> int:
    """The working week too, since a timeslot may yet be added anywhere in it."""
    edges = [*_WORKING_HOURS, *(edge for slot in slots for edge in (slot.start, slot.end))]
    return between({*_WORKING_DAYS, *(day for slot in slots for day in slot.days)}, min(edges), max(edges))


def _near(free: int, slots: Iterable[Timeslot]) -> list[Timeslot]:
    missing = {slot: (hours_of(slot) & ~free).bit_count() / len(slot.days) for slot in slots}
    near = [
        slot
        for slot, minutes in missing.items()
        if 0 < minutes < 60 and all(free & between([day], slot.start, slot.end) for day in slot.days)
    ]
    return sorted(near, key=lambda slot: (missing[slot], slot.days, slot.start))[:_MOST_NEAR]

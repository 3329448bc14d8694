"""Hours of the week, as a number with one bit for each minute from Monday at 00:00."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from operator import or_

from matcher.model import Timeslot

DAY = 24 * 60
WEEK = 7 * DAY
EVERY_HOUR = (1 << WEEK) - 1
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

_CLOCK = r"([0-9]{1,2})(?:[:.]([0-5][0-9]))?"
_RANGE = re.compile(rf"\s*{_CLOCK}\s*[-–]\s*{_CLOCK}\s*")


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def between(days: Iterable[int], start: int, end: int) -> int:
    one_day = (1 << min(DAY, end)) - (1 << start) if start < min(DAY, end) else 0
    return sum(one_day << DAY * day for day in set(days))


def hours_of(slot: Timeslot) -> int:
    return between(slot.days, slot.start, slot.end)


def within(hours: int, slots: Iterable[Timeslot]) -> tuple[str, ...]:
    """The timeslots that lie wholly inside these hours."""
    return tuple(slot.id for slot in slots if not hours_of(slot) & ~hours)


def later(hours: int, minutes: int) -> int:
    """The same hours on a clock that is so many minutes ahead. Sunday runs on into Monday."""
    minutes %= WEEK
    return (hours << minutes | hours >> WEEK - minutes) & EVERY_HOUR


def spans(hours: int) -> Iterator[tuple[int, int, int]]:
    """Each unbroken stretch within a day, as its day, start and end."""
    for day in range(7):
        rest = hours >> DAY * day & (1 << DAY) - 1
        while rest:
            lowest = rest & -rest
            beyond = rest + lowest & ~rest
            yield day, lowest.bit_length() - 1, beyond.bit_length() - 1
            rest &= -beyond


def covering(slots: Iterable[Timeslot]) -> int:
    """The hours in which any of these meets."""
    return reduce(or_, map(hours_of, slots), 0)


def written(hours: int) -> str:
    """As in `Mon 08:00-12:00;Wed 13:00-17:00`. No hours are blank."""
    return ";".join(f"{DAYS[day]} {clock(start)}-{clock(end)}" for day, start, end in spans(hours))


def read(text: str) -> int:
    """The hours that `written` wrote. Raises ValueError with the first stretch that is in another form."""
    return reduce(or_, map(_stretch, filter(None, map(str.strip, text.split(";")))), 0)


@lru_cache(2048)
def _stretch(text: str) -> int:
    day, found = text[:3].title(), read_range(text[3:])
    if day not in DAYS or not found:
        raise ValueError(text)
    return between([DAYS.index(day)], *found)


def read_range(text: str) -> tuple[int, int] | None:
    """The start and end of 08:00-12:30 or 8-12, on the 24-hour clock."""
    if not (found := _RANGE.fullmatch(text)):
        return None
    start, end = (60 * int(found[n]) + int(found[n + 1] or 0) for n in (1, 3))
    return (start, end) if start < end <= DAY else None

"""Hours of the week, as a number with one bit for each minute from Monday at 00:00."""

from collections.abc import Iterable, Iterator

from matcher.model import Timeslot

DAY = 24 * 60
WEEK = 7 * DAY
EVERY_HOUR = (1 << WEEK) - 1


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

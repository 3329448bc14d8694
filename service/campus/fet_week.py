"""A FET file's days and hours, which are only names, as timeslots."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from matcher.model import Timeslot
from service.language.times import read_days
from service.programme.tables import DAYS

_CLOCK = re.compile(r"(?<![0-9])([01]?[0-9]|2[0-3])[:.h]([0-5][0-9])(?![0-9])")
_DAY, _FIRST_HOUR = 24 * 60, 7 * 60


class FetWeek(NamedTuple):
    """`slots` go by the names of day and hour. It `is_real` if the names gave weekdays and clock times."""

    slots: dict[tuple[str, str], Timeslot]
    days: dict[int, str]
    is_real: bool


def week_of(days: Sequence[str], hours: Sequence[str]) -> FetWeek:
    """Names that give no weekday or no time are simply taken in order, from Monday and from 07:00."""
    named = [found[0] for name in days if len(found := read_days(name)) == 1]
    has_weekdays, clocks = len(set(named)) == len(days), _clocks(hours)
    numbers = named if has_weekdays else list(range(len(days)))
    first = _FIRST_HOUR if len(hours) <= 17 else 0
    length = min(60, (_DAY - first) // len(hours))
    times = clocks or [(first + n * length, first + (n + 1) * length) for n in range(len(hours))]
    slots = {
        (day, hour): Timeslot(f"{DAYS[number]}{n}" if len(days) <= 7 else f"D{number + 1}H{n}", (number,), *time)
        for number, day in zip(numbers, days, strict=True)
        for n, (hour, time) in enumerate(zip(hours, times, strict=True), 1)
    }
    return FetWeek(slots, dict(zip(numbers, days, strict=True)), has_weekdays and bool(clocks))


def _clocks(hours: Sequence[str]) -> list[tuple[int, int]]:
    """An hour ends when its name says, or else after the shortest gap between two starts."""
    named = [[60 * int(hour) + int(minute) for hour, minute in _CLOCK.findall(name)] for name in hours]
    if not all(named):
        return []
    starts = [times[0] for times in named]
    gap = min((later - first for first, later in pairwise(starts)), default=60)
    ends = (times[1] if times[1:] and times[1] > times[0] else times[0] + gap for times in named)
    limits = (*starts[1:], _DAY)
    return [(start, min(end, limit)) for start, end, limit in zip(starts, ends, limits, strict=True) if gap > 0]

"""The array types and layouts that every search shares."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.model import Timeslot

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]

NONE = -1


def ints(numbers: Iterable[int]) -> Ints:
    return np.fromiter(numbers, np.int32)


def offsets(counts: NDArray[Any]) -> Ints:
    """Where each of several runs starts when they are laid end to end, and where the last one ends."""
    ends = np.zeros(len(counts) + 1, np.int32)
    ends[1:] = np.cumsum(counts)
    return ends


def spread(starts: NDArray[Any], counts: NDArray[Any]) -> Ints:
    """The ranges start, start + 1, ... of the given lengths, laid end to end."""
    ends = offsets(counts)
    places = np.arange(ends[-1], dtype=np.int32)
    places += np.repeat((starts - ends[:-1]).astype(np.int32), counts)
    return places


def overlap_bits(times: Sequence[Sequence[Timeslot]]) -> Words:
    """For each class's times, a bit for each that they overlap, themselves included; then the blank one's empty row."""
    slots = [slot for own in times for slot in own]
    days = ints(sum(1 << day for day in set(slot.days)) for slot in slots)
    weeks = np.array([sum(1 << week for week in set(slot.weeks)) or -1 for slot in slots], np.int64)
    start, end = ints(slot.start for slot in slots), ints(slot.end for slot in slots)
    meet = (days[:, None] & days > 0) & (start[:, None] < end) & (start < end[:, None]) & (weeks[:, None] & weeks != 0)
    if len(slots) > len(times):
        first = offsets(ints(map(len, times)))[:-1]
        meet = np.logical_or.reduceat(np.logical_or.reduceat(meet, first, 0), first, 1)
    return packed(np.pad(meet, ((0, 1), (0, 1))))


def packed(flags: Flags) -> Words:
    """Each row as bits."""
    return np.packbits(np.pad(flags, ((0, 0), (0, -flags.shape[1] % 64))), axis=1, bitorder="little").view("<u8")

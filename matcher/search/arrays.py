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


def overlap_bits(timeslots: Sequence[Timeslot]) -> Words:
    """For each timeslot, a bit for each that it overlaps, itself included; then an empty row for the blank one."""
    days = ints([*(sum(1 << day for day in set(t.days)) for t in timeslots), 0])
    start, end = ints([*(t.start for t in timeslots), 0]), ints([*(t.end for t in timeslots), 0])
    overlaps = (days[:, None] & days > 0) & (start[:, None] < end) & (start < end[:, None])
    padded = np.pad(overlaps, ((0, 0), (0, -len(days) % 64)))
    return np.packbits(padded, axis=1, bitorder="little").view("<u8")

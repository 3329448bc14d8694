"""What the timetable job returns."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Cause = Literal["no_room", "too_long", "no_free_time", "overbooked", "clash", "max_parallel", "rooms_full"]


class Placement(NamedTuple):
    """`timeslot` is the period that the meeting starts in."""

    meeting: str
    timeslot: str
    room: str


class Unplaced(NamedTuple):
    """`who` are the lecturers and cohorts behind an `overbooked` or a `clash`."""

    meeting: str
    reason: Cause
    who: tuple[str, ...] = ()


@dataclass(frozen=True)
class Timetable:
    """`unplaced_bound` is a floor on those left out, and `bound` one on the variance of the meetings placed."""

    placements: tuple[Placement, ...]
    unplaced: tuple[Unplaced, ...]
    lecturer_variance: float
    cohort_variance: float
    bound: float
    unplaced_bound: int
    method: str
    seed: int
    seconds: float

    @property
    def variance(self) -> float:
        return self.lecturer_variance + self.cohort_variance

    @property
    def optimal(self) -> bool:
        return len(self.unplaced) == self.unplaced_bound == 0 and self.variance <= self.bound + 1e-9

"""The team-teaching paper's comparison: its genetic algorithm, with teams and without, beside the default method."""

from collections import Counter
from dataclasses import replace
from functools import cache

from matcher import Programme, Timetable, timetable
from matcher.campus.week import Week
from matcher.synthetic import team_campus
from service.studies.report import Experiment

FLOOR = "bound"
_VARIES, _SHARES = "per cent of meetings with a team", (0, 20, 40, 60)


@cache
def _solved(share: int, seed: int, method: str, with_teams: bool) -> tuple[Programme, Timetable]:
    """Without teams, only each meeting's first lecturer is booked."""
    programme = team_campus(seed, teams=share / 100)
    alone = {key: replace(meeting, lecturers=meeting.lecturers[:1]) for key, meeting in programme.meetings.items()}
    return programme, timetable(
        programme if with_teams else replace(programme, meetings=alone), method=method, seed=seed
    )


def _variance(share: int, seed: int) -> dict[str, float]:
    found = {method: _solved(share, seed, method, True)[1] for method in ("ga", "csa")}
    return {method: one.variance for method, one in found.items()} | {FLOOR: found["csa"].bound}


def _unplaced(share: int, seed: int) -> dict[str, float]:
    return {method: len(_solved(share, seed, method, True)[1].unplaced) for method in ("ga", "csa")}


def _clashes(share: int, seed: int) -> dict[str, float]:
    runs = {"ga, teams ignored": ("ga", False), "csa, teams ignored": ("csa", False), "csa": ("csa", True)}
    return {name: _booked_twice(*_solved(share, seed, *run)) for name, run in runs.items()}


def _booked_twice(programme: Programme, found: Timetable) -> int:
    numbers = Week(programme).number
    booked = Counter(
        (lecturer, numbers[timeslot] + n)
        for key, timeslot, _room in found.placements
        for lecturer in programme.meetings[key].lecturers
        for n in range(programme.meetings[key].periods)
    )
    return sum(count > 1 for count in booked.values())


EXPERIMENTS = (
    Experiment(_VARIES, "variance of periods a day", _SHARES, _variance, FLOOR),
    Experiment(_VARIES, "unplaced meetings", _SHARES, _unplaced),
    Experiment(_VARIES, "periods in which a lecturer is booked twice", _SHARES, _clashes),
)

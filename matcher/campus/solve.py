"""The timetable job: meetings in, their periods and rooms out."""

import math

import numpy as np

from matcher.campus.bound import least_variance
from matcher.campus.genetic import evolve
from matcher.campus.grid import campus_of, empty_grid
from matcher.campus.result import Placement, Timetable
from matcher.campus.search import anneal
from matcher.campus.week import Week
from matcher.model import Programme
from matcher.search.arrays import NONE
from matcher.search.budget import Budget, Listener
from matcher.search.compiled import announcing


def run(programme: Programme, method: str, seed: int, seconds: float | None, progress: Listener | None) -> Timetable:
    budget, week = Budget.of(seconds, progress), Week(programme)
    keys = sorted(key for key, starts in week.starts.items() if starts)
    bound, fewest = least_variance(week, set(keys), budget.share(0.1)), week.fewest_unplaced()
    placements: list[Placement] = []
    if keys:
        rooms = sorted(programme.rooms, key=lambda key: (programme.rooms[key].capacity or math.inf, key))
        campus, rng = campus_of(week, keys, rooms), np.random.default_rng(seed)
        grid, search = empty_grid(week, campus, rooms), budget.less(budget.elapsed)
        floor = fewest - len(week.impossible), bound
        with announcing(progress):
            draft = evolve(campus, grid, rng, search) if method == "ga" else anneal(campus, grid, floor, rng, search)
        places = zip(keys, draft.start.tolist(), draft.room.tolist(), strict=True)
        placements = [
            Placement(key, week.periods[start].id, rooms[room]) for key, start, room in places if start != NONE
        ]
    if len(placements) < len(keys):
        bound = least_variance(week, {placement.meeting for placement in placements}, budget)
    unplaced, variances = tuple(week.explain(placements)), week.variances(placements)
    return Timetable(tuple(placements), unplaced, *variances, bound, fewest, method, seed, budget.elapsed)

"""The lecturer-preferences paper's experiment: ranked courses and times against four earlier models."""

from functools import cache, partial
from typing import Any

from matcher import Programme, Staffing, staff
from matcher.staffing.criteria import time_rank
from service.studies.report import Experiment
from service.studies.staffing import listed_programme

MODELS = {  # prefer, method, and the most classes of one course
    "coverage": ("none", "auto", None),
    "capability": ("course-rank", "auto", None),
    "cap of 1": ("course-rank", "auto", 1),
    "cap of 2": ("course-rank", "auto", 2),
    "balance": ("balance", "auto", None),
    "ranks, csa": ("course-rank+time-rank", "csa", None),
    "ranks": ("course-rank+time-rank", "auto", None),
}
SETTING: dict[str, Any] = {"classes": 100, "courses": 10, "bands": 4, "teaches": 3, "free": 3, "deviation": 1}


def _scores(programme: Programme, staffing: Staffing) -> dict[str, float]:
    """The paper does not say what a place in a list scores. Here the nth scores 1/n."""
    taught = [(programme.lecturers[c.lecturer], c) for c in staffing.classes if c.lecturer]
    return {
        "course score": sum(1 / (who.courses.index(c.course) + 1) for who, c in taught),
        "time score": sum(1 / time_rank(who, c.timeslot) for who, c in taught),
        "unstaffed classes": staffing.unstaffed,
    }


@cache
def _outcome(model: str, lecturers: int, seed: int) -> dict[str, float]:
    prefer, method, cap = MODELS[model]
    programme = listed_programme(seed, lecturers=lecturers, universities=1, max_classes_per_course=cap, **SETTING)
    return _scores(programme, staff(programme, prefer=prefer, method=method, seed=seed))


def _trial(measures: str, lecturers: int, seed: int) -> dict[str, float]:
    return {model: _outcome(model, lecturers, seed)[measures] for model in MODELS}


EXPERIMENTS = tuple(
    Experiment("lecturers", measures, range(50, 101, 10), partial(_trial, measures))
    for measures in ("course score", "time score", "unstaffed classes")
)

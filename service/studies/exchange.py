"""The lecturer-exchange paper's experiments: exchange against two home-only models, as three sizes grow."""

from functools import cache, partial
from typing import Any

from matcher import Staffing, staff
from service.studies.report import Experiment
from service.studies.staffing import listed_programme

MODELS: dict[str, dict[str, Any]] = {
    "home only, coverage": {"exchange": False, "prefer": "none"},
    "home only, competence": {"exchange": False, "prefer": "competence"},
    "exchange, csa": {"prefer": "competence", "method": "csa"},
    "exchange": {"prefer": "home,competence"},
}
SIZES = {  # what varies: the generator's argument, and its values
    "classes": ("classes", range(150, 251, 20)),
    "timeslots a lecturer": ("free", (4, 6, 8)),
    "courses a lecturer": ("teaches", (2, 4, 6)),
}


@cache
def _staffings(size: str, value: int, seed: int) -> dict[str, Staffing]:
    sizes: dict[str, Any] = {"classes": 200} | {size: value}
    programme = listed_programme(seed, lecturers=sizes["classes"] // 2, **sizes)
    return {name: staff(programme, seed=seed, **options) for name, options in MODELS.items()}


def _unstaffed(size: str, value: int, seed: int) -> dict[str, float]:
    return {name: 100 * s.unstaffed / len(s.classes) for name, s in _staffings(size, value, seed).items()}


def _competence(size: str, value: int, seed: int) -> dict[str, float]:
    staffings = _staffings(size, value, seed)
    return {name: s.figures["competence"] / (len(s.classes) - s.unstaffed) for name, s in staffings.items()}


EXPERIMENTS = tuple(
    Experiment(varies, measures, values, partial(trial, size))
    for measures, trial in (("% of classes unstaffed", _unstaffed), ("competence a class", _competence))
    for varies, (size, values) in SIZES.items()
)

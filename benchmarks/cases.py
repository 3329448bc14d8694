"""The synthetic cases by name. Anything else is read as a programme folder."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from matcher import Programme
from matcher.synthetic import joint_programme, university_programme
from service.sheets import read_programme

_national = partial(joint_programme, 1, wants=4, skew=0.7)
CASES: dict[str, Callable[[], Programme]] = {
    "paper-600": partial(joint_programme, 1, 600),
    "joint-6k": partial(_national, 6000, 40, 180, free=7),
    "joint-50k": partial(_national, 50_000, 300, 1700, free=5),
    "joint-500k": partial(_national, 500_000, 3000, 17_000, free=5),
    "university-15k": partial(university_programme, 1, 15_000),
}


def load(case: str) -> Programme:
    return CASES[case]() if case in CASES else read_programme(Path(case))

"""Cloud-theory simulated annealing: the temperatures, and a population of independent annealers."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from matcher.search.arrays import Floats

ENTROPY = 0.2
HYPER_ENTROPY = 0.02

_Member = TypeVar("_Member")
_Outcome = TypeVar("_Outcome")


def cloud(rng: np.random.Generator, hot: float, cold: float, steps: int) -> Floats:
    """One temperature a step, each a drop of a normal cloud around the geometric cooling curve.

    With the curve at Ex, a drop is N(Ex, En'^2), where En' is itself drawn from N(En, He^2).
    The entropy En and hyper-entropy He are fixed shares of Ex, so the cloud narrows as it cools.
    """
    curve = hot * (cold / hot) ** (np.arange(steps) / max(1, steps - 1))
    width = np.abs(rng.normal(ENTROPY, HYPER_ENTROPY, steps))
    drops: Floats = curve * np.maximum(rng.normal(1.0, width), 0.1)
    return drops


def in_parallel(work: Callable[[_Member], _Outcome], population: Iterable[_Member]) -> list[_Outcome]:
    """Runs the members on all cores. They share nothing, so the number of cores does not change the outcome."""
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        return list(threads.map(work, population))

"""How inner loops are compiled, and the random numbers they draw."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compiles a function that Python calls. It releases the GIL, and is cached if anywhere is writable.

    Kernels never allocate, so reference counting is off: it would cost more than a move does.
    """
    options = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(_Function, numba.njit(**options)(function))


def step(function: _Function) -> _Function:
    """Compiles a function that only kernels call, into its callers."""
    options = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    return cast(_Function, numba.njit(forceinline=True, **options)(function))


def stream(rng: np.random.Generator) -> Words:
    """A kernel's own random stream. The padding keeps two threads' streams out of one cache line."""
    return rng.integers(2**64, size=16, dtype=np.uint64)


@step
def uniform(dice: Words) -> float:
    """The next number in [0, 1), by SplitMix64."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    z = dice[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(z >> np.uint64(11)) * 2.0**-53  # type: ignore[no-any-return]


@step
def between(dice: Words, low: int, high: int) -> int:
    """A whole number from low up to, but not including, high."""
    return low + int(uniform(dice) * (high - low))


def offsets(counts: NDArray[Any]) -> Ints:
    """Where each of several runs starts when they are laid end to end, and where the last one ends."""
    return np.concatenate(([0], np.cumsum(counts))).astype(np.int32)


def spread(starts: NDArray[Any], counts: NDArray[Any]) -> Ints:
    """The ranges start, start + 1, ... of the given lengths, laid end to end."""
    ends = offsets(counts)
    return np.arange(ends[-1], dtype=np.int32) + np.repeat((starts - ends[:-1]).astype(np.int32), counts)

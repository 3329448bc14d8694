"""How inner loops are compiled, and the random numbers they draw."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from matcher.search.arrays import Words
from matcher.search.budget import CLOCK, Listener, Progress
from matcher.search.code_cache import SealedFiles, cache_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Gives a constant or an int32 the type of other whole numbers, so that the function it is passed to compiles once.
wide = cast(Callable[[Any], int], np.int64)

# Compiled code never allocates, so reference counting is off: it would cost more than a move does.
_compile = partial(cast(Any, numba.njit), _nrt=False, error_model="numpy", no_cfunc_wrapper=True)


def kernel(function: _Function) -> _Function:
    """Compiles a function that Python calls. It releases the GIL, so threads run it side by side."""
    settings: Any = numba.config
    usual, settings.CACHE_DIR = settings.CACHE_DIR, cache_folder()
    compiled = _compile(nogil=True, cache=bool(cache_folder()))(function)
    settings.CACHE_DIR = usual
    if cache_folder() and not settings.DISABLE_JIT:
        compiled._cache._cache_file = SealedFiles(Path(cache_folder()), function)
    return cast(_Function, compiled)


def step(function: _Function) -> _Function:
    """Compiles a function that only kernels call, into its callers."""
    return cast(_Function, _compile(forceinline=True, no_cpython_wrapper=True)(function))


def routine(function: _Function) -> _Function:
    """Compiles a large function that only kernels call. It is not inlined, which keeps the first run short."""
    return cast(_Function, _compile(no_cpython_wrapper=True)(function))


class _Watcher(event.Listener):
    def __init__(self, start: Callable[[], None], end: Callable[[], None] = lambda: None) -> None:
        self._start, self._end = start, end

    def on_start(self, _event: object) -> None:
        self._start()

    def on_end(self, _event: object) -> None:
        self._end()


event.register("numba:compiler_lock", _Watcher(CLOCK.pause, CLOCK.resume))  # type: ignore[no-untyped-call]


@contextmanager
def announcing(listener: Listener | None) -> Iterator[None]:
    """Tells the listener once if anything has to be compiled, rather than loaded, within."""
    tell_once = cache(lambda: listener(Progress("compile")) if listener else None)
    with event.install_listener("numba:compile", _Watcher(tell_once)):
        yield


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
    return np.int64(z >> np.uint64(11)) * 2.0**-53


@step
def between(dice: Words, low: int, high: int) -> int:
    """A whole number from low up to, but not including, high."""
    return low + int(uniform(dice) * (high - low))


@step
def has_bit(rows: Words, row: int, column: int) -> bool:
    return (rows[row, column >> 6] >> np.uint64(column & 63)) & np.uint64(1) != 0  # type: ignore[no-any-return]


@contextmanager
def collector_paused() -> Iterator[None]:
    """A result is millions of small tuples and no cycles. Scanning them as they are made would triple the cost."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()

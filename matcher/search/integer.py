"""Integer programmes with goals in strict order, solved by HiGHS.

HiGHS can overrun its time limit severalfold on a large model, so a large model with a deadline is solved in a
child process, `python -m matcher.search.integer`, which is ended on time, or with its parent.
"""

import io
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matcher.search.budget import Budget
from matcher.search.lifeline import exit_with_parent, tied

IN_PROCESS = 10_000  # entries of the matrix
EARLY = 0.85  # of the time left, at which a child aims to stop


class Outcome(NamedTuple):
    """The best solution found, if any; a proven ceiling on each goal tried, given the values of those before it."""

    solution: NDArray[Any] | None = None
    ceilings: tuple[float, ...] = ()


@dataclass
class Model:
    """Whole-number variables from 0 up, rows of the form sum <= limit, and whole-number goals to maximise."""

    upper: list[NDArray[Any]] = field(default_factory=list)
    limits: list[NDArray[Any]] = field(default_factory=list)
    entries: list[tuple[NDArray[Any], ...]] = field(default_factory=list)
    goals: list[list[tuple[Any, Any]]] = field(default_factory=list)

    def variables(self, count: int, upper: ArrayLike = 1) -> NDArray[Any]:
        first = sum(map(len, self.upper))
        self.upper.append(np.broadcast_to(upper, count))
        return first + np.arange(count)

    def rows(self, limits: ArrayLike, *terms: tuple[Any, Any, Any]) -> None:
        """Each term gives rows (counted from 0 within this call), variables and coefficients, broadcast together."""
        first = sum(map(len, self.limits))
        self.limits.append(np.atleast_1d(limits))
        for row, variable, coefficient in terms:
            parts = np.asarray(row, np.int64) + first, np.asarray(variable, np.int64), np.asarray(coefficient, float)
            self.entries.append(tuple(part.ravel() for part in np.broadcast_arrays(*parts)))

    def goal(self, *terms: tuple[Any, Any]) -> None:
        """Each term gives variables and their gains."""
        self.goals.append(list(terms))

    def solve(self, budget: Budget, nodes: int | None = None) -> Outcome:
        """`nodes` limits the branching on each goal, which unlike a deadline is repeatable."""
        if budget.spent:
            return Outcome()
        is_large = math.isfinite(budget.deadline) and sum(len(entry[0]) for entry in self.entries) > IN_PROCESS
        stops_at = time.monotonic() + budget.left * (EARLY if is_large else 1)
        outcome = _in_child(self, budget, nodes) if is_large else [Outcome(), *_outcomes(self, budget, nodes)][-1]
        if time.monotonic() >= stops_at:
            budget.cut()
        return outcome


def _outcomes(model: Model, budget: Budget, nodes: int | None) -> Iterator[Outcome]:
    """The outcome after each goal. SciPy loads only here, as most runs never need it."""
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csr_array

    upper, limits = np.concatenate(model.upper), np.concatenate(model.limits)
    if not len(upper):
        yield Outcome(upper, (0,) * len(model.goals))
        return
    row, variable, coefficient = map(np.concatenate, zip(*model.entries, strict=True))
    rules = [LinearConstraint(csr_array((coefficient, (row, variable)), (len(limits), len(upper))), ub=limits)]
    outcome = Outcome()
    for terms in model.goals:
        gain = np.zeros(len(upper))
        for variables, gains in terms:
            np.add.at(gain, variables, gains)
        options = {"mip_rel_gap": 0, "time_limit": min(1e9, budget.left), "node_limit": nodes}
        found = milp(-gain, constraints=rules, integrality=1, bounds=(0, upper), options=options)
        if found.x is None:
            return
        solution = max([s for s in (found.x.round().astype(np.int64), outcome.solution) if s is not None], key=gain.dot)
        outcome = Outcome(solution, (*outcome.ceilings, float(np.floor(1e-4 - found.mip_dual_bound))))
        yield outcome
        if budget.spent:
            return
        rules.append(LinearConstraint(gain, lb=gain @ solution - 0.1))


def _in_child(model: Model, budget: Budget, nodes: int | None) -> Outcome:
    """The child aims to stop a little early, and reports after each goal, so that ending it loses only the last."""
    job = pickle.dumps((vars(model), time.time() + EARLY * budget.left, nodes))
    command, home = [sys.executable, "-m", __name__], Path(__file__).parents[2]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=home, **tied()) as child:
        assert child.stdin and child.stdout
        alarm = threading.Timer(min(budget.left, threading.TIMEOUT_MAX), child.kill)
        try:
            alarm.start()
            with suppress(OSError):  # it was ended before it had read its job
                child.stdin.write(job)
                child.stdin.flush()
            reports = child.stdout.read()
        finally:
            alarm.cancel()
            child.kill()
            with suppress(OSError):
                child.stdin.close()
    outcome, stream = Outcome(), io.BytesIO(reports)
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            outcome = Outcome(*pickle.load(stream))
    return outcome


def _serve_parent() -> None:
    """HiGHS may print, so the reports take over standard output and everything else goes to standard error."""
    try:
        fields, deadline, nodes = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return  # the parent has gone already
    exit_with_parent()
    with os.fdopen(os.dup(1), "wb") as reports:
        os.dup2(2, 1)
        for outcome in _outcomes(Model(**fields), Budget.of(deadline - time.time()), nodes):
            pickle.dump(tuple(outcome), reports)
            reports.flush()


if __name__ == "__main__":
    _serve_parent()

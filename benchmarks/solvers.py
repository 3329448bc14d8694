"""Time to the proven optimum of goal 1: Sekelas beside HiGHS, and CP-SAT if OR-Tools is installed.

    python -m benchmarks.solvers [CASE_OR_FOLDER ...] [--limit SECONDS]

The general solvers get the plain model over the classes that Sekelas runs, and building it is not timed.
"""

import argparse
import importlib.util
import time

import numpy as np
from scipy.sparse import csr_array

from benchmarks.cases import load
from matcher import Programme, Result, match, verify
from matcher.search.budget import CLOCK, Budget, Progress
from matcher.search.integer import Model
from matcher.seating.exact import student_rules
from matcher.seating.problem import Demand
from matcher.seating.task import Task


def ours(programme: Programme) -> tuple[Result, float]:
    """The result, and the seconds until goal 1 met its bound."""
    match(Programme())  # imports the solver; the clock stands still while kernels load
    started, proven = CLOCK.now(), []

    def listen(progress: Progress) -> None:
        if progress.best is not None and progress.best == progress.bound:
            proven.append(CLOCK.now() - started)

    result = match(programme, progress=listen)
    assert not verify(programme, result)
    return result, min(proven, default=result.seconds)


def plain_model(programme: Programme, result: Result) -> Model:
    model, task = Model(), Task.of(Demand.of(programme, 0), result.classes)
    taken = student_rules(model, task.demand, task.problem)
    model.rows(task.problem.capacity, (task.problem.pool, taken, 1))
    model.goal((taken, 1))
    return model


def highs(model: Model, limit: float) -> tuple[int | None, bool]:
    """Seats given, and whether that is proven best."""
    solution, ceilings = model.solve(Budget.of(limit))
    return (None, False) if solution is None else (int(solution.sum()), solution.sum() == ceilings[0])


def cp_sat(model: Model, limit: float) -> tuple[int | None, bool, float]:
    from ortools.sat.python import cp_model

    row, variable, _ = map(np.concatenate, zip(*model.entries, strict=True))
    limits, sat = np.concatenate(model.limits), cp_model.CpModel()
    taken = [sat.new_bool_var("") for _ in model.upper[0]]
    matrix = csr_array((np.ones(len(row)), (row, variable)), (len(limits), len(taken)))
    for members, most in zip(np.split(matrix.indices, matrix.indptr[1:-1]), limits, strict=True):
        if len(members) > most:
            sat.add(sum(taken[n] for n in members) <= int(most))
    sat.maximize(sum(taken))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    status = solver.solve(sat)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None, status == cp_model.OPTIMAL, solver.wall_time


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["paper-600", "joint-6k", "university-15k", "joint-50k"])
    parser.add_argument("--limit", type=float, default=120, help="seconds for each general solver")
    args = parser.parse_args()
    for case in args.cases:
        programme = load(case)
        result, proof = ours(programme)
        print(f"{case}: {result.unserved} unserved, bound {result.bound}, in {proof:.3f} s")
        print(f"  all goals in {result.seconds:.3f} s")
        model, started = plain_model(programme, result), time.monotonic()
        peers = {"HiGHS": (*highs(model, args.limit), time.monotonic() - started)}
        if importlib.util.find_spec("ortools"):
            peers["CP-SAT"] = cp_sat(model, args.limit)
        for name, (seats, proven, seconds) in peers.items():
            found = (
                "nothing" if seats is None else f"{result.requests - seats} unserved, {'' if proven else 'not '}proven"
            )
            print(
                f"  {name}: {found}, in {seconds:.3f} s: {'' if proven else 'over '}{seconds / proof:.0f} times ours",
                flush=True,
            )


if __name__ == "__main__":
    main()

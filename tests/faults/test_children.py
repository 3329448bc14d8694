"""A command or a server is ended while HiGHS is at work in its child or grandchild."""

import os
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from service.actions import importing
from service.store.connection import opened
from service.store.events import Stamp
from tests.processes import ROOT, SEKELAS, child_of, is_gone, serving, starting_with, until
from tests.service.conftest import SMALL

pytestmark = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="Needs Linux.")

# Every match becomes a market split problem, which is small and takes branch and bound for ever.
ENDLESS = """
import matcher

def match(*arguments, **options):
    import numpy as np
    from matcher.search import budget, integer

    integer.IN_PROCESS, model = 0, integer.Model()
    items, weights = model.variables(70), np.random.default_rng(0).integers(100, size=(8, 70))
    model.rows(weights.sum(1) // 2, (np.arange(8)[:, None], items, weights))
    model.goal((items, weights.sum(0)))
    model.solve(budget.Budget.of(600))

matcher.match = match
"""


@contextmanager
def solving_under(parent):
    """The child, once HiGHS has been loaded and has had some of the processor."""
    solver = until(lambda: child_of(parent))

    def ticks():
        return int(Path(f"/proc/{solver}/stat").read_text().rpartition(")")[2].split()[11])

    try:
        until(lambda: "highs" in Path(f"/proc/{solver}/maps").read_text())
        loaded = ticks()
        until(lambda: ticks() > loaded + 60)
        yield solver
    finally:
        if not is_gone(solver):
            os.kill(solver, signal.SIGKILL)


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL"])
def test_neither_the_worker_nor_its_solver_outlives_the_server(tmp_path, ending):
    with opened(tmp_path / "term.db") as db:
        importing.import_(db, lambda base: SMALL, Stamp("test", 0))
    with serving("--db", tmp_path / "term.db", "--every", 0.2, env=starting_with(ENDLESS, tmp_path)) as server:
        worker = until(lambda: child_of(server.pid))
        with solving_under(worker) as solver:
            server.send_signal(signal.Signals[ending])
            until(lambda: all(map(is_gone, (server.pid, worker, solver))), 30)


@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_the_solver_does_not_outlive_the_command(tmp_path, ending):
    command = [*SEKELAS, "match", ROOT / "data" / "demo", "--out", tmp_path / "out"]
    code = f"{ENDLESS}\nimport signal; signal.signal(signal.SIGINT, signal.default_int_handler)"  # as on a terminal
    with subprocess.Popen(command, env=starting_with(code, tmp_path)) as match, solving_under(match.pid) as solver:
        match.send_signal(signal.Signals[ending])
        until(lambda: is_gone(match.pid) and is_gone(solver), 30)

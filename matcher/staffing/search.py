"""Chooses among the flow, the integer programme and the annealers, and keeps what each of them proves."""

from itertools import takewhile

import numpy as np

from matcher.search.arrays import Ints
from matcher.search.budget import Budget
from matcher.staffing.csa import paper_anneal
from matcher.staffing.draft import mended
from matcher.staffing.exact import exact, linear_ceiling
from matcher.staffing.flow import relaxed
from matcher.staffing.task import Solution, Task
from matcher.teaching.duties import UNLIMITED

SMALL = 600  # duties: up to here integer programming goes before annealing
MEDIUM = 6000  # the same where no limit makes it hard; elsewhere, up to here its relaxation tightens the bound
NODES = 200


class Search:
    """Holds the best valid staffing so far. No class in it is left unstaffed that somebody could take."""

    def __init__(self, task: Task, rng: np.random.Generator, budget: Budget) -> None:
        self.task, self.rng, self.budget = task, rng, budget
        self.best = task.start
        self.proofs: list[tuple[float, ...]] = [(int(np.sum(~task.pinned)),)]

    @property
    def ceiling(self) -> int:
        """On the classes that can be given a lecturer."""
        return int(min(proof[0] for proof in self.proofs if proof))

    @property
    def proven(self) -> int:
        """How many goals, from the first, are proven at their best."""
        if self.task.pinned.all():
            return len(self.task.goals)
        return self._proven(self.task.score(self.best))

    def _proven(self, score: tuple[int, ...]) -> int:
        second = self.task.goals[1]
        if second.name == "kept" and score[1] == second.gains.sum() == self.ceiling:
            return len(score)  # nothing can be added and nobody need change, so no other staffing is as good
        return max(len(list(takewhile(bool, map(np.equal, score, proof)))) for proof in self.proofs)

    @property
    def done(self) -> bool:
        return self.proven == len(self.task.goals) or self.budget.spent

    def run(self, method: str) -> Ints:
        task = self.task
        if task.pinned.all():
            return self.best
        if method == "csa":
            self.proofs.append(relaxed(task, 1, self.budget.share(0.3)).ceilings)
            self._consider(Solution(paper_anneal(task, self.rng, self.budget)))
            return self.best
        self._consider(relaxed(task, len(task.goals), self.budget.share(0.8)))
        if method == "exact" and not self.done:
            self._consider(exact(task, self.budget))
        elif not self.done and _is_small(task):
            self._consider(exact(task, self.budget.share(0.7), NODES))
        if method != "exact" and not self.done:
            if not self.proven and task.free.sum() <= MEDIUM:
                self.proofs.append(linear_ceiling(task, self.budget.share(0.2)))
            self._anneal()
        return self.best

    def _anneal(self) -> None:
        """The compiler loads only here, as most staffing never needs it."""
        from matcher.search.compiled import announcing
        from matcher.staffing.anneal import anneal

        with announcing(self.budget.listener):
            self._consider(Solution(anneal(self.task, self.best, self._proven, self.rng, self.budget)))

    def _consider(self, solution: Solution) -> None:
        self.proofs.append(solution.ceilings)
        self.best = max(self.best, mended(self.task, solution.given), key=self.task.score)


def _is_small(task: Task) -> bool:
    limits = task.limit("max_credits"), task.limit("max_courses"), task.duties.max_lecturers
    is_loose = all(limit.min() == UNLIMITED for limit in limits) and not any(goal.balance for goal in task.goals)
    return int(task.free.sum()) <= (MEDIUM if is_loose else SMALL)

"""Staffing as a flow: class -> a lecturer's moment -> the lecturer -> their nth class -> the sink.

With only `max_classes` and no overlapping timeslots this is the whole problem. Any other limit is loosened to a number
of classes, so the flow may break rules, but no staffing can beat it.
"""

from itertools import takewhile

import numpy as np

from matcher.model import simultaneous
from matcher.search.arrays import Ints, ints, offsets, spread
from matcher.search.budget import Budget
from matcher.staffing.network import Network, Numbers, cheapest_flows
from matcher.staffing.task import Goal, Solution, Task


def relaxed(task: Task, goals: int, budget: Budget) -> Solution:
    """The best flow by the first few goals, as far as time allows."""
    layout, given, ceilings = _Layout(task), task.start, list[float | None]()
    costs = [layout.costs(goal) for goal in task.goals[:goals]]
    for n, flow in enumerate(cheapest_flows(layout.network, costs, budget)):
        given = task.giving(np.concatenate([np.flatnonzero(~task.free), layout.duties[flow[: len(layout.duties)] > 0]]))
        ceilings.append(layout.ceiling(task.goals[n], task.score(given)[n], int(costs[n] @ flow)))
        budget.report("staff", (n + 1) / (len(task.goals) + 1))
    return Solution(given, tuple(most or 0 for most in takewhile(lambda most: most is not None, ceilings)))


class _Layout:
    """The arcs of the free duties come first, and those from each lecturer's nth class to the sink last."""

    def __init__(self, task: Task) -> None:
        self.task, self.duties = task, np.flatnonzero(task.free)
        self.classes, self.credits = task.load(~task.free)  # pinned already
        group, owner, room = self._groups()
        most = np.minimum(self._most_classes(), np.bincount(owner, room, len(task.lecturers))).astype(np.int64)
        self.need = self._classes_needed()
        self.hopeless = self.need > most
        self.need[self.hopeless] = 0
        self.unit_owner, self.nth = np.repeat(np.arange(len(most)), most), spread(np.zeros_like(most), most)
        groups, lecturers, units, sink = np.cumsum([len(task.classes), len(owner), len(most), len(self.nth)])
        unit, waiting = units + np.arange(len(self.nth)), np.flatnonzero(~task.pinned)
        arcs: list[tuple[Numbers, Numbers, Numbers | int]] = [
            (task.class_[self.duties], groups + group, 1),
            (waiting, sink, 1),
            (groups + np.arange(len(owner)), lecturers + owner, room),
            (lecturers + self.unit_owner, unit, 1),
            (unit, sink, 1),
        ]
        supply = np.zeros(sink + 1, np.int64)
        supply[waiting], supply[sink] = 1, -len(waiting)
        tail, head, capacity = np.concatenate([np.broadcast_arrays(*arc) for arc in arcs], axis=1).astype(np.int32)
        self.network = Network(tail, head, capacity, supply)

    def _groups(self) -> tuple[Numbers, Numbers, Numbers]:
        """Each duty's group, and each group's lecturer and room: one moment's duties, or one course's untimed ones."""
        task, duties = self.task, self.duties
        timed, kinds = task.slot[duties] != task.slots[""], len(task.slots) + len(task.courses)
        kind = np.where(timed, _moments(task)[task.slot[duties]], len(task.slots) + task.course[duties])
        keys, group, sizes = np.unique(task.lecturer[duties] * np.int64(kinds) + kind, False, True, True)
        owner = keys // kinds
        per_course = np.minimum(sizes, task.limit("max_classes_per_course")[owner])
        return group, owner, np.where(keys % kinds < len(task.slots), 1, per_course)

    def _running_credits(self, sign: int) -> tuple[Numbers, Numbers]:
        """Each lecturer's credits as their free duties are added, smallest first for sign 1 and largest for -1."""
        task = self.task
        duties = self.duties[np.lexsort((sign * task.credits[self.duties], task.lecturer[self.duties]))]
        lecturer, totals = task.lecturer[duties], np.cumsum([0, *task.credits[duties].tolist()])
        return lecturer, self.credits[lecturer] + totals[1:] - totals[offsets(task.load(duties)[0])[lecturer]]

    def _most_classes(self) -> Numbers:
        limit, (lecturer, credits) = self.task.limit, self._running_credits(1)
        by_credits = np.bincount(lecturer[credits <= limit("max_credits")[lecturer]], minlength=len(self.classes))
        by_courses = limit("max_courses").astype(np.int64) * limit("max_classes_per_course")
        most: Numbers = np.minimum(by_credits, np.minimum(limit("max_classes"), by_courses) - self.classes).clip(0)
        return most

    def _classes_needed(self) -> Numbers:
        """The fewest further classes with which each lecturer could reach their minimums."""
        task, (lecturer, credits) = self.task, self._running_credits(-1)
        too_few = np.bincount(lecturer[credits < task.min_credits[lecturer]], minlength=len(self.classes))
        need: Numbers = np.maximum(too_few + (self.credits < task.min_credits), task.min_classes - self.classes)
        return need

    def costs(self, goal: Goal) -> Numbers:
        """A class's arcs cost what they gain less than its best one, which moves every flow's cost alike."""
        task, gains = self.task, goal.gains[self.duties]
        best = np.zeros(len(task.classes), np.int32)
        np.maximum.at(best, task.class_[self.duties], gains)
        costs = np.zeros(len(self.network.tail), np.int64)
        of_classes = np.concatenate([best[task.class_[self.duties]] - gains, best[~task.pinned]])
        costs[: len(of_classes)] = of_classes
        of_units = costs[len(costs) - len(self.nth) :]
        if goal.minimums:
            of_units -= self.nth < self.need[self.unit_owner]
        if goal.balance:
            each = round(task.credits[self.duties].mean())
            of_units += each * (2 * self.credits[self.unit_owner] + each * (2 * self.nth + 1))
        return costs

    def ceiling(self, goal: Goal, value: int, cost: int) -> int | None:
        """What the cheapest flow proves of a goal, given its value and its cost, or None if the costs only guide."""
        if goal.minimums:
            missing = int(self.need.sum()) + cost
            return -int(self.hopeless.sum()) - missing if missing == 0 or self.need.max() <= 1 else None
        return None if goal.balance and np.ptp(self.task.credits[self.duties]) else value


def _moments(task: Task) -> Ints:
    """For each timeslot, a moment when it is under way, so that timeslots of one moment all overlap."""
    uses = np.bincount(task.slot, minlength=len(task.slots)).tolist()
    left = simultaneous([task.programme.times(key) if uses[n] else () for key, n in task.slots.items()])
    moment: dict[int, int] = {}
    while left:
        busiest = max(left, key=lambda group: sum(uses[n] for n in group))
        moment |= dict.fromkeys(busiest, min(busiest))
        left = [rest for group in left if (rest := group - busiest)]
    return ints(moment.get(n, n) for n in task.slots.values())

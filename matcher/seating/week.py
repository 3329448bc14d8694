"""One student's best week: the seats of greatest total gain, one a course, with no two overlapping.

Branch and bound over the student's courses, those with the fewest choices first. The work depends on that
student's list alone, never on the size of the programme.
"""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import has_bit, routine, step, wide
from matcher.seating.goals import Values, bonus_of
from matcher.seating.problem import Problem

ENOUGH = 5  # a request with this many good options left is in no hurry, however many more it has


class Planner(NamedTuple):
    """Scratch space. The caller fills `gain`, by the student's options; `best` is the answer, by their requests."""

    gain: Floats
    best: Ints
    ranked_option: Ints  # the options worth taking, request by request, best first
    ranked_gain: Floats
    ranked_slot: Ints
    request: Ints  # by depth of the search
    start: Ints
    stop: Ints
    cursor: Ints
    total: Floats
    room: Ints
    busy: Words
    tops: Floats


def planner(problem: Problem) -> Planner:
    options = 16 + int(np.diff(problem.first_option[problem.first_request]).max(initial=0))
    depth = 16 + int(np.diff(problem.first_request).max(initial=0))
    return Planner(
        gain=np.zeros(options),
        best=np.zeros(depth, np.int32),
        ranked_option=np.zeros(options, np.int32),
        ranked_gain=np.zeros(options),
        ranked_slot=np.zeros(options, np.int32),
        request=np.zeros(depth, np.int32),
        start=np.zeros(depth, np.int32),
        stop=np.zeros(depth, np.int32),
        cursor=np.zeros(depth, np.int32),
        total=np.zeros(depth),
        room=np.zeros(depth, np.int32),
        busy=np.zeros((depth, problem.overlaps.shape[1]), np.uint64),
        tops=np.zeros(depth),
    )


@step
def _rank_options(problem: Problem, plan: Planner, student: int) -> int:
    """Lists the options that gain something, and returns how many requests have one."""
    first = problem.first_request[student]
    base, depths, end = problem.first_option[first], 0, 0
    for request in range(first, problem.first_request[student + 1]):
        start = end
        for option in range(problem.first_option[request], problem.first_option[request + 1]):
            gain = plan.gain[option - base]
            if gain > 0:
                at = end
                while at > start and plan.ranked_gain[at - 1] < gain:
                    plan.ranked_gain[at] = plan.ranked_gain[at - 1]
                    plan.ranked_option[at] = plan.ranked_option[at - 1]
                    at -= 1
                plan.ranked_gain[at], plan.ranked_option[at] = gain, option
                end += 1
        if end > start:
            plan.request[depths], plan.start[depths], plan.stop[depths] = request - first, start, end
            depths += 1
    for at in range(end):
        plan.ranked_slot[at] = problem.slot[problem.pool[plan.ranked_option[at]]]
    return depths


@step
def _hope(plan: Planner, depth: int, depths: int, taper: float) -> float:
    """The most that the undecided requests can add: each one's best option that still fits, as far as room lasts.

    It also brings the most urgent of them to `depth`: the one whose best options are the fewest.
    """
    count, hope, urgent, fewest = 0, 0.0, depth, np.inf
    owed = taper * (plan.room[0] - plan.room[depth])
    for later in range(depth, depths if plan.room[depth] else depth):
        top, choices = 0.0, 0.0
        for at in range(plan.start[later], plan.stop[later]):
            if not has_bit(plan.busy, depth, plan.ranked_slot[at]):
                top = max(top, plan.ranked_gain[at])
                choices += plan.ranked_gain[at]
                if choices > ENOUGH * top:
                    break
        if top > owed:
            place = count
            while place > 0 and plan.tops[place - 1] < top:
                plan.tops[place] = plan.tops[place - 1]
                place -= 1
            plan.tops[place] = top
            count += 1
            if choices / (top * top) < fewest:
                urgent, fewest = later, choices / (top * top)
    plan.request[depth], plan.request[urgent] = plan.request[urgent], plan.request[depth]
    plan.start[depth], plan.start[urgent] = plan.start[urgent], plan.start[depth]
    plan.stop[depth], plan.stop[urgent] = plan.stop[urgent], plan.stop[depth]
    for place in range(min(count, plan.room[depth])):
        hope += max(0.0, plan.tops[place] - owed - taper * place)
    return hope


@step
def _clear(problem: Problem, plan: Planner, student: int) -> None:
    for request in range(problem.first_request[student + 1] - problem.first_request[student]):
        plan.best[request] = NONE


@step
def _best_single(problem: Problem, plan: Planner, student: int, bonus: float, floor: float) -> float:
    """When no seat gains anything, one may still be worth taking for the bonus."""
    first = problem.first_request[student]
    base, chosen, best = problem.first_option[first], NONE, 0.0
    for option in range(base, problem.first_option[problem.first_request[student + 1]]):
        if plan.gain[option - base] + bonus > best and problem.wants[student] > 0:
            chosen, best = option, plan.gain[option - base] + bonus
    _clear(problem, plan, student)
    if chosen != NONE:
        plan.best[problem.request[chosen] - first] = chosen
    return max(best, floor)


@routine
def best_week(
    problem: Problem, plan: Planner, student: int, values: Values, floor: float, slack: float, nodes: int
) -> tuple[float, float]:
    """The gain of the best week found within `nodes` steps, and a ceiling on every week's.

    The values give its bonus and taper. Both figures are at least `floor`, and `plan.best` holds the week
    only if its gain is above `floor`. Improvements smaller than `slack` are not looked for.
    """
    depths, bonus, taper = _rank_options(problem, plan, student), bonus_of(values, student), values.taper
    if depths == 0 or problem.wants[student] == 0:
        best = _best_single(problem, plan, student, bonus, floor)
        return best, best
    plan.total[0], plan.room[0] = bonus, problem.wants[student]
    best, ceiling = floor, bonus + _hope(plan, wide(0), depths, taper)
    depth, plan.cursor[0] = 0, plan.start[0] - 1
    while depth >= 0 and best + slack < ceiling:
        at = plan.cursor[depth] + 1
        while at < plan.stop[depth] and has_bit(plan.busy, depth, plan.ranked_slot[at]):
            at += 1
        if at > plan.stop[depth]:
            depth -= 1
            continue
        nodes -= 1
        if nodes < 0:
            return best, ceiling
        plan.cursor[depth] = at
        takes = at < plan.stop[depth]  # the last branch goes without this course
        owed = taper * (plan.room[0] - plan.room[depth])
        plan.total[depth + 1] = plan.total[depth] + (plan.ranked_gain[at] - owed if takes else 0.0)
        plan.room[depth + 1] = plan.room[depth] - takes
        for word in range(plan.busy.shape[1]):
            taken = problem.overlaps[plan.ranked_slot[at], word] if takes else np.uint64(0)
            plan.busy[depth + 1, word] = plan.busy[depth, word] | taken
        hope = _hope(plan, depth + 1, depths, taper)
        if plan.total[depth + 1] + hope <= best + slack:
            continue
        if hope > 0:
            depth += 1
            plan.cursor[depth] = plan.start[depth] - 1
            continue
        best = plan.total[depth + 1]
        _clear(problem, plan, student)
        for decided in range(depth + 1):
            if plan.cursor[decided] < plan.stop[decided]:
                plan.best[plan.request[decided]] = plan.ranked_option[plan.cursor[decided]]
    return best, max(best, min(best + slack, ceiling))

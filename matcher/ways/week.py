"""One student's best week at given costs, by branch and bound.

At each level the options that still fit are *live*. The search takes the best one of the request that has the fewest,
and then tries without it. It hopes for the best live option of as many requests as the student's limits allow,
and of only one of any *clique* of requests that clash however they are taken.
"""

from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Floats, Ints
from matcher.search.compiled import has_bit, routine, step, wide
from matcher.seating.goals import Values, bonus_of
from matcher.ways.catalogue import UNLIMITED
from matcher.ways.problem import Problem

MANY = 6  # requests, from which cliques are worth finding


class Planner(NamedTuple):
    """Room to work in. Options and requests count from the student's first."""

    gain: Floats  # by option; the caller fills it in
    owner: Ints  # its request
    pattern: Ints
    live: Ints  # level after level
    sibling: Ints  # by place in `live`: the one before it of the same request, or NONE
    stop: Ints  # by level: where its live options end
    taken: Ints
    gained: Floats
    hoped: Floats
    tops: Floats
    credits: Ints  # that are left
    top: Ints  # by request: the place in `live` of its best option
    choices: Ints  # how many live options it has
    last: Ints  # the place of its last
    rival: Ints  # the next request of its clique, or NONE
    cliques: Ints  # the first request of each
    best: Ints  # the week found: by request, the problem's option or NONE
    table: Floats  # by courses and credits: the most that can be gained
    member: Ints  # and the one of those requests that has the fewest options


def planner(problem: Problem) -> Planner:
    options = np.diff(problem.first_option[problem.first_request])
    most, requests = int(options.max(initial=0)), int(np.diff(problem.first_request).max(initial=0)) + 2
    asked = np.bincount(problem.student, problem.credits, len(options))
    cells = requests * (1 + int(problem.most_credits[problem.most_credits < asked].max(initial=0)))
    live = int((options * (problem.wants + np.int64(1))).max(initial=0))
    sizes = most, most, most, live, live, *[requests] * 12, cells, cells
    floats = ("gain", "gained", "hoped", "tops", "table")
    arrays = (
        np.zeros(size + 16, float if name in floats else np.int32)
        for name, size in zip(Planner._fields, sizes, strict=True)
    )
    return Planner._make(arrays)


@step
def clash(problem: Problem, first: int, second: int) -> bool:
    """Of two patterns."""
    for at in range(problem.first_slot[second], problem.first_slot[second + 1]):
        if has_bit(problem.blocks, first, problem.slots[at]):
            return True
    return False


@step
def _always_clash(problem: Problem, plan: Planner, first: int, second: int) -> bool:
    """Of two requests."""
    own = plan.last[first]
    while own != NONE:
        other = plan.last[second]
        while other != NONE:
            if not clash(problem, plan.pattern[plan.live[own]], plan.pattern[plan.live[other]]):
                return False
            other = plan.sibling[other]
        own = plan.sibling[own]
    return True


@step
def _note(plan: Planner, count: int, gain: float) -> None:
    """Adds to so many `tops`, which stay in falling order."""
    while count > 0 and plan.tops[count - 1] < gain:
        plan.tops[count] = plan.tops[count - 1]
        count -= 1
    plan.tops[count] = gain


@step
def _tapered(plan: Planner, count: int, level: int, taper: float) -> float:
    """The most that so many `tops` add to a week of `level` courses."""
    hope = 0.0
    for place in range(count):
        hope += max(0.0, plan.tops[place] - taper * (level + place))
    return hope


@routine
def _by_cliques(problem: Problem, plan: Planner, requests: int, level: int, taper: float) -> float:
    """The most that each clique's best gain adds. A clique's first request is its best."""
    count = wide(0)
    for request in range(requests):
        if plan.choices[request] == 0:
            continue
        gain, home = plan.gain[plan.live[plan.top[request]]], count
        for clique in range(count):
            member = plan.cliques[clique]
            while member != NONE and _always_clash(problem, plan, request, member):
                member = plan.rival[member]
            if member == NONE:
                home = clique
                break
        head = plan.cliques[home] if home < count else NONE
        most = 0.0 if head == NONE else plan.gain[plan.live[plan.top[head]]]
        if gain > most:
            plan.cliques[home], plan.rival[request] = request, head
        else:
            plan.rival[request], plan.rival[head] = plan.rival[head], request
        count += home == count
    for clique in range(count):
        _note(plan, clique, plan.gain[plan.live[plan.top[plan.cliques[clique]]]])
    return _tapered(plan, count, level, taper)


@step
def _within_credits(
    problem: Problem, plan: Planner, first: int, requests: int, level: int, room: int, taper: float
) -> tuple[float, int]:
    """As `_outlook`, where the best courses together have too many credits."""
    width = plan.credits[level] + 1
    for cell in range((room + 1) * width):
        plan.table[cell], plan.member[cell] = 0.0, NONE
    for request in range(requests):
        if plan.choices[request] != 0:
            gain, credits = plan.gain[plan.live[plan.top[request]]], problem.credits[first + request]
            for courses in range(room, 0, -1):
                for cell in range(courses * width + credits, (courses + 1) * width):
                    before = cell - width - credits
                    if plan.table[before] + gain > plan.table[cell]:
                        other = plan.member[before]
                        is_narrower = other == NONE or abs(plan.choices[request]) < abs(plan.choices[other])
                        plan.table[cell], plan.member[cell] = (
                            plan.table[before] + gain,
                            request if is_narrower else other,
                        )
    hope, narrowest, owed = 0.0, NONE, 0.0
    for courses in range(1, room + 1):
        cell, owed = (courses + 1) * width - 1, owed + taper * (level + courses - 1)
        if plan.table[cell] - owed > hope:
            hope, narrowest = plan.table[cell] - owed, plan.member[cell]
    return hope, narrowest


@step
def _outlook(
    problem: Problem, plan: Planner, first: int, requests: int, level: int, room: int, taper: float
) -> tuple[float, int]:
    """The most that the live options could add if none clashed, and the request to branch on."""
    for request in range(requests):
        plan.choices[request] = 0
    left = 0
    for place in range(plan.stop[level], plan.stop[level + 1]):
        request = plan.owner[plan.live[place]]
        if plan.choices[request] == 0:
            left += 1
            plan.top[request], plan.last[request] = place, NONE
        elif plan.gain[plan.live[place]] > plan.gain[plan.live[plan.top[request]]]:
            plan.top[request] = place
        plan.choices[request] += 1
        plan.sibling[place], plan.last[request] = plan.last[request], place
    for _surplus in range(left - room):  # the worst are set aside, by a minus sign
        worst, low = 0, np.inf
        for request in range(requests):
            if plan.choices[request] > 0 and plan.gain[plan.live[plan.top[request]]] < low:
                worst, low = request, plan.gain[plan.live[plan.top[request]]]
        plan.choices[worst] = -plan.choices[worst]
    count, credits, narrowest, fewest = wide(0), 0, NONE, np.inf
    for request in range(requests):
        gain = plan.gain[plan.live[plan.top[request]]] if plan.choices[request] > 0 else 0.0
        if gain > taper * level:
            _note(plan, count, gain)
            count, credits = count + 1, credits + problem.credits[first + request]
            if plan.choices[request] / gain < fewest:
                narrowest, fewest = request, plan.choices[request] / gain
    if credits > plan.credits[level]:
        return _within_credits(problem, plan, first, requests, level, min(room, left), taper)
    hope = _tapered(plan, count, level, taper)
    return min(hope, _by_cliques(problem, plan, requests, level, taper)) if room >= left >= MANY else hope, narrowest


@step
def _take(problem: Problem, plan: Planner, first: int, level: int, place: int, taper: float) -> bool:
    """Opens the next level with this option taken, and leaves this level without it.

    Says whether no week without it is any better, as far as times go: it shuts out nothing, or else it is its request's
    only option and shuts out those of just one other request, which gains no more.
    """
    option, rival, is_best = plan.live[place], NONE, True
    stop = plan.stop[level + 1] = plan.stop[level + 1] - 1
    plan.live[place], plan.taken[level] = plan.live[stop], option
    plan.gained[level + 1] = plan.gained[level] + plan.gain[option] - taper * level
    left = plan.credits[level + 1] = plan.credits[level] - problem.credits[first + plan.owner[option]]
    for at in range(plan.stop[level], plan.stop[level + 1]):
        other = plan.live[at]
        if plan.owner[other] == plan.owner[option] or problem.credits[first + plan.owner[other]] > left:
            continue
        if clash(problem, plan.pattern[option], plan.pattern[other]):
            is_only = plan.choices[plan.owner[option]] == 1 and (rival == NONE) | (rival == plan.owner[other])
            rival, is_best = plan.owner[other], is_best and is_only and plan.gain[other] <= plan.gain[option]
        else:
            plan.live[stop] = other
            stop += 1
    plan.stop[level + 2] = stop
    return is_best


@step
def _start(problem: Problem, plan: Planner, student: int, bonus: float) -> None:
    """The options worth having, the best of those at the same times. With none, the one that the bonus pays for."""
    first, stop, least_bad = problem.first_request[student], 0, NONE
    base = problem.first_option[first]
    for request in range(first, problem.first_request[student + 1]):
        last = NONE
        for option in range(problem.first_option[request] - base, problem.first_option[request + 1] - base):
            plan.owner[option], plan.pattern[option] = request - first, problem.pattern[problem.way[base + option]]
            if problem.credits[request] > problem.most_credits[student]:
                continue
            if plan.gain[option] <= 0:
                least_bad = option if least_bad == NONE or plan.gain[option] > plan.gain[least_bad] else least_bad
            elif plan.pattern[option] != last:
                plan.live[stop], last, stop = option, plan.pattern[option], stop + 1
            elif plan.gain[option] > plan.gain[plan.live[stop - 1]]:
                plan.live[stop - 1] = option
    plan.stop[0], plan.stop[1], plan.gained[0], plan.credits[0] = 0, stop, 0.0, problem.most_credits[student]
    plan.taken[0] = least_bad if least_bad != NONE and plan.gain[least_bad] + bonus > 0 else NONE


@step
def _keep(problem: Problem, plan: Planner, first: int, requests: int, count: int) -> None:
    for request in range(requests):
        plan.best[request] = NONE
    for level in range(count):
        plan.best[plan.owner[plan.taken[level]]] = problem.first_option[first] + plan.taken[level]


@routine
def best_week(
    problem: Problem, plan: Planner, student: int, values: Values, floor: float, slack: float, nodes: int
) -> tuple[float, float]:
    """The gain of the best week found and a ceiling on any, both at least `floor`.

    If the first is above the floor, `plan.best` is that week. A week within `slack` of the best will do.
    """
    first, wants = problem.first_request[student], problem.wants[student]
    requests = problem.first_request[student + 1] - first
    bonus, taper = bonus_of(values, student), values.taper
    _start(problem, plan, student, bonus)
    if plan.stop[1] == 0 or wants == 0:
        is_single = wants > 0 and plan.taken[0] != NONE
        _keep(problem, plan, first, requests, 1 if is_single else 0)
        gain = max(floor, plan.gain[plan.taken[0]] + bonus if is_single else 0.0)
        return gain, gain
    is_unlimited = wants == requests and problem.most_credits[student] == UNLIMITED
    best, ceiling, level, is_found = floor - bonus, floor - bonus, 0, False
    while level >= 0:
        hope, request = (
            _outlook(problem, plan, first, requests, level, wants - level, taper) if level < wants else (0.0, NONE)
        )
        plan.hoped[level] = plan.gained[level] + hope
        if request == NONE and level > 0 and plan.gained[level] > best:
            best, is_found = plan.gained[level], True
            _keep(problem, plan, first, requests, level)
        if request != NONE and plan.hoped[level] > best + slack and nodes > 0:
            always_pays = is_unlimited and plan.gain[plan.live[plan.top[request]]] >= taper * (wants - 1)
            if _take(problem, plan, first, level, plan.top[request], taper) and always_pays:
                plan.hoped[level] = -np.inf
            level, nodes = level + 1, nodes - 1
            continue
        ceiling, level = max(ceiling, plan.hoped[level]), level - 1
        while level >= 0 and plan.hoped[level] <= best + slack:
            ceiling, level = max(ceiling, plan.hoped[level]), level - 1
    return best + bonus if is_found else floor, max(floor, ceiling + bonus)

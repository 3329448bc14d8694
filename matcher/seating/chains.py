"""Long interchange chains, steered by prices.

At the relaxation's prices a seating is optimal when everyone holds a best week, no pool is over capacity, and no
pool with a price has a free seat. A pool that breaks this is a *fault*. A link of a chain lets one student of the
faulty pool plan their week afresh, which mends the fault or passes it to another pool, until two faults cancel.
"""

from matcher.search.arrays import NONE, Floats, Words
from matcher.search.compiled import kernel, step, uniform, wide
from matcher.seating.board import Board, someone_seated, someone_waiting, toggle
from matcher.seating.goals import Values, for_holding
from matcher.seating.problem import Problem
from matcher.seating.week import Planner, best_week

LINKS = 40
DRIFT = 0.005  # each link nudges the faulty pool's price by this share of the toll, so that no chain circles for ever
NODES = 2000


@step
def _faulty(problem: Problem, board: Board, price: Floats, pool: int, negligible: float) -> bool:
    excess = board.load[pool] - problem.capacity[pool]
    return bool(excess > 0 or (excess < 0 and price[pool] > negligible))


@step
def _replan(
    problem: Problem,
    values: Values,
    board: Board,
    price: Floats,
    plan: Planner,
    dice: Words,
    student: int,
    toll: float,
    heat: float,
) -> int:
    """Gives the student their best week, with noise; returns a pool that this leaves faulty, or NONE.

    A seat beyond a pool's capacity costs `toll` more than its price, and one within it `toll` less.
    """
    first, last = problem.first_request[student], problem.first_request[student + 1]
    base, held = problem.first_option[first], for_holding(values, student, board.held[student])
    for option in range(base, problem.first_option[last]):
        pool, own = problem.pool[option], board.seating[problem.request[option]] == option
        cost = price[pool] + toll if board.load[pool] - own >= problem.capacity[pool] else max(0.0, price[pool] - toll)
        plan.gain[option - base] = values.option[option] - cost + heat * (uniform(dice) - 0.5)
        if own:
            held += plan.gain[option - base]
    floor = held + 1e-6 * heat
    if best_week(problem, plan, student, values, floor, 0.1 * heat, wide(NODES))[0] <= floor:
        return NONE
    fault = NONE
    for request in range(first, last):
        old, new = board.seating[request], plan.best[request - first]
        for turn in range(2 if old != new else 0):
            option = new if turn else old
            if option != NONE:
                toggle(problem, values, board, option)
                if _faulty(problem, board, price, problem.pool[option], 0.05 * heat):
                    fault = problem.pool[option]
    return fault


@kernel
def follow_chains(
    problem: Problem,
    values: Values,
    board: Board,
    price: Floats,
    plan: Planner,
    dice: Words,
    toll: float,
    heat: float,
    links: int,
) -> int:
    """Works on the faults for about `links` links, and returns how many faulty pools it saw last."""
    faults = 1
    while faults and links > 0:
        faults = 0
        for start in range(len(price)):
            pool = start
            faults += _faulty(problem, board, price, pool, 0.05 * heat)
            for _link in range(LINKS):
                if not _faulty(problem, board, price, pool, 0.05 * heat):
                    break
                links -= 1
                over = board.load[pool] > problem.capacity[pool]
                price[pool] = max(0.0, price[pool] + DRIFT * toll * (1 if over else -1))
                option = someone_seated(board, dice, pool) if over else someone_waiting(board, dice, pool)
                if option == NONE:
                    price[pool] = 0.0
                    break
                student = wide(problem.student[problem.request[option]])
                passed = _replan(problem, values, board, price, plan, dice, student, toll, heat)
                pool = pool if passed == NONE else passed
    return faults

"""Decides which classes run, and bounds what any other choice could serve."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matcher.model import Class, Programme
from matcher.opening.annealer import annealed
from matcher.opening.bound import most_served_by_any
from matcher.opening.calm import earlier_prices, is_calm
from matcher.opening.exact import exactly
from matcher.opening.menu import Menu
from matcher.opening.offers import Bookings, Offers
from matcher.opening.pricing import Priced
from matcher.result import Assignment
from matcher.search.arrays import ints
from matcher.search.budget import Budget
from matcher.seating.exact import REPAIR_NODES
from matcher.seating.problem import Demand

SMALL = 1500  # options: up to here, integer programming goes first
MOST_OPTIONS = 40_000_000  # about 3 GB


class Opening(NamedTuple):
    """The choices taken; prices that hold whatever is taken; the earlier seats that could have been kept.

    `ceiling` is on seats, and is integer programming's.
    """

    classes: list[Class]
    priced: Priced
    ceiling: float
    keepable: int


def choose(
    programme: Programme,
    demand: Demand,
    offers: Offers,
    previous: Assignment | None,
    guarantee: bool,
    exact: bool,
    rng: np.random.Generator,
    budget: Budget,
) -> Opening:
    before = {class_.id for class_ in previous.classes} if previous else set()
    shortlist = shortlisted(demand, offers, before, rng)
    menu = Menu.of(programme, demand, Offers(offers.fixed, shortlist), previous, guarantee)
    chosen, ceiling, is_proven = None, np.inf, False
    if exact or len(menu.problem.pool) <= SMALL:
        chosen, ceiling, is_proven = exactly(menu, budget.share(0.8 if exact else 0.5), None if exact else REPAIR_NODES)
    calm = previous if previous and offers.are_as_before and is_calm(menu, previous) else None
    with ThreadPoolExecutor(1) as aside:
        if len(shortlist) < len(offers.choices):
            ceiling, bound = np.inf, aside.submit(Priced, np.inf)
        elif calm and not (guarantee or is_proven) and (known := earlier_prices(menu, calm)):
            bound = aside.submit(lambda: known)
        else:
            reached = ceiling if is_proven and np.isfinite(ceiling) else 0
            own = rng.spawn(1)[0], budget.share(0.9)
            bound = aside.submit(bounded, programme, demand, offers, reached, *own, with_wages=not calm)
        if not (is_proven or exact):
            chosen = annealed(menu, bool(calm), lambda: min(ceiling, bound.result().ceiling), rng, budget)
        priced = bound.result()
    if chosen is None:
        classes = Bookings(programme, offers.fixed).take(sorted(shortlist, key=lambda c: c.id not in before))
    else:
        classes = [menu.classes[n] for n in np.flatnonzero(chosen & ~menu.supply.fixed).tolist()]
    return Opening(classes, priced, ceiling, int(np.count_nonzero(menu.task.history.class_number >= 0)))


def shortlisted(demand: Demand, offers: Offers, before: set[str], rng: np.random.Generator) -> list[Class]:
    """All the choices; or, if they would not fit in memory, the earlier classes and a random share of the pools."""
    asked = np.bincount(demand.course, minlength=len(demand.courses))
    pools = sorted({(class_.course, class_.timeslot) for class_ in offers.choices})
    share = MOST_OPTIONS / max(1, asked[ints(demand.courses[course] for course, _ in pools)].sum())
    kept = {pool for pool, draw in zip(pools, rng.random(len(pools)).tolist(), strict=True) if draw < share}
    return [class_ for class_ in offers.choices if (class_.course, class_.timeslot) in kept or class_.id in before]


def bounded(
    programme: Programme,
    demand: Demand,
    offers: Offers,
    reached: float,
    rng: np.random.Generator,
    budget: Budget,
    with_wages: bool = True,
) -> Priced:
    """Prices for every choice of classes. Who is liked, pinned out or seated already makes no difference to them."""
    return most_served_by_any(
        Menu.of(programme, replace(demand, liked={}, barred={}), offers, None, False), reached, with_wages, rng, budget
    )

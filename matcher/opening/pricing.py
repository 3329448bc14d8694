"""The searches' prices as rows of the proof. A price of 0 needs no row."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from matcher.opening.menu import Menu
from matcher.result import Price
from matcher.search.arrays import Floats
from matcher.seating.problem import Pool
from matcher.ways.catalogue import Thing


class Priced(NamedTuple):
    """Rows, and the ceiling on requests served that the search expects of them."""

    ceiling: float
    rows: tuple[Price, ...] = ()


def class_prices(pools: Sequence[Pool | Thing], prices: Floats) -> tuple[Price, ...]:
    priced = zip(pools, prices.tolist(), strict=True)
    return paid(Price.of("class", c.id, price=price) for pool, price in priced for c in pool.classes if c.capacity)


def thing_prices(things: Sequence[Thing], prices: Floats) -> tuple[Price, ...]:
    return class_prices(things, prices) + paid(_quota_prices(things, prices))


def tip_prices(menu: Menu, tip: Floats) -> tuple[Price, ...]:
    problem, options = menu.problem, np.flatnonzero(tip)
    students = menu.task.demand.ids[problem.student[problem.request[options]]].tolist()
    tips = zip(students, problem.pool[options].tolist(), tip[options].tolist(), strict=True)
    return paid(Price.of("tip", student, *menu.task.pools[pool][:2], price=price) for student, pool, price in tips)


def paid(rows: Iterable[Price]) -> tuple[Price, ...]:
    return tuple(row for row in rows if row.price != "0")


def _quota_prices(things: Sequence[Thing], prices: Floats) -> Iterator[Price]:
    for thing, price in zip(things, prices.tolist(), strict=True):
        if not thing.classes:
            _blank, kind, *group = thing.name.split(";", 2)
            yield Price.of(kind, thing.course, *group, price=price)

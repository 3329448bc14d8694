"""Decides which classes run under rules.

The ordinary choice is made on a *loosened* programme, which any real roster also satisfies, so its bound holds. That
choice is then annealed under the real rules. A small programme is one integer programme.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from matcher.model import Class, Programme, Student
from matcher.opening.choose import SMALL, bounded, choose, shortlisted
from matcher.opening.judging import Figures, figures, is_clearly_better
from matcher.opening.offers import Offers, liking
from matcher.opening.pricing import Priced, thing_prices
from matcher.opening.switching import Switching
from matcher.result import Assignment, Seat, Start
from matcher.search.arrays import Flags, Ints
from matcher.search.budget import Budget
from matcher.seating.exact import REPAIR_NODES
from matcher.seating.goals import seats_only, served
from matcher.seating.problem import Demand
from matcher.ways.exact import Outcome, exactly
from matcher.ways.relaxation import Relaxation, market_of
from matcher.ways.rosters import seats_of
from matcher.ways.search import steered
from matcher.ways.task import Task

NEAR = 0.95  # of the most served: an outcome that is roughly seated may still catch up from here


class Opening(NamedTuple):
    """The choices taken, and seats that fill them; prices whatever is taken; the earlier seats that could stay.

    `ceiling` is on requests served, and is integer programming's.
    """

    classes: list[Class]
    seats: Sequence[Seat]
    priced: Priced
    ceiling: float
    keepable: int


def choose_under_rules(
    programme: Programme,
    demand: Demand,
    offers: Offers,
    previous: Assignment | None,
    guarantee: bool,
    exact: bool,
    rng: np.random.Generator,
    budget: Budget,
) -> Opening:
    loose = replace(programme, students={key: _loosened(programme, one) for key, one in programme.students.items()})
    loose_demand, before = (
        Demand.of(loose, demand.seed),
        {class_.id for class_ in previous.classes} if previous else set(),
    )
    viable = _viable(programme, loose_demand, offers.choices)
    choices = shortlisted(loose_demand, Offers(offers.fixed, viable), before, rng)
    task = Task(programme, demand, offers.fixed + choices, previous, guarantee, {class_.id for class_ in choices})
    problem, found, ceiling, proofs = task.problem, Outcome(), np.inf, [Priced(np.inf)]
    if exact or len(problem.way) <= SMALL:
        likings = [liking(programme, class_) for class_ in choices]
        found = exactly(task, choices, budget.share(0.7), None if exact else REPAIR_NODES, likings)
    if len(choices) == len(viable):  # with every class open
        market = market_of(problem, np.full_like(task.start, -1), np.zeros(len(problem.capacity)))
        relaxation = Relaxation(problem, seats_only(problem), market, rng)
        most, prices = relaxation.most_served(market.weeks[:, 0].copy(), budget.share(0.1))
        ceiling, proofs = found.ceiling, [Priced(most, thing_prices(task.catalogue.things, prices))]
    seating, chosen, fixed = found.seating, found.chosen, _narrowest_parts(offers.fixed)
    if seating is None or chosen is None or not (found.is_proven or exact):
        first = []
        if viable:
            plain = choose(
                loose,
                loose_demand,
                replace(offers, fixed=fixed, choices=viable),
                _within(previous, fixed),
                guarantee,
                False,
                rng,
                budget.share(0.3),
            )
            ceiling, first = min(ceiling, plain.ceiling), plain.classes
            proofs.append(plain.priced)
        outcomes = Switching(task, choices, rng).outcomes(first, before, budget.share(0.9))
        if previous and not isinstance(previous, Start):
            seating, chosen = max(outcomes, key=lambda outcome: task.goals.score(outcome[0]))
        else:
            seating, chosen = _judged(task, choices, outcomes, bool(before), rng, budget)
    elif viable and len(choices) == len(viable) and ceiling != proofs[0].ceiling:
        reached = ceiling if np.isfinite(ceiling) else 0
        proofs.append(bounded(loose, loose_demand, Offers(fixed, viable), reached, rng.spawn(1)[0], budget))
    closed = {class_.id for class_, is_open in zip(choices, chosen.tolist(), strict=True) if not is_open}
    classes, priced = [c for c in choices if c.id not in closed], min(proofs, key=lambda proof: proof.ceiling)
    return Opening(classes, seats_of(task, seating, closed)[0], priced, ceiling, task.valid)


def _judged(
    task: Task,
    choices: Sequence[Class],
    outcomes: Sequence[tuple[Ints, Flags]],
    is_warm: bool,
    rng: np.random.Generator,
    budget: Budget,
) -> tuple[Ints, Flags]:
    """The best outcome once each is seated in earnest. If `is_warm`, the first stays unless that is clearly better."""
    rough = max(outcomes, key=lambda outcome: figures(task.goals, outcome[0]))
    near = {chosen.tobytes(): (own, chosen) for own, chosen in outcomes if served(own) >= NEAR * served(rough[0])}
    if len(near) == 1 or budget.spent:
        return rough
    seed, quiet, rivals = int(rng.integers(2**63)), replace(budget, listener=None), list(near.values())

    def seated(seating: Ints, chosen: Flags) -> Figures:
        closed = {class_.id for class_, is_open in zip(choices, chosen.tolist(), strict=True) if not is_open}
        own = Task(task.programme, task.demand, [c for c in task.classes if c.id not in closed], optional=task.optional)
        first = own.seating_of(seats_of(task, seating, closed)[0])
        return figures(own.goals, steered(own, first, np.random.default_rng(seed), quiet))

    scores = [seated(*rival) for rival in rivals]
    if budget.spent:
        return rough
    is_held = is_warm and outcomes[0][1].tobytes() in near
    stays = is_held and not is_clearly_better(max(scores), scores[0], task.demand.priority)
    return rivals[0 if stays else scores.index(max(scores))]


def _loosened(programme: Programme, student: Student) -> Student:
    """Only the courses they may take, and no more of them than their credits could ever allow."""
    courses = tuple(key for key in student.courses if student.may_take(programme.courses[key]))
    totals = accumulate(sorted(programme.courses[key].credits for key in courses))
    most = len(courses) if student.max_credits is None else sum(total <= student.max_credits for total in totals)
    return replace(student, courses=courses, max_courses=min(student.wants, most))


def _viable(programme: Programme, demand: Demand, choices: Sequence[Class]) -> list[Class]:
    """Those that enough students could attend."""
    could = np.zeros((len(demand.courses), len(demand.slots)), np.int32)
    np.add.at(could, demand.course, demand.free[demand.student])
    least = {key: course.min_size or 0 for key, course in programme.courses.items()}
    return [
        c
        for c in choices
        if least[c.course] <= min(c.capacity or 0, could[demand.courses[c.course], demand.slots[c.timeslot]])
    ]


def _narrowest_parts(classes: Sequence[Class]) -> list[Class]:
    """Each class at its first time, with seats only in the part of each option that has the fewest."""
    seats: dict[tuple[str, str], dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for class_ in classes:
        seats[class_.course, class_.option][class_.part] += (class_.capacity or 0) * bool(class_.lecturer)
    narrowest = {option: min(sorted(parts), key=parts.__getitem__) for option, parts in seats.items()}
    return [
        replace(
            c, timeslot="".join(c.timeslots[:1]), capacity=c.capacity if c.part == narrowest[c.course, c.option] else 0
        )
        for c in classes
    ]


def _within(previous: Assignment | None, fixed: Sequence[Class]) -> Assignment | None:
    """The earlier result, as the loosened classes see it."""
    if previous is None:
        return None
    emptied = {class_.id for class_ in fixed if not class_.capacity}
    classes = tuple(replace(class_, timeslot="".join(class_.timeslots[:1])) for class_ in previous.classes)
    return replace(previous, classes=classes, seats=tuple(s for s in previous.seats if s.class_id not in emptied))

"""The papers' method: cloud-theory annealing that staffs at home first, then resets a few classes and reassigns."""

import math
import random

import numpy as np

from matcher.search.annealing import cloud
from matcher.search.arrays import Ints
from matcher.search.budget import Budget
from matcher.staffing.criteria import is_exchange
from matcher.staffing.draft import Draft
from matcher.staffing.task import Task

POPULATION = 5
COOLING_STEPS = 50
MOVES = 20  # at one temperature
RESET = 3  # classes a move


def paper_anneal(task: Task, rng: np.random.Generator, budget: Budget) -> Ints:
    found = [task.start]
    for n, member in enumerate(rng.spawn(POPULATION)):
        if not budget.spent:
            found.append(_annealer(task, member, budget.share(1 / (POPULATION - n))))
            budget.report("staff", n / POPULATION)
    return max(found, key=task.score)


def _annealer(task: Task, rng: np.random.Generator, budget: Budget) -> Ints:
    draft, dice = Draft(task), random.Random(int(rng.integers(2**63)))
    _assign(draft, dice, at_home=True)
    _assign(draft, dice)
    movable, score = np.flatnonzero(~task.pinned).tolist(), task.score(draft.given)
    for temperature in np.repeat(cloud(rng, 0.2, 0.01, COOLING_STEPS), MOVES).tolist():
        if budget.spent:
            break
        before = draft.given.copy()
        for class_ in dice.sample(movable, min(RESET, len(movable))):
            draft.clear(class_)
        _assign(draft, dice)
        after = task.score(draft.given)
        if dice.random() < _chance(task, score, after, temperature):
            score = after
        else:
            _restore(draft, before)
    return draft.given


def _assign(draft: Draft, dice: random.Random, at_home: bool = False) -> None:
    """Gives each unstaffed class, in random order, a random lecturer of those who can take it."""
    waiting = draft.unstaffed()
    dice.shuffle(waiting)
    for class_ in waiting:
        options = draft.options(class_)
        if at_home:
            options = [duty for duty in options if not is_exchange(draft.lecturer[duty], draft.task.classes[class_])]
        dice.shuffle(options)
        draft.give_first(options)


def _chance(task: Task, before: tuple[int, ...], after: tuple[int, ...], temperature: float) -> float:
    """A move never costs a class. Otherwise the first goal that it changes decides, by the Metropolis rule."""
    if after >= before or after[0] < before[0]:
        return after >= before
    loss = next((old - new) / span for old, new, span in zip(before, after, task.spans, strict=True) if old != new)
    return math.exp(-loss / temperature)


def _restore(draft: Draft, given: Ints) -> None:
    changed = np.flatnonzero(draft.given != given)
    for class_ in changed.tolist():
        draft.clear(class_)
    for duty in given[changed].tolist():
        draft.give_first([duty] if duty >= 0 else [])

"""The annealer's move, an ejection chain: a class takes a lecturer, and whatever is in the way looks for another.

Every state is valid, as a class that finds nobody is simply unstaffed.
"""

import math
from typing import NamedTuple

import numpy as np

from matcher.search.arrays import NONE, Flags, Floats, Ints, Words, offsets
from matcher.search.compiled import between, kernel, step, uniform, wide
from matcher.staffing.task import Task
from matcher.teaching.compiled_limits import BARRED, Teaching, give, nobody_teaching, obstacle, take_back
from matcher.teaching.duties import Duties

LONGEST = 64  # changes in one chain
MOST_WAITING = 4  # classes ejected and not yet placed
UNSTAFFED, CHANGES, WAITING = range(3)  # the counts


class Layout(NamedTuple):
    class_: Ints  # by duty
    options: Ints
    first_option: Ints  # by class
    pinned: Flags
    first_class: Ints  # by course
    min_classes: Ints  # by lecturer
    min_credits: Ints


class Values(NamedTuple):
    of_duty: Floats
    of_class: Floats  # for being staffed at all
    shortfall: float  # the cost of a lecturer under a minimum
    balance: float  # the cost of a squared credit


class Board(NamedTuple):
    given: Ints
    order: Ints  # the classes, unstaffed ones first
    place: Ints  # each class's place in that order
    credits: Ints  # by lecturer
    changes: Ints  # the duties that this chain has given or taken back
    waiting: Ints  # the duties it has taken back whose classes have yet to look for another
    counts: Ints


def layout_of(task: Task) -> Layout:
    first_class = offsets(np.bincount(task.course[task.options[task.first_option[:-1]]], minlength=len(task.courses)))
    return Layout(
        task.class_, task.options, task.first_option, task.pinned, first_class, task.min_classes, task.min_credits
    )


def board_of(task: Task, duties: Duties, given: Ints) -> tuple[Teaching, Board]:
    held, teaching = np.sort(given[given != NONE]), nobody_teaching(duties)
    classes, credits = task.load(held)
    lecturer = task.lecturer[held]
    teaching.load[:] = classes
    teaching.given[duties.first[lecturer] + np.arange(len(held)) - offsets(classes)[lecturer]] = held
    pairs = np.unique(lecturer * np.int64(len(task.courses)) + task.course[held])
    teaching.teachers[:] = np.bincount(pairs % len(task.courses), minlength=len(task.courses))
    order = np.argsort(given != NONE, kind="stable")
    room, counts = np.zeros(LONGEST), [len(given) - len(held), 0, 0]
    parts = given, order, np.argsort(order), credits, room, room, counts
    return teaching, Board(*(np.array(part, np.int32) for part in parts))


@step
def load_cost(layout: Layout, values: Values, lecturer: int, classes: int, credits: int) -> float:
    """Part of a shortfall's cost goes by its size, which leads the search towards a minimum of several classes."""
    cost = values.balance * credits * credits
    least_classes, least_credits = layout.min_classes[lecturer], layout.min_credits[lecturer]
    if classes < least_classes or credits < least_credits:
        reached = min((classes + 1) / (least_classes + 1), (credits + 1) / (least_credits + 1))
        cost += values.shortfall * (1 - 0.3 * reached)
    return cost


@step
def flip(duties: Duties, layout: Layout, values: Values, teaching: Teaching, board: Board, duty: int) -> float:
    """Gives the duty, or takes it back if it is given. Returns the gain."""
    class_, lecturer = layout.class_[duty], wide(duties.lecturer[duty])
    sign = -1 if board.given[class_] == duty else 1
    classes, credits = wide(teaching.load[lecturer]), wide(board.credits[lecturer])
    if sign > 0:
        give(duties, teaching, duty)
    else:
        take_back(duties, teaching, duty)
    board.given[class_] = duty if sign > 0 else NONE
    board.credits[lecturer] += sign * duties.credits[duties.course[duty]]
    border = board.counts[UNSTAFFED] - (sign > 0)
    board.counts[UNSTAFFED] -= sign
    other, place = board.order[border], board.place[class_]
    board.order[place], board.place[other], board.order[border], board.place[class_] = other, place, class_, border
    gain: float = sign * (values.of_duty[duty] + values.of_class[class_])
    gain += load_cost(layout, values, lecturer, classes, credits)
    return gain - load_cost(layout, values, lecturer, classes + sign, wide(board.credits[lecturer]))


@step
def in_the_way(duties: Duties, layout: Layout, teaching: Teaching, board: Board, dice: Words, duty: int) -> int:
    """NONE, or a given duty to take back. If the course has all the lecturers it may have, that is one of theirs."""
    found = obstacle(duties, teaching, dice, duty)
    if found != BARRED:
        return found
    course = duties.course[duty]
    first, count = layout.first_class[course], layout.first_class[course + 1] - layout.first_class[course]
    ejected = board.changes[max(0, board.counts[CHANGES] - 1)]
    start = between(dice, wide(0), count)
    for n in range(count):
        held = wide(board.given[first + (start + n) % count])
        if held != NONE and (found == BARRED or duties.lecturer[held] == duties.lecturer[ejected]):
            found = held
    return found


@step
def choose(
    duties: Duties, layout: Layout, values: Values, teaching: Teaching, dice: Words, class_: int, left: int
) -> int:
    """The best of a class's duties that nothing is in the way of, other than the one it has just left; or NONE."""
    best, most = NONE, -math.inf
    first, count = layout.first_option[class_], layout.first_option[class_ + 1] - layout.first_option[class_]
    at = between(dice, wide(0), count)
    for _ in range(min(count, 32)):
        at = at + 1 if at + 1 < count else 0
        duty = wide(layout.options[first + at])
        if duty != left and values.of_duty[duty] > most and obstacle(duties, teaching, dice, duty) == NONE:
            best, most = duty, values.of_duty[duty]
    return best


@step
def any_option(layout: Layout, dice: Words, class_: int) -> int:
    return wide(layout.options[between(dice, wide(layout.first_option[class_]), wide(layout.first_option[class_ + 1]))])


@step
def chain(
    duties: Duties,
    layout: Layout,
    values: Values,
    teaching: Teaching,
    board: Board,
    dice: Words,
    duty: int,
    links: int,
    least: float,
) -> bool:
    """Forces a duty in and places what it ejects, forcing up to `links` more. Returns whether that gained `least`."""
    gain, counts = 0.0, board.counts
    counts[CHANGES] = counts[WAITING] = 0
    while counts[CHANGES] < LONGEST and counts[WAITING] <= MOST_WAITING:
        if duty == NONE:
            if counts[WAITING] == 0:
                break
            counts[WAITING] -= 1
            left = wide(board.waiting[counts[WAITING]])
            duty = choose(duties, layout, values, teaching, dice, wide(layout.class_[left]), left)
            if duty == NONE and gain < least and links > 0 and counts[WAITING] == 0:
                duty, links = any_option(layout, dice, wide(layout.class_[left])), links - 1
            continue
        change = wide(board.given[layout.class_[duty]])
        if change == NONE:
            change = in_the_way(duties, layout, teaching, board, dice, duty)
            if change == NONE:
                change, duty = duty, NONE
            elif change == BARRED or layout.pinned[layout.class_[change]]:
                return False
            else:
                board.waiting[counts[WAITING]] = change
                counts[WAITING] += 1
        gain += flip(duties, layout, values, teaching, board, change)
        board.changes[counts[CHANGES]] = change
        counts[CHANGES] += 1
    return gain >= least


@kernel
def follow_chains(
    duties: Duties,
    layout: Layout,
    values: Values,
    teaching: Teaching,
    board: Board,
    dice: Words,
    temperature: float,
    moves: int,
    links: int,
    vacant: float,
    record: int,
) -> None:
    """Tries chains, the share `vacant` of them from an unstaffed class. Stops once under `record` are unstaffed."""
    for _ in range(moves):
        unstaffed = wide(board.counts[UNSTAFFED])
        if unstaffed < record:
            return
        among = unstaffed if unstaffed and uniform(dice) < vacant else len(board.order)
        class_ = wide(board.order[between(dice, wide(0), among)])
        duty = any_option(layout, dice, class_)
        least = temperature * math.log(1 - uniform(dice))
        if duty != board.given[class_] and not chain(duties, layout, values, teaching, board, dice, duty, links, least):
            for n in range(board.counts[CHANGES] - 1, -1, -1):
                flip(duties, layout, values, teaching, board, wide(board.changes[n]))

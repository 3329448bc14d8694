"""The two searches: placing every meeting, and then evening out the days. Both push meetings aside to make room."""

import math
from typing import NamedTuple

import numpy as np

from matcher.campus.grid import CLOSED, Campus, Grid, add_load, any_of, find_room, holder, move, undo
from matcher.search.arrays import NONE, Floats, Ints, Words
from matcher.search.compiled import between, kernel, routine, step, uniform, wide

LINKS = 6  # meetings that one chain may place
ANY_DAY = -1
KEENNESS = 0.1  # how much a day's load counts in a chain, against pushing one more meeting out


class Pushing(NamedTuple):
    out: Ints  # the meetings without a place; out[0] counts them
    grit: Floats  # by meeting: what it costs to push out
    seen: Ints  # by meeting: the last look that counted it
    barred: Ints  # by meeting and start: the turn until which it may not come back
    clock: Ints  # looks, and turns


def pushing_of(campus: Campus) -> Pushing:
    count = len(campus.length)
    out = np.concatenate(([count], np.arange(count))).astype(np.int32)
    return Pushing(
        out,
        np.ones(count),
        np.zeros(count, np.int32),
        np.zeros((count, len(campus.day)), np.int32),
        np.zeros(2, np.int32),
    )


@step
def _cost(campus: Campus, grid: Grid, push: Pushing, meeting: int, start: int, most: float) -> float:
    """About what placing the meeting here pushes out. It stops counting at `most`."""
    push.clock[0] = push.clock[0] % 2_000_000_000 + 1
    cost, look = 0.0, push.clock[0]
    for period in range(start, start + campus.length[meeting]):
        for at in range(campus.people.first[meeting], campus.people.first[meeting + 1]):
            other = grid.attends[period, campus.people.items[at]]
            if other != NONE and push.seen[other] != look:
                push.seen[other] = look
                cost += push.grit[other]
                if cost >= most:
                    return cost  # type: ignore[no-any-return]
    crowded, extra = cost == 0, 0.0
    for at in range(campus.semesters.first[meeting], campus.semesters.first[meeting + 1] if crowded else 0):
        for period in range(start, start + campus.length[meeting]):
            if grid.parallel[period, campus.semesters.items[at]] >= campus.cap[campus.semesters.items[at]]:
                extra = push.grit[meeting]
    cheapest = np.inf
    for at in range(campus.rooms.first[meeting], campus.rooms.first[meeting + 1]):
        other = holder(campus, grid, meeting, start, campus.rooms.items[at])
        if other == NONE or (other != CLOSED and push.seen[other] == look):
            return cost + extra
        cheapest = min(cheapest, 2 * push.grit[meeting] if other == CLOSED else push.grit[other])
    return cost + max(extra, 0.7 * cheapest if crowded else 0.3 * cheapest)  # the holder may only have to change rooms


@routine
def _best_start(
    campus: Campus, grid: Grid, push: Pushing, dice: Words, meeting: int, only: int, keenness: float
) -> int:
    """The start that pushes out least, on one day or any; `keenness` weighs in what the day does to the variance."""
    days, best, least = grid.load.shape[1], NONE, np.inf
    for day in range(days) if only == ANY_DAY else range(only, only + 1):
        first, last = campus.starts.first[meeting * days + day], campus.starts.first[meeting * days + day + 1]
        base = 0.0
        for at in range(campus.people.first[meeting], campus.people.first[meeting + 1] if keenness else 0):
            person = campus.people.items[at]
            base += keenness * campus.weight[person] * 2 * campus.length[meeting] * grid.load[person, day]
        for at in range(first, last):
            start, cost = campus.starts.items[at], base + 0.2 * uniform(dice)
            if cost < least and push.barred[meeting, start] <= push.clock[1]:
                cost += _cost(campus, grid, push, meeting, start, least - cost)
                if cost < least:
                    best, least = start, cost
    return best


@step
def _push_out(campus: Campus, grid: Grid, push: Pushing, dice: Words, meeting: int) -> float:
    push.out[0] += 1
    push.out[push.out[0]] = meeting
    push.barred[meeting, grid.start[meeting]] = push.clock[1] + between(dice, 2, 8)
    return move(campus, grid, meeting, wide(NONE), wide(NONE))


@step
def _in_the_way(campus: Campus, grid: Grid, dice: Words, meeting: int, start: int) -> int:
    """A meeting that shares a person with this one then, or else one that fills its semester's cap; or NONE."""
    for period in range(start, start + campus.length[meeting]):
        for at in range(campus.people.first[meeting], campus.people.first[meeting + 1]):
            if grid.attends[period, campus.people.items[at]] != NONE:
                return grid.attends[period, campus.people.items[at]] + 0  # type: ignore[no-any-return]
    for period in range(start, start + campus.length[meeting]):
        for at in range(campus.semesters.first[meeting], campus.semesters.first[meeting + 1]):
            semester = campus.semesters.items[at]
            while grid.parallel[period, semester] >= campus.cap[semester]:
                other = grid.holds[period, between(dice, 0, grid.holds.shape[1])] + 0
                for own in (
                    range(campus.semesters.first[other], campus.semesters.first[other + 1]) if other >= 0 else range(0)
                ):
                    if campus.semesters.items[own] == semester:
                        return other  # type: ignore[no-any-return]
    return NONE


@step
def _room_holder(campus: Campus, grid: Grid, push: Pushing, dice: Words, meeting: int, start: int) -> int:
    """After `find_room` has failed: the meeting to push out for its room."""
    best, least = NONE, np.inf
    for row in range(grid.queue[len(grid.asked), 0]):
        seeker = grid.queue[row, 1] + 0
        other = holder(campus, grid, seeker, start if seeker == meeting else grid.start[seeker], grid.queue[row, 0])
        cost = push.grit[other] + uniform(dice)
        if cost < least:
            best, least = other, cost
    while best == NONE:  # every room that is open then holds several
        best = max(
            NONE, grid.holds[between(dice, start, start + campus.length[meeting]), any_of(campus.rooms, dice, meeting)]
        )
    return best


@routine
def force(campus: Campus, grid: Grid, push: Pushing, dice: Words, meeting: int, start: int) -> float:
    """Places a meeting that is out, pushing out whatever is in the way. Returns the change in weighted squares."""
    change = 0.0
    while True:
        other = _in_the_way(campus, grid, dice, meeting, start)
        if other == NONE:
            room = find_room(campus, grid, meeting, start)
            if room != NONE:
                return change + move(campus, grid, meeting, start, room)
            other = _room_holder(campus, grid, push, dice, meeting, start)
        change += _push_out(campus, grid, push, dice, other)


@kernel
def place(campus: Campus, grid: Grid, push: Pushing, dice: Words, turns: int, record: int, temperature: float) -> None:
    """Forces in one waiting meeting after another, until fewer than `record` wait.

    With no temperature, a meeting gains grit each time it has to wait, so those that are hard to place come to stay.
    With one, all count alike, and pushing out more than one is the rarer the colder it is.
    """
    for _turn in range(turns):
        if push.out[0] < record:
            return
        push.clock[1] += 1
        at = between(dice, 1, push.out[0] + 1)
        meeting = wide(push.out[at])
        start = _best_start(campus, grid, push, dice, meeting, wide(ANY_DAY), 0.0)
        bearable = 1.01 - temperature * math.log(1 - uniform(dice)) if temperature else np.inf
        if start != NONE and (not temperature or _cost(campus, grid, push, meeting, start, bearable) < bearable):
            push.out[at], grid.journal[0, 0] = push.out[push.out[0]], 0
            push.out[0] -= 1
            push.grit[meeting] += not temperature
            force(campus, grid, push, dice, meeting, start)


@routine
def _chain(
    campus: Campus,
    grid: Grid,
    push: Pushing,
    dice: Words,
    meeting: int,
    partner: int,
    day: int,
    limit: float,
    unit: float,
) -> float:
    """Moves a meeting to a day, and any partner to the day it left, then finds places for those pushed out.

    If that leaves one out or changes the variance by more than `limit`, it is all undone. Returns the change.
    """
    waiting, change, back = push.out[0], 0.0, campus.day[grid.start[meeting]] + 0
    grid.journal[0, 0] = 0
    push.clock[1] += 8
    for mover in (partner, meeting):
        if mover != NONE:
            change += _push_out(campus, grid, push, dice, mover)
    for link in range(LINKS):
        if push.out[0] == waiting or push.out[0] - waiting > LINKS - link or 8 * grid.journal[0, 0] > len(grid.journal):
            break
        at = waiting + 1 if link == 1 and partner != NONE else push.out[0]
        mover = wide(push.out[at])
        only = day if link == 0 else back if link == 1 and partner != NONE else ANY_DAY
        start = _best_start(campus, grid, push, dice, mover, only, KEENNESS / unit * (only == ANY_DAY))
        if start == NONE:
            break
        push.out[at] = push.out[push.out[0]]
        push.out[0] -= 1
        change += force(campus, grid, push, dice, mover, start)
    if push.out[0] == waiting and change <= limit:
        return change
    undo(campus, grid)
    push.out[0] = waiting
    return 0.0


@kernel
def even_days(
    campus: Campus, grid: Grid, push: Pushing, dice: Words, temperature: float, unit: float, work: int
) -> None:
    """Anneals the variance. It depends on days alone, so a move is judged first and given periods only if it passes."""
    days = grid.load.shape[1]
    while work > 0:
        work -= 1
        meeting, partner, day = between(dice, 0, len(campus.length)), NONE, between(dice, 0, days)
        if grid.start[meeting] == NONE:
            continue
        back = campus.day[grid.start[meeting]] + 0
        if campus.people.first[meeting] < campus.people.first[meeting + 1] and uniform(dice) < 0.6:
            partner = any_of(campus.meetings, dice, any_of(campus.people, dice, meeting))
            if grid.start[partner] == NONE:
                continue
            day = campus.day[grid.start[partner]] + 0
        has_starts = campus.starts.first[meeting * days + day] < campus.starts.first[meeting * days + day + 1]
        can_return = (
            partner == NONE
            or campus.starts.first[partner * days + back] < campus.starts.first[partner * days + back + 1]
        )
        if not (has_starts and can_return) or (day == back and (partner != NONE or uniform(dice) > 0.03)):
            continue
        limit, change = -temperature * math.log(1 - uniform(dice)), 0.0
        for sign in (1, -1):  # the second turn takes it back
            moved = add_load(campus, grid, meeting, back, -sign) + add_load(campus, grid, meeting, day, sign)
            if partner != NONE:
                moved += add_load(campus, grid, partner, day, -sign) + add_load(campus, grid, partner, back, sign)
            change = moved if sign > 0 else change
        if change <= limit:
            work -= 30
            _chain(campus, grid, push, dice, meeting, partner, day, limit + 1e-12, unit)

"""A timetable as arrays, and how one meeting is put in and taken out. No state ever breaks a hard rule."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matcher.campus.week import Week, people
from matcher.search.arrays import NONE, Flags, Floats, Ints, Words, ints, offsets
from matcher.search.compiled import between, routine, step

CLOSED = -2


class Lists(NamedTuple):
    """List n is items[first[n]:first[n + 1]]."""

    first: Ints
    items: Ints


class Campus(NamedTuple):
    """A *person* is a lecturer or a cohort."""

    length: Ints  # by meeting
    people: Lists
    semesters: Lists
    rooms: Lists  # the smallest first
    starts: Lists  # by meeting and day, as meeting * days + day
    meetings: Lists  # by person
    weight: Floats  # by person: what the square of one day's load adds to the variance
    cap: Ints  # by semester
    day: Ints  # by period


class Grid(NamedTuple):
    start: Ints  # by meeting; NONE while it is out
    room: Ints
    attends: Ints  # by period and person: the meeting, or NONE
    holds: Ints  # by period and room: the meeting, NONE or CLOSED
    parallel: Ints  # by period and semester
    load: Ints  # by person and day
    journal: Ints  # rows of a meeting and the start and room it had; journal[0, 0] counts them
    queue: Ints  # scratch for `find_room`: rows of a room, the meeting that wants it, and the row that one sits in
    asked: Flags  # by room


def _lists(rows: Sequence[Sequence[int]]) -> Lists:
    return Lists(offsets(ints(map(len, rows))), ints(item for row in rows for item in row))


def campus_of(week: Week, keys: Sequence[str], rooms: Sequence[str]) -> Campus:
    """Meetings and rooms are numbered in the order given."""
    meetings, days = [week.programme.meetings[key] for key in keys], len(week.days)
    persons = {who: n for n, who in enumerate(sorted(week.meetings_of))}
    numbers, room_numbers = ({key: n for n, key in enumerate(ids)} for ids in (keys, rooms))
    semesters, counts = sorted(week.caps), Counter(kind for kind, _ in persons)
    return Campus(
        length=ints(meeting.periods for meeting in meetings),
        people=_lists([[persons[who] for who in people(meeting)] for meeting in meetings]),
        semesters=_lists([[semesters.index(key) for key in week.semesters(meeting)] for meeting in meetings]),
        rooms=_lists([sorted(room_numbers[room] for room in week.rooms[key]) for key in keys]),
        starts=_lists([[n for n in week.starts[key] if week.day[n] == day] for key in keys for day in range(days)]),
        meetings=_lists([[numbers[meeting.id] for meeting in week.meetings_of[who]] for who in persons]),
        weight=np.array([1 / (days * counts[kind]) for kind, _ in persons], float),
        cap=ints(week.caps[key] for key in semesters),
        day=ints(week.day),
    )


def empty_grid(week: Week, campus: Campus, rooms: Sequence[str]) -> Grid:
    periods, persons = len(week.day), len(campus.weight)
    closed = [[week.blocked["room", room] >> period & 1 for room in rooms] for period in range(periods)]
    return Grid(
        start=np.full_like(campus.length, NONE),
        room=np.full_like(campus.length, NONE),
        attends=np.full((periods, persons), NONE, np.int32),
        holds=np.where(closed, CLOSED, NONE).astype(np.int32),
        parallel=np.zeros((periods, len(campus.cap)), np.int32),
        load=np.zeros((persons, len(week.days)), np.int32),
        journal=np.zeros((64 * (len(rooms) + int(campus.length.max())) + 4 * len(campus.length), 3), np.int32),
        queue=np.zeros((len(rooms) + 1, 3), np.int32),
        asked=np.zeros(len(rooms), bool),
    )


@step
def add_load(campus: Campus, grid: Grid, meeting: int, day: int, sign: int) -> float:
    """Adds the meeting to its people's day, or takes it off, and returns the change in weighted squares."""
    change, periods = 0.0, sign * campus.length[meeting]
    for at in range(campus.people.first[meeting], campus.people.first[meeting + 1]):
        person = campus.people.items[at]
        change += campus.weight[person] * periods * (2 * grid.load[person, day] + periods)
        grid.load[person, day] += periods
    return change


@routine
def put(campus: Campus, grid: Grid, meeting: int, start: int, room: int) -> float:
    """Moves a meeting to a free place, or out if `start` is NONE. Returns the change in weighted squares."""
    change = 0.0
    for sign in (-1, 1):
        if sign > 0:
            grid.start[meeting], grid.room[meeting] = start, room
        first, holder = grid.start[meeting], meeting if sign > 0 else NONE
        if first != NONE:
            change += add_load(campus, grid, meeting, campus.day[first], sign)
            for period in range(first, first + campus.length[meeting]):
                grid.holds[period, grid.room[meeting]] = holder
                for at in range(campus.people.first[meeting], campus.people.first[meeting + 1]):
                    grid.attends[period, campus.people.items[at]] = holder
                for at in range(campus.semesters.first[meeting], campus.semesters.first[meeting + 1]):
                    grid.parallel[period, campus.semesters.items[at]] += sign
    return change


@step
def move(campus: Campus, grid: Grid, meeting: int, start: int, room: int) -> float:
    """`put`, noted in the journal."""
    grid.journal[0, 0] += 1
    row = grid.journal[0, 0]
    grid.journal[row, 0], grid.journal[row, 1], grid.journal[row, 2] = meeting, grid.start[meeting], grid.room[meeting]
    return put(campus, grid, meeting + 0, start + 0, room + 0)


@step
def undo(campus: Campus, grid: Grid) -> None:
    for row in range(grid.journal[0, 0], 0, -1):
        put(campus, grid, grid.journal[row, 0] + 0, grid.journal[row, 1] + 0, grid.journal[row, 2] + 0)
    grid.journal[0, 0] = 0


@step
def holder(campus: Campus, grid: Grid, meeting: int, start: int, room: int) -> int:
    """Who has the room while this meeting would: NONE, one meeting, or CLOSED if it is shut or there are several."""
    found = NONE
    for period in range(start, start + campus.length[meeting]):
        other = grid.holds[period, room]
        if other == CLOSED or (other != NONE and found != NONE and other != found):
            return CLOSED
        found = found if other == NONE else other
    return found


@routine
def find_room(campus: Campus, grid: Grid, meeting: int, start: int) -> int:
    """A room for a meeting that is out, after moving others from room to room if need be; or NONE.

    `grid.queue` then lists the rooms that were looked at. Emptying any of them would do.
    """
    for room in range(len(grid.asked)):
        grid.asked[room] = False
    count, seeker, when = 0, meeting, start
    for row in range(-1, len(grid.asked)):
        if row >= count:
            break
        if row >= 0:
            wanted = grid.queue[row, 1] + 0
            seeker = holder(
                campus, grid, wanted, start if wanted == meeting else grid.start[wanted], grid.queue[row, 0]
            )
            when = grid.start[seeker]
        for at in range(campus.rooms.first[seeker], campus.rooms.first[seeker + 1]):
            room = campus.rooms.items[at]
            other = CLOSED if grid.asked[room] else holder(campus, grid, seeker, when, room)
            if other == NONE:
                while row >= 0:
                    move(campus, grid, seeker, grid.start[seeker], room)
                    room, seeker, row = grid.queue[row, 0], grid.queue[row, 1] + 0, grid.queue[row, 2] + 0
                return room  # type: ignore[no-any-return]
            if other != CLOSED:
                grid.asked[room] = True
                grid.queue[count, 0], grid.queue[count, 1], grid.queue[count, 2] = room, seeker, row
                count += 1
    grid.queue[len(grid.asked), 0] = count
    return NONE


@step
def any_of(lists: Lists, dice: Words, n: int) -> int:
    return lists.items[between(dice, lists.first[n], lists.first[n + 1])] + 0  # type: ignore[no-any-return]

"""Loads or compiles the seating kernels, so that the time this takes is not counted as search."""

from functools import cache

import numpy as np

from matcher.budget import Budget
from matcher.compiled import stream
from matcher.model import Class, Course, Programme, Student, Timeslot
from matcher.seating.baselines import paper_interchange
from matcher.seating.board import board_of
from matcher.seating.chains import follow_chains
from matcher.seating.interchange import interchange, journal
from matcher.seating.problem import Demand
from matcher.seating.relaxation import most_served
from matcher.seating.task import Task
from matcher.seating.week import planner


@cache
def warm_up(baselines: bool) -> None:
    rng, student = np.random.default_rng(0), Student("S", courses=("C",), timeslots=None)
    demand = Demand.of(Programme.of([Timeslot("T", (0,), 0, 1), Course("C"), student]), rng)
    task = Task.of(demand, [Class("K", "C", "T", 1, lecturer="L")])
    problem, values, dice = task.problem, task.goals.values, stream(rng)
    board = board_of(problem, values, task.evened(task.start))
    most_served(problem, task.start, np.zeros(1), rng, Budget())
    follow_chains(problem, values, board, np.zeros(1), planner(problem), dice, 1.0, 1.0, 1)
    interchange(problem, values, board, dice, journal(), np.ones(1), 1)
    if baselines:
        paper_interchange(problem, values, board, dice, 1)

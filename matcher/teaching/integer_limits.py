"""Lecturers' limits as the rows of an integer programme."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matcher.model import Timeslot, simultaneous
from matcher.search.integer import Model
from matcher.teaching.duties import UNLIMITED, Duties


def teaching_rules(
    model: Model, duties: Duties, times: Sequence[Sequence[Timeslot]], fixed: NDArray[Any]
) -> NDArray[Any]:
    """Adds a variable for each duty, and returns them. `times` stand in the order of their numbers."""
    given, lecturer = model.variables(len(duties.lecturer)), duties.lecturer
    max_classes, max_credits, max_courses, per_course = duties.limits.T
    model.rows(np.full(len(fixed), -1), (np.arange(len(fixed)), given[fixed], -1))
    _at_most(model, max_classes, lecturer, given, 1)
    _at_most(model, max_credits, lecturer, given, duties.credits[duties.course])
    for moment in simultaneous(times):
        at_once = np.isin(duties.slot, list(moment))
        _at_most(model, np.ones(len(max_classes)), lecturer[at_once], given[at_once], 1)
    # A pair is a lecturer and a course. Each has a variable that its duties switch on.
    keys, pair, sizes = np.unique(lecturer * np.int64(len(duties.credits)) + duties.course, False, True, True)
    teacher, course = np.divmod(keys, len(duties.credits))
    teaches, room = model.variables(len(keys)), np.minimum(sizes, per_course[teacher])
    model.rows(np.zeros(len(keys)), (pair, given, 1), (np.arange(len(keys)), teaches, -room))
    counted = np.flatnonzero((np.minimum(max_courses[teacher], duties.max_lecturers[course]) < UNLIMITED)[pair])
    each = np.arange(len(counted))
    model.rows(np.zeros(len(counted)), (each, given[counted], 1), (each, teaches[pair[counted]], -1))
    _at_most(model, max_courses, teacher, teaches, 1)
    _at_most(model, duties.max_lecturers, course, teaches, 1)
    return given


def _at_most(model: Model, limits: NDArray[Any], row: NDArray[Any], variables: NDArray[Any], weights: Any) -> None:
    """Adds those of the rows that the variables could break."""
    weights = np.broadcast_to(weights, len(row))
    binding = np.bincount(row, weights, len(limits)) > limits
    kept = binding[row]
    model.rows(limits[binding], ((np.cumsum(binding) - 1)[row[kept]], variables[kept], weights[kept]))

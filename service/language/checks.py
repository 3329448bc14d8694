"""Holds a finished reading against its text. A time that left no trace in it was probably misread."""

from collections.abc import Sequence

from service.language.clauses import Cell
from service.language.hours import between
from service.language.lexicon import EVERY_DAY
from service.language.terms import Window

_STEP = 15


def idle_times(cells: Sequence[Cell], hours: int, day: Window) -> tuple[str, ...]:
    """The clock times in the teaching `day` that bound nothing in `hours`, the answer, though they should."""
    stated = [(cell, window) for cell in cells if not cell.prefers for window in cell.windows]
    clocked = [(cell, window) for cell, window in stated if window.text in ("", "after", "before")]
    ranges = [window.value for _cell, window in clocked if not window.text]
    seams = {start for start, _end in ranges} & {end + 60 * (end == start) for start, end in ranges}
    idle: list[int] = []
    for cell, window in clocked:
        days = frozenset().union(*(days.value for days in cell.days if days.value)) or EVERY_DAY
        edges = [edge for edge in window.value if day.start < edge < day.end and edge not in seams]
        is_moot = (cell.busy or cell.excepts) and between(days, *day) & ~hours  # it may lie outside what was offered
        if not (is_moot or any(_bounds(edge, one, hours) for edge in edges for one in days)):
            idle += edges
    return tuple(f"{edge // 60:02}:{edge % 60:02}" for edge in dict.fromkeys(idle))


def _bounds(edge: int, day: int, hours: int) -> bool:
    around = between([day], max(edge - _STEP, 0), edge + _STEP)
    return hours & around not in (0, around)

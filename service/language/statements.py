"""Lays the cells on the week, one after another. What is said more exactly holds against what is said broadly."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from matcher.model import Timeslot
from service.language.clauses import Cell
from service.language.hours import EVERY_HOUR, between
from service.language.lexicon import EVERY_DAY, WHOLE_DAY, Kind
from service.language.terms import Window

_HOUR = 60
_GREETINGS = ("morning", "afternoon", "pagi", "siang", "sore")
_DAYS = [between([day], *WHOLE_DAY) for day in range(7)]
_OTHER_TIMES = ("otherwise", "rest", "the rest", "sisanya", "selebihnya", "selain itu", "other than that")


@dataclass
class Week:
    """`offers` has the free times in the order they were named. With none, whatever is not busy is free."""

    slots: Sequence[Timeslot]
    second: bool
    offers: list[int] = field(default_factory=list)
    free: int = 0
    busy: int = 0
    _base: int = 0  # the list that an exception would take from
    _last: int = 0  # those of its times that an exception with no days would take from
    _base_is_busy: bool = False
    _broadly_busy: int = 0
    _whole_days: int = 0  # the days that were offered by name, with no hours
    _exact: set[int] = field(default_factory=set)  # the ranges that were offered by day and clock

    def lay(self, cells: Sequence[Cell]) -> None:
        """Where the cells have two fair readings, `second` takes the other one."""
        named = {busy: _days_of(cell for cell in cells if cell.busy == busy) for busy in (False, True)}
        has_rest = any(cell.is_rest for cell in cells)
        if self.second and any(
            cell.busy and not (cell.mark and cell.mark.text == "bukan") for cell in cells
        ):  # a preference may leave the other times open
            cells = [cell for cell in cells if cell.busy or not cell.prefers]
        if self.second and any(cell.days and cell.windows and not cell.busy for cell in cells):
            cells = [cell for cell in cells if not _is_stray(cell)]
        for previous, cell in zip([*cells[:1], *cells], cells, strict=False):
            days = _days_of([cell]) or EVERY_DAY
            if cell.is_rest:
                days = self._other_days(cell, previous, named, is_last=cell is cells[-1])
            times, whole = self._times(cell, days), between(days, *WHOLE_DAY)
            if cell.excepts and self._base:
                self._except(cell, times, whole)
                continue
            if cell.busy:
                self._rule_out(cell, times, is_broad=len(days) >= 5)
            else:
                self._offer(cell, times, whole, is_broad=len(days) >= 5 or cell.is_rest)
                self._note(cell, times, whole)
            goes_on = cell.busy == self._base_is_busy and not previous.excepts and cell.join != Kind.BUT
            is_alike = goes_on and cell.join != Kind.STOP and (cell.windows == previous.windows or not previous.days)
            is_alike = is_alike or (goes_on and cell.days == previous.days)
            self._base, self._last = times | self._base * goes_on, times | self._last * is_alike
            self._base_is_busy = cell.busy
        if self.offers and not has_rest:
            self._open_partly_busy_days(cells)
        elif self.second and not self.offers and any(cell.is_rest and cell.busy and not cell.windows for cell in cells):
            self.busy = EVERY_HOUR  # with the rest busy too, nothing was said to be free

    def _note(self, cell: Cell, times: int, whole: int) -> None:
        if cell.only_days and not cell.is_rest:
            self._whole_days |= whole
        elif cell.days and cell.windows:
            self._whole_days &= ~whole
            is_exact = not cell.prefers and not cell.windows[-1].text
            self._exact |= {times & day for day in _DAYS if is_exact and times & day}

    def _other_days(
        self, cell: Cell, previous: Cell, named: dict[bool, frozenset[int]], is_last: bool
    ) -> frozenset[int]:
        """In a table, "Mon: busy 9-11, otherwise free" is about Monday alone."""
        is_row = previous.is_labelled and previous.busy and previous.windows and cell.join != Kind.STOP
        if is_row and not cell.busy and named[False] and not is_last and cell.days[0].text in _OTHER_TIMES:
            return _days_of([previous]) or EVERY_DAY
        is_timed = any(window.value != WHOLE_DAY for window in cell.windows)
        return EVERY_DAY - named[False] - (named[True] if cell.busy or (is_timed and self.second) else frozenset())

    def _except(self, cell: Cell, times: int, whole: int) -> None:
        if cell.busy == self._base_is_busy:  # "any time, except Mondays I am free after 2"
            self._replace(cell.busy, whole, times)
            return
        taken = times & (self._base if cell.days or self.second else self._last)
        if cell.busy:
            self.free &= ~taken
            self.busy |= times if cell.days and cell.mark else 0
        elif taken or not cell.mark:
            self.busy &= ~taken
        else:
            self._add(times)

    def _replace(self, busy: bool, whole: int, times: int) -> None:
        if busy:
            self.busy = self.busy & ~whole | times
        else:
            self.free &= ~whole
            self._add(times)

    def _add(self, times: int) -> None:
        self.offers.append(times)
        self.free |= times

    def _rule_out(self, cell: Cell, times: int, is_broad: bool) -> None:
        is_around = is_broad and not self.free & ~times and self.free != times and not cell.mends
        is_clash = bool(cell.windows) and cell.join != Kind.BUT and (times in self._exact or self._wipes_out(times))
        is_around = is_around or (is_clash and self.second and not cell.mends)
        self.busy |= times & ~self.free if is_around or cell.is_rest else times  # "Monday is fine, I'm busy all week"
        self._broadly_busy |= times if is_broad and cell.windows else 0

    def _offer(self, cell: Cell, times: int, whole: int, is_broad: bool) -> None:
        is_named = cell.days and any(window.value == WHOLE_DAY for window in cell.windows)
        if cell.under_busy and not is_broad and not self.offers and (cell.is_labelled or self.second):
            self.busy = self.busy & ~times | (whole & ~times if cell.only or cell.is_labelled else 0)
        elif times and not times & ~self.busy:  # "I work all week, but Friday is fine"
            is_clash = times == self._base and not cell.mends
            self.busy &= EVERY_HOUR if is_clash and self.second else ~times
            may_be_all = self.second and cell.windows and not cell.windows[0].text and self._base == whole
            if cell.only or self.offers or may_be_all or (cell.windows and (cell.join != Kind.BUT or cell.concludes)):
                self._add(times)
        elif not is_broad and times & self._broadly_busy:  # "busy mornings, but Friday is fine"
            if cell.join == Kind.BUT or (cell.windows and not cell.prefers) or self.second:
                self.busy &= ~(times & self._broadly_busy)
            if cell.join != Kind.BUT or self.offers or cell.only or cell.concludes:
                self._add(times)
        elif self.free == EVERY_HOUR and cell.only_windows and cell.join != Kind.STOP and not cell.prefers:
            self._replace(False, whole, times)  # "any day, as long as it is after 3"
        elif self._is_idle(cell, times) and (cell.only or self.second):  # "Monday works. Monday 1-3."
            self._replace(False, whole, times)
        elif self.second and self._wipes_out(times) and not (cell.is_rest or cell.join == Kind.BUT or is_named):
            return
        elif not is_broad and cell.windows and not cell.prefers and self._narrows(cell, times, whole):
            self._replace(False, whole, times & self.offers[0] if cell.windows[0].text else times)
        else:
            self._add(times)

    def _is_idle(self, cell: Cell, times: int) -> bool:
        """Whether these hours would say nothing, as their days were offered whole."""
        whole = between(_days_of([cell]), *WHOLE_DAY)
        return bool(whole) and times != whole and not cell.prefers and not whole & ~self._whole_days

    def _wipes_out(self, times: int) -> bool:
        """Whether these times cover a range that was offered, which then need not have been said."""
        return any(not exact & ~times and times & day != exact for exact in self._exact for day in _DAYS if exact & day)

    def _narrows(self, cell: Cell, times: int, whole: int) -> bool:
        """As in "weekdays 9-5, but Friday only until 12"."""
        is_broad = bool(self.offers and self.offers[0] & whole and self.offers[0] & ~whole)
        if not (is_broad and times & self.offers[0]):
            return False
        return cell.only or (cell.days_first and (cell.join == Kind.BUT or (self.second and not times & ~self.free)))

    def _open_partly_busy_days(self, cells: Sequence[Cell]) -> None:
        """In "Mon: free, Tue: class 9-11, Wed: after 2" the rest of Tuesday is free. Outside a table it only may be."""
        is_table = sum(cell.is_labelled and bool(cell.mark or cell.windows) for cell in cells) >= 3
        frees = [cell for cell in cells if not cell.busy]
        is_closed = any(cell.only for cell in frees) or all(
            cell.windows and not cell.windows[-1].text for cell in frees
        )
        offered = self.free
        for cell in cells:
            is_partial = cell.busy and not cell.excepts and any(window.value != WHOLE_DAY for window in cell.windows)
            is_exact = any(window.text in ("", "after", "before") for window in cell.windows)
            is_row = cell.is_labelled and (cell.mark_inside or Kind.COLON in cell.notes)
            is_sure = is_row and (is_table or any(window.text == "before" for window in cell.windows))
            if is_partial and (is_sure or (is_exact and self.second and not is_closed and not cell.under_busy)):
                days = [day for day in _days_of([cell]) if not offered & between([day], *WHOLE_DAY)]
                if 0 < len(_days_of([cell])) < 5 and days:
                    self._add(between(days, *WHOLE_DAY))

    def _times(self, cell: Cell, days: Collection[int]) -> int:
        """Windows side by side narrow each other if they can, as in "morning after 10", and otherwise add up."""
        windows: list[Window] = []
        for token in cell.windows:
            window = Window(*token.value)
            if window.start == window.end:
                window = Window(window.start, self._end_of(window.start, days, cell.busy))
            last = windows[-1] if windows else window
            if windows and max(window.start, last.start) < min(window.end, last.end):
                is_exact = token.text == "" and cell.busy  # "busy in the morning, 10-1" lasts until 1
                window = window if is_exact else Window(max(window.start, last.start), min(window.end, last.end))
                windows.pop()
            windows.append(window)
        return reduce(or_, (between(days, *window) for window in windows or [Window(*WHOLE_DAY)]))

    def _end_of(self, start: int, days: Collection[int], busy: bool) -> int:
        """A time with no end lasts an hour, or if it is free, as long as the timeslots that start then."""
        ends = (slot.end for slot in self.slots if slot.start == start and not busy and set(slot.days) & set(days))
        return max(ends, default=start + _HOUR)


def _is_stray(cell: Cell) -> bool:
    """A lone time with no day and no verdict, which would free hours on days that nobody named."""
    is_lone = all(w.value[0] == w.value[1] or w.text in _GREETINGS for w in cell.windows)
    return cell.only_windows and is_lone and not (cell.busy or cell.mark or cell.only)


def _days_of(cells: Iterable[Cell]) -> frozenset[int]:
    """The days that are named. "Every day" beside them, as in "tiap hari Senin", adds nothing."""
    return frozenset().union(
        *(days.value for cell in cells for days in cell.days if days.value not in (None, EVERY_DAY))
    )

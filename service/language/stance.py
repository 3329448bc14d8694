"""Decides of each cell whether it says free or busy.

Its own mark decides first. A mark in front carries on through a list, one behind reaches back over it, and a heading
governs the lines below. Where that leaves two fair readings, `second` takes the other one.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from service.language.clauses import Cell
from service.language.corrections import BARE_NO, mended
from service.language.lexicon import EVERY_DAY, WHOLE_DAY, Kind, Token

_LIST = (Kind.AND, Kind.COMMA)
_OFFERS = ("can", "could", "bisa", "bisanya")
_GRUDGING = ("ideal", "great", "best", "less than ideal", "tight", "tough", "hard", "tricky", "difficult", "mepet")


def settled(cells: list[Cell], second: bool, busy: bool) -> list[Cell]:
    """With `busy`, the text answers "when can you not?", which is a heading like any other."""
    cells = mended(cells, second)
    stance = _Stance(cells, second, heading=busy)
    for n in range(len(cells)):
        stance.settle(n)
    return [cell for cell in cells if not cell.is_empty]


def _is_everything(cell: Cell) -> bool:
    whole_days = all(window.value == WHOLE_DAY for window in cell.windows)
    return all(len(days.value or EVERY_DAY) >= 5 for days in cell.days) and (whole_days or not cell.only_days)


def _has_clock(cell: Cell) -> bool:
    return any(window.text == "" for window in cell.windows)


@dataclass
class _Stance:
    cells: list[Cell]
    second: bool
    heading: bool
    lead: Cell | None = None  # the cell whose busy mark carries on
    outside: Cell | None = None  # the last cell before a bracket
    base: Cell | None = None  # what the last exception was an exception to
    lists_exceptions: bool = False  # they may then have a line each
    unmarked: int = 0  # where the cells that nothing has marked begin

    @cached_property
    def _is_timetable(self) -> bool:
        """Whether it lists what each day holds and offers nothing, so that "Tue: nothing" is a free day."""
        rows = [cell for cell in self.cells if cell.days]
        return not any(map(_offers, rows)) and any(cell.mark_inside and _has_clock(cell) for cell in rows)

    def settle(self, n: int) -> None:
        cell, previous = self.cells[n], self.cells[n - 1] if n else Cell(Kind.STOP)
        following = self.cells[n + 1] if n + 1 < len(self.cells) else Cell(Kind.STOP)
        if _is_wholly_free(cell, following, self.second):
            cell.after = Token(Kind.FREE, "full")
            for earlier in takewhile(lambda other: other.only_days and not other.mark, reversed(self.cells[:n])):
                earlier.busy = False
        if Kind.OPEN in cell.notes:
            self.outside = previous
        if cell.is_empty:
            self._bare_mark(n, previous, following)
        elif cell.join == Kind.EXCEPT:
            self._exception(cell, previous, following)
        elif cell.mark:
            self._marked(n, previous)
        else:
            self._unmarked(cell, previous, following)
        cell.under_busy = self.heading
        if cell.mark and not cell.is_empty:
            self.unmarked = n + 1

    def _bare_mark(self, n: int, previous: Cell, following: Cell) -> None:
        """A mark with no times of its own is about those before or after it, or about the whole week."""
        cell = self.cells[n]
        cell.busy = cell.says_busy(self.second)
        mark = cell.mark or Token(Kind.FREE)
        is_bare = not (previous.mark or previous.excepts or previous.is_empty or previous.join == Kind.EXCEPT)
        is_alone = cell.join == Kind.STOP and not (is_bare and ("?" in cell.cues or previous.only_days))
        if following.join == Kind.EXCEPT and (cell.join != Kind.COMMA or not is_bare):  # "free except Friday"
            cell.windows = [Token(Kind.PART, "all", WHOLE_DAY)]
            cell.days = previous.days if is_bare and not is_alone else []
        elif Kind.COLON in cell.notes or (is_alone and not following.is_empty and _heads(cell, following)):
            self.heading, self.lead, self.unmarked = cell.busy, None, n + 1
        elif is_bare and not is_alone and Kind.THOSE not in cell.notes and cell.join != Kind.BUT:  # "Monday, can't"
            is_reason = previous.only or (previous.windows and previous.windows[-1].text in ("after", "before"))
            if not is_reason or (self.second and not previous.only and mark.value == "negated"):
                previous.after, previous.busy = mark, cell.busy
                self._reach_back(n - 1)
        elif _takes_back(cell, previous, self.second):
            previous.busy, self.lead = cell.busy, None
        elif (
            cell.busy
            and is_bare
            and (following.is_empty or following.is_rest)
            and (Kind.THOSE in cell.notes or self.second)
        ):
            for earlier in self.cells[self.unmarked : n]:
                earlier.busy = True
            self.unmarked = n
        elif cell.busy and is_bare and (cell.mends or (self.second and mark.kind == Kind.BUSY)):
            previous.busy = True  # "Thursday 2-4. Wait, I have lab then."
        elif mark.value == "unbounded" and not any(map(_offers, self.cells[n + 1 : n + 4])) and not self.unmarked:
            cell.windows = [] if n and not previous.is_empty else [Token(Kind.PART, "all", WHOLE_DAY)]
        elif cell.busy and not n and self.second and mark.text not in BARE_NO and not following.only:
            sentence = [following, *takewhile(lambda later: later.join in _LIST, self.cells[2:])]
            self.heading = following.join != Kind.BUT and not any(later.mark for later in sentence)
        if not cell.is_empty:
            self.lead = None

    def _exception(self, cell: Cell, previous: Cell, following: Cell) -> None:
        self.lead = None
        if previous.is_empty or (cell.cues & {".", "\n"} and (cell.after or (following.is_empty and following.mark))):
            rest = cell.after or (following.mark if following.is_empty or _is_everything(following) else None)
            if any(cue.startswith(("as long", "asal")) for cue in cell.cues):
                rest = Token(Kind.FREE)
            is_added = bool(cell.cues & {"besides", "selain"} and following.days and not _is_everything(following))
            cell.busy = (rest.kind == Kind.FREE if rest else not self.heading) and not (is_added and self.second)
            cell.before, cell.after = Token(Kind.BUSY if cell.busy else Kind.FREE), None
            is_base = (cell.only_days and following.only_windows) or (following.days and _is_everything(following))
            self.lead = cell if cell.busy and not (rest or is_base) else None
            return
        base_is_busy = previous.busy != previous.excepts
        is_timetable = _has_clock(cell) and not previous.days and _is_everything(previous)
        self.lists_exceptions = "\n" in cell.cues or Kind.COLON in cell.notes or is_timetable
        cell.excepts, self.base = True, self.base if previous.excepts else previous
        if cell.days and cell.windows and (cell.mark_inside or cell.before):  # "except Mondays I am free after 2"
            cell.busy = cell.says_busy(self.second)
        else:
            is_like = bool(cell.days and cell.windows) and (cell.only or _is_like(previous, cell, self.second))
            cell.busy = base_is_busy == is_like

    def _marked(self, n: int, previous: Cell) -> None:
        cell = self.cells[n]
        cell.busy = cell.says_busy(self.second) or ("nor" in cell.cues and previous.busy)
        if cell.before and Kind.COLON in cell.notes and cell.join == Kind.STOP:
            self.heading = cell.busy
        elif cell.after and cell.after.kind == Kind.NONE and cell.only_days and (self.heading or self._is_timetable):
            cell.busy = cell.after.text not in ("none", "nothing", "tidak ada", "gak ada", "ga ada")
        if previous.excepts and previous.only_days and cell.join == Kind.COMMA and cell.only_windows:
            if cell.busy != previous.busy and (cell.only or cell.cues & {","}) and cell.only != self.second:
                previous.windows, previous.busy, cell.windows = cell.windows, cell.busy, []
        elif cell.join != Kind.STOP and cell.busy and not previous.busy and cell.only_windows:
            is_listed = cell.after and cell.join in _LIST and not previous.mark and _are_apart(previous, cell)
            cell.excepts = bool(previous.days) and not is_listed  # Thursday, but not 1-3
        self.lead = cell if cell.busy and (cell.before or cell.mark_inside) and not cell.excepts else None
        if cell.is_rest and not cell.busy and not cell.windows and self.second and not self.unmarked:
            for earlier in self.cells[:n]:  # in "Mon 8-10, otherwise free" those hours may be the busy ones
                earlier.busy = earlier.busy or (_has_clock(earlier) and not earlier.only)
        if cell.after and not (cell.before or cell.excepts):
            self._reach_back(n)

    def _unmarked(self, cell: Cell, previous: Cell, following: Cell) -> None:
        if ")" in cell.cues and self.outside:
            cell.busy = self.outside.busy
        elif "nor" in cell.cues:
            cell.busy, cell.excepts = True, previous.excepts
        elif cell.is_rest or (cell.prefers and not previous.busy):
            self.lead = None
        elif cell.join == Kind.BUT:  # any day but Friday
            narrows = cell.only or (previous.only_days and cell.only_windows and _is_open(cell))
            is_contrast = not cell.concludes and not previous.is_empty and not previous.excepts
            cell.excepts = is_contrast and _is_everything(previous) and not narrows
            cell.busy, self.lead = cell.excepts and not previous.busy, None
        elif cell.join == Kind.STOP and previous.excepts and self.lists_exceptions and "." not in cell.cues:
            cell.busy, cell.excepts = previous.busy, True
        elif cell.join == Kind.STOP:
            is_offered = cell.only_days and following.join == Kind.AND and following.mark_inside
            cell.busy = self.heading or (not is_offered and self._carries_over_stop(cell, previous))
            self.lead = self.lead if cell.busy else None
        elif previous.excepts and cell.only and cell.only_windows and previous.only_days and not self.second:
            previous.windows, previous.busy, cell.windows = cell.windows, not previous.busy, []
        elif previous.excepts and self._goes_on_excepting(cell, previous, following):
            cell.busy, cell.excepts = previous.busy, True
        elif self.lead:
            cell.busy = self._carries(self.lead, cell, previous, following)
        else:
            cell.busy = self.heading and (previous.busy or cell.days_first)
        if previous.prefers and cell.join in _LIST and (not previous.after or previous.only_days):
            cell.notes.add(Kind.PREFER)

    def _goes_on_excepting(self, cell: Cell, previous: Cell, following: Cell) -> bool:
        if following.join == Kind.EXCEPT:
            return self.second and cell.lacks == previous.lacks
        is_new_day = previous.only_windows and bool(cell.days) and not _is_everything(self.base or cell)
        return not is_new_day and not (cell.only and cell.join == Kind.COMMA)

    def _carries_over_stop(self, cell: Cell, previous: Cell) -> bool:
        if not self.lead or cell.only:
            return False
        is_row = not cell.cues & {".", "!", "?"} and _has_clock(cell) and _has_clock(previous) and previous.busy
        if cell.cues & {"or", "and", "atau", "dan", "sama"}:
            return True
        if self.lead.mark_inside and cell.days:  # each row of a table speaks for itself
            return self.second and is_row and self.lead is self.cells[0]
        return is_row or (self.second and not (self.lead.before and self.lead.before.kind == Kind.NOT))

    def _carries(self, lead: Cell, cell: Cell, previous: Cell, following: Cell) -> bool:
        if cell.only and cell.join == Kind.COMMA and not self.heading:  # "not Monday, only Tuesday"
            return self.second and not any(window.text for window in cell.windows) and _has_clock(previous)
        if lead.mark_inside and cell.days and cell.join == Kind.COMMA and not self.heading:
            return (_has_clock(cell) and _has_clock(lead)) or cell.only_days or not self.second
        ends_pair = previous is lead and cell.join == Kind.COMMA and following.join not in _LIST
        if ends_pair and lead.before and lead.before.kind == Kind.NOT and not _has_clock(cell):  # "not Monday, Tuesday"
            return self.second and lead.before.text != "bukan"
        return True

    def _reach_back(self, n: int) -> None:
        """In "senin dan selasa tidak bisa" both are busy. In "Mon 8-12, Tue none" only Tuesday is."""
        marked = later = self.cells[n]
        is_list = n - self.unmarked >= 2 and all(map(_has_clock, self.cells[n - 2 : n + 1]))
        for cell in map(self.cells.__getitem__, range(n - 1, max(self.unmarked, n - 30) - 1, -1)):
            is_list = is_list or later.join == Kind.AND or cell.only_days or (later.only_windows and cell.days_first)
            is_table = marked.after is not None and marked.after.kind == Kind.NONE and not is_list
            is_table = is_table or (
                later.join == Kind.COMMA and bool(cell.windows) and marked.only_days and not is_list
            )
            if later.join not in _LIST or cell.mark or cell.excepts or cell.only or is_table or marked.is_rest:
                return
            if cell.busy and not self.heading and not marked.busy:  # "busy Mon and Tue, Wed is fine"
                if not (later.join == Kind.AND and cell.join == Kind.COMMA and self.second):
                    return
            elif not (is_list or self.second) or (marked.mark_inside and cell.windows) or not marked.busy:
                return
            cell.busy, later = marked.busy, cell


def _is_wholly_free(cell: Cell, following: Cell, second: bool) -> bool:
    """ "Full" is all day, and not taken, in "senin full, bisa jam berapa pun"."""
    is_open = not following.days and all(window.value == WHOLE_DAY for window in following.windows)
    if not (cell.after and cell.after.text == "full" and is_open and following.mark) or following.says_busy(second):
        return False
    return second or any(window.text.startswith("jam ") for window in following.windows)


def _takes_back(cell: Cell, previous: Cell, second: bool) -> bool:
    """Whether a verdict after "but" overrules the one before, as in "Friday is not ideal, but I can do it"."""
    mark, earlier = cell.mark, previous.mark
    if not mark or not earlier or cell.busy == previous.busy or mark.value == "unbounded" or mark.kind == Kind.NOT:
        return False
    if cell.join != Kind.BUT:  # "my break is 12-1, I can use that"
        is_offer = mark.text in _OFFERS and cell.join in _LIST and earlier.value != "negated"
        return second and is_offer and _has_clock(previous)
    return second or (previous.busy and earlier.text in _GRUDGING)


def _heads(cell: Cell, following: Cell) -> bool:
    """Whether a mark on its own is a heading: it has a line to itself, or says "the following"."""
    is_own_line = following.cues == {"\n"} and not (cell.before and cell.before.text in ("no", "nope"))
    return following.join == Kind.STOP and not following.before and (is_own_line or Kind.THOSE in cell.notes)


def _offers(cell: Cell) -> bool:
    return (
        not (cell.is_empty or cell.prefers)
        and (cell.mark is None or cell.mark.kind == Kind.FREE)
        and cell.join != Kind.BUT
    )


def _is_like(base: Cell, cell: Cell, second: bool) -> bool:
    """Whether an exception gives its day other hours, as in "weekdays from 1, except Friday from 2"."""
    if not base.windows or base.windows[-1].text != cell.windows[0].text:
        return False
    return _is_open(cell) or (
        second and not cell.windows[0].text and base.windows[-1].value[0] == cell.windows[0].value[0]
    )


def _are_apart(one: Cell, other: Cell) -> bool:
    start, end = other.windows[0].value
    return bool(one.windows) and all(window.value[1] <= start or end <= window.value[0] for window in one.windows)


def _is_open(cell: Cell) -> bool:
    return cell.windows[0].text in ("after", "before")

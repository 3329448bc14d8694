"""The upper half of the grammar: terms become cells, each some days and windows that are free or busy.

    answer = clause (STOP clause)*
    clause = [mark] cell (join cell)* [mark] [(EXCEPT | BUT) clause]
    cell   = days+ window* | window+ days*

A cell that lacks days or windows borrows them from its neighbour, as in "Tue and Thu afternoons".
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from service.language.lexicon import WHOLE_DAY, Kind, Token
from service.language.terms import Window

_MARKS = (Kind.FREE, Kind.BUSY, Kind.NOT, Kind.NONE)
_STRENGTH = [None, Kind.COMMA, Kind.AND, Kind.STOP, Kind.BUT, Kind.EXCEPT]  # of several joins in a row, the last counts


@dataclass
class Cell:
    """`join` is what links it to the cell before; `before` and `after` are the marks beside it."""

    join: Kind | None
    before: Token | None = None
    after: Token | None = None
    days: list[Token] = field(default_factory=list)
    windows: list[Token] = field(default_factory=list)
    days_first: bool = False
    busy: bool = False
    excepts: bool = False  # it takes away from the cells before it

    @property
    def is_empty(self) -> bool:
        return not (self.days or self.windows)

    @property
    def is_unmarked(self) -> bool:
        return not (self.before or self.after or self.excepts or self.join == Kind.EXCEPT)

    @property
    def lacks(self) -> tuple[bool, bool]:
        return not self.days, not self.windows

    @property
    def only_days(self) -> bool:
        return bool(self.days) and not self.windows

    @property
    def only_windows(self) -> bool:
        return bool(self.windows) and not self.days


def cells_of(terms: Sequence[Token], second: bool) -> list[Cell]:
    """Where the terms have two fair readings, `second` takes the other one."""
    cells = _cut([term for term in terms if term.kind != Kind.UNKNOWN])
    _mark(cells, second)
    if not second:
        _reach_over_exceptions(cells)
    cells = [cell for cell in cells if not cell.is_empty]
    start = 0
    for end in range(1, len(cells) + 1):
        if end == len(cells) or not _same_list(cells[end - 1], cells[end]):
            _share(cells[start:end], second)
            start = end
    return cells


def _cut(terms: Sequence[Token]) -> list[Cell]:
    cells = [Cell(Kind.STOP)]
    for n, term in enumerate(terms):
        cell, ahead = cells[-1], [later.kind for later in terms[n + 1 : n + 4]] + [Kind.STOP] * 3
        is_empty = cell.is_empty
        if term.kind in _MARKS:
            completes = (cell.only_days and ahead[0] == Kind.PART) or (
                cell.only_windows and ahead[0] in (Kind.DAYS, Kind.REST)
            )
            closes = ahead[0] not in (Kind.DAYS, Kind.REST, Kind.PART) or (
                not cell.before and _ends_in_mark(terms[n + 1 :])
            )
            if is_empty:
                cell.before = term
            elif completes and term.kind in (Kind.NOT, Kind.NONE) and cell.only_days:  # Monday, not before 10
                cells.append(Cell(Kind.EXCEPT))
            elif (completes or closes or (term.kind == Kind.FREE and not cell.before)) and not cell.after:
                cell.after = term
            else:
                cells.append(Cell(Kind.COMMA, before=term))
        elif term.kind in (Kind.DAYS, Kind.REST):
            if cell.days and (cell.after or (cell.windows and (cell.days_first or ahead[0] == Kind.PART))):
                cells.append(cell := Cell(Kind.COMMA))
            cell.days_first = cell.days_first or not cell.windows
            cell.days.append(term)
        elif term.kind == Kind.PART:
            if cell.windows and (cell.after or (cell.days and not cell.days_first and ahead[0] == Kind.DAYS)):
                cells.append(cell := Cell(Kind.COMMA))
            cell.windows.append(term)
        elif is_empty and not cell.before:
            cell.join = max(cell.join, term.kind, key=_STRENGTH.index)
        elif is_empty and term.kind != Kind.STOP and cell.join == Kind.STOP and term.kind != Kind.COMMA:
            cell.windows.append(Token(Kind.PART, "", Window(*WHOLE_DAY)))  # free except Friday
            cells.append(Cell(term.kind))
        else:
            cells.append(Cell(term.kind))
    return cells


def _ends_in_mark(terms: Iterable[Token]) -> bool:
    """Whether marks follow their times here, as in "senin bisa selasa tidak"."""
    last = None
    for term in terms:
        if term.kind in (Kind.COMMA, Kind.STOP, Kind.BUT, Kind.EXCEPT):
            break
        last = term.kind
    return last in _MARKS


def _mark(cells: list[Cell], second: bool) -> None:
    """Decides of each cell whether it is busy. A mark in front carries on through a list; one behind reaches back."""
    heading, carried, lead = False, False, None
    for n, cell in enumerate(cells):
        previous, mark = cells[max(0, n - 1)], cell.after or cell.before
        next_join = cells[n + 1].join if n + 1 < len(cells) else None
        if cell.join == Kind.EXCEPT:
            cell.busy, cell.excepts = not previous.busy or previous.excepts, n > 0
        elif mark:
            cell.busy = mark.kind != Kind.FREE
        elif cell.join == Kind.BUT:
            cell.busy = not previous.busy and _is_everything(previous)  # any day but Friday
        elif cell.join == Kind.STOP:
            cell.busy = heading or (carried and second)
        elif previous.excepts and (next_join != Kind.EXCEPT or (second and cell.lacks == previous.lacks)):
            cell.busy, cell.excepts = previous.busy, True
        else:
            ends_pair = bool(previous.before) and cell.join == Kind.COMMA and next_join not in (Kind.COMMA, Kind.AND)
            cell.busy = carried and not (ends_pair and _corrects(lead, second))
        if mark and cell.join in (Kind.BUT, Kind.COMMA) and cell.busy != previous.busy and cell.only_windows:
            cell.excepts = bool(previous.days)  # Thursday, but not 1-3
        if mark and cell.is_empty and cell.join == Kind.STOP == next_join:  # a line of its own, above a list
            heading = cell.busy
        elif mark and cell.is_empty and cell.join != Kind.STOP and previous.is_unmarked:  # Monday, can't
            previous.after, previous.busy = mark, cell.busy
        if mark or cell.join in (Kind.BUT, Kind.EXCEPT):
            carried, lead = cell.busy and not cell.after and not cell.excepts, cell.before
        if cell.after and cell.busy and not cell.before:
            _reach_back(cells[:n], cell, second)


def _corrects(lead: Token | None, second: bool) -> bool:
    """Whether "not Monday, Tuesday" puts one day for the other."""
    return lead is not None and lead.kind == Kind.NOT and (lead.text == "bukan" or not second)


def _reach_back(earlier: list[Cell], marked: Cell, second: bool) -> None:
    """In "senin dan selasa tidak bisa" both are busy. In "Mon 8-12, Tue none" only Tuesday is."""
    later, is_list = marked, False
    for cell in reversed(earlier):
        is_list = is_list or later.join == Kind.AND or cell.only_days
        is_table = marked.after is not None and marked.after.kind == Kind.NONE and not is_list
        if later.join not in (Kind.AND, Kind.COMMA) or cell.before or cell.after or cell.excepts or is_table:
            return
        if not (is_list or second):
            return
        cell.busy, later = True, cell


def _reach_over_exceptions(cells: list[Cell]) -> None:
    """In "any day but Tuesday, after 10" the times more likely belong to the days before the exception."""
    bases: list[Cell] = []
    is_past_exception = False
    for cell in cells:
        if cell.only_windows and is_past_exception and cell.join == Kind.COMMA and not (cell.before or cell.after):
            for base in bases:
                base.windows = base.windows + cell.windows
            cell.windows = [] if bases else cell.windows
        elif cell.only_days and (cell.excepts or (cell.busy and cell.join == Kind.BUT)):
            is_past_exception = True
        else:
            bases, is_past_exception = [cell] if cell.only_days and not cell.busy else [], False


def _is_everything(cell: Cell) -> bool:
    whole_days = all(window.value == WHOLE_DAY for window in cell.windows)
    return all(len(days.value or ()) >= 5 for days in cell.days) and (whole_days or not cell.only_days)


def _same_list(first: Cell, second: Cell) -> bool:
    """Times go on under their day across lines, and after "but" as in "Tuesday, but only mornings"."""
    adds_times = second.only_windows and (first.days_first or (first.only_windows and first.join == Kind.STOP))
    continues = second.join in (Kind.AND, Kind.COMMA) or (second.join in (Kind.STOP, Kind.BUT) and adds_times)
    both_marked = (first.after or first.before) and (second.before or (first.after and second.after))
    is_alike = (first.busy, first.excepts) == (second.busy, second.excepts)
    return continues and is_alike and not (both_marked and not second.only_windows)


def _share(cells: list[Cell], second: bool) -> None:
    """Lends days and windows along one list."""
    start = 0
    while start < len(cells):
        first, end = cells[start], start + 1
        while end < len(cells) and cells[end].lacks == first.lacks:
            end += 1
        left, right = cells[start - 1] if start else None, cells[end] if end < len(cells) else None
        if first.only_days:
            _borrow_windows(left, cells[start:end], right, second)
        elif first.only_windows:
            _borrow_days(left, cells[start:end], right)
        start = end


def _borrow_windows(left: Cell | None, run: list[Cell], right: Cell | None, second: bool) -> None:
    if lender := _lends_windows(left, run, right, second):
        for cell in run:
            cell.windows = lender.windows
        if lender is right:  # the times that follow are for all of these days
            lender.days, lender.days_first = [*(days for cell in run for days in cell.days), *lender.days], True


def _borrow_days(left: Cell | None, run: list[Cell], right: Cell | None) -> None:
    _narrow(run)
    days: list[Token] = []
    if left and left.days and left.days_first:  # Monday 8-10, 1-3
        _narrow([left, run[0]] if left.windows else [])
        days = left.days
    elif right and right.windows and not right.days_first:  # 8-10 and 1-3 on Monday
        days = right.days
    elif right and right.only_days and right.join == Kind.COMMA:  # mornings, Mon to Wed
        days, right.windows = right.days, run[0].windows
    for cell in run:
        cell.days = days


def _narrow(run: list[Cell]) -> None:
    """ "After 10 and before 3" is one window, where "before 10 and after 3" is two."""
    for first, later in pairwise(run):
        if (first.windows[-1].text, later.windows[0].text) == ("after", "before"):
            first.windows = later.windows = first.windows + later.windows


def _lends_windows(left: Cell | None, run: list[Cell], right: Cell | None, second: bool) -> Cell | None:
    """The neighbour whose windows these bare days share, if any."""
    if left and left.windows and not left.days_first and not (right and right.days_first and run[0].join == Kind.COMMA):
        return left  # mornings on Mon and Wed
    if right is None or not (right.days_first or right.only_windows):
        return None
    if right.only_windows:
        return right if right.join != Kind.AND else None  # Mon and Wed, mornings
    if run[-1].days[-1].text.endswith("days") and not right.days[0].text.endswith("days"):
        return None  # Mondays or Thursday mornings
    if right.join == Kind.COMMA and any(cell.join == Kind.AND for cell in run[1:]):
        return None  # Mon and Tue, Wed morning
    word = right.windows[0].text
    is_one_part = word not in ("", "after", "before") and not word.endswith("s")
    is_unclear = (is_one_part and right.busy) or (
        right.join == Kind.COMMA
        and len(run) == 1
        and (is_one_part or bool(left) or len(run[0].days[0].value or ()) > 1)
    )
    return None if is_unclear and second else right

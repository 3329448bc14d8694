"""A cell that lacks days or windows borrows them from its neighbours, as in "Tue and Thu afternoons"."""

from itertools import pairwise, takewhile

from service.language.clauses import Cell
from service.language.lexicon import WHOLE_DAY, Kind, Token


def lend(cells: list[Cell], second: bool) -> None:
    """Where the cells have two fair readings, `second` takes the other one."""
    _reach_over_exceptions(cells)
    for n, (previous, cell) in enumerate(pairwise(cells), 1):
        if _only_approves(previous, cell):
            cell.windows = []
        elif second and previous.busy and not cell.busy and cell.only_windows and _points_back(cell):
            previous.busy, cell.windows = False, []  # "I'm at the studio 10-4, and any of that is fine"
        elif n == 1 and _names_days_for(previous, cell, second):
            cell.join, previous.before, previous.after = Kind.COMMA, None, None
        elif previous.before and previous.only_windows and _have_own_verdict(cells[n : n + 7]):
            cell.join = Kind.STOP if cell.join in (Kind.AND, Kind.COMMA) else cell.join
        elif _closes(previous, cell):
            previous.windows, cell.windows = previous.windows + cell.windows, []
    cells[:] = [cell for cell in cells if not cell.is_empty]
    start = 0
    for end in range(1, len(cells) + 1):
        if end == len(cells) or not _same_list(cells[end - 1], cells[end]):
            _share(cells[start:end], second)
            start = end
    listed = cells[0].days if cells else []
    for previous, cell in pairwise(cells):
        if cell.only_windows and not cell.excepts and _stays_on_day(previous, cell, second):
            cell.days, cell.days_first = listed, True
        is_listed = _same_list(previous, cell) and cell.windows == previous.windows
        listed = list(dict.fromkeys(listed + cell.days)) if is_listed else cell.days


def _only_approves(previous: Cell, cell: Cell) -> bool:
    """As in "Wed 10-12 or 2-4, whatever suits" and "Thursday 10-4. Any of that is fine"."""
    if previous.busy or cell.busy or previous.prefers or cell.join in (Kind.BUT, Kind.EXCEPT) or cell.mends:
        return False
    is_anything = all(w.value == WHOLE_DAY and not ("day" in w.text or "hari" in w.text) for w in cell.windows)
    is_anything = is_anything or any("rest of" in window.text for window in cell.windows)
    return cell.only_windows and is_anything and any(window.value != WHOLE_DAY for window in previous.windows)


def _names_days_for(previous: Cell, cell: Cell, second: bool) -> bool:
    """As in "10 to 3. Monday or Thursday". Days with a verdict of their own may be offered whole."""
    is_bare = cell.only_days and not (cell.busy or cell.is_rest or cell.prefers)
    is_bare = is_bare and (not cell.mark or (second and any(not window.text for window in previous.windows)))
    return previous.only_windows and not previous.busy and is_bare and cell.cues <= {".", "\n"}


def _have_own_verdict(cells: list[Cell]) -> bool:
    """The days in "not before 10, and Monday and Thursday are out" do not borrow those hours."""
    run = takewhile(lambda cell: cell.only_days and cell.join in (Kind.AND, Kind.COMMA), cells)
    return any(cell.after and cell.busy for cell in run)


def _points_back(cell: Cell) -> bool:
    return cell.windows[0].text.endswith((" that", " there"))


def _closes(previous: Cell, cell: Cell) -> bool:
    """As in "free from 3 on Tuesday and can stay till 6". Added up, the two would be the whole day."""
    if previous.busy or cell.busy or cell.excepts or not (cell.only_windows and previous.windows):
        return False
    ends = {window.text: window.value for window in (previous.windows[-1], cell.windows[0])}
    return set(ends) == {"after", "before"} and ends["after"][0] < ends["before"][1]


def _stays_on_day(previous: Cell, cell: Cell, second: bool) -> bool:
    """As in "busy Monday morning, but the afternoon is free". Plural "afternoons" may be those of every day."""
    if not previous.days or previous.excepts or previous.join == Kind.EXCEPT or _stands_alone(previous, cell):
        return False
    word = cell.windows[0].text
    if cell.windows[0].value == WHOLE_DAY and len(cell.windows) == 1 and not ("day" in word or "hari" in word):
        return False  # "busy Monday morning, otherwise anything"
    is_plural = word.endswith("s")
    if not previous.windows and previous.busy != cell.busy:
        return not is_plural and (cell.join == Kind.BUT or cell.only or (second and cell.join != Kind.STOP))
    if cell.join == Kind.STOP:
        return not is_plural and (previous.is_labelled or not second)
    return previous.days[-1].text.endswith("days") or not (is_plural and second)


def _stands_alone(previous: Cell, cell: Cell) -> bool:
    """Busy hours that are those of every day, as in "not Monday, not before 10" or "... and anything after 5"."""
    if not (previous.busy and cell.busy and cell.only_windows):
        return False
    is_denial = cell.before and (cell.before.kind != Kind.BUSY or cell.before.value == "negated")
    is_denial = is_denial or (cell.mark and cell.join in (Kind.STOP, Kind.BUT) and "because" not in cell.cues)
    return bool(previous.mark and is_denial and not previous.windows) or (
        cell.windows[0].text == "anything" and bool(previous.windows)
    )


def _reach_over_exceptions(cells: list[Cell]) -> None:
    """In "any day but Tuesday, after 10" the times belong to the days before the exception."""
    bases: list[Cell] = []
    is_past_exception = False
    for cell in cells:
        if cell.only_windows and is_past_exception and cell.join == Kind.COMMA and not (cell.mark or cell.only):
            for base in bases:
                base.windows = base.windows[:4] + cell.windows
            cell.windows = [] if bases else cell.windows
        elif cell.only_days and cell.excepts:
            is_past_exception = True
        else:
            bases, is_past_exception = [cell] if cell.only_days and not cell.busy else [], False


def _same_list(first: Cell, second: Cell) -> bool:
    """Times go on under their day across lines, and after "but" as in "Tuesday, but only mornings"."""
    adds_times = second.only_windows and (first.days_first or (first.only_windows and first.join == Kind.STOP))
    continues = second.join in (Kind.AND, Kind.COMMA) or (second.join in (Kind.STOP, Kind.BUT) and adds_times)
    is_closed = first.after and (second.after or (second.join == Kind.COMMA and not first.mark_inside))
    both_marked = is_closed or (first.mark and (second.before or second.mark_inside))
    is_alike = (first.busy, first.excepts) == (second.busy, second.excepts)
    is_alike = is_alike and (first.prefers == second.prefers or (first.only_days and not first.mark))
    return continues and is_alike and not _stands_alone(first, second) and not (both_marked and not second.only_windows)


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
        windows = list(dict.fromkeys(lender.windows))
        for cell in run:
            is_own_clause = lender is left and lender.before and cell.after and "," in cell.cues
            cell.windows = [] if is_own_clause else windows
        if lender is right:  # the times that follow are for all of these days
            lender.days, lender.days_first = [*(days for cell in run for days in cell.days), *lender.days], True


def _borrow_days(left: Cell | None, run: list[Cell], right: Cell | None) -> None:
    days: list[Token] = []
    if left and left.days and left.days_first:  # Monday 8-10, 1-3
        days = left.days
    elif right and right.windows and not right.days_first:  # 8-10 and 1-3 on Monday
        days = right.days
    elif right and right.only_days and right.join == Kind.COMMA:  # mornings, Mon to Wed
        if right.busy and run[0].windows[0].text.endswith("s"):
            return  # except mornings, Wednesdays
        days, right.windows, right.days_first = right.days, run[0].windows, False
    days = list(dict.fromkeys(days))
    for cell in run:
        cell.days = days


def _lends_windows(left: Cell | None, run: list[Cell], right: Cell | None, second: bool) -> Cell | None:
    """The neighbour whose windows these bare days share, if any."""
    is_taken = right and right.days_first and run[0].join == Kind.COMMA
    if left and left.windows and left.days and not left.days_first and not is_taken:
        return left  # mornings on Mon and Wed
    if right is None or not (right.days_first or right.only_windows):
        return None
    if right.only_windows:
        return right if right.join != Kind.AND else None  # Mon and Wed, mornings
    if run[-1].days[-1].text.endswith("days") and not right.days[0].text.endswith("days"):
        return None  # Mondays or Thursday mornings
    if right.join == Kind.COMMA and any(cell.join == Kind.AND for cell in run[1:]):
        return None  # Mon and Tue, Wed morning
    if len(run) == 1 and right.join == Kind.AND and "," in right.cues:
        return None  # Mon to Wed, and Thu until noon
    word = right.windows[0].text
    is_one_part = word not in ("", "after", "before") and not word.endswith("s")
    is_unclear = (is_one_part and right.busy and not right.mark_inside) or (
        right.join == Kind.COMMA
        and len(run) == 1
        and (is_one_part or bool(left) or len(run[0].days[0].value or ()) > 1)
    )
    return None if is_unclear and second else right

"""Cuts terms into cells, each some days and windows with the marks of free or busy that stand beside them.

answer = cell (join cell)*
cell   = [mark] (days+ [mark] window* | window+ [mark] days*) [mark]
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from service.language.lexicon import WHOLE_DAY, Kind, Token
from service.language.narrative import THEREFORE

_MARKS = (Kind.FREE, Kind.BUSY, Kind.NOT, Kind.NONE)
_DAYS = (Kind.DAYS, Kind.REST)
_NOTES = (Kind.ONLY, Kind.PREFER, Kind.COLON, Kind.THOSE, Kind.OPEN)
_IF = ("kalau", "kalo", "klo", "kl")
_THEN = {"then", "lalu", "kemudian"}
_SHUNS = ("avoid", "avoiding", "skip", "hindari", "never")
_STRENGTH = [Kind.COMMA, Kind.AND, Kind.STOP, Kind.BUT, Kind.EXCEPT]  # of several joins in a row, the last counts


@dataclass
class Cell:
    """`join` links it to the cell before, with the words `cues`. `before` and `after` are the marks beside it."""

    join: Kind
    cues: set[str] = field(default_factory=set)
    notes: set[Kind] = field(default_factory=set)
    before: Token | None = None
    after: Token | None = None
    days: list[Token] = field(default_factory=list)
    windows: list[Token] = field(default_factory=list)
    days_first: bool = False
    mark_inside: bool = False  # as in "Monday I have class 9-11"
    mends: str = ""  # the word with which it corrects the cell before
    busy: bool = False
    excepts: bool = False  # it takes away from the cells before it
    under_busy: bool = False  # it stands under a heading of busy times

    @property
    def mark(self) -> Token | None:
        return self.after or self.before

    def says_busy(self, second: bool) -> bool:
        """By its own marks. Where its two marks disagree, `second` goes by the first."""
        marks = [mark for mark in (self.before, self.after) if mark]
        marks = [mark for mark in marks if mark.value != "duty"] or marks or [Token(Kind.FREE)]
        if second and marks[0].text == "no" and marks[-1].kind == Kind.FREE:  # "no Monday is fine"
            return False
        if marks[0].kind in (Kind.NOT, Kind.NONE) or marks[0].value == "negated":  # "I can't make Monday work"
            return True
        if marks[0].text in _SHUNS:  # "avoiding Monday would be great"
            return True
        return marks[0 if second and marks[0].value != "wish" else -1].kind != Kind.FREE

    @property
    def only(self) -> bool:
        return Kind.ONLY in self.notes

    @property
    def concludes(self) -> bool:
        return not self.cues.isdisjoint(THEREFORE)

    @property
    def prefers(self) -> bool:
        return Kind.PREFER in self.notes

    @property
    def is_labelled(self) -> bool:
        """Whether it opens with its day, like a row of a table."""
        return self.days_first and not self.before

    @property
    def is_rest(self) -> bool:
        return any(days.kind == Kind.REST for days in self.days)

    @property
    def is_empty(self) -> bool:
        return not (self.days or self.windows)

    @property
    def lacks(self) -> tuple[bool, bool]:
        return not self.days, not self.windows

    @property
    def only_days(self) -> bool:
        return bool(self.days) and not self.windows

    @property
    def only_windows(self) -> bool:
        return bool(self.windows) and not self.days


def cells_of(terms: Sequence[Token]) -> list[Cell]:
    cells = [Cell(Kind.STOP)]
    terms = [term for term in terms if term.kind != Kind.UNKNOWN]
    for term, (following, ends_in_mark) in zip(terms, _outlooks(terms), strict=True):
        cell = cells[-1]
        if term.kind in _NOTES:
            cell.notes.add(term.kind)
        elif term.kind in _MARKS:
            _place_mark(cells, term, following, ends_in_mark)
        elif term.kind in _DAYS:
            _place_days(cells, term, following)
        elif term.kind == Kind.PART:
            _place_window(cells, term, following)
        elif term.kind == Kind.AND and not ends_in_mark and _lists_reasons(cell, following):
            cell.mark_inside = True
        elif term.kind == Kind.COMMA and cell.is_rest and cell.only_days and not cell.mark:
            continue  # "Failing that, Thursday"
        elif not (term.text == "\n" and following.kind in (Kind.PART, *_MARKS) and _is_day_heading(cells)):
            _place_join(cells, term)
    return [cell for cell in cells if cell.mark or not cell.is_empty]


def _outlooks(terms: Sequence[Token]) -> list[tuple[Token, bool]]:
    """For each term, the next one, and whether its stretch ends in a later mark, as in "senin bisa selasa tidak"."""
    outlooks, following, last = [], Token(Kind.STOP), None
    for term in reversed(terms):
        outlooks.append((following, last in _MARKS))
        if term.kind in (Kind.COMMA, Kind.STOP, Kind.BUT, Kind.EXCEPT):
            following, last = term, None
        elif term.kind not in _NOTES:
            following, last = term, last or term.kind
    return outlooks[::-1]


def _lists_reasons(cell: Cell, following: Token) -> bool:
    """As in "Tuesday I have lectures and labs 9-3", where "and" joins no times."""
    is_busy = cell.after is not None and cell.after.kind == Kind.BUSY and cell.after.value != "negated"
    goes_on = (following.kind == Kind.BUSY and following.value != "negated") or (
        following.kind == Kind.PART and not following.text
    )
    return cell.only_days and is_busy and goes_on


def _is_day_heading(cells: Sequence[Cell]) -> bool:
    """A day on a line of its own has its hours on the next."""
    cell, is_listed = cells[-1], len(cells) > 1 and cells[-2].only_days and not cells[-2].mark
    return cell.only_days and cell.join == Kind.STOP and not (cell.mark or is_listed)


def _place_join(cells: list[Cell], term: Token) -> None:
    join = {Kind.MEND: Kind.COMMA, Kind.CLOSE: Kind.STOP}.get(term.kind, term.kind)
    cell = cells[-1]
    if cell.is_empty and cell.before and term.text in _IF:  # "nggak bisa kalau pagi"
        return
    if not cell.is_empty or cell.before:
        cells.append(cell := Cell(join))
    cell.join = max(cell.join, join, key=_STRENGTH.index)
    cell.cues.add(")" if term.kind == Kind.CLOSE else term.text)
    if term.kind == Kind.MEND and cell.mends in ("", "sorry", "maaf", "actually"):
        cell.mends = term.text
    if term.kind == Kind.STOP:
        cell.notes.clear()
        cell.mends = "" if cell.mends in ("sorry", "maaf") and term.text == "." else cell.mends


def _place_days(cells: list[Cell], term: Token, following: Token) -> None:
    cell = cells[-1]
    is_full = cell.days and (cell.after or (cell.windows and (cell.days_first or following.kind == Kind.PART)))
    if cell.days and cell.days[-1].kind == Kind.REST and not cell.after and len(term.value or ()) < 5:
        cell.days.pop()  # "Monday, otherwise Wednesday"
    elif is_full or (term.kind == Kind.REST and cell.windows and cell.mark):
        cells.append(cell := Cell(Kind.COMMA))
    cell.days_first = cell.days_first or not cell.windows
    cell.days.append(term)


def _place_window(cells: list[Cell], term: Token, following: Token) -> None:
    """ "After 10 and before 3" is one window, where "before 10 and after 3" is two."""
    cell, earlier = cells[-1], cells[-2] if len(cells) > 1 else cells[-1]
    is_next = cell.days and not cell.days_first and following.kind == Kind.DAYS
    is_idle = following.kind == Kind.PART or (cell.windows and following.kind not in _DAYS)
    if term.value == WHOLE_DAY and term.text != "anything" and is_idle and (cell.windows or not following.text):
        return  # "any time from 1 to 5"
    if cell.windows and ((cell.after and not cell.mark_inside) or is_next):
        cells.append(Cell(Kind.COMMA))
    elif cell.is_empty and not cell.before and cell.join not in (Kind.STOP, Kind.EXCEPT) and earlier.windows:
        opened = earlier.windows[-1]
        if _ends(term, opened) and following.kind != Kind.DAYS and not cell.mends:
            cells.pop()
            earlier.windows[-1] = Token(Kind.PART, "", (opened.value[0], term.value[1]))
            return
        closes = (opened.text, term.text) == ("after", "before") and opened.value[0] < term.value[1]
        is_plain = cell.join == Kind.COMMA and not (
            cell.notes or cell.mends or cell.cues & _THEN or following.kind in _MARKS
        )
        is_plain = is_plain and not (term.text and earlier.mark and earlier.mark.kind != Kind.FREE)
        closes = closes or (is_plain and _is_inside(term, opened))
        if closes and not (earlier.days and following.kind == Kind.DAYS):
            cells.pop()
    cells[-1].windows.append(term)


def _place_mark(cells: list[Cell], mark: Token, following: Token, ends_in_mark: bool) -> None:
    cell = cells[-1]
    narrows = following.kind == Kind.PART and _narrows(cell, following) and not ends_in_mark and not cell.before
    completes = (cell.only_days and following.kind == Kind.PART) or (cell.only_windows and following.kind == Kind.DAYS)
    completes = completes and not (cell.before and cell.before.kind != mark.kind and cell.before.value != "duty")
    closes = following.kind not in (*_DAYS, Kind.PART) or (not cell.before and ends_in_mark)
    if cell.only_days and cell.mark_inside and mark.kind == Kind.BUSY:
        return
    if cell.is_empty:
        is_denied = cell.before and cell.before.kind == Kind.NOT and Kind.COLON not in cell.notes
        cell.before = cell.before if is_denied and mark.kind == Kind.FREE else mark
    elif completes and mark.kind in (Kind.NOT, Kind.NONE) and cell.only_days and not ends_in_mark:
        if Kind.COLON in cell.notes or mark.kind == Kind.NONE or cell.days[-1].text.endswith("days"):
            cell.after, cell.mark_inside = mark, True
        else:  # Monday, not before 10
            cells.append(Cell(Kind.EXCEPT))
    elif (completes or narrows or closes or (mark.kind == Kind.FREE and not cell.before)) and not cell.after:
        cell.after, cell.mark_inside = mark, bool(completes or narrows)
    elif not (closes and cell.after and (cell.after.kind == mark.kind or mark.value == "duty")):
        cells.append(cell := Cell(Kind.COMMA, before=mark))
    if mark.value == "liked":
        cell.notes.add(Kind.PREFER)


def _ends(window: Token, start: Token) -> bool:
    """As in "Tuesday at 3, which runs until 5"."""
    is_start = not start.text and start.value[1] in (start.value[0], window.value[1])
    return is_start and window.text == "before" and start.value[0] < window.value[1]


def _is_inside(window: Token, part: Token) -> bool:
    """As in "Monday morning, 9-11"."""
    (start, end), (opens, closes) = window.value, part.value
    is_inside = {"": opens <= start and end <= closes, "after": opens < start < closes, "before": opens < end < closes}
    return part.text not in is_inside and bool(is_inside.get(window.text))


def _narrows(cell: Cell, window: Token) -> bool:
    """Whether the window says when in the cell's part of the day, as in "Wednesday mornings I am busy 9-11"."""
    if not cell.windows or cell.windows[-1].text in ("", "after", "before"):
        return False
    start, end = cell.windows[-1].value
    return bool(window.value[0] < end and start <= window.value[1] and window.text in ("", "after", "before"))

"""Reads when someone can attend, from the way they wrote it.

A timeslot is free when it lies wholly inside a stated free time, and busy when it touches a stated busy time. When only
busy times are given, everything else is free. The text is read twice, taking opposite turns wherever it has two fair
readings; if that changes the timeslots, the answer is a question.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Literal, NamedTuple

from matcher.model import Timeslot
from service.language.clauses import Cell, cells_of
from service.language.hours import EVERY_HOUR, between, hours_of, later, spans
from service.language.lexicon import EVERY_DAY, WHOLE_DAY, Kind, Token
from service.language.repeats import spelled_out
from service.language.terms import DAY, Terms, Window
from service.language.tokens import tokenise
from service.language.zones import ahead_of

MAX_LENGTH = 2000

Doubt = Literal["", "too_long", "no_times", "unknown_words", "two_readings", "no_fit"]


class Meaning(NamedTuple):
    """`timeslots` is the whole answer. To correct an earlier answer, add the `free` ones and drop the `busy` ones."""

    timeslots: tuple[str, ...] = ()
    free: tuple[str, ...] = ()
    busy: tuple[str, ...] = ()
    free_hours: int = 0
    busy_hours: int = 0

    @property
    def hours(self) -> int:
        """The whole answer, as hours of the week."""
        return (self.free_hours or EVERY_HOUR) & ~self.busy_hours


@dataclass(frozen=True)
class Reading:
    """With a `doubt`, ask: the meanings are then guesses to offer, and `unknown` has the words that found no place.

    `zone` is the zone that the text named, if any, as WITA or UTC+8. The meanings stay in the timeslots' zone.
    """

    doubt: Doubt
    meanings: tuple[Meaning, ...] = ()
    unknown: tuple[str, ...] = ()
    zone: str = ""

    @property
    def timeslots(self) -> tuple[str, ...]:
        """In the order they were named. Empty if there is any doubt."""
        return () if self.doubt else self.meanings[0].timeslots


def read_times(
    text: str,
    timeslots: Collection[Timeslot],
    zone: str = "WIB",
    busy: bool = False,
    ahead: int = 0,
    offset: int | None = None,
) -> Reading:
    """`zone` is the abbreviation of the timeslots' zone, and `offset` its minutes ahead of UTC if that does not say.

    Times are in the zone that the text names, or else in the writer's, which is `ahead` of the timeslots' by minutes.
    With `busy`, the text answers "when can you not?".
    """
    if len(text) > MAX_LENGTH:
        return Reading("too_long")
    slots = sorted(timeslots, key=lambda slot: (slot.days, slot.start, slot.id))
    tokens = tokenise(text)
    named = {
        token.text.upper(): ahead_of(token.text.upper(), zone, offset) for token in tokens if token.kind == Kind.ZONE
    }
    named_zone = ""
    if len(set(named.values())) == 1 and (known := next(iter(named.values()))) is not None:
        named_zone, ahead, tokens = next(iter(named)), known, [token for token in tokens if token.kind != Kind.ZONE]
    tokens = list(_weighty(tokens))
    day = Window(min((s.start for s in slots), default=0) + ahead, max((s.end for s in slots), default=DAY) + ahead)
    day = day if abs(ahead) <= 180 else Window(7 * 60, 19 * 60)
    readings = [spelled_out(list(Terms(tokens, day, second)), second) for second in (False, True)]
    unknown = tuple(dict.fromkeys(term.text for term in readings[0] if term.kind == Kind.UNKNOWN))
    if not any(term.kind in (Kind.DAYS, Kind.PART) for term in readings[0]):
        if (
            unknown
            or not any(token.text in ("bebas", "flexible", "fleksibel") for token in tokens)
            or any(t.kind == Kind.BUSY for t in readings[0])
        ):
            return Reading("no_times", unknown=unknown)
        readings = [[Token(Kind.DAYS, "", EVERY_DAY)]] * 2
        busy = False
    meanings = [
        _meaning(_as_busy(cells_of(terms, second)) if busy else cells_of(terms, second), slots, second, ahead)
        for second, terms in zip((False, True), readings, strict=True)
    ]
    if set(meanings[0].timeslots) == set(meanings[1].timeslots):
        del meanings[1]
    doubt: Doubt = (
        "unknown_words" if unknown else "two_readings" if meanings[1:] else "" if meanings[0].timeslots else "no_fit"
    )
    return Reading(doubt, tuple(meanings), unknown, named_zone)


def read_days(text: str) -> tuple[int, ...]:
    """The days in text that names nothing else, such as "Senin & Rabu" or "MWF"; otherwise none."""
    terms = list(Terms(tokenise(text[:MAX_LENGTH]), Window(*WHOLE_DAY), False))
    is_plain = all(term.kind in (Kind.DAYS, Kind.AND, Kind.COMMA, Kind.STOP) for term in terms)
    return tuple(sorted({day for term in terms for day in term.value or ()})) if is_plain else ()


def _as_busy(cells: list[Cell]) -> list[Cell]:
    """What is not said to be free is busy, and an exception to it is free."""
    for cell in cells:
        is_free = any(mark and mark.kind == Kind.FREE for mark in (cell.before, cell.after))
        cell.busy = not (is_free or cell.excepts)
    if not any(cell.busy for cell in cells):
        return cells
    return [cell for cell in cells if cell.busy or cell.excepts]


def _weighty(tokens: Iterable[Token]) -> Iterator[Token]:
    """ "Too" means something only straight after a day."""
    last = None
    for token in tokens:
        is_idle = token.kind == Kind.FILLER or (token.kind == Kind.TOO and last != Kind.DAYS)
        if not is_idle:
            last = token.kind
            yield token


@dataclass
class _Statement:
    busy: bool
    times: int
    is_rest: bool = False


def _meaning(cells: Sequence[Cell], slots: Sequence[Timeslot], second: bool, ahead: int) -> Meaning:
    local = [Timeslot(s.id, (day,), start, end) for s in slots for day, start, end in spans(later(hours_of(s), ahead))]
    statements = [_Statement(own.busy, later(own.times, -ahead)) for own in _statements(cells, local, second)]
    frees = [statement.times for statement in statements if not statement.busy]
    free, busy = _union(frees), _union(statement.times for statement in statements if statement.busy)
    times = {slot.id: hours_of(slot) for slot in slots}
    touched = tuple(key for key, own in times.items() if own & busy)
    inside = [key for key, own in times.items() if not own & ~free and not own & busy]
    inside.sort(key=lambda key: next(n for n, part in enumerate(frees) if part & times[key]))
    return Meaning(
        tuple(inside if frees else (key for key in times if key not in touched)), tuple(inside), touched, free, busy
    )


def _statements(cells: Sequence[Cell], slots: Sequence[Timeslot], second: bool) -> list[_Statement]:
    """The cells' times, with each exception taken out of what it follows."""
    statements: list[_Statement] = []
    base: list[tuple[Cell, _Statement]] = []
    for previous, cell in zip([*cells[:1], *cells], cells, strict=False):
        is_rest = any(days.kind == Kind.REST for days in cell.days)
        named = [d.value for c in cells if c is not cell and (cell.busy or not c.busy) for d in c.days if d.value]
        days = _union_of_days(cell.days, EVERY_DAY.difference(*named))
        times = _times(days, _windows(cell, days, slots))
        opposite = [statement for statement in statements if statement.busy != cell.busy]
        covered = _union(statement.times for statement in opposite)
        if _is_other_hours(cell, times, base):
            own_days = _union_of_days([days for own, _statement in base for days in own.days], EVERY_DAY)
            statements.append(_Statement(False, times & _times(own_days, [Window(*WHOLE_DAY)])))
            continue
        if cell.excepts and (cell.join == Kind.EXCEPT or not cell.days or any(s.times & times for _, s in base)):
            last = base[-1][0] if base else cell
            for own, statement in base:
                if cell.days or second or own.windows == last.windows or not own.days:
                    statement.times &= ~times
            continue
        busy = cell.busy != (cell.excepts and bool(base))
        if not busy and not cell.excepts and times & covered and not is_rest and times != EVERY_HOUR:
            if not times & ~covered or (cell.join == Kind.BUT and not second):  # busy mornings, but Friday is fine
                for statement in opposite:
                    statement.times &= ~times
                continue
            for statement in opposite if second else ():
                statement.times &= ~times
        statements.append(_Statement(busy, times, is_rest))
        is_listed = cell.join in (Kind.AND, Kind.COMMA) and not (cell.excepts or previous.excepts)
        continues = base and is_listed and base[-1][1].busy == busy
        base = [*(base if continues else []), (cell, statements[-1])]
    return statements


def _is_other_hours(cell: Cell, times: int, base: Sequence[tuple[Cell, _Statement]]) -> bool:
    """As in "busy Monday morning, but the afternoon is free", which takes nothing out of the busy time."""
    is_free_hours = cell.excepts and cell.only_windows and not cell.busy and cell.join != Kind.EXCEPT
    return is_free_hours and bool(base) and not any(statement.times & times for _cell, statement in base)


def _union_of_days(days: Sequence[Token], rest: frozenset[int]) -> frozenset[int]:
    """ "Every day" beside named days, as in "tiap hari Senin", adds nothing."""
    sets = [rest if token.kind == Kind.REST else token.value for token in days]
    return (
        frozenset().union(*(named for named in sets if named != EVERY_DAY))
        if any(s != EVERY_DAY for s in sets)
        else EVERY_DAY
    )


def _windows(cell: Cell, days: Collection[int], slots: Sequence[Timeslot]) -> list[Window]:
    """Windows side by side narrow each other if they can, as in "morning after 10", and otherwise add up."""
    windows: list[Window] = []
    for token in cell.windows:
        window = Window(*token.value)
        if window.start == window.end:  # an instant is busy for a minute, or free for the timeslots that start then
            ends = [
                slot.end
                for slot in slots
                if slot.start == window.start and not cell.busy and set(slot.days) & set(days)
            ]
            window = Window(window.start, max(ends, default=window.start + 1))
        if windows and max(window.start, windows[-1].start) < min(window.end, windows[-1].end):
            window = Window(max(window.start, windows[-1].start), min(window.end, windows.pop().end))
        windows.append(window)
    return windows or [Window(*WHOLE_DAY)]


def _times(days: Collection[int], windows: Sequence[Window]) -> int:
    return _union(between(days, *window) for window in windows)


def _union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)

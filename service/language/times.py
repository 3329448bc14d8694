"""Reads when someone can attend, from the way they wrote it.

A timeslot is free when it lies wholly inside a stated free time, and busy when it touches a stated busy time. When only
busy times are given, everything else is free. The text is read twice, taking opposite turns wherever it has two fair
readings; if that changes the timeslots, the answer is a question.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from matcher.model import Timeslot
from service.language.chatter import weighty
from service.language.checks import idle_times
from service.language.clauses import Cell, cells_of
from service.language.counts import without_counts
from service.language.hours import EVERY_HOUR, hours_of, later, spans
from service.language.lending import lend
from service.language.lengths import with_ends
from service.language.lexicon import EVERY_DAY, WHOLE_DAY, Kind, Token
from service.language.narrative import current
from service.language.repeats import referred, spelled_out
from service.language.rest import against_the_rest, against_the_sequel
from service.language.stance import settled
from service.language.statements import Week
from service.language.stretches import is_strange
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
    `passed_over` has the strange words that could not change the times, though they may matter to another reader.
    """

    doubt: Doubt
    meanings: tuple[Meaning, ...] = ()
    unknown: tuple[str, ...] = ()
    zone: str = ""
    passed_over: tuple[str, ...] = ()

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
    written, tokens = tokens, weighty(referred(against_the_rest(against_the_sequel(current(without_counts(tokens))))))
    day = Window(min((s.start for s in slots), default=0) + ahead, max((s.end for s in slots), default=DAY) + ahead)
    day = day if abs(ahead) <= 180 else Window(7 * 60, 19 * 60)
    readings = [_terms(tokens, day, second) for second in (False, True)]
    strange = tuple(dict.fromkeys(token.text for token in written if token.kind == Kind.UNKNOWN))
    unknown = tuple(dict.fromkeys(term.text for term in readings[0] if term.kind == Kind.UNKNOWN))
    if not any(term.kind in (Kind.DAYS, Kind.PART) for term in readings[0]):
        marks = [term for term in readings[0] if term.kind in (Kind.FREE, Kind.BUSY, Kind.NOT)]
        if unknown or not any(m.value == "unbounded" for m in marks) or any(m.kind != Kind.FREE for m in marks):
            return Reading("no_times", unknown=strange or unknown)
        readings, busy = [[Token(Kind.DAYS, "", EVERY_DAY)]] * 2, False
    times = {slot.id: hours_of(slot) for slot in slots}
    local = (
        slots
        if not ahead
        else [
            Timeslot(key, (day,), start, end)
            for key, own in times.items()
            for day, start, end in spans(later(own, ahead))
        ]
    )
    cells = [_cells(terms, second, busy) for second, terms in zip((False, True), readings, strict=True)]
    meanings = [_meaning(_week(cells[second], local, second), times, ahead) for second in (False, True)]
    if set(meanings[0].timeslots) == set(meanings[1].timeslots):
        del meanings[1]
        if meanings[0].timeslots and not unknown:
            unknown = idle_times(cells[0], later(meanings[0].hours, ahead), day)
    doubt: Doubt = (
        "unknown_words" if unknown else "two_readings" if meanings[1:] else "" if meanings[0].timeslots else "no_fit"
    )
    return Reading(doubt, tuple(meanings), unknown, named_zone, tuple(word for word in strange if word not in unknown))


def read_days(text: str) -> tuple[int, ...]:
    """The days in text that names nothing else, such as "Senin & Rabu" or "MWF"; otherwise none."""
    terms = [
        term
        for term in Terms(tokenise(text[:MAX_LENGTH]), Window(*WHOLE_DAY), False)
        if term.kind not in (Kind.COLON, Kind.OPEN, Kind.CLOSE)
    ]
    is_plain = all(term.kind in (Kind.DAYS, Kind.AND, Kind.COMMA, Kind.STOP) for term in terms)
    return tuple(sorted({day for term in terms for day in term.value or ()})) if is_plain else ()


def _terms(tokens: Sequence[Token], day: Window, second: bool) -> list[Token]:
    if second:  # the other guess at a strange word is that it is in the way
        tokens = [Token(Kind.BUSY, token.text) if is_strange(token) else token for token in tokens]
    has_start = any(token.kind == Kind.FROM for token in tokens)
    return spelled_out(list(with_ends(list(Terms(tokens, day, second)), has_start, second)), second)


def _cells(terms: Sequence[Token], second: bool, busy: bool) -> list[Cell]:
    cells = settled(cells_of(terms), second, busy)
    lend(cells, second)
    return cells


def _week(cells: Sequence[Cell], slots: Sequence[Timeslot], second: bool) -> Week:
    week = Week(slots, second)
    week.lay(cells)
    return week


def _meaning(week: Week, times: dict[str, int], ahead: int) -> Meaning:
    """`times` has each timeslot's hours, and the week is on a clock that is `ahead` of theirs."""
    offers = [later(offer, -ahead) for offer in dict.fromkeys(week.offers)]
    free, busy = later(week.free, -ahead), later(week.busy, -ahead)
    if offers and not free:  # all that was offered was taken back
        busy = EVERY_HOUR
    touched = tuple(key for key, own in times.items() if own & busy)
    inside = [key for key, own in times.items() if own & free == own and not own & busy]
    inside.sort(key=lambda key: next(n for n, offer in enumerate(offers) if offer & times[key]))
    chosen = inside if offers else [key for key, own in times.items() if not own & busy]
    return Meaning(tuple(chosen), tuple(inside), touched, free, busy)

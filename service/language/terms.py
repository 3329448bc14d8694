"""The lower half of the grammar: tokens become days, windows of time, and marks of free or busy.

days    = DAYS [TO DAYS]
window  = BETWEEN point (AND | TO) point | [FROM] point TO point
        | (AFTER | FROM) point | point ONWARDS | (BEFORE | TO) point | point EARLIER | point | THEREAFTER
point   = [AT] [OFFSET] (CLOCK | NUMBER) [HALF_DAY | PART] | MOMENT | PART
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

from service.language.lexicon import JOINS, MARKS, TIMES, WHOLE_DAY, Kind, Token
from service.language.marks import Setting, mark_of

DAY = WHOLE_DAY[1]
NOON = DAY // 2
_AFTER_JUMATAN = 13 * 60
_END = Token(Kind.STOP)
_MANNERS = (Kind.ONLY, Kind.PREFER, Kind.LENGTH)
_KEPT = (*JOINS, *_MANNERS, Kind.REST, Kind.SAME, Kind.TOO, Kind.MEND, Kind.THOSE, Kind.COLON, Kind.OPEN, Kind.CLOSE)


class Window(NamedTuple):
    """Minutes of a day. An instant, as in "at 8", ends where it starts."""

    start: int
    end: int


class _Point(NamedTuple):
    """The times that it may mean, the likelier first. For a part of the day, `part` has both its ends."""

    times: tuple[int, ...]
    part: Window | None = None


@dataclass
class Terms:
    """Where words have two fair meanings, `second` takes the other one."""

    tokens: Sequence[Token]
    teaching_day: Window
    second: bool
    at: int = 0

    def __iter__(self) -> Iterator[Token]:
        """DAYS, PART (any window), FREE, BUSY, NOT, NONE, UNKNOWN, and the words that relate them."""
        last, days, span, has_own_days = _END, list[Token](), None, False
        while self.at < len(self.tokens):
            start, token = self.at, self._peek()
            if token.value == WHOLE_DAY and self._peek(1).kind == Kind.THEREAFTER:  # "any time after that"
                self.at += 1
                continue
            if token.kind == Kind.THEREAFTER and span:  # on the days, and from or until the time, just named
                self.at += 1
                yield from () if last.kind == Kind.DAYS or has_own_days else days
                yield (last := _beside(span, is_later=token.value is None))
                continue
            if token.kind in MARKS:
                run = list(iter(lambda: self._take(*MARKS, *_MANNERS), None))
                yield from (word for word in run if word.kind in _MANNERS)
                setting = Setting(last, self._peek(), self._has_verdict, self._has_duty, self.second)
                if mark := mark_of([word for word in run if word.kind in MARKS], setting):
                    yield (last := mark)
                continue
            term = self._days() or self._window(last)
            if term is None:
                self.at = start + 1
                term = self._other(token, last)
            if term and term.kind == Kind.DAYS:
                days = [*days[-6:], term] if last.kind in (Kind.DAYS, Kind.AND) else [term]
            elif term and term.kind == Kind.PART and term.value != WHOLE_DAY:
                span = Window(*term.value)
            if term and term.kind in (Kind.DAYS, Kind.PART, *JOINS):
                has_own_days = term.kind == Kind.DAYS
            if term:
                yield term
                last = last if term.kind in _MANNERS else term

    @cached_property
    def _has_duty(self) -> bool:
        """Whether a duty follows its times somewhere, as in a timetable."""
        return any(one.kind in TIMES and other.kind == Kind.DUTY for one, other in pairwise(self.tokens))

    @cached_property
    def _has_verdict(self) -> bool:
        kinds = {token.kind for token in self.tokens if token.text != "full"}
        return bool(kinds & {Kind.FREE, Kind.BUSY, Kind.REST, Kind.EXCEPT})

    def _peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else _END

    def _take(self, *kinds: Kind) -> Token | None:
        if self.at < len(self.tokens) and self._peek().kind in kinds:
            self.at += 1
            return self.tokens[self.at - 1]
        return None

    def _other(self, token: Token, last: Token) -> Token | None:
        if token.kind in _KEPT:
            return token
        is_idle = (
            token.kind in (Kind.AT, Kind.FROM)
            or token.text in ("-", "~", "by", ">")
            or (token.text == "to" and (last.kind != Kind.PART or self._peek().kind != Kind.UNKNOWN))
            or (token.text == "one" and last.kind != Kind.DAYS)
        )
        return None if is_idle else Token(Kind.UNKNOWN, token.text)

    def _days(self) -> Token | None:
        if not (first := self._take(Kind.DAYS)):
            return None
        if self._peek().kind == Kind.TO and self._peek(1).kind == Kind.DAYS:
            start, end = max(first.value), min(self._peek(1).value)
            span = {(start + n) % 7 for n in range((end - start) % 7 + 1)}
            first = Token(Kind.DAYS, "-", first.value | span | self._peek(1).value)
            self.at += 2
            if self._peek().text == "-" and self._peek(1).kind == Kind.DAYS:  # Mon-Wed-Fri is a list
                self.at -= 2
                return self.tokens[self.at - 1]
            if self.at > 4 and self.tokens[self.at - 4].text == "-" and self.tokens[self.at - 5].kind == Kind.DAYS:
                self.at -= 2
                return self.tokens[self.at - 1]
        elif self._take(Kind.ONWARDS):
            return Token(Kind.DAYS, "-", frozenset(range(min(first.value), 7)))
        elif self._peek().text == "-":  # Monday - morning
            self.at += 1
        return first

    def _window(self, last: Token) -> Token | None:
        start = self.at
        lead = self._take(Kind.BETWEEN, Kind.FROM, Kind.AFTER, Kind.BEFORE, Kind.TO)
        self._take(Kind.FROM) if lead else None
        if lead and lead.kind == Kind.FROM:  # "from after lunch"
            lead = self._take(Kind.AFTER) or lead
        if lead and lead.text in ("-", "~"):  # a dash that follows no time only sets it off
            lead = None
        hint: Window | None = last.value if last.kind == Kind.PART else None
        if not (first := self._point(bool(lead), hint)):
            self.at = start
            return None
        kind, text = lead.kind if lead else None, self.tokens[self.at - 1].text
        before_range, last_point = self.at, None
        if kind not in (Kind.BEFORE, Kind.TO) and self._take(Kind.TO, *[Kind.AND] * (kind == Kind.BETWEEN)):
            self._take(Kind.BEFORE)
            last_point = self._point(True, hint if hint and hint.start >= NOON else None)
        if last_point:
            window = self._range(first, last_point)
            written = f"{text}-{self.tokens[self.at - 1].text}"
            return Token(Kind.PART, "", window) if window else Token(Kind.UNKNOWN, written)
        self.at = before_range
        tail = self._take(Kind.ONWARDS, Kind.EARLIER)
        kind, time = tail.kind if tail else kind, self._likeliest(first)
        if kind in (Kind.AFTER, Kind.TO) and first.times == (7 * 60, 19 * 60):  # nobody says so of the morning
            time = first.times[1]
        if first.part == WHOLE_DAY:
            is_lost = kind in (Kind.AFTER, Kind.BEFORE)  # after what?
            return Token(Kind.UNKNOWN, lead.text) if lead and is_lost else Token(Kind.PART, text, first.part)
        if first.part and kind in (Kind.AFTER, Kind.TO):  # "sampai siang" may end where siang starts, or where it ends
            time = first.part.end if self.second or time == 0 else time
        if kind in (Kind.AFTER, Kind.FROM, Kind.ONWARDS):
            return Token(Kind.PART, "after", Window(time, DAY))
        if kind in (Kind.BEFORE, Kind.TO, Kind.EARLIER):
            return Token(Kind.PART, "before", Window(0, time))
        if kind == Kind.BETWEEN:
            return Token(Kind.UNKNOWN, text)
        return Token(Kind.PART, text, first.part) if first.part else Token(Kind.PART, "", Window(time, time))

    def _point(self, expected: bool, hint: Window | None) -> _Point | None:
        is_end = self.at > 0 and self.tokens[self.at - 1].kind in (Kind.BEFORE, Kind.TO, Kind.EXCEPT)
        expected = bool(self._take(Kind.AT)) or expected
        if moment := self._take(Kind.MOMENT):
            if self._peek().kind != Kind.AT:  # "after lunch at 1" goes by the clock
                return _Point((NOON if moment.value == _AFTER_JUMATAN and is_end else moment.value,))
            self.at += 1
        if half := self._take(Kind.HALF_DAY):
            return _Point((60 * half.value,), Window(0, NOON) if half.value == 0 else Window(NOON, DAY))
        if part := self._take(Kind.PART):
            return _Point((part.value[0],), Window(*part.value))
        offset = self._take(Kind.OFFSET)
        if self._peek().kind == Kind.NUMBER and (expected or offset or self._peek(1).kind in (Kind.TO, Kind.HALF_DAY)):
            hour, minute, is_fixed = self._peek().value, 0, False
        elif self._peek().kind == Kind.CLOCK:
            hour, minute, is_fixed = self._peek().value
        else:
            return None
        self.at += 1
        time = 60 * hour + minute + (offset.value if offset else 0)
        times = (time,) if hour > 12 or (is_fixed and hour > 5) else (time % NOON, time % NOON + NOON)
        if half := self._take(Kind.HALF_DAY):
            return _Point((time % NOON + 60 * half.value if hour <= 12 else time,))
        if self._peek().text in ("noon", "midday"):
            self.at += 1
        elif self._peek().kind == Kind.PART and self._is_hint(times):
            hint = Window(*self._peek().value)
            self.at += 1
        if hint and hint != WHOLE_DAY:
            times = (min(times, key=lambda time: _outside(time, hint)),)
        return _Point(times)

    def _likeliest(self, point: _Point) -> int:
        """An hour with no am or pm is the one in the teaching day."""
        return min(
            point.times[::-1] if self.second else point.times, key=lambda time: _outside(time, self.teaching_day)
        )

    def _range(self, first: _Point, last: _Point) -> Window | None:
        ends = (last.part.end,) if last.part else tuple(time or DAY for time in last.times)
        if last.part and not first.part and not self.second and max(first.times[0], 1) < last.part.start <= NOON:
            ends = (last.part.start,)
        windows = [Window(start, end) for start, end in product(first.times, ends) if start < end]
        return min(
            windows[::-1] if self.second else windows,
            key=lambda w: (
                w.end - max(w.start, self.teaching_day.start if first.part else 0) > NOON,
                _outside(w.start, self.teaching_day) + _outside(w.end, self.teaching_day),
            ),
            default=None,
        )

    def _is_hint(self, times: Sequence[int]) -> bool:
        """Whether the part of the day ahead only says which of these times is meant, as in "jam 3 sore"."""
        part = self._peek().value
        fits = any(_outside(time, Window(*part)) <= 120 for time in times)
        return fits and part != WHOLE_DAY and self._peek(1).kind != Kind.AT


def _beside(span: Window, is_later: bool) -> Token:
    if is_later:
        return Token(Kind.PART, "after", Window(span.end if span.end < DAY else span.start, DAY))
    return Token(Kind.PART, "before", Window(0, span.start or span.end))


def _outside(time: int, window: Window) -> int:
    return max(0, window.start - time, time - window.end)

"""The lower half of the grammar: tokens become days, windows of time, and marks of free or busy.

days    = DAYS [TO DAYS]
window  = BETWEEN point (AND | TO) point | [FROM] point TO point
        | (AFTER | FROM) point | point ONWARDS | (BEFORE | TO) point | point EARLIER | point | THEREAFTER
point   = [AT] [OFFSET] (CLOCK | NUMBER) [HALF_DAY | PART] | MOMENT | PART
mark    = (NOT | NONE | FREE | BUSY | WORK | DUTY)+
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product, takewhile
from typing import NamedTuple

from service.language.lexicon import JOINS, WHOLE_DAY, Kind, Token

DAY = WHOLE_DAY[1]
NOON = DAY // 2
_END = Token(Kind.STOP)
_MARKS = (Kind.NOT, Kind.NONE, Kind.FREE, Kind.BUSY, Kind.WORK, Kind.DUTY)
_CLAUSE_ENDS = (Kind.STOP, Kind.COMMA, Kind.BUT)
_TIMES = (Kind.DAYS, Kind.REST, Kind.PART, Kind.MOMENT, Kind.CLOCK)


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
        """DAYS, REST, PART (any window), FREE, BUSY, NOT, NONE, SAME, TOO, the joining words, and UNKNOWN."""
        last, days, edge = _END, list[Token](), None
        while self.at < len(self.tokens):
            start, token = self.at, self._peek()
            if token.kind == Kind.THEREAFTER and edge is not None:  # on the days, and from the time, just named
                self.at += 1
                yield from days
                yield (last := Token(Kind.PART, "after", Window(edge, DAY)))
                continue
            term = self._days() or self._window(last) or self._mark(last)
            if term is None:
                self.at = start + 1
                term = self._other(token, last)
            if term and term.kind == Kind.DAYS:
                days = [*days, term] if last.kind in (Kind.DAYS, Kind.AND) else [term]
            elif term and term.kind == Kind.PART and term.value != WHOLE_DAY:
                edge = term.value[1] if term.value[1] < DAY else term.value[0]
            if term:
                yield (last := term)

    def _peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else _END

    def _take(self, *kinds: Kind) -> Token | None:
        if self.at < len(self.tokens) and self._peek().kind in kinds:
            self.at += 1
            return self.tokens[self.at - 1]
        return None

    def _other(self, token: Token, last: Token) -> Token | None:
        if token.kind == Kind.BECAUSE:  # a reason that names no time changes nothing
            ends = (n for n in range(self.at, len(self.tokens)) if self.tokens[n].kind in _CLAUSE_ENDS)
            stop = next(ends, len(self.tokens))
            if not any(word.kind in _TIMES for word in self.tokens[self.at : stop]):
                self.at = stop
                return None
            return Token(Kind.STOP, token.text)
        if token.kind in (*JOINS, Kind.REST, Kind.SAME, Kind.TOO):
            return token
        is_dash = token.text == "-" and self._peek().kind in _MARKS
        is_idle = (
            token.kind in (Kind.AT, Kind.FROM, Kind.DUTY)
            or is_dash
            or (token.text in ("-", "to") and last.kind != Kind.PART)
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
        elif self._peek().text == "-":  # Monday - morning
            self.at += 1
        return first

    def _window(self, last: Token) -> Token | None:
        start = self.at
        lead = self._take(Kind.BETWEEN, Kind.FROM, Kind.AFTER, Kind.BEFORE, Kind.TO)
        self._take(Kind.FROM) if lead else None
        hint: Window | None = last.value if last.kind == Kind.PART else None
        if not (first := self._point(bool(lead), hint)):
            self.at = start
            return None
        kind, text = lead.kind if lead else None, self.tokens[self.at - 1].text
        before_range, last_point = self.at, None
        if kind not in (Kind.BEFORE, Kind.TO) and self._take(Kind.TO, *[Kind.AND] * (kind == Kind.BETWEEN)):
            self._take(Kind.BEFORE)
            last_point = self._point(True, None)
        if last_point:
            window = self._range(first, last_point)
            written = f"{text}-{self.tokens[self.at - 1].text}"
            return Token(Kind.PART, "", window) if window else Token(Kind.UNKNOWN, written)
        self.at = before_range
        tail = self._take(Kind.ONWARDS, Kind.EARLIER)
        kind, time = tail.kind if tail else kind, self._likeliest(first)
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
        expected = bool(self._take(Kind.AT)) or expected
        if moment := self._take(Kind.MOMENT):
            return _Point((moment.value,))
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
        elif self._peek().kind == Kind.PART and self._peek().value != WHOLE_DAY and self._peek(1).kind != Kind.AT:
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

    def _is_marked(self, end: int) -> bool:
        """Whether the clause up to here has said free or busy."""
        earlier = takewhile(lambda token: token.kind not in _CLAUSE_ENDS, reversed(self.tokens[:end]))
        return any(token.kind in _MARKS for token in earlier)

    def _mark(self, last: Token) -> Token | None:
        """A run of such words is one mark. A negation turns the word after it round."""
        run = list(iter(lambda: self._take(*_MARKS), None))
        if not run:
            return None
        words = [word for word in run if word.kind != Kind.DUTY]
        kinds = [word.kind for word in words]
        if not words and last.kind in _TIMES and self._is_marked(self.at - len(run)):  # "no Friday classes"
            return None
        if len(words) < len(run) and set(kinds) <= {Kind.NOT, Kind.NONE}:  # "classes on Monday", "no classes on Friday"
            return Token(Kind.FREE if self.second != bool(kinds) else Kind.BUSY, run[0].text)
        negated = kinds[0] in (Kind.NOT, Kind.NONE) or words[0].text in ("cant", "cannot", "never")
        if Kind.WORK in kinds[:2] and Kind.BUSY not in kinds[1:]:
            follows_time = last.kind in (Kind.DAYS, Kind.PART, Kind.REST) and self._peek().kind not in _TIMES
            is_subject = words[0].text == "i work"
            if len(kinds) == 1 or negated:
                return Token(Kind.FREE if (follows_time and not is_subject) != negated else Kind.BUSY, words[0].text)
        if len(kinds) == 1 and kinds[0] in (Kind.NOT, Kind.NONE):
            return words[0]
        if kinds[:2] == [Kind.NOT, Kind.BUSY] and words[1].text not in ("cant", "cannot"):
            return Token(Kind.FREE, words[1].text)
        return Token(Kind.FREE if set(kinds) <= {Kind.FREE, Kind.WORK} else Kind.BUSY, words[0].text)


def _outside(time: int, window: Window) -> int:
    return max(0, window.start - time, time - window.end)

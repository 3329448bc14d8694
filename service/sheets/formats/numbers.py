"""A workbook's numbers and dates as the text that a person sees."""

import re
from contextlib import suppress
from datetime import datetime, time, timedelta
from functools import lru_cache
from math import isfinite

from service.sheets.formats.flaws import MOST_DIGITS, Cell, error, rounded

_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\[\]]*\]')
_DAY = 86_400  # seconds


def stored(value: float, style: str, *, from_1904: bool) -> Cell:
    """Excel stores a date or time as a count of days, which only its format tells from a number."""
    codes = _codes(style)
    if value >= 0 and re.search("[dmyhs]", codes):
        with suppress(OverflowError):
            elapsed = timedelta(seconds=round(value * _DAY))
            if "[" in codes:
                return clock(elapsed)
            return moment((datetime.fromisoformat("1904-01-01" if from_1904 else "1899-12-30")) + elapsed)
    return number(value, style)


def number(value: float, style: str = "") -> Cell:
    """A number keeps the zeros that its format shows: 123 as 00123, and 7.3 as 07.30."""
    if not isfinite(value):
        return error("#NUM!")
    if abs(value) >= 10**MOST_DIGITS:
        return rounded(f"{value:.{MOST_DIGITS - 1}E}")
    zeros = re.fullmatch(r"(0+)(\.00)?", _codes(style))
    if value == int(value):
        return str(int(value)).zfill(len(zeros[1]) if zeros else 0)
    return f"{value:.2f}" if zeros and zeros[2] else f"{value:.{MOST_DIGITS}g}"


def written(text: str) -> str:
    """A date or a time of day in ISO form."""
    if re.match(r"T?\d\d:", text):
        return moment(datetime.combine(datetime.min.date(), time.fromisoformat(text)))  # noqa: DTZ901
    return moment(datetime.fromisoformat(text))


def moment(value: datetime) -> str:
    """A time of day is stored as a moment at the start of the calendar."""
    if value.year > 1904:
        return value.isoformat(" ", "seconds")
    return clock(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))


def clock(elapsed: timedelta) -> str:
    return "{:02}:{:02}".format(*divmod(round(elapsed.total_seconds() / 60), 60))


@lru_cache(maxsize=256)
def _codes(style: str) -> str:
    """The format of a positive number, without its colours, padding and literal text."""
    return _LITERAL.sub("", style[:255].lower()).partition(";")[0]

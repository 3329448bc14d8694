"""Days and hours as timetables write them: "MoWe 1:25PM - 2:15PM", "Senin, 07.30 s/d 09.10", "TR 0930-1045"."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from service.language.lexicon import LEXICON
from service.language.times import read_days
from service.programme.tables import DAYS, clock, week_spans
from service.programme.weeks import parity_of

_NOON = 12 * 60
_HALF = r"(?:\s*(?:[ap]\.?m\b\.?|[ap]\b|noon\b|pagi\b|siang\b|sore\b|malam\b))"
_MINUTES = r"\d{1,2}[:.h][0-5]\d(?:[:.][0-5]\d)?"
_CLOCK = rf"(?:{_MINUTES}|[012]?\d[0-5]\d|\d{{1,2}})(?!\d){_HALF}?"
_TO = r"\s*(?:-+|~|s/d|s\.d\.?|sd|to|until|sampai(?: dengan)?|hingga)\s*"
_RANGE = re.compile(rf"(?<![\d:])(?<!\d\.)({_CLOCK}){_TO}({_CLOCK})", re.IGNORECASE)
_INSTANT = re.compile(rf"(?<![\d:])(?<!\d\.)(?:{_MINUTES}(?!\d){_HALF}?|\d{{1,2}}{_HALF})", re.IGNORECASE)
_PARTS = re.compile(r"(\d{1,2}?)(?:[:.h]?([0-5]\d)(?:[:.][0-5]\d)?)?(?!\d)\s*([a-z]?)", re.IGNORECASE)
_IDLE = re.compile(r"(?i)\b(?:wi(?:b|ta?)|pukul|pkl|jam|hari|at|from|hrs|uhr|[ecmp][sd]t|gmt|utc|cet|bst)\b\.?")
_MONTHS = "jan", "feb|peb", "mar", "apr", "may|mei", "jun", "jul", "aug|agu", "sep", "oct|okt", "nov", "dec|des"
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DAY, _YEAR = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?(?![\d:]|\.\d|\s*[ap]m)", r"(?:[ ,-]+(?P<year>20\d\d)(?!\d))?"
_DATES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<year>20\d\d)[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)(?:[T ]00:00:00$|T)?",
        rf"(?<![\d:.]){_DAY}[ -]{_MONTH}(?![a-z]){_YEAR}",
        rf"\b{_MONTH} {_DAY}{_YEAR}",
        r"\b\d\d?/\d\d?(?:/\d{2,4})?\b|\b\d\d?[-.]\d\d?[-.]20\d\d\b",  # either way round, so it tells no weekday
    )
]
_SHORT_DAYS = {"mo": "Mon", "tu": "Tue", "we": "Wed", "th": "Thu", "fr": "Fri", "sa": "Sat", "su": "Sun"}
_DAY_LETTERS = re.compile("m?(tu?)?w?(th|r)?f?(sa)?(su)?")
_LETTERS = dict(zip("MTWRFSU", DAYS, strict=True))


class When(NamedTuple):
    """Minutes count from midnight. `rest` is the text that is neither days nor hours. No `weeks` is every week."""

    days: tuple[int, ...] = ()
    start: int | None = None
    end: int | None = None
    rest: str = ""
    weeks: tuple[int, ...] = ()

    @property
    def is_whole(self) -> bool:
        return bool(self.days) and self.start is not None and self.end is not None

    @property
    def is_plain(self) -> bool:
        """Whether the text was days or hours, and nothing else."""
        return (bool(self.days) or self.start is not None) and not self.rest

    def __str__(self) -> str:
        hours = "-".join(clock(minutes) for minutes in (self.start, self.end) if minutes is not None)
        weeks = f"({parity_of(self.weeks) or ';'.join(week_spans(self.weeks))})" if self.weeks else ""
        return f"{' '.join(DAYS[day] for day in self.days)} {hours} {weeks}".strip()


def when_in(text: str) -> When:
    """The first time in the text; any others count as its rest."""
    first, *others = whens_in(text)
    return first._replace(rest=" ".join([first.rest, *map(str, others)]).strip()) if others else first


@lru_cache(20_000)
def whens_in(text: str) -> tuple[When, ...]:
    """Each time in the text, with the days written beside it. There is always one, if only an empty one."""
    text = _IDLE.sub(" ", re.sub("[\u2010-\u2015\u2212]", "-", text[:300]))
    dated: tuple[int, ...] = ()
    for pattern in _DATES:
        if found := pattern.search(text):
            dated, text = dated or _weekday(found), pattern.sub(" ", text)
    spans = [(found, hours) for found in _RANGE.finditer(text) if (hours := _hours(found[1], found[2]))]
    if not spans and (found := _INSTANT.search(text)) and (start := minutes_in(found[0])) is not None:
        spans = [(found, When(start=start))]
    if not spans:
        days, rest = _days_among(text)
        return (When(days or dated, rest=rest),)
    edges = [0, *(edge for found, _hours_ in spans for edge in found.span()), len(text)]
    pieces = [_days_among(text[a:b]) for a, b in zip(edges[::2], edges[1::2], strict=True)]
    days_follow = not pieces[0][0] and not dated and bool(pieces[-1][0])
    whens, days = [], dated
    for (_found, hours), (own, _rest) in zip(spans, pieces[days_follow:], strict=False):
        whens.append(hours._replace(days=(days := own or days)))
    rest = " ".join(rest for _days, rest in pieces if rest)
    return (whens[0]._replace(rest=rest), *whens[1:])


def minutes_in(text: str) -> int | None:
    """A cell that holds one time of day, a spreadsheet's fraction of a day included."""
    text = _IDLE.sub("", text).strip()
    if re.fullmatch(r"0[.,][0-9]{3,}|0[.,](5|25|75)", text):
        return round(float(text.replace(",", ".")) * 24 * 60)
    if not re.fullmatch(_CLOCK, text, re.IGNORECASE):
        return None
    minutes, is_sure = _clock(text)
    return None if minutes > 2 * _NOON else minutes if is_sure else _in_the_day(minutes)


def hours_between(start: str, end: str) -> str:
    """From a cell for each. They stay as they were written if either cannot be read."""
    first, last = (clock(minutes_in(cell) or 0) if re.match(r"0[.,]", cell) else cell for cell in (start, end))
    return str(when) if (when := when_in(f"{first} - {last}")).end is not None else f"{start} - {end}"


@lru_cache(5000)
def days_in(text: str) -> tuple[int, ...]:
    """The days in text that names nothing else. No slip is forgiven, or “Jumlah” would be a Friday."""
    text = " ".join(text.split())
    if re.fullmatch("(?=.*[SU])M?T?W?R?F?S?U?", text) and text not in ("TU", "SU"):
        text = " ".join(_LETTERS[letter] for letter in text)
    elif re.fullmatch(rf"(?i)(?:(?:{'|'.join(_SHORT_DAYS)})[ ,/&]*)+", text):
        text = " ".join(_SHORT_DAYS[pair] for pair in re.findall("[a-z]{2}", text.lower()))
    elif re.fullmatch(r"(?:\w ){3,}\w", text) and (spaced := read_days(text.replace(" ", ""))):
        return spaced  # S E N I N
    words = re.findall(r"[^\W\d_]+", re.sub("['’`]", "", text.casefold()))
    return read_days(text) if all((word,) in LEXICON or _DAY_LETTERS.fullmatch(word) for word in words) else ()


def _days_among(text: str) -> tuple[tuple[int, ...], str]:
    """The days at either end of the text, and what is left."""
    words = re.findall(r"[^\s,;|()\[\]@:]+", text.strip(" ,;|/-:.\n"))[:12]
    words = [word for word in words if word not in ("/", "|")]
    for count in range(len(words), 0, -1):
        for own, rest in ((words[:count], words[count:]), (words[-count:], words[:-count])):
            is_initial = bool(rest) and len("".join(own).rstrip(".")) == 1 and not rest[0].isalpha()  # room R 101
            if not is_initial and (days := days_in(" ".join(own))):
                return days, " ".join(rest).strip(" -")
    return (), " ".join(words).strip(" -")


def _weekday(found: re.Match[str]) -> tuple[int, ...]:
    if found.groupdict().get("year"):
        named = (n for n, names in enumerate(_MONTHS, 1) if found["month"].lower() in names.split("|"))
        with suppress(ValueError):
            return (date(int(found["year"]), next(named, 0) or int(found["month"]), int(found["day"])).weekday(),)
    return ()


def _hours(first: str, last: str) -> When | None:
    """A bare "1-2" is no time: it may as well be the first two periods."""
    (start, is_start_sure), (end, is_end_sure) = _clock(first), _clock(last)
    if (first + last).isdigit() and (start < 7 * 60 or (len(first) > 2) != (len(last) > 2)):
        return None
    if not is_start_sure:
        is_later = is_end_sure and bool(re.search("[a-z]", last, re.IGNORECASE))
        start = start + _NOON if is_later and start + _NOON < end else start if is_later else _in_the_day(start)
    if not is_end_sure and end <= start and end < _NOON:
        end += _NOON
    return When((), start, end) if max(start, end) <= 2 * _NOON else None


def _clock(text: str) -> tuple[int, bool]:
    """The minutes, and whether they are sure to be in the right half of the day."""
    found = _PARTS.match(text)
    assert found
    hour, mark = int(found[1]), text[found.start(3) :].lower()
    if mark and hour <= 12:
        is_late = mark[0] != "a" and mark != "pagi" and not (mark == "siang" and 9 < hour < 12)
        hour = hour % 12 + 12 * is_late
    return 60 * hour + int(found[2] or 0), bool(mark) or text[0] == "0" or hour > 12


def _in_the_day(minutes: int) -> int:
    return minutes + _NOON if 60 <= minutes < 7 * 60 else minutes

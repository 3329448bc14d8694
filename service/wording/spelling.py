"""How pages and mails spell days, times, numbers and names."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from itertools import groupby
from typing import Any, Literal
from zoneinfo import ZoneInfo

from babel import Locale
from babel.dates import format_datetime
from babel.lists import format_list
from babel.numbers import format_decimal

from matcher.model import Course, Lecturer, Student, Timeslot
from service.programme.stand_ins import is_stand_in
from service.programme.tables import R, clock
from service.store.reports import ClassDetails
from service.store.settings import Settings
from service.translations.translate import _, language

_DAY = 24 * 60
_shift = ContextVar("shift", default=0)


@cache
def _locale(code: str) -> Locale:
    return Locale(code)


@contextmanager
def viewing(zone: str, settings: Settings, at: float) -> Iterator[None]:
    """Timeslots spelled inside are moved to this zone, by the difference that holds now or when teaching starts."""
    then = datetime.fromtimestamp(at, UTC)
    if settings.first_day:
        then = max(then, datetime.fromisoformat(f"{settings.first_day}T12:00Z"))
    own, theirs = (then.astimezone(ZoneInfo(name)).replace(tzinfo=None) for name in (settings.zone, zone))
    token = _shift.set((theirs - own) // timedelta(minutes=1))
    try:
        yield
    finally:
        _shift.reset(token)


def _local(time: Timeslot) -> Timeslot:
    if not _shift.get():
        return time
    later, start = divmod(time.start + _shift.get(), _DAY)
    end = start + time.end - time.start
    return Timeslot(time.id, tuple(sorted((day + later) % 7 for day in time.days)), start, end - _DAY * (end > _DAY))


def days(numbers: Iterable[int], width: Literal["wide", "abbreviated"] = "abbreviated") -> str:
    return ", ".join(_locale(language.get()).days["format"][width][number] for number in numbers)


def hours(time: Timeslot) -> str:
    return f"{clock(_local(time).start)}–{clock(_local(time).end)}"


def when(time: Timeslot) -> str:
    return f"{days(_local(time).days)} {hours(time)}"


def moment(at: float, zone: str) -> str:
    local = datetime.fromtimestamp(at, ZoneInfo(zone))
    return f"{format_datetime(local, 'd MMM y, HH:mm', locale=_locale(language.get()))} {abbreviation(zone, at)}"


def abbreviation(zone: str, at: float) -> str:
    return datetime.fromtimestamp(at, ZoneInfo(zone)).tzname() or zone


def deadline(settings: Settings, at: float) -> str:
    if settings.phase == "closed":
        return _("This programme is closed, so nothing can be changed.")
    if settings.deadline_at is None:
        return ""
    time = {"time": moment(settings.deadline_at, settings.zone)}
    if settings.past_deadline(at):
        return _("The deadline passed on %(time)s.") % time
    return _("Requests and offers can be sent and changed until %(time)s.") % time


def listed(words: Sequence[str]) -> str:
    return format_list(words, locale=_locale(language.get()))


def number(value: float) -> str:
    return _decimal(value, language.get())


@lru_cache(4096)
def _decimal(value: float, code: str) -> str:
    return format_decimal(value, locale=_locale(code))


def name(record: Course | Lecturer | Student) -> str:
    if isinstance(record, Lecturer) and is_stand_in(record):
        return _("To be announced")
    return record.name or record.id


def label(record: Course | Lecturer) -> str:
    """Tells apart records of the same name."""
    return f"{record.name} ({record.id})" if record.name else name(record)


def by_days(times: Iterable[Timeslot]) -> list[tuple[tuple[int, ...], list[Timeslot]]]:
    """The rows of a week grid: each single day, then each pattern of days such as Tue and Thu."""
    rows = defaultdict(list)
    pairs = [(_local(time), time) for time in times]
    for local, time in sorted(pairs, key=lambda pair: (len(pair[0].days), pair[0].days, pair[0].start, pair[0].end)):
        rows[local.days].append(time)
    return list(rows.items())


def by_class_days(classes: Iterable[ClassDetails]) -> list[tuple[tuple[int, ...], list[ClassDetails]]]:
    """Classes that are already in order, under the days they meet on."""
    return [
        (key, list(group)) for key, group in groupby(classes, lambda c: _local(c.timeslot).days if c.timeslot else ())
    ]


def records(keys: Iterable[str], table: Mapping[str, R]) -> list[R]:
    return [table[key] for key in keys]


def week(classes: Iterable[ClassDetails]) -> dict[int, list[ClassDetails]]:
    """Each day's classes in order. A weekend day appears only if it has any."""
    found: dict[int, list[ClassDetails]] = {day: [] for day in range(5)}
    meetings = [(day, _local(c.timeslot).start, c) for c in classes if c.timeslot for day in _local(c.timeslot).days]
    for day, _start, class_ in sorted(meetings, key=lambda meeting: meeting[:2]):
        found.setdefault(day, []).append(class_)
    return found


FILTERS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (days, hours, when, moment, deadline, number, name, label, by_days, by_class_days, records, week)
}

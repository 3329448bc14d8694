"""How pages and mails spell days, times, numbers and names."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from itertools import groupby
from typing import Any, Literal
from zoneinfo import ZoneInfo

from babel import Locale
from babel.dates import format_datetime
from babel.lists import format_list
from babel.numbers import format_decimal

from matcher.model import Class, Course, Lecturer, Programme, Student, Timeslot
from service.language.hours import later, read, spans
from service.programme.stand_ins import is_stand_in
from service.programme.tables import R, clock
from service.store.reports import ClassDetails, through_the_week
from service.store.settings import Settings
from service.translations.translate import _, language

_DAY = 24 * 60
_shift = ContextVar("shift", default=0)


@cache
def _locale(code: str) -> Locale:
    return Locale(code)


def ahead(zone: str, settings: Settings, at: float) -> int:
    """How many minutes this zone is ahead of the programme's, now or when teaching starts."""
    then = datetime.fromtimestamp(at, UTC)
    if settings.first_day:
        then = max(then, datetime.fromisoformat(f"{settings.first_day}T12:00Z"))
    own, theirs = (then.astimezone(ZoneInfo(name)).replace(tzinfo=None) for name in (settings.zone, zone))
    return (theirs - own) // timedelta(minutes=1)


def viewing(zone: str, settings: Settings, at: float) -> AbstractContextManager[None]:
    """Timeslots and hours spelled inside are moved to this zone."""
    return shifted(ahead(zone, settings, at))


@contextmanager
def shifted(minutes: int) -> Iterator[None]:
    token = _shift.set(minutes)
    try:
        yield
    finally:
        _shift.reset(token)


def _local(time: Timeslot) -> Timeslot:
    if not _shift.get():
        return time
    days_on, start = divmod(time.start + _shift.get(), _DAY)
    end = start + time.end - time.start
    moved = tuple(sorted((day + days_on) % 7 for day in time.days))
    return replace(time, days=moved, start=start, end=end - _DAY * (end > _DAY))


def days(numbers: Iterable[int], width: Literal["wide", "abbreviated"] = "abbreviated") -> str:
    return ", ".join(_locale(language.get()).days["format"][width][number] for number in numbers)


def weeks(time: Timeslot) -> str:
    """Blank for every week."""
    numbers = sorted(time.weeks)
    if len(numbers) < 2:
        return _("week %(week)s") % {"week": numbers[0]} if numbers else ""
    if len(numbers) > 2 and numbers == list(range(numbers[0], numbers[-1] + 1, 2)):
        words = _("odd weeks %(weeks)s") if numbers[0] % 2 else _("even weeks %(weeks)s")
        return words % {"weeks": f"{numbers[0]}–{numbers[-1]}"}
    runs = [[week for _n, week in run] for _gap, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return _("weeks %(weeks)s") % {
        "weeks": ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    }


def hours(time: Timeslot) -> str:
    span = f"{clock(_local(time).start)}–{clock(_local(time).end)}"
    return f"{span} ({weeks(time)})" if time.weeks else span


def free_hours(written: str) -> list[str]:
    """A person's `hours`, with a line for the days that share theirs: "Mon, Wed 08:00–12:00, 13:00–15:00"."""
    by_day, alike = defaultdict(list), defaultdict(list)
    for day, start, end in spans(later(read(written), _shift.get())):
        by_day[day].append(_("all day") if end - start == _DAY else f"{clock(start)}–{clock(end)}")
    for day, own in by_day.items():
        alike[", ".join(own)].append(day)
    return [f"{days(numbers)} {own}" for own, numbers in alike.items()]


def when(times: Timeslot | Iterable[Timeslot]) -> str:
    """One timeslot, or all those at which something meets."""
    if isinstance(times, Timeslot):
        return f"{days(_local(times).days)} {hours(times)}"
    return " + ".join(map(when, times))


def when_in(timeslot: str, programme: Programme) -> str:
    """From a class's `timeslot`, which may name several, or none."""
    if not programme.has_times(timeslot):
        return _("No time set")
    return when(sorted(programme.times(timeslot), key=through_the_week))


def part(class_: Class | ClassDetails) -> str:
    """Blank for a class that is its whole course."""
    return ", ".join(filter(None, (class_.part, class_.option)))


def with_part(text: str, class_: Class | ClassDetails) -> str:
    return f"{text} · {part(class_)}" if part(class_) else text


def class_name(class_: ClassDetails) -> str:
    return with_part(name(class_.course), class_)


def class_label(class_: ClassDetails) -> str:
    return with_part(label(class_.course), class_)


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


def label(record: Course | Lecturer | Student) -> str:
    """Tells apart records of the same name."""
    return f"{record.name} ({record.id})" if record.name else name(record)


def by_days(times: Iterable[Timeslot]) -> list[tuple[tuple[int, ...], list[Timeslot]]]:
    """The rows of a week grid: each single day, then each pattern of days such as Tue and Thu."""
    rows = defaultdict(list)
    pairs = [(_local(time), time) for time in times]
    for local, time in sorted(pairs, key=lambda pair: (len(pair[0].days), through_the_week(pair[0]))):
        rows[local.days].append(time)
    return list(rows.items())


def by_class_days(classes: Iterable[ClassDetails]) -> list[tuple[tuple[int, ...], list[ClassDetails]]]:
    """Classes that are already in order, under the days of their first timeslot."""
    return [(key, list(group)) for key, group in groupby(classes, lambda c: _local(c.times[0]).days if c.times else ())]


def records(keys: Iterable[str], table: Mapping[str, R]) -> list[R]:
    return [table[key] for key in keys]


def week(classes: Iterable[ClassDetails]) -> dict[int, list[tuple[Timeslot, ClassDetails]]]:
    """Each day's meetings in order. A weekend day appears only if it has any."""
    found: dict[int, list[tuple[Timeslot, ClassDetails]]] = {day: [] for day in range(5)}
    meetings = [(day, _local(time).start, time, c) for c in classes for time in c.times for day in _local(time).days]
    for day, _start, time, class_ in sorted(meetings, key=lambda meeting: meeting[:2]):
        found.setdefault(day, []).append((time, class_))
    return found


_TIMES = (days, weeks, hours, free_hours, when, when_in, moment, deadline, by_days, by_class_days, week)
_NAMES = (number, name, label, part, with_part, class_name, class_label, records)
FILTERS: dict[str, Callable[..., Any]] = {function.__name__: function for function in (*_TIMES, *_NAMES)}

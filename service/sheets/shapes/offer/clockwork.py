"""The time of each row of a class list, from whichever columns hold it."""

import re
from collections.abc import Sequence

from service.language.times import read_days
from service.programme.cell_readers import term_weeks
from service.programme.problems import Caution, Invalid, Option, Problem, Question, a_few
from service.sheets.cells.marks import mark_of, number_in
from service.sheets.cells.names import is_nobody
from service.sheets.cells.when import When, days_in, hours_between, minutes_in, when_in, whens_in
from service.sheets.layouts.layout import Layout, Line
from service.sheets.layouts.vocabulary import parts, words
from service.sheets.shapes.offer.rules import weeks_of
from service.sheets.shapes.shape import Context
from service.translations.translate import _

_UNSET = {"arr", "arranged", "online", "async", "asynchronous", "by arrangement", "by appointment", "daring", "0"}
_LENGTHS = ("50", "60", "75", "90", "100", "120", "150", "credits")
_MINUTES_A_CREDIT = 50


class Clockwork:
    """Rows are given in order, because a day that is written once holds for the rows under it."""

    def __init__(self, layout: Layout, lines: Sequence[Line], context: Context) -> None:
        self._layout, self._context = layout, context
        columns = layout.columns.get("days", ())
        self._day_columns = {n: own for n in columns if (own := _day_of(layout.headings[n])) and len(columns) > 1}
        self._days = days_in(layout.grid.title) if len(layout.grid.title) > 2 else ()
        self._carries = not self._day_columns and any(
            self._hours(row) and not layout.cell(row, "days") and not when_in(self._hours(row)).days
            for _n, row in lines
        )
        self._above: list[When] = []
        self._length = ""
        self._untimed: list[int] = []
        self._carried: list[int] = []

    def heads_a_day(self, text: str) -> bool:
        """Whether a row's only text is a day, which then holds for the rows under it."""
        is_day = len(text) > 2 and when_in(text).is_plain and bool(when_in(text).days)
        self._days = when_in(text).days if is_day else self._days
        return is_day

    def passes(self, row: Sequence[str]) -> None:
        """A row that is no class may still be the first of its day."""
        self._days = when_in(self._layout.cell(row, "days")).days or self._days

    def of(self, number: int, row: list[str]) -> list[When]:
        """Each weekly meeting in the row. A class whose time is not set has one empty one, and a bad row none."""
        cell = weeks_of(self._layout, row)
        try:
            weeks = term_weeks(cell) if cell else ()
        except Invalid as error:
            self._context.dialogue.problems += error.at(self._layout.place, number)
            return []
        return [when._replace(weeks=weeks or when.weeks) for when in self._whens(number, row)]

    def report(self) -> None:
        for rows, message in (
            (
                self._untimed,
                _("Nobody can be seated in a class until it has a time, and none is given in row %(rows)s."),
            ),
            (self._carried, _("The day and time of the row above were taken for row %(rows)s, which gives none.")),
        ):
            if rows and self._layout.has("days", "hours", "start", "timeslot"):
                self._context.dialogue.notices.append(Caution(message % {"rows": a_few(rows)}, file=self._layout.place))

    def _whens(self, number: int, row: Sequence[str]) -> list[When]:
        layout = self._layout
        days, hours, key = layout.cell(row, "days"), self._hours(row), layout.cell(row, "timeslot")
        known, own = self._context.known, when_in(days).days
        named = [known.timeslots.get(known.find("timeslots", one.strip()) or "") for one in (hours or key).split(";")]
        if all(named):
            return [
                When(own if own and set(own).isdisjoint(s.days) else s.days, s.start, s.end, weeks=s.weeks)
                for s in filter(None, named)
            ]
        if not (days or hours or key) and self._carries and self._above:
            self._carried.append(number)
            return self._above
        whens = self._by_day_columns(row, hours) if self._day_columns else self._by_text(days, hours or key)
        if _is_unset(hours or key) and all(when.start is None for when in whens):
            self._untimed.append(number)
            return [When()]
        whens = [self._ended(when, row) for when in whens]
        if problem := self._problem(whens, days, hours or key):
            self._context.dialogue.problems.append(Problem(*problem, layout.place, number))
            return []
        self._days, self._above = whens[-1].days, whens
        return whens

    def _hours(self, row: Sequence[str]) -> str:
        start, end = (self._layout.cell(row, field) for field in ("start", "end"))
        if start and end and not _is_unset(start):
            return hours_between(start, end)
        minutes = minutes_in(start)
        return self._layout.cell(row, "hours", "\n") or (start if minutes is None else str(When(start=minutes)))

    def _by_day_columns(self, row: Sequence[str], hours: str) -> list[When]:
        """A column for each day holds a tick, or that day's hours."""
        cells = {day: row[n] for n, day in self._day_columns.items() if mark_of(row[n]) != "no"}
        own = [when._replace(days=day) for day, cell in cells.items() for when in whens_in(cell) if when.start]
        return own or [when._replace(days=tuple(sorted(sum(cells, ())))) for when in whens_in(hours)]

    def _by_text(self, days: str, hours: str) -> list[When]:
        """Two lines of days go with two lines of hours."""
        whens, named = whens_in(hours), when_in(days)
        if named.start is not None and not hours:
            return list(whens_in(days))
        for separator in "\n;/,&":
            if len(whens) > 1 and len(each := days.split(separator)) == len(whens):
                return [when._replace(days=when.days or when_in(d).days) for when, d in zip(whens, each, strict=True)]
        is_ditto = days.strip("\"'” ") in ("", "s.d.a", "sda", "idem")
        own = self._days if is_ditto else read_days(days) if named.rest and not named.rest.isdigit() else named.days
        return [when._replace(days=when.days or own) for when in whens]

    def _ended(self, when: When, row: Sequence[str]) -> When:
        """No class meets before five in the morning. One with no end takes a known timeslot's, or has a length."""
        if when.start is None:
            return when
        start, end = when.start, when.end
        if 60 <= start < 5 * 60:
            start, end = start + 12 * 60, end and end + 12 * 60 * (end < 12 * 60)
        if end is None and when.days:
            slots = filter(None, self._context.known.timeslots.values())
            ends = {slot.end for slot in slots if (slot.days, slot.start) == (when.days, start)}
            length = self._layout.cell(row, "minutes")
            end = start + _minutes(length) if length else ends.pop() if len(ends) == 1 else self._end(when, start, row)
        return When(when.days, start, end)

    def _end(self, when: When, start: int, row: Sequence[str]) -> int:
        credits = round(number_in(self._layout.cell(row, "credits")) or 2)
        ends = {key: start + (int(key) if key.isdigit() else _MINUTES_A_CREDIT * credits) for key in _LENGTHS}
        if not self._length:
            labels = {key: _("%(count)s minutes") % {"count": key} for key in ends}
            labels["credits"] = _("50 minutes for each credit")
            options = tuple(Option(key, labels[key], (str(When(when.days, start, end)),)) for key, end in ends.items())
            message = _("The sheet says when classes start, but not when they end. How long is a class?")
            question = Question(message, file=self._layout.place, topic="length", options=options)
            self._length = self._context.dialogue.ask(question)
        return ends[self._length]

    def _problem(self, whens: Sequence[When], days: str, hours: str) -> tuple[str, str, str, str] | None:
        if any(when.start is None for when in whens):
            is_period = re.fullmatch(r"\D{0,12}\d\d?(\D{1,5}\d\d?){0,5}", hours) and not re.search(r"\d[.:]\d", hours)
            message = (
                _("“%(value)s” looks like the number of a period, and the sheet does not say when that is.")
                if is_period
                else _("“%(value)s” is not a time.")
            )
            return message % {"value": hours[:80]}, "hours", hours[:80], _("Write it like 08:00-09:40.")
        if not all(when.days for when in whens):
            message = _("“%(value)s” is not a day.") % {"value": days[:80]} if days else _("This class has no day.")
            return message, "days", days[:80], _("Write it like Mon, or Tue Thu.")
        if not all((when.start or 0) < (when.end or 0) <= 24 * 60 for when in whens):
            return _("The end is not after the start."), "hours", hours[:80], _("Write it like 08:00-09:40.")
        return None


def _day_of(heading: str) -> tuple[int, ...]:
    return days_in(parts(heading)[1] or heading)


def _is_unset(hours: str) -> bool:
    return is_nobody(hours) or words(hours) in _UNSET


def _minutes(length: str) -> int:
    """ "100", "1:40" or "2 hours"."""
    if ":" in length:
        hours, minutes = (number_in(part) or 0 for part in length.split(":")[:2])
        return round(60 * hours + minutes)
    count = number_in(length.replace("h", " h").replace("m", " m")) or 0
    return round(count * 60 if count < 10 else count)

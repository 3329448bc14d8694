"""Answers, said back."""

from collections.abc import Collection, Mapping, Sequence
from itertools import groupby

from matcher.model import Timeslot
from service.chat.draft import Answers, Facts
from service.programme.tables import clock
from service.translations.translate import _
from service.wording import spelling

_MOST_WAYS = 3


def courses(keys: Sequence[str], facts: Facts) -> str:
    names = [spelling.label(facts.programme.courses[key]) for key in keys]
    return names[0] if len(names) == 1 else "".join(f"\n{n}. {name}" for n, name in enumerate(names, 1))


def times(keys: Collection[str] | None, slots: Mapping[str, Timeslot]) -> str:
    """Neighbouring timeslots are said as one stretch, and days with the same stretches together."""
    if keys is None or len(keys) == len(slots) > 1:
        return _("Any time")
    days: dict[str, list[str]] = {}
    for pattern, row in spelling.by_days(slots.values()):
        row.sort(key=lambda time: time.weeks)
        runs = [list(run) for (is_in, _weeks), run in groupby(row, lambda time: (time.id in keys, time.weeks)) if is_in]
        if text := ", ".join(map(_stretch, runs)):
            days.setdefault(text, []).append("+".join(spelling.days([day]) for day in pattern))
    return "; ".join(f"{', '.join(names)} {text}" for text, names in days.items())


def ways(found: Sequence[Sequence[Timeslot]], slots: Mapping[str, Timeslot]) -> str:
    """The times at which a course can be taken. Where it meets more than once, only the first few ways."""
    if all(len(way) == 1 for way in found):
        return times([time.id for (time,) in found], slots)
    return "; ".join(map(spelling.when, found[:_MOST_WAYS]))


def _stretch(run: Sequence[Timeslot]) -> str:
    span, weeks = f"{clock(run[0].start)}–{clock(max(time.end for time in run))}", spelling.weeks(run[0])
    return f"{span} ({weeks})" if weeks else span


def summary(answers: Answers, facts: Facts) -> str:
    is_student = answers.role == "student"
    wanted = min(len(answers.courses), int(answers.limit) if answers.limit.isdecimal() else len(answers.courses))
    rows = {
        _("Student") if is_student else _("Lecturer"): " · ".join(
            filter(None, (answers.name, answers.id, answers.email, answers.university))
        ),
        _("Courses"): courses(answers.courses, facts),
        _("Courses wanted") if is_student else _("Most classes"): str(wanted or "") if is_student else answers.limit,
        _("Times (%(zone)s)") % {"zone": facts.zone}: times(answers.timeslots, facts.programme.timeslots),
    }
    return "\n".join(f"{label}: {value or '–'}" for label, value in rows.items())

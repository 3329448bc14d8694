"""Answers, said back."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from matcher.model import Timeslot
from service.chat.draft import Answers, Facts
from service.language import hours
from service.translations.translate import _
from service.wording import spelling

_MOST_WAYS = 3
_MOST_NEAR = 3
_LONGEST_BREAK = 120


def courses(keys: Sequence[str], facts: Facts) -> str:
    names = [spelling.label(facts.programme.courses[key]) for key in keys]
    return names[0] if len(names) == 1 else "".join(f"\n{n}. {name}" for n, name in enumerate(names, 1))


def times(keys: Collection[str] | None, slots: Mapping[str, Timeslot]) -> str:
    return _("Any time") if keys is None or len(keys) == len(slots) > 1 else stretches(keys, slots)


def week(written: str, keys: Collection[str] | None, facts: Facts) -> str:
    """The hours that are kept, or else the timeslots."""
    if not written:
        return times(keys, facts.programme.timeslots)
    return _("Any time") if hours.read(written) == hours.EVERY_HOUR else "; ".join(spelling.free_hours(written))


def no_fit(wanted: int, facts: Facts) -> str:
    """Names the timeslots that lack least of being within these hours, and of those the closest."""
    spans = list(hours.spans(wanted))

    def distance(time: Timeslot) -> tuple[float, int]:
        needs = hours.hours_of(time)
        gaps = (abs((own - day) * hours.DAY + time.start - start) for own in time.days for day, start, _end in spans)
        return (needs & ~wanted).bit_count() / needs.bit_count(), min(gaps, default=0)

    nearest = sorted(facts.programme.timeslots.values(), key=distance)[:_MOST_NEAR]
    with spelling.shifted(facts.ahead):
        named = "; ".join(map(spelling.when, nearest))
    return _("No class time lies wholly within those times. The nearest are: %(times)s.") % {"times": named}


def stretches(keys: Collection[str], slots: Mapping[str, Timeslot]) -> str:
    """Neighbouring timeslots are said as one stretch, and days with the same stretches together."""
    days: dict[str, list[str]] = {}
    for pattern, row in spelling.by_days(slots.values()):
        row.sort(key=lambda time: time.weeks)
        runs = [list(run) for (is_in, _weeks), run in groupby(row, lambda time: (time.id in keys, time.weeks)) if is_in]
        if text := ", ".join(_stretch(part) for run in runs for part in _unbroken(run)):
            days.setdefault(text, []).append("+".join(spelling.days([day]) for day in pattern))
    return "; ".join(f"{', '.join(names)} {text}" for text, names in days.items())


def ways(found: Sequence[Sequence[Timeslot]], slots: Mapping[str, Timeslot]) -> str:
    """The times at which a course can be taken. Where it meets more than once, only the first few ways."""
    if all(len(way) == 1 for way in found):
        return times([time.id for (time,) in found], slots)
    return "; ".join(map(spelling.when, found[:_MOST_WAYS]))


def _unbroken(run: Sequence[Timeslot]) -> list[Sequence[Timeslot]]:
    """A gap longer than a lunch break starts a new stretch."""
    cuts = [n for n in range(1, len(run)) if run[n].start - max(time.end for time in run[:n]) > _LONGEST_BREAK]
    return [run[start:end] for start, end in pairwise([0, *cuts, len(run)])]


def _stretch(run: Sequence[Timeslot]) -> str:
    return spelling.hours(replace(run[0], end=max(time.end for time in run)))


def fields(answers: Answers, facts: Facts) -> dict[str, tuple[str, str]]:
    """By topic, each field's label and its value in words. Times are moved by `spelling.shifted`."""
    is_student = answers.role == "student"
    return {
        "courses": (_("Courses"), courses(answers.courses, facts)),
        "count": (_("Courses wanted") if is_student else _("Most classes"), str(answers.count or "")),
        "times": (
            _("Times (%(zone)s)") % {"zone": facts.own_zone or facts.zone},
            week(answers.hours, answers.timeslots, facts),
        ),
        "name": (_("Full name"), answers.name),
        "id": (_("Id"), answers.id),
        "email": (_("Email"), answers.email),
        "university": (_("University"), answers.university),
    }


def summary(answers: Answers, facts: Facts) -> str:
    said = fields(answers, facts)
    who = " · ".join(filter(None, (answers.name, answers.id, answers.email, answers.university)))
    rows = [
        (_("Student") if answers.role == "student" else _("Lecturer"), who),
        said["courses"],
        said["count"],
        said["times"],
    ]
    return "\n".join(f"{label}: {value or '–'}" for label, value in rows)


def changes(before: Answers, after: Answers, facts: Facts) -> list[str]:
    rows = []
    if after.role != before.role:
        rows.append(
            _("You are registering as a student.") if after.role == "student" else _("You are offering to teach.")
        )
    old = fields(before, facts)
    for topic, (label, text) in fields(after, facts).items() if after != Answers(after.role) else ():
        if before.limit != after.limit if topic == "count" else text != old[topic][1]:
            rows.append(f"{label}: {(text or after.limit if topic == 'count' else text) or '–'}")
    return ["\n".join(rows)] if rows else []

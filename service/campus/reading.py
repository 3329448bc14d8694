"""Reads a campus, and names what is impossible in it before any search."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from matcher.campus.week import Week
from matcher.model import Programme
from service.campus.fet import read_fet
from service.campus.source import Source
from service.programme.problems import Invalid, Problem
from service.sheets.answers import Answers
from service.sheets.understanding import understand
from service.translations.translate import _
from service.wording import reasons

MAX_PERIODS, MAX_MEETINGS = 1500, 20_000


def is_fet(files: Mapping[str, bytes]) -> bool:
    return any(name.casefold().endswith(".fet") for name in files)


def read_campus(files: Mapping[str, bytes], answers: Answers | None = None) -> Source:
    """Raises Invalid with every problem found."""
    if is_fet(files):
        if len(files) > 1:
            raise Invalid([Problem(_("A FET file is a whole campus, so give it alone."), file=", ".join(files))])
        source = read_fet(*next(iter(files.items())))
    else:
        found = understand(files.items(), needs=("timeslots", "courses", "rooms", "meetings"), answers=answers)
        if problems := found.problems or list(_not_periods(found.programme)):
            raise Invalid(problems)
        source = Source(found.programme, found.notices)
    for table, most in (("timeslots", MAX_PERIODS), ("meetings", MAX_MEETINGS)):
        if len(getattr(source.programme, table)) > most:
            raise Invalid([Problem(_("A campus can have at most %(most)d of these.") % {"most": most}, file=table)])
    return source


def impossibilities(programme: Programme) -> Iterator[Problem]:
    week = Week(programme)
    for meeting, reason, _who in week.impossible:
        yield Problem(_("%(meeting)s cannot be placed.") % {"meeting": meeting}, fix=reasons.for_meeting(reason))
    for load in week.overbooked:
        yield Problem(_("%(id)s has %(periods)d periods of meetings, but is free for only %(free)d.") % load._asdict())


def _not_periods(programme: Programme) -> Iterator[Problem]:
    slots = sorted(programme.timeslots.values(), key=lambda slot: (slot.days, slot.start))
    fix = _("On a campus, each timeslot is one period of one day.")
    for slot in slots:
        if len(slot.days) > 1:
            yield Problem(_("“%(id)s” is on several days.") % {"id": slot.id}, "days", slot.id, fix, "timeslots")
    for first, later in pairwise(slots):
        if first.days == later.days and first.overlaps(later):
            message = _("“%(id)s” overlaps “%(other)s”.") % {"id": later.id, "other": first.id}
            yield Problem(message, "start", later.id, fix, "timeslots")

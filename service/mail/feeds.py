"""A person's classes as an iCalendar feed."""

import uuid
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone
from sqlite_utils import Database

from matcher.model import JOIN, Timeslot
from service.store import feed_edits, links
from service.store.feed_edits import Edit
from service.store.releases import Release
from service.store.reports import ClassDetails
from service.store.settings import Settings
from service.translations.translate import speaking
from service.wording import spelling

_DAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_YEAR = timedelta(days=366)


def feed(
    db: Database, settings: Settings, release: Release | None, classes: Iterable[ClassDetails], at: float
) -> bytes:
    """One weekly event for each timeslot of a class, at the same clock time in the programme's zone all term.

    It is in the programme's language whoever fetches it, so that an event changes only with its SEQUENCE.
    """
    calendar = Calendar()
    calendar.add("prodid", "-//Sekelas//Sekelas//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", settings.name or "Sekelas")
    calendar.add("x-published-ttl", "PT6H")
    first = last = datetime.fromtimestamp(at, UTC).date()
    if settings.first_day:
        first, last = date.fromisoformat(settings.first_day), date.fromisoformat(settings.last_day)
    # A calendar must have a component (RFC 5545, 3.6), so the zone is there even when no class is.
    calendar.add_component(Timezone.from_tzid(settings.zone, first_date=first - _YEAR, last_date=last + _YEAR))
    if release and settings.first_day:
        with speaking(settings.language):
            for class_ in classes:
                edit, link = feed_edits.last(db, release, class_.id), links.of_class(db, class_.id)
                for slot in class_.times:
                    if event := _event(settings, edit, class_, slot, link, first, last):
                        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _event(
    settings: Settings, edit: Edit, class_: ClassDetails, slot: Timeslot, link: str, first: date, last: date
) -> Event | None:
    """Week 1 is the one, from Monday to Sunday, that has the term's first day in it."""
    zone, monday = ZoneInfo(settings.zone), first - timedelta(days=first.weekday())
    term = (first + timedelta(days=n) for n in range((last - first).days + 1))
    weekly = [day for day in term if day.weekday() in slot.days]
    days = [day for day in weekly if not slot.weeks or (day - monday).days // 7 + 1 in slot.weeks]
    if not days:
        return None
    midnight = datetime.combine(days[0], time(), zone)
    until = datetime.combine(days[-1] if slot.weeks else last, time(23, 59, 59), zone)
    name = class_.id if len(class_.times) == 1 else f"{class_.id}{JOIN}{slot.id}"
    event = Event()
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_URL, f"{settings.id}/{name}")))
    for stamp in ("dtstamp", "last-modified"):
        event.add(stamp, datetime.fromtimestamp(int(edit.at), UTC))
    event.add("sequence", edit.revision)
    event.add("summary", spelling.class_label(class_))
    event.add("dtstart", midnight + timedelta(minutes=slot.start))
    event.add("dtend", midnight + timedelta(minutes=slot.end))
    event.add("rrule", {"freq": "weekly", "byday": [_DAYS[d] for d in slot.days], "until": until.astimezone(UTC)})
    if breaks := [day for day in weekly if days[0] < day < days[-1] and day not in days]:
        event.add("exdate", [datetime.combine(day, time(), zone) + timedelta(minutes=slot.start) for day in breaks])
    event.add("status", "TENTATIVE" if settings.phase == "open" else "CONFIRMED")
    event.add("description", "\n".join(filter(None, (spelling.name(class_.lecturer) if class_.lecturer else "", link))))
    if link:
        event.add("location", link)
    return event

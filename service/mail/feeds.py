"""A person's classes as an iCalendar feed."""

import uuid
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone
from sqlite_utils import Database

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
    """One weekly event a class, at the same clock time in the programme's zone whatever daylight saving does.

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
                if event := _event(settings, edit, class_, link, first, last):
                    calendar.add_component(event)
    return bytes(calendar.to_ical())


def _event(settings: Settings, edit: Edit, class_: ClassDetails, link: str, first: date, last: date) -> Event | None:
    slot, zone = class_.timeslot, ZoneInfo(settings.zone)
    if slot is None or (day := first + timedelta(days=min((d - first.weekday()) % 7 for d in slot.days))) > last:
        return None
    midnight, until = datetime.combine(day, time(), zone), datetime.combine(last, time(23, 59, 59), zone)
    event = Event()
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_URL, f"{settings.id}/{class_.id}")))
    for name in ("dtstamp", "last-modified"):
        event.add(name, datetime.fromtimestamp(int(edit.at), UTC))
    event.add("sequence", edit.revision)
    event.add("summary", spelling.label(class_.course))
    event.add("dtstart", midnight + timedelta(minutes=slot.start))
    event.add("dtend", midnight + timedelta(minutes=slot.end))
    event.add("rrule", {"freq": "weekly", "byday": [_DAYS[d] for d in slot.days], "until": until.astimezone(UTC)})
    event.add("status", "TENTATIVE" if settings.phase == "open" else "CONFIRMED")
    event.add("description", "\n".join(filter(None, (spelling.name(class_.lecturer) if class_.lecturer else "", link))))
    if link:
        event.add("location", link)
    return event

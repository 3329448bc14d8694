"""A person's classes as an iCalendar feed."""

import uuid
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from service.store.releases import Release
from service.store.reports import ClassDetails
from service.store.settings import Settings
from service.wording import spelling

_DAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")


def feed(
    settings: Settings, release: Release | None, classes: Iterable[ClassDetails], links: Mapping[str, str]
) -> bytes:
    """One weekly event a class, at the same clock time in the programme's zone whatever daylight saving does."""
    calendar = Calendar()
    calendar.add("prodid", "-//Sekelas//Sekelas//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", settings.name or "Sekelas")
    calendar.add("x-published-ttl", "PT6H")
    if release and settings.first_day:
        first, last = date.fromisoformat(settings.first_day), date.fromisoformat(settings.last_day)
        for class_ in classes:
            if event := _event(settings, release, class_, links.get(class_.id, ""), first, last):
                calendar.add_component(event)
        calendar.add_missing_timezones(first - timedelta(days=366), last + timedelta(days=366))
    return bytes(calendar.to_ical())


def _event(
    settings: Settings, release: Release, class_: ClassDetails, link: str, first: date, last: date
) -> Event | None:
    slot, zone = class_.timeslot, ZoneInfo(settings.zone)
    if slot is None or (day := first + timedelta(days=min((d - first.weekday()) % 7 for d in slot.days))) > last:
        return None
    midnight, until = datetime.combine(day, time(), zone), datetime.combine(last, time(23, 59, 59), zone)
    event = Event()
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_URL, f"{settings.id}/{class_.id}")))
    event.add("dtstamp", datetime.fromtimestamp(int(release.at), UTC))
    event.add("sequence", release.number)
    event.add("summary", spelling.label(class_.course))
    event.add("dtstart", midnight + timedelta(minutes=slot.start))
    event.add("dtend", midnight + timedelta(minutes=slot.end))
    event.add("rrule", {"freq": "weekly", "byday": [_DAYS[d] for d in slot.days], "until": until.astimezone(UTC)})
    event.add("status", "TENTATIVE" if settings.phase == "open" else "CONFIRMED")
    event.add("description", "\n".join(filter(None, (spelling.name(class_.lecturer) if class_.lecturer else "", link))))
    if link:
        event.add("location", link)
    return event

import hashlib
import re
import uuid
from datetime import UTC, timedelta

import pytest
from dateutil.rrule import rrulestr
from icalendar import Calendar

from service.actions import access, notify, pins, programme, term
from service.mail import results
from service.store import contacts, releases, settings
from service.store.tokens import Identity

TERM = {"name": "T", "zone": "Europe/London", "first_day": "2027-03-17", "last_day": "2027-04-05"}


@pytest.fixture
def fetch(db, stamp, enter):
    access.issue_feed(db, Identity("student", "s1"), "key", stamp.at)

    async def fetch():
        return Calendar.from_ical(await (await enter()).get("/calendar/key.ics"))

    return fetch


async def test_every_change_to_an_event_raises_its_sequence_and_stamp(db, stamp, run, fetch):
    term.configure(db, TERM, stamp)
    run()
    steps = [
        lambda stamp: term.configure(db, TERM | {"first_day": "2027-03-24"}, stamp),
        lambda stamp: term.configure(db, TERM | {"last_day": "2027-05-01"}, stamp),
        lambda stamp: term.configure(db, TERM | {"zone": "Asia/Jakarta"}, stamp),
        lambda stamp: pins.set_link(db, "DB-mon-l1", "https://meet.example.edu/db", stamp),
        lambda stamp: term.move_to(db, "confirmed", str(releases.last_number(db)), stamp),
    ]
    [before] = (await fetch()).events
    assert before["sequence"] >= releases.last_number(db)  # which earlier versions gave as the sequence
    for hours, step in enumerate(steps, 1):
        step(stamp._replace(at=stamp.at + 3600 * hours))
        [after] = (await fetch()).events
        assert after["uid"] == before["uid"] and after["sequence"] > before["sequence"]
        assert after["dtstamp"].dt > before["dtstamp"].dt
        before = after
    programme.save(db, "courses", {"id": "DB", "name": "Data", "class_size": 2}, stamp)
    run()
    [after] = (await fetch()).events
    assert after["summary"] == "Data (DB)" and after["sequence"] > before["sequence"]


async def test_a_change_that_no_event_shows_leaves_the_feed_as_it_was(db, stamp, run, fetch):
    term.configure(db, TERM, stamp)
    run()
    before = (await fetch()).to_ical()
    term.configure(db, TERM | {"domains": "example.edu"}, stamp)
    pins.set_link(db, "ST-tue-l2", "https://meet.example.edu/st", stamp)
    assert (await fetch()).to_ical() == before


@pytest.mark.parametrize("settings", [{"name": "T", "zone": "UTC"}, {"name": "T", "zone": "Asia/Jakarta"}, TERM])
async def test_a_feed_with_no_class_still_has_a_component(db, stamp, fetch, settings):
    term.configure(db, settings, stamp)
    [zone] = (await fetch()).subcomponents
    assert (zone.name, zone["tzid"]) == ("VTIMEZONE", settings["zone"]) and zone.subcomponents


async def test_a_feed_repeats_weekly_across_daylight_saving_under_one_uid(db, stamp, run, enter):
    term.configure(
        db, {"name": "T", "zone": "Europe/London", "first_day": "2027-03-17", "last_day": "2027-04-05"}, stamp
    )
    programme.save(db, "courses", {"id": "DB", "name": "Data; END:VEVENT, too", "class_size": 2}, stamp)
    run()
    pins.set_link(db, "DB-mon-l1", "https://meet.example.edu/db", stamp)
    address = re.search(
        r"/calendar/[\w-]+\.ics", await (await enter("student", "s1")).post("/me/calendar", page="/me")
    )[0]
    stranger = await enter()
    calendar = Calendar.from_ical(await stranger.get(address))
    [event] = calendar.events
    starts = rrulestr(event["rrule"].to_ical().decode(), dtstart=event.start)
    assert [f"{start.astimezone(UTC):%d %H}" for start in starts] == ["22 08", "29 07", "05 07"]
    assert (event.end - event.start, event["location"]) == (timedelta(minutes=100), "https://meet.example.edu/db")
    assert (event["summary"], calendar.get_missing_tzids()) == ("Data; END:VEVENT, too (DB)", set())
    run()
    assert Calendar.from_ical(await stranger.get(address)).events[0]["uid"] == event["uid"]
    await stranger.get(address.replace("/calendar/", "/enter/").removesuffix(".ics"), status=404)
    access.issue_link(db, Identity("student", "s1"), "another", stamp)
    await stranger.get(address, status=404)


async def test_people_see_times_in_their_own_zone(db, stamp, run, enter):
    term.configure(db, {"name": "T", "zone": "Asia/Jakarta"}, stamp)
    run()
    browser = await enter("student", "s1")
    page = await browser.post("/zone", {"zone": "Asia/Jayapura", "back": "/me"})
    assert "Mon 10:00–11:40" in page and "Asia/Jayapura time zone" in page
    assert "Mon 10:00–11:40" in await browser.get("/request")
    await browser.post("/zone", {"zone": "America/Lima", "back": "//elsewhere.example"})
    assert "Sun 20:00–21:40" in await (await enter("student", "s1")).get("/me")


async def test_a_class_at_one_time_keeps_the_uid_that_earlier_versions_gave(db, stamp, run, fetch):
    term.configure(db, TERM, stamp)
    run()
    [event] = (await fetch()).events
    assert event["uid"] == str(uuid.uuid5(uuid.NAMESPACE_URL, f"{settings.load(db).id}/DB-mon-l1"))


def test_a_result_that_an_earlier_version_told_is_not_told_again(db, stamp, run):
    run()
    told = (False, [("ST", "Timeslot(id='tue', days=(1,), start=480, end=580)", "l2")], [])
    contacts.put(db, s3 := Identity("student", "s3"), told=hashlib.sha256(repr(told).encode()).hexdigest()[:32])
    notify.start_provisional(db, stamp)
    assert results.about_result(db, s3, stamp.at) is None

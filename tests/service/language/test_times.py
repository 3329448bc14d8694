"""The phrases are model-written and model-labelled.

A label lists days with their slots, as Mon12; a bare day is all four, * is every day, and a minus takes away.
In hourly/ it gives hours, as Mon9-11, of a week with a timeslot each hour from 8 to 18.
The phrases of hourly/hard.txt may be asked about, but never misread.
"""

import random
import re
from pathlib import Path

import pytest

from matcher import Timeslot
from service.language.hours import EVERY_HOUR, between, within
from service.language.times import MAX_LENGTH, read_times
from service.language.vocabulary import VOCABULARY

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
STARTS = (480, 600, 780, 900)
WEEK = [Timeslot(f"{day}{n}", (d,), at, at + 100) for d, day in enumerate(DAYS) for n, at in enumerate(STARTS, 1)]
HOURLY = [Timeslot(f"{day}{h}", (d,), 60 * h, 60 * h + 60) for d, day in enumerate(DAYS) for h in range(8, 18)]
PHRASES = Path(__file__).with_name("phrases")


def labelled(path):
    for line in path.read_text(encoding="utf-8").splitlines():
        text, label = line.split(" => ")
        slots = set()
        for minus, day, numbers in re.findall(r"(-?)([A-Z][a-z]+|\*)(\d*)", label):
            named = {f"{name}{n}" for name in (DAYS if day == "*" else [day]) for n in numbers or "1234"}
            slots = slots - named if minus else slots | named
        yield text.replace("\\n", "\n"), slots


@pytest.mark.parametrize("path", sorted(PHRASES.glob("*.txt")), ids=lambda path: path.stem)
def test_phrases_are_read_rightly_or_asked_about(path):
    assert {text: set(read_times(text, WEEK).timeslots) for text, _slots in labelled(path)} == dict(labelled(path))


@pytest.mark.parametrize("path", sorted(PHRASES.glob("hourly/*.txt")), ids=lambda path: path.stem)
def test_messages_give_the_labelled_hours(path):
    read, expected = {}, {}
    for line in path.read_text(encoding="utf-8").splitlines():
        text, label = line.split(" => ")
        hours = 0
        for minus, day, start, end in re.findall(r"(-?)([A-Z][a-z]+|\*)(?:(\d+)-(\d+))?", label):
            named = between(range(5) if day == "*" else [DAYS.index(day)], 60 * int(start or 8), 60 * int(end or 18))
            hours = hours & ~named if minus else hours | named
        reading = read_times(text.replace("\\n", "\n"), HOURLY)
        assert reading.doubt or set(within(reading.meanings[0].hours, HOURLY)) == set(reading.timeslots), text
        if reading.doubt and path.stem == "hard":
            continue
        read[text], expected[text] = set(reading.timeslots), set(within(hours, HOURLY))
    assert read == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Wednesday mornings I am busy from 9am-11am", EVERY_HOUR & ~between([2], 540, 660)),
        ("Tue 9:15-11:45 and Sat 2-4", between([1], 555, 705) | between([5], 840, 960)),
        ("I have a meeting on Monday at 10:30", EVERY_HOUR & ~between([0], 630, 690)),
        ("Monday except Monday", 0),
    ],
)
def test_hours_are_kept_as_said_whatever_the_timeslots(text, expected):
    assert read_times(text, HOURLY).meanings[0].hours == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Tuesday morning", ("early",)),
        ("TR mornings", ("early", "twice")),
        ("not Thursday", ("night", "early", "weekend")),
        ("senin jam 7-9 malam", ("night",)),
        ("Monday after 6", ("night",)),
        ("weekends", ("weekend",)),
    ],
)
def test_other_weeks(text, expected):
    week = [
        Timeslot("early", (1,), 450, 550),
        Timeslot("twice", (1, 3), 600, 675),
        Timeslot("night", (0,), 1140, 1240),
        Timeslot("weekend", (5,), 540, 640),
    ]
    assert read_times(text, week).timeslots == expected


@pytest.mark.parametrize(
    ("text", "options", "expected", "named"),
    [
        ("senin 09.00-11.00 WITA", {}, ("Mon1",), "WITA"),
        ("senin pagi WIT", {}, ("Mon1",), "WIT"),
        ("Mon 9-11 (GMT +8)", {}, ("Mon1",), "GMT+8"),
        ("Mon 6:30-8:30 UTC+05:30", {}, ("Mon1",), "UTC+05:30"),
        ("Mon 1am UTC - 3am UTC", {}, ("Mon1",), "UTC"),
        ("Sunday 8-10pm EST", {}, ("Mon1",), "EST"),
        ("Monday at 9", {"ahead": 60}, ("Mon1",), ""),
        ("Monday 8-10 WIB", {"ahead": 60}, ("Mon1",), "WIB"),
        ("Monday 7-9 WIB", {"zone": "+08"}, ("Mon1",), "WIB"),
        ("Monday 7-9 WIB", {"zone": "CST", "offset": 480}, ("Mon1",), "WIB"),
        ("Monday 7-9 WIB", {"zone": "CST"}, (), ""),
    ],
)
def test_times_in_another_zone_are_converted(text, options, expected, named):
    reading = read_times(text, WEEK, **options)
    assert (reading.timeslots, reading.zone) == (expected, named)


def test_no_text_crashes_or_stalls_the_reader():
    rng = random.Random(5)
    odd = "8 10 12 3 24 0 9:30 14.40 25:99 1300 - , . : ; ( ² ٣ İ ﬃ \ud800 \0 🙂"
    usual = (
        "mon tue - , and but except not busy free 8 12 3 pagi to after before from rest afterwards class \n ( ) : only"
        " so ends was now sejam group segitu xyz"
    )
    words, common = [*map(" ".join, VOCABULARY), *odd.split(" ")], usual.split(" ")
    texts = [" ".join(rng.choices(rng.choice([words, common]), k=rng.randint(0, 14))) for _ in range(4000)]
    texts += [(f"{a} {b} " * MAX_LENGTH)[:MAX_LENGTH] for a in common[::3] for b in common[1::4]]
    for text in texts:
        reading = read_times(text, WEEK)
        assert reading.doubt or set() < set(reading.timeslots) <= {slot.id for slot in WEEK}, text
    assert read_times("mon " * MAX_LENGTH, WEEK).doubt == "too_long"


@pytest.mark.parametrize(
    ("text", "lost"),
    [("Monday until 1 and from 1", ("13:00",)), ("Monday 9-1 and after 11", ("11:00",)), ("Mon 8-10, 10-12, 12-2", ())],
)
def test_a_time_that_bounds_nothing_is_asked_about(text, lost):
    reading = read_times(text, HOURLY)
    assert (reading.unknown, bool(reading.doubt)) == (lost, bool(lost))


def test_a_strange_word_beside_bare_days_is_guessed_both_ways():
    reading = read_times("Fridays I visit my grandmother", WEEK)
    assert (reading.doubt, [len(meaning.timeslots) for meaning in reading.meanings]) == ("unknown_words", [4, 16])


def test_strange_words_that_change_no_time_are_passed_over_and_listed():
    reading = read_times("I'm free Monday morning for basketweaving", WEEK)
    assert (reading.timeslots, reading.passed_over) == (("Mon1", "Mon2"), ("basketweaving",))


@pytest.mark.parametrize(
    ("text", "busy"),
    [
        ("Monday morning", {"Mon1", "Mon2"}),
        ("Monday except 10-12; Friday 8-9", {"Mon1", "Mon3", "Mon4", "Fri1"}),
        ("Tuesday 1-2 (dentist), Friday is fine", {"Tue3"}),
    ],
)
def test_bare_times_are_busy_when_that_was_the_question(text, busy):
    assert {slot.id for slot in WEEK} - set(read_times(text, WEEK, busy=True).timeslots) == busy

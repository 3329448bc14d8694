"""Reads the words of a message that name a time."""

import re
from collections.abc import Iterator
from functools import lru_cache

from service.chat.draft import Facts, Order
from service.chat.readings import Reading, Scene
from service.chat.words import Text, Word, cue
from service.language import hours
from service.language.lexicon import LEXICON, Kind
from service.language.times import read_days

_PART = """mornings?|afternoons?|evenings?|nights?|noon|midday|lunch(?:time)?|daytime|weekdays?|weekends?|everyday|
    daily|anytime|anyday|whenever|pagi|siang|sore|malam|malem|pg|mlm|petang|seharian|kapanpun|d?[zh]+uhur|duhur|
    jumatan|ash?ar|magh?rib|isya"""
_NAMED = cue(
    rf"""{_PART}|(?:any|every|all|other|each) (?:days?|times?|slots?|week)|kapan (?:saja|pun)|(?:jam|hari) (?:berapa|
    apa) ?(?:saja|pun)|(?:tiap|setiap|semua) (?:hari|jam|waktu|jadwal)|hari (?:kerja|lain|biasa)|akhir pekan|
    always (?:free|available)|(?:jadwal|waktu|jam|hari|schedule|times?|availability|i am)(?: (?:saya|kosong|is|are|:|
    totally|pretty|fully|completely|very|sih))* (?:bebas|flexible|fleksibel|terserah|open|any)"""
)
_CLOCK = cue(
    r"""(?:jam|pukul|pkl|at|after|before|until|till|from|setelah|sebelum|abis|habis|sampai|mulai) (?:setengah )?\d\d?
    (?:[.:]\d\d)?(?! (?:course|class|kelas|matkul|of))|\d\d?(?:[.:]\d\d)? (?:am|pm|a m|p m|oclock)|\d\d?[.:]\d\d|
    (?:between|antara) \d\d? (?:and|dan) \d\d?(?! (?:course|class|kelas|matkul|of))|(?:by|past) \d\d?(?= [,.]|$)|
    \d\d? (?:-|–|to|sampai) (?:[3-9]|\d\d)(?! (?:course|class|kelas|matkul|of|-))"""
)
_WHOLE = cue("whole|entire|full|sepanjang|penuh")
_OPEN = cue(
    """bebas|flexible|fleksibel|terserah|any|all|semua|whatever|anything|always|ngikut|manut|no preference|free|
    do not (?:mind|care|matter)"""
)
DENYING = cue("(?<!do )not|no(?! preference)|tidak|belum|busy|sibuk")
_SHORT_DAYS = frozenset(
    ("mon", "tue", "wed", "thu", "fri", "sat", "sun", "sen", "sel", "rab", "kam", "jum", "sab", "mwf", "tth")
)
_DAY_LETTERS = re.compile(r"(?=..)M?(?:Tu?)?W?(?:Th|TH|R)?F?")


def any_time(facts: Facts) -> Order:
    return Order("times", hours.written(hours.EVERY_HOUR), tuple(facts.programme.timeslots))


def is_time_talk(word: Word) -> bool:
    """The time reader has a use for it."""
    token = LEXICON.get((word.plain,))
    return (
        token is not None
        and token.kind not in (Kind.UNKNOWN, Kind.ZONE)
        and (len(word.plain) > 2 or word.text.islower())
    )


@lru_cache(10_000)
def _day(plain: str, text: str) -> float:
    """How surely a word names days. A slip counts for less, since Kamil is a name."""
    if not plain.isalpha() or (len(plain) < 4 and plain not in _SHORT_DAYS and not _DAY_LETTERS.fullmatch(text)):
        return 0
    return 0 if not read_days(plain) else 0.8 if (plain,) in LEXICON or len(plain) < 4 else 0.5


def _anchors(text: Text, start: int, end: int) -> Iterator[tuple[int, int, float]]:
    for n in range(start, end):
        word = text.words[n]
        is_week = word.plain == "minggu" and (
            text.at(n + 1) in ("ini", "depan", "lalu") or text.at(n - 1) in ("per", "tiap")
        )
        if not (word.is_common or is_week) and (weight := _day(word.plain, word.text)):
            yield n, n + 1, weight
    for pattern in (_NAMED, _CLOCK):
        yield from ((hit.start, hit.end, 0.8) for hit in text.find(pattern, start, end))


def has_time(text: Text, start: int, end: int, surely: bool = False) -> bool:
    return any(weight > 0.5 or not surely for _start, _end, weight in _anchors(text, start, end))


def names_hours(text: Text, start: int, end: int) -> bool:
    return bool(text.first(_NAMED, start, end) or text.first(_CLOCK, start, end) or text.first(_WHOLE, start, end))


def readings(scene: Scene) -> Iterator[Reading]:
    """Only the words that name a time compete. What is said around them is gathered afterwards."""
    text = scene.text
    yield from (Reading(start, end, "time", weight) for start, end, weight in _anchors(text, 0, len(text)))
    is_due = scene.known.timeslots == () and scene.known.courses
    for start, end, match in text.find(_OPEN) if scene.asked == "times" or is_due else ():
        clause = text.around(start, end)
        is_plain = all(word.is_common or word.is_mark or is_time_talk(word) for word in text.words[slice(*clause)])
        is_about_times = (
            scene.asked == "times"
            or match[0] in ("bebas", "flexible", "fleksibel")
            or text.first(cue("bisa|free"), *clause)
        )
        if is_plain and is_about_times and (match[0] != "free" or scene.asked == "times"):
            yield Reading(start, end, "time", 0.6, "open")

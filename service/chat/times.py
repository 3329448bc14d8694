"""Finds the stretches of a message that are about times, and hands them to the time reader."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from service.chat.draft import Facts, Order
from service.chat.readings import Reading, Scene
from service.chat.vocabulary import POLITE
from service.chat.words import BREAKS, LINE, STOPS, Text, Word, cue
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
    \d\d? (?:-|–|to|sampai) (?:[3-9]|\d\d)(?! (?:course|class|kelas|matkul|of|-))"""
)
_REST = cue("otherwise|the rest|other than that|(?:every|any)thing else|selain itu|sisa|selebih|lain")
_OPEN = cue(
    """bebas|flexible|fleksibel|terserah|any|all|semua|whatever|anything|always|ngikut|manut|no preference|free|
    do not (?:mind|care|matter)"""
)
_SIDES = cue(
    """free|available|can|bisa|kosong|luang|busy|sibuk|not|no|tidak|bukan|jangan|except|kecuali|unavailable|ok|fine|
    works?|kerja|bentrok|rapat|praktikum|magang|availability|ada (?:kelas|kuliah)|have (?:a )?class|hapus|batal|remove|
    drop|cancel|off|libur"""
)
DENYING = cue("(?<!do )not|no(?! preference)|tidak|belum|busy|sibuk")
_CHANGING = cue(
    """add|tambah|also|too|as well|juga|only|just|saja|hanya|instead|change|move|switch|ganti|meant?|maksud|make|
    prefer|ralat|harus|actually|have|has|ada|got|do|attend|teach|ajar|scratch|forget"""
)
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


def stretches(scene: Scene, anchors: Collection[int], taken: Collection[int]) -> list[tuple[int, int]]:
    """The clauses that name a time, and those beside them that say free or busy. `taken` words mean something else."""
    text, clauses = scene.text, list[tuple[int, int]]()
    for n in range(len(text)):
        if n not in taken and text.at(n) not in BREAKS:
            if clauses and clauses[-1][1] == n:
                clauses[-1] = clauses[-1][0], n + 1
            else:
                clauses.append((n, n + 1))
    clauses = [(_after_reason(text, *clause), clause[1]) for clause in clauses]
    timed = [any(n in anchors for n in range(*clause)) for clause in clauses]
    if not any(timed):
        return []
    kept = list(timed)
    for _pass in range(2):
        for n, (start, end) in enumerate(clauses):
            follows = n > 0 and kept[n - 1] and _touch(text, clauses[n - 1][1], start, taken)
            leads = n + 1 < len(clauses) and kept[n + 1] and _touch(text, end, clauses[n + 1][0], taken)
            is_heading = text.at(end - 1) == ":" and any(timed[n:]) and end not in taken
            is_hours = follows and all(
                w.is_mark or w.text[0].isdigit() or w.usual in ("and", "or", "dan", "atau")
                for w in text.words[start:end]
            )
            is_side = (
                text.first(_SIDES, start, end)
                and (follows or leads or is_heading)
                and not _is_interjection(text, start, end, follows)
            )
            kept[n] = bool(
                kept[n] or is_hours or is_side or (text.first(_REST, start, end) and text.first(_SIDES, start, end))
            )
    found: list[tuple[int, int]] = []
    for n, (start, end) in enumerate(clauses):
        if kept[n] and n and kept[n - 1] and not any(m in taken for m in range(clauses[n - 1][1], start)):
            found[-1] = found[-1][0], end
        elif kept[n]:
            found.append((start, end))
    return [(start, end + (text.at(end) == ")")) for start, end in found]


def _after_reason(text: Text, start: int, end: int) -> int:
    """In "I live far away so Monday", only what follows the "so" is about times."""
    so = next((n for n in range(start + 2, end - 1) if text.at(n) in ("so", "jadi")), None)
    is_reason = so and not (
        has_time(text, start, so) or text.first(_SIDES, start, so) or text.first(_CHANGING, start, so)
    )
    return so + 1 if so and is_reason else start


def is_in_passing(text: Text, start: int, end: int) -> bool:
    """As "I tried the form on Monday": it says neither free nor busy, and is mostly about something else."""
    if text.first(_SIDES, start, end) or text.first(_CHANGING, start, end):
        return False
    words = enumerate(text.words[start:end], start)
    others = [
        word for n, word in words if word.text.isalpha() and not (word.usual in POLITE or has_time(text, n, n + 1))
    ]
    return len(others) > 3 or sum(not is_time_talk(word) for word in others) > 1


def _touch(text: Text, start: int, end: int, taken: Collection[int]) -> bool:
    return start < end and not any(n in taken or text.at(n) in STOPS - {LINE} for n in range(start, end))


def _is_interjection(text: Text, start: int, end: int, follows: bool) -> bool:
    """As "no," or "ok wait," before a correction."""
    words = {word.usual for word in text.words[start:end]}
    return not follows and words <= {
        "no",
        "ok",
        "bukan",
        "tidak",
        "wait",
        "oh",
        "eh",
        "sorry",
        "actually",
        "fine",
        "ya",
        "kak",
    }

"""Reads the names of people."""

import re
from collections.abc import Collection, Iterator, Sequence

from rapidfuzz import fuzz

from service.chat.details import CORRECTING, LINK, is_denied
from service.chat.readings import Reading, Scene
from service.chat.times import has_time, is_time_talk
from service.chat.vocabulary import ALSO_NAMES, POLITE
from service.chat.words import LINE, Text, Word, cue

MOST_WORDS = 9
_NAME_LABEL = cue(
    r"""^a n(?= \w+ \w)|(?<!course )(?<!user )(?:(?:my|change|ganti|full|atas) )*(?:name(?: is)?|nama(?! (?:matkul|
    kampus|university)))"""
    + LINK
)
_HALVES = (
    cue("(?:(?:first|given) name|nama depan)" + LINK),
    cue("(?:(?:last|family) name|surname|nama belakang)" + LINK),
)
_INTRODUCTION = cue(
    r"""(?:i am|this is|saya|perkenalkan(?: ,)?(?: saya)?|kenalin|ini|it is|(?:regards|sincerely|hormat saya)(?: ,)?
    (?: ¶)?)(?: (?:pak|bu|bapak|ibu))?"""
)
_AFTER_NAME = cue(
    "here|from|dari|nim|npm|nrp|nidn|nip|id|email|student|staff|and|dan|with|dengan|my|mahasiswa|dosen|not|bukan"
)
_NO_SURNAME = cue(
    f"""{_AFTER_NAME.pattern}|i|i .+|saya|mau|ambil|want|course|matkul|kampus|university|institute|college|jurusan|
    prodi|jadwal|semester|lecturer|no|nomor|hp|phone|free|bisa|available|name|nama"""
)
_DETAIL = re.compile(r"(?i)\W*(?:n[ipr]\w+|id|student id|e-?mail|\S*\d{5}|\S+@)")
_OWNED = (
    "jadwal",
    "kampus",
    "dosen",
    "teman",
    "temen",
    "kelas",
    "matkul",
    "jurusan",
    "prodi",
    "waktu",
    "semester",
    "hari",
)
_TITLES = frozenset(("dr", "prof", "professor", "ir", "drs", "dra", "assoc"))
_DEGREES = re.compile(
    r"(?:\.?(?:,\s*|\s+)(?:(?:[SMBA]|Ph|Dr|Dipl)\.\s?[A-Z][A-Za-z]{0,4}(?:\.[A-Z][A-Za-z]{0,3})*\b\.?"
    r"|(?:PhD|MSc|MBA|MA|MT|ST|MM|SE|MEng|MPH|Ak|CA|CPA|Lc)\b\.?)|,\s*(?:[sm]|ph)\.[a-z]{1,4}\b\.?)*"
)
_OPENING = cue("hi|hello|halo|ok|sure|ya|yes|sorry|oh")
_SCHOOL_START = cue("university of|institute? (?:teknologi|pertanian|seni)|politeknik|sekolah tinggi")


def readings(scene: Scene) -> Iterator[Reading]:
    yield from _labelled(scene)
    yield from _unlabelled(scene)


def respelled(name: str, old: str) -> str:
    """One word that is nearly a word of the old name corrects that word."""
    words = old.split()
    scores = [fuzz.ratio(word.casefold(), name.casefold()) for word in words]
    if " " in name or len(words) < 2 or max(scores) < 70:
        return name
    words[scores.index(max(scores))] = name
    return " ".join(words)


def fits(word: Word, is_first: bool = False) -> bool:
    if not word.text[0].isalpha() or "@" in word.text:
        return False
    if word.usual in _TITLES or word.text.endswith(".") or (word.text == "dr" and is_first):
        return True
    if word.is_common:
        is_initial = len(word.text) == 1 and word.text != "I"
        is_doubled = word.usual == word.plain[:-1] and word.plain[-1] in "nstl"  # Ann and Tess are no drawl
        return word.text[0].isupper() and (word.plain in ALSO_NAMES or is_initial or is_doubled)
    return word.text[0].isupper() or not is_time_talk(word)


def _carries_on(text: Text, start: int, at: int) -> bool:
    """An everyday word can be a surname, as in Ann Best or kamil sen."""
    word, last = text.words[at], text.words[at - 1]
    if at == start:  # as the Balinese I Made, or a capital that no sentence explains
        capitals = [one.text.istitle() for one in text.words[at : at + 3]]
        is_inside = at > 0 and (last.text.islower() or last.text == ":") and word.text != "I"
        is_free = not (word.usual in POLITE or _NO_SURNAME.fullmatch(word.usual) or _OPENING.fullmatch(word.usual))
        is_opened = capitals == [True] * 3 if word.text == "I" else is_inside and is_free and capitals[:2] == [True] * 2
        return is_opened and fits(text.words[at + 1])
    is_after_name = not last.is_common or last.plain in ALSO_NAMES
    if not (is_after_name and word.text.isalpha()) or _NO_SURNAME.fullmatch(word.usual):
        return False
    if word.text.istitle():
        return last.text.istitle() and word.usual not in POLITE and not has_time(text, at, at + 1, True)
    return len(word.text) == 3 and not word.is_common and last.text.islower() and len(text) < 4


def _run(text: Text, start: int, stops: Collection[int] = ()) -> int:
    """Where the words that could be a name end."""
    end = start
    while end < len(text) and end - start < MOST_WORDS and end not in stops:
        word, after = text.words[end], text.words[end + 1 : end + 2]
        is_glued = bool(after) and after[0].start == word.end
        is_hyphen = word.text == "-" and end > start and is_glued and text.words[end - 1].end == word.start
        is_small = end > start and text.words[end - 1].text[0].isupper() and word.text.islower()
        is_quoted = word.text == "'" and end > start and is_glued
        if (is_hyphen or is_quoted) and after[0].text.isalpha():
            end += 2
        elif (fits(word, end == start) or _carries_on(text, start, end)) and not (
            is_glued and after[0].text[0].isdigit()
        ):
            if is_small and len(word.text) > 5:
                break
            end += 1
        else:
            break
    words = text.words[start:end]
    return (
        end
        if any(
            not (word.is_common or word.usual in _TITLES or has_time(text, n, n + 1, True))
            for n, word in enumerate(words, start)
        )
        else start
    )


def _named(text: Text, start: int, end: int) -> tuple[str, int]:
    """With any degrees that follow."""
    degrees = _DEGREES.match(text.written, text.words[end - 1].end)
    assert degrees
    name = text.written[text.words[start].start : degrees.end()]
    return " ".join(name.split()), text.covering(text.words[start].start, degrees.end())[1]


def _labelled(scene: Scene) -> Iterator[Reading]:
    text = scene.text
    halves = [(hit, _run(text, hit.end)) for half in _HALVES if (hit := text.first(half))]
    if len(halves) == 2 and all(end > hit.end for hit, end in halves):
        name = " ".join(text.quoted(hit.end, end) for hit, end in halves)
        yield from (Reading(hit.start, end, "name", 1.4, name) for hit, end in halves)
    for label, start, match in text.find(_NAME_LABEL):
        while start > label + 1 and text.words[start - 1].text in ("Ya", "Min"):
            start -= 1
        end = _run(text, start, school_starts(scene))
        line = text.around(start, start)[1]
        is_field = match[0][-1] in ":=" and all(word.text[0].isalpha() for word in text.words[start:line])
        if is_field and start < line <= start + 5 and text.at(line) == LINE and "@" not in text.quoted(start, line):
            end = line if end == start or text.words[line - 1].text[0].isupper() else end
        if end > start:
            name, end = _named(text, start, end)
            yield Reading(label, end, "name", 1.3, name)


def school_starts(scene: Scene) -> set[int]:
    """Where a university's name surely begins, so that a person's name just before it ends."""
    text = scene.text
    starts = {
        hit.start
        for hit in text.find(_SCHOOL_START)
        if "of" not in hit.match[0] or not text.words[hit.start - 1].text.istitle()
    }
    starts |= {n for n, word in enumerate(text.words) if word.plain == "universitas"}
    for name in scene.facts.universities:
        if found := re.search(rf"(?i)\b{re.escape(name)}\b", text.written):
            starts.add(text.covering(*found.span())[0])
    return starts


def _unlabelled(scene: Scene) -> Iterator[Reading]:
    text, stops, end = scene.text, school_starts(scene), 0
    introduced = {hit.end for hit in text.find(_INTRODUCTION) if text.at(hit.start - 1) not in _OWNED}
    for start in range(len(text)):
        if start < end or (end := _run(text, start, stops)) == start or is_denied(scene, start):
            continue
        if text.at(start - 1) == "," and _DEGREES.fullmatch(", " + text.quoted(start, end)):
            continue
        words = text.words[start:end]
        if text.at(end) == ":" or (scene.asked != "name" and all(map(is_time_talk, words))):  # a label, or a verdict
            continue
        name, end = _named(text, start, end)
        is_opened = (
            start in introduced
            or not start
            or not text.words[start - 1].text.isalpha()
            or _OPENING.fullmatch(text.at(start - 1))
        )
        is_closed = (
            end == len(text)
            or end in stops
            or not text.words[end].text.isalpha()
            or text.at(end) in POLITE
            or _AFTER_NAME.fullmatch(text.at(end))
        )
        if scene.known.name and scene.asked != "name":
            weight = _as_correction(scene, name, is_alone(text, start, end), bool(is_opened and is_closed))
        else:
            weight = _as_first(scene, words, (start, end), start in introduced, bool(is_opened and is_closed))
        is_full = sum(word.usual not in _TITLES for word in words) > 1 or len(name) > len(
            text.quoted(start, start + len(words))
        )
        if weight and (is_full or scene.asked == "name" or scene.known.name):
            yield Reading(start, end, "name", weight, name)
        elif weight:  # a first name is no answer to the full name
            yield Reading(start, end, "chatter", min(weight, 0.7))
    if scene.asked == "name" and 1 < len(text) < 6 and _is_only_a_name(text):
        yield Reading(0, len(text), "name", 0.91, text.written)


def _is_only_a_name(text: Text) -> bool:
    """Everyday words count in a whole answer that has capitals, or rare words beside them."""
    words = [word for word in text.words if word.text != "-"]
    if not all(word.text.isalpha() for word in words) or all(has_time(text, n, n + 1) for n in range(len(text))):
        return False
    if all(word.is_common and word.plain not in ALSO_NAMES for word in words):
        return False
    if all(word.text.istitle() for word in words):
        return not any(
            word.usual in POLITE or _NO_SURNAME.fullmatch(word.usual) or _OPENING.fullmatch(word.usual)
            for word in words
        )
    is_rare = [not (word.is_common or is_time_talk(word)) for word in words]
    return is_rare[-1] and all(
        rare or word.plain in ALSO_NAMES or word.plain == "i" for word, rare in zip(words, is_rare, strict=True)
    )


def _as_first(
    scene: Scene, words: Sequence[Word], stretch: tuple[int, int], is_introduced: bool, is_apart: bool
) -> float:
    """The surer for capitals, for an introduction, and for an id or address just after it."""
    text, has_capitals = scene.text, words[0].text[0].isupper() and words[-1].text[0].isupper()
    stands_alone = is_alone(text, *stretch)
    beside = 0.03 * bool(_DETAIL.match(text.written, words[-1].end))
    if scene.asked == "name" and is_apart:
        return (0.9 + 0.02 * has_capitals + 0.02 * (len(words) > 1) + beside) * (
            has_capitals or stands_alone or scene.is_personal or is_introduced
        )
    if is_introduced and (has_capitals or (scene.is_personal and is_apart)):
        return 0.88
    if is_apart and (scene.is_personal or text.at(stretch[1]) == "here" or words[0].usual in _TITLES):
        return 0.8 + beside if has_capitals else 0.62 * bool(beside)
    is_due = stands_alone and scene.known.courses and scene.asked != "courses" and len(words) > 1
    is_due = is_due and "?" not in text.written
    return 0 if not is_due else 0.65 if has_capitals else 0.5


def _as_correction(scene: Scene, name: str, stands_alone: bool, is_apart: bool) -> float:
    """A name replaces one that it completes or respells, or one that was no full name."""
    old, is_full = scene.known.name, " " in name
    is_alike = fuzz.ratio(respelled(name, old).casefold(), old.casefold()) >= 75
    if is_full and is_apart and name.casefold().startswith(old.casefold()):
        return 0.9
    if is_alike and (scene.text.first(CORRECTING) or (is_full and stands_alone)):
        return 0.9
    if is_full and name.istitle() and (stands_alone or (is_apart and scene.is_personal)):
        return 0.7 if old.islower() and scene.asked in ("id", "email") else 0.4 * stands_alone
    return 0


def is_alone(text: Text, start: int, end: int) -> bool:
    return all(word.is_mark or word.usual in POLITE for word in (*text.words[:start], *text.words[end:]))

"""Reads addresses, ids and how many courses or classes someone wants."""

import re
from collections.abc import Iterator

from rapidfuzz import fuzz

from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import BREAKS, cue

ALL, EACH = "all", "each"

# What may stand between a label and its value, as in "my id is wrong, it should be".
LINK = r"""(?: (?:saya|nya|is|was|adalah|yaitu|to|jadi|ke|ganti|actually|should|be|harus|yang|benar|salah|ketik|tulis|
    typo|wrong|it|itu|tadi|sorry|maaf|ralat|correct|right|spelled|spelt|misspelled|has a|kak|min|ya|pakai|pake|use|
    lengkap|[:=,.-]))*"""
CORRECTING = cue(
    "typo|salah|wrong|ralat|correction|correct|harus|should|meant?|maksud|actually|sorry|oops|maaf|ganti|change|benar|"
    r"not|bukan|keliru|koreksi|\*"
)
_ID_LABEL = r"""(?:(?:my|change|ganti) )*(?:nim|npm|nrp|nidn|nip|nidk|nuptk|nik|(?:student |staff |employee |
    lecturer )?id(?: number| no)?|(?:student|staff|employee|matric\w*|registration) (?:number|no)|matric|(?:nomor|
    no) (?:induk|mahasiswa|pegawai)(?: \w+a| dosen)?)"""
_BEFORE_ID = cue(_ID_LABEL + LINK, "{}$")
_BEFORE_EMAIL = cue(r"(?:(?:my|change|ganti|alamat) )*email(?: address)?" + LINK, "{}$")
_ID = re.compile(
    r"(?<![\w@.])(?:[0-9]{8} [0-9]{6} [0-9] [0-9]{3}|[0-9]{2,4}(?: [0-9]{3,4}){1,3})(?![\w@:.-])"
    r"|(?<![^\W_])(?=(?:[^\W_]|[./-])*[0-9])[^\W_]+(?:[./-][^\W_]+)*"
)
_CLOCKS = re.compile(r"(?i)(?:[a-z]*[0-2]?[0-9](?:[.:]?[0-5][05])?(?:[ap]m)?(?:[-/]|$))+")
_PHONE = re.compile(r"(?:08|628)[0-9]{8,11}")

_N = r"(?:(?:\d (?:or|atau|to|sampai|-|/|, maybe) )?(\d\d?))"
_COUNTED = r"""(?:(?:parallel |more |online )?(?:course|class|matkul|kelas|rombel)|of (?:them|these|those|the \w+)|
    of(?= :)|out of|dari (?:\d|ini|itu))"""
_MOST = """at most|up to|no more than|max|maximum(?: of)?|maksimal|paling banyak|(?:only|just)(?: the(?= 1 (?:class|
    course)|$))?|hanya|cukup|take|ambil|need|want|butuh|pick|pilih|any|make (?:it|that)|jadi|total|mau"""
_NOT_A_COUNT = r"""(?! (?:[ap] ?m|-|to|till?|until|sampai|s|o|oclock|credit|days?|hari|hours?|jam|pagi|siang|sore|more|
    lagi|thing|question|st|nd|rd|th)(?!\S))"""
_COUNTS = (
    cue(rf"(?:(?:{_MOST}) )*{_N} {_COUNTED}"),
    cue(rf"(?:(?:{_MOST}) )+{_N}{_NOT_A_COUNT}"),
    cue(rf"{_N} (?:saja|only|max|is (?:enough|fine)|cukup|dulu|in total|total)"),
    cue(
        rf"""(?:jumlah|how many|number of|count|max|maksimal|maximum)
        (?: [^\W\d]+){{0,4}}(?: \?)? (?:[:=] )?{_N}{_NOT_A_COUNT}"""
    ),
)
_ONE = cue(
    """salah 1(?! penuh| full| tidak)|either (?:1|of them|is fine|will do)|whichever|mana saja|a single (?:course|
    class)|(?:just|only) a class"""
)
_EVERY = cue(
    r"""(?:\d all|all \d)(?: of (?:them|these))?|all of (?:them|these|those)|(?:ambil|mau|take|want) (?:semua|all|
    them all)"""
)
_ASKED_EVERY = cue("all|semua|everything|every 1|as many|sebanyak|them all")
_ASKED_NUMBER = cue(rf"(?:{_N}|a couple|single|sekelas|(?:the )?first(?: 1)?(?! \d)|yang pertama)")
_EACH = cue("each|per (?:course|matkul)|masing|tiap matkul|apiece")
_HAS_ALREADY = cue(
    """(?:have|has|ada|punya|took|taken|passed|lulus|already(?: teach)?|sudah(?: ajar)?|jam|pukul|at|yang|the|number|
    nomor|no|pilihan|this|that)""",
    "{}$",
)


def readings(scene: Scene) -> Iterator[Reading]:
    yield from _addresses(scene)
    yield from _ids(scene)
    yield from _counts(scene)


def is_denied(scene: Scene, start: int) -> bool:
    return scene.text.at(start - 1) in ("not", "bukan") or scene.text.said(start - 2, start) == "instead of"


def _addresses(scene: Scene) -> Iterator[Reading]:
    text = scene.text
    for n, word in enumerate(text.words):
        if "@" in word.text[1:]:
            label = text.first(_BEFORE_EMAIL, max(0, n - 12), n)
            start = label.start if label else n
            yield Reading(start, n + 1, "chatter" if is_denied(scene, n) else "email", 2, word.text.lstrip("*'"))


def _ids(scene: Scene) -> Iterator[Reading]:
    """Asked for or labelled, any word with a digit will do. Otherwise it must look like no time, phone or course."""
    text, known = scene.text, scene.known.id
    for match in _ID.finditer(text.written):
        start, end = text.covering(*match.span())
        value, digits = match[0].replace(" ", ""), sum(map(str.isdigit, match[0]))
        if glued := re.match(r"(?i)(?:nim|npm|nrp|nidn|nip)[.-]?(?=[0-9])", value):
            value = value[glued.end() :]
        if any("@" in word.text for word in text.words[start:end]):
            continue
        if "/" in value and (named := re.match(r"[^\W\d]{4,}/", value)):  # Name/12345
            value, start = value[named.end() :], start + 2
        is_long = digits > 4 and not _CLOCKS.fullmatch(value) and (" " not in match[0] or digits > 16)
        if is_denied(scene, start) and is_long:
            yield Reading(start, end, "chatter", 1)
        elif label := text.first(_BEFORE_ID, max(0, start - 14), start):
            yield Reading(label.start, end, "id", 1.5, value)
        elif scene.asked == "id" and (is_long or (digits > 1 and not has_time(text, *text.around(start, end)))):
            yield Reading(start, end, "id", 0.9, value)
        elif scene.asked == "id" and value[0].isalpha() and len(value) < 5:
            yield Reading(start, end, "id", 0.7, value)
        elif _PHONE.fullmatch(value) and not (known and fuzz.ratio(known, value) > 75):
            yield Reading(start, end, "chatter", 0.8)
        elif is_long:
            is_meant = not known or text.first(CORRECTING) or fuzz.ratio(known, value) > 75
            yield Reading(start, end, "id", 0.8 if is_meant else 0.5, value)
        elif re.fullmatch(r"[A-Za-z]{1,4}-?[0-9]{2,4}", value) and not has_time(text, start, end):
            is_id = (
                scene.is_personal
                and not known
                and not any(key[:2] == value[:2].upper() for key in scene.facts.programme.courses)
            )
            yield Reading(start, end, "id" if is_id else "unknown", 0.65 if is_id else 0.5, value)


def _counts(scene: Scene) -> Iterator[Reading]:
    text, is_asked = scene.text, scene.asked == "count"
    suffix = EACH if text.first(_EACH) and not has_time(text, 0, len(text)) else ""
    for n, pattern in enumerate(_COUNTS):
        for start, end, match in text.find(pattern):
            clause = text.around(start, end)
            if is_denied(scene, start):
                yield Reading(start - 1, end, "chatter", 0.95)
            elif text.first(_HAS_ALREADY, clause[0], start) or "more" in match[0].replace("no more", ""):
                continue
            elif n == 0 or not (has_time(text, clause[0], start) or (scene.asked == "times" and int(match[1]) > 6)):
                is_each = text.first(_EACH, max(0, start - 4), min(len(text), end + 3)) and not has_time(text, *clause)
                yield Reading(start, end, "count", 0.95, match[1] + (EACH if is_each else ""))
    for pattern, value in ((_ONE, "1"), (_EVERY, ALL)):
        for start, end, _match in text.find(pattern):
            is_about_times = has_time(text, *text.around(start, end)) or text.at(end) in ("days", "hari", "times")
            if is_asked or not (is_about_times or scene.asked == "times" or scene.known.role == "lecturer"):
                yield Reading(start, end, "count", 0.9, value)
    is_alone = all(word.is_common or word.is_mark or word.text.isdigit() for word in text.words) and len(text) < 7
    is_due = is_alone and scene.known.courses and scene.asked not in ("id", "times") and not scene.known.limit
    for start, end, match in text.find(_ASKED_NUMBER) if is_asked or is_due else ():
        clause = text.around(start, end)
        is_idle = text.at(end) in ("sec", "moment", "minute", "second", "more", "lagi") or is_denied(scene, start)
        if (is_asked or (match[1] and text.at(start - 1) in BREAKS)) and not (is_idle or has_time(text, *clause)):
            yield Reading(start, end, "count", 0.8, (match[1] or ("2" if "couple" in match[0] else "1")) + suffix)
    for start, end, _match in text.find(_ASKED_EVERY) if is_asked else ():
        if not has_time(text, *text.around(start, end)) and not text.first(
            cue("(?<!kalau )bisa|free|hari|days?|jam|times?")
        ):
            yield Reading(start, end, "count", 0.7, ALL)

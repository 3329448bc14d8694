"""Reads addresses and ids."""

import re
from collections.abc import Iterator

from rapidfuzz import fuzz

from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import cue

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
_CODE = re.compile(r"[A-Za-z]{1,4}-?[0-9]{1,4}")
_PHONE = re.compile(r"(?:08|628)[0-9]{8,11}")


def readings(scene: Scene) -> Iterator[Reading]:
    yield from _addresses(scene)
    yield from _ids(scene)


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
        elif _CODE.fullmatch(value) and not has_time(text, start, end):
            if _is_own_code(scene, value, start, end):
                yield Reading(start, end, "id", 0.65, value)
            elif digits > 1:
                yield Reading(start, end, "unknown", 0.5, value)


def _is_own_code(scene: Scene, code: str, start: int, end: int) -> bool:
    """A short code is an id among someone's details, or alone after their name, if no course's is like it."""
    text, courses = scene.text, scene.facts.programme.courses
    if scene.known.id or any(key[:2] == code[:2].upper() for key in courses):
        return False
    is_apart = text.around(start, end) == (start, end)
    if scene.is_personal:
        return is_apart or code[-2].isdigit()
    letters = code.rstrip("-0123456789").upper()
    is_due = scene.asked in ("name", "email") or (
        bool(scene.known.name) and scene.asked != "courses" and len(list(text.parts())) == 1
    )
    return is_apart and is_due and not any(key.rstrip("-0123456789").upper() == letters for key in courses)

"""Tells the numbers that are times from those that count or label, as in "the 3 of us in group 2"."""

import re
from collections.abc import Iterable, Sequence

from service.language.lexicon import MARKS, Kind, Token
from service.language.stretches import Words, has, is_strange

_LABEL = re.compile(
    "group|grup|kelompok|kel|team|tim|option|opsi|pilihan|year|tahun|tingkat|angkatan|level|semester|smt|sem|term|room"
    "|ruang|ruangan|building|gedung|floor|lantai|number|nomor|cohort|batch|section|module|unit|chapter|table"
)
_COUNTED = re.compile(
    "kids|children|jobs|options|slots|things|conflicts|days|times|people|friends"
    "|students|credits|cents|hari|sks|matkul|anak|orang|kali|pilihan|opsi"
)
_LEADS = (Kind.AT, Kind.TO, Kind.FROM, Kind.AFTER, Kind.BEFORE, Kind.BETWEEN, Kind.OFFSET)
_TAILS = (Kind.TO, Kind.HALF_DAY, Kind.PART, Kind.ONWARDS, Kind.EARLIER)
_ANCHORS = (Kind.DAYS, Kind.PART, Kind.CLOCK, Kind.NUMBER, Kind.HALF_DAY, Kind.MOMENT)
_PASSED = (Kind.FILLER, Kind.AND, Kind.COMMA, Kind.COLON, Kind.OPEN, Kind.ONLY, Kind.PREFER, Kind.MEND)
_EDGE = Token(Kind.STOP)


def without_counts(tokens: Sequence[Token]) -> Words:
    """Counts and labels go. A bare number with no day or other time beside it is a doubt, and never a time."""
    words = [_EDGE, *tokens, _EDGE, _EDGE, _EDGE]
    kept: Words = []
    for n in range(1, len(tokens) + 1):
        last, word, following = words[n - 1 : n + 2]
        is_number = word.kind == Kind.NUMBER or word.text.isdigit()
        opens_range = following.kind == Kind.TO and words[n + 2].kind in _ANCHORS[1:]
        if not is_number or opens_range:
            kept.append(word)
        elif _LABEL.fullmatch(last.text) and following.kind != Kind.HALF_DAY:
            kept[-1:] = [Token(Kind.FILLER, last.text)]
        elif [near.text for near in words[max(n - 2, 0) : n]] == ["between", "my"]:  # classes of unknown length
            kept.append(Token(Kind.UNKNOWN, word.text, True))
        elif last.kind in _LEADS or following.kind in _TAILS or following.text == "oclock":
            kept.append(word)
        elif _is_count(following, words[n + 2]) or (word.kind == Kind.NUMBER and _is_count(*words[n + 2 : n + 4])):
            kept[-1:] = [] if last.text == "all" else kept[-1:]
            words[n + 1] = Token(Kind.FILLER, following.text) if is_strange(following) else following
        elif is_strange(last) and (len(word.text) > 2 or has(words[n + 1 : n + 6], (Kind.AT, Kind.TO))):
            continue  # a course's number
        elif word.kind != Kind.CLOCK or _is_anchored(words[max(n - 8, 0) : n], words[n + 1 : n + 8]):
            kept.append(word)
        else:
            kept.append(Token(Kind.UNKNOWN, word.text, True))
    return kept


def _is_count(following: Token, then: Token) -> bool:
    is_plural = following.kind in (Kind.BUSY, Kind.DUTY) and following.text.endswith("s") and following.text != "class"
    return (
        is_plural or bool(_COUNTED.fullmatch(following.text)) or (following.text == "of" and then.kind not in _ANCHORS)
    )


def _is_anchored(before: Words, after: Words) -> bool:
    """As in "Monday I can do 3", "9, 10 or 11am" and "3 on Friday"."""
    if is_strange(after[0]):
        return False
    return _next_kind(reversed(before), (*_PASSED, *MARKS, Kind.HAVE)) in (*_ANCHORS, *_LEADS) or (
        _next_kind(after, (Kind.FILLER, Kind.AND, Kind.COMMA)) in _ANCHORS[2:]
        or _next_kind(after, (Kind.FILLER,)) == Kind.DAYS
    )


def _next_kind(words: Iterable[Token], passed: Sequence[Kind]) -> Kind | None:
    return next((word.kind for word in words if word.kind not in passed), None)

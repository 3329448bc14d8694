"""Forgives slips in the few words that carry an answer, without taking an ordinary word for one of them."""

from rapidfuzz.distance import OSA, Indel

from service.language.lexicon import Token
from service.language.vocabulary import VOCABULARY

_VOWELS = set("aeiou")
_ENGLISH_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS = (*_ENGLISH_DAYS, *(f"{day}s" for day in _ENGLISH_DAYS), "senin", "selasa", "rabu", "kamis", "jumat", "sabtu")
_OTHERS = (
    "weekday", "weekdays", "weekend", "weekends", "everyday", "morning", "mornings", "afternoon", "afternoons",
    "evening", "evenings", "anytime", "pagi", "siang", "sore", "malam", "seharian", "except", "kecuali", "after",
    "before", "setelah", "sebelum", "sampai", "available", "between", "until", "cannot", "unavailable", "availability",
    "otherwise", "kosong", "sibuk", "tidak", "kuliah", "praktikum", "through", "selain",
)  # fmt: skip


def corrected(piece: str) -> Token | None:
    """The one meaning that this word is the nearest slip of."""
    near = [(OSA.distance(piece, word), word) for word in (*_DAYS, *_OTHERS) if _is_slip(piece, word)]
    best = [word for slips, word in near if slips == min(near)[0]]
    tokens = [VOCABULARY[word,] for word in [word for word in best if word in _DAYS] or best]
    return tokens[0] if len({(token.kind, token.value) for token in tokens}) == 1 else None


def resembles_time(piece: str) -> bool:
    """A number, or what may be a day too badly spelled to guess."""
    is_near = any(day[0] == piece[0] and OSA.distance(piece, day) <= 1 + (len(day) > 5) for day in _DAYS)
    return piece.isdigit() or piece.endswith("day") or is_near


def _is_slip(piece: str, word: str) -> bool:
    """Short words have many neighbours, so they may only swap, drop or double a letter: "store" is not "sore"."""
    if len(piece) < 4 or piece[0] != word[0]:
        return False
    slips = OSA.distance(piece, word)
    if word in _DAYS and Indel.distance(piece, word) == len(word) - len(piece) and set(word) - set(piece) <= _VOWELS:
        return True  # "slsa"
    if len(word) <= 5 and word not in _DAYS:
        return slips == 1 and (set(piece) == set(word) or len(piece) < len(word))
    is_distinct = word.removesuffix("s") in _ENGLISH_DAYS or len(word) > 8
    return slips <= 1 + (is_distinct and min(len(piece), len(word)) > 6)

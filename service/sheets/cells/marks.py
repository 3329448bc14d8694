"""Ticks, crosses and ratings."""

import re
from typing import Literal

Mark = Literal["yes", "maybe", "no", ""]

_MARKS: dict[Mark, str] = {
    "yes": """x, v, o, ✓, ✔, ✔️, ✅, ☑, √, yes, y, ya, iya, true, 1, ok, bisa, available, free, tersedia, bersedia,
        checked, selected""",
    "maybe": "(ok), (yes), (✓), (✔), maybe, if need be, ifneedbe, if needed, under reserve, mungkin, jika perlu",
    "no": """, -, –, —, ?, no, n, none, n/a, false, 0, tidak, tidak bisa, tidak ada, tdk, not available, unavailable,
        busy, sibuk, ✗, ✘, ❌, unchecked, cannot attend, unknown, pending, tidak bersedia, tidak memilih, nil""",
}
_MARK_OF = {word.strip(): mark for mark, words in _MARKS.items() for word in words.split(",")}
_RATINGS = (
    (0, r"\b(not|no|never|cannot|can.?t|unable|unwilling|tidak|tdk|bukan)\b"),
    (4, r"very|extremely|strong|highly|must|definitely|love|eager|sangat"),
    (1, r"slightly|little|\blow\b|reluctant|kurang|rendah"),
    (2, r"somewhat|moderately|neutral|medium|maybe|willing|if need|cukup|netral|biasa|sedang|mungkin"),
    (3, r"interested|\bhigh\b|prefer|\blike\b|want|keen|minat|tertarik|tinggi|ingin"),
)
_ORDINALS = "first|pertama|top|utama", "second|kedua", "third|ketiga", "fourth|keempat", "fifth|kelima", "sixth|keenam"


def mark_of(cell: str) -> Mark:
    """A blank cell is a no. Other text is no mark at all."""
    return _MARK_OF.get(cell.strip().casefold(), "")


def rating_of(cell: str) -> int | None:
    """A rating in words, from 0 for "not interested" to 4."""
    return next((rating for rating, words in _RATINGS if len(cell) < 40 and re.search(words, cell.casefold())), None)


def number_in(text: str) -> float | None:
    """The number in "4", "2nd choice", "Pilihan ketiga" or "5 - very keen"."""
    if found := re.search(r"(?<![\w.,])(\d{1,3}(?:[.,]\d+)?)(?:st|nd|rd|th)?\b", text[:300]):
        return float(found[1].replace(",", "."))
    return next((n for n, words in enumerate(_ORDINALS, 1) if re.search(rf"\b({words})\b", text.casefold())), None)

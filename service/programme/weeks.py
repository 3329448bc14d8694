"""Weeks of the term as people write them: "1-7;9", "minggu 1 s/d 7", "odd weeks", "2-14 genap"."""

import re

from matcher.model import LAST_WEEK

WEEK = r"(?:weeks?|wks?|minggu|mgg|pekan|pertemuan)"

_IDLE = re.compile(rf"(?<![a-z])(?:{WEEK}|ke|w(?=[0-9])|only|saja)(?![a-z])[.:-]?|[()]")
_TO = re.compile(r"\s*(?:[-–—~]+|s/d|s\.d\.?|sd|to|through|until|sampai(?: dengan)?|hingga)\s*")
_SPAN = re.compile(r"([0-9]{1,2})(?:-([0-9]{1,2}))?")
_PARITY = {"odd": 1, "ganjil": 1, "gasal": 1, "even": 0, "genap": 0}
_ALL = {"all", "any", "every", "each", "weekly", "semua", "setiap", "tiap", "mingguan", "-"}


def read_weeks(text: str) -> tuple[int, ...] | None:
    """In order, and none for every week. None if the text is anything else."""
    words = re.findall(r"[^\s;,&]+", _TO.sub("-", _IDLE.sub(" ", text[:500].casefold())))
    if len(words) == 1 and words[0] in _ALL:
        return ()
    weeks, parities = set[int](), {_PARITY[word] for word in words if word in _PARITY}
    for word in (word for word in words if word not in (*_PARITY, "and", "dan")):
        found = _SPAN.fullmatch(word)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]) <= LAST_WEEK:
            return None
        weeks.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    if parities:
        weeks = {week for week in weeks or range(1, LAST_WEEK + 1) if week % 2 in parities}
    return tuple(sorted(weeks)) or None


def parity_of(weeks: tuple[int, ...]) -> str:
    """`odd` or `even` if these are all such weeks, or else a blank."""
    return next((word for word in ("odd", "even") if weeks == read_weeks(word)), "")

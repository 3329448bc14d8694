"""The time zones that people name beside their times."""

import re

_HOURS = {
    "WIB": 7, "WITA": 8, "WIT": 9, "UTC": 0, "GMT": 0, "SGT": 8, "MYT": 8, "HKT": 8, "PHT": 8, "ICT": 7, "JST": 9,
    "KST": 9, "AWST": 8, "ACST": 9.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "PKT": 5, "MSK": 3, "EET": 2,
    "EEST": 3, "CET": 1, "CEST": 2, "SAST": 2, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8,
    "PDT": -7,
}  # fmt: skip
_UNCLEAR = ("IST", "CST", "BST", "AST", "GST", "ET", "PT", "CT")  # of several places, or of summer and winter alike
PLACES = {
    "jakarta": "wib", "bali": "wita", "makassar": "wita", "papua": "wit", "jayapura": "wit", "singapore": "sgt",
    "singapura": "sgt", "malaysia": "myt", "japan": "jst", "jepang": "jst", "tokyo": "jst", "korea": "kst",
}  # fmt: skip
NAMES = tuple(name.casefold() for name in (*_HOURS, *_UNCLEAR))
# In "9 UTC - 11 UTC" and "9 GMT-11am" the dash joins two times.
WITH_OFFSET = (
    r"(?:utc|gmt)(?: ?\+ ?|-)(?:1[0-4]|0?[0-9])(?:[:.]?(?:00|30|45))?(?![0-9]|[:.][0-9]| ?(?:[ap]m|utc|gmt)\b)"
)
_OFFSET = re.compile(r"(?:UTC|GMT)?([-+])([0-9]{1,2}?)(?:[:.]?(00|30|45))?")


def offset_of(name: str) -> int | None:
    """Minutes ahead of UTC, if a name such as WITA, GMT+8 or +0530 settles that."""
    if match := _OFFSET.fullmatch(name):
        return int(match[1] + "1") * (60 * int(match[2]) + int(match[3] or 0))
    return int(60 * _HOURS[name]) if name in _HOURS else None


def ahead_of(named: str, zone: str, offset: int | None) -> int | None:
    """How many minutes the named zone is ahead of `zone`, whose `offset` from UTC may be given."""
    if named == zone.upper():
        return 0
    theirs, ours = offset_of(named), offset_of(zone.upper()) if offset is None else offset
    return None if theirs is None or ours is None else theirs - ours

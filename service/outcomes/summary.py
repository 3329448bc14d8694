"""A result's headline figures, as summary.json and the API give them."""

from typing import Any

from matcher.result import Result

_FIGURES = (
    "requests",
    "unserved",
    "bound",
    "optimal",
    "empty_handed",
    "moved",
    "course_rank",
    "method",
    "seed",
    "stamp",
    "policy",
    "priority",
    "unevenness",
    "first_choices",
    "certified_bound",
    "cut_short",
)


def summary(result: Result) -> dict[str, Any]:
    small = {"small_classes": list(result.small_classes)} if result.small_classes else {}
    return {name: getattr(result, name) for name in _FIGURES} | {"seconds": round(result.seconds, 3), **small}

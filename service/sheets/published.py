"""Reads a whole result folder with all that it claims, so that the claims can be checked."""

import json
from pathlib import Path
from typing import Any, NamedTuple, cast

from matcher.result import Miss, Reason, Result, Seat
from service.programme.problems import Invalid, Problem
from service.sheets.previous import no_number, read_classes, read_proof, read_rows, whole
from service.sheets.programme import read_file

_COUNTS = "requests", "unserved", "bound", "empty_handed", "course_rank"
_LATER_COUNTS = "priority", "unevenness", "first_choices", "certified_bound"  # which an earlier version did not write


class Published(NamedTuple):
    """Beside the result, the claims that a Result would work out by itself."""

    result: Result
    unserved: int
    optimal: bool
    enrolled: dict[str, int | None]
    has_proof_file: bool


def read_published(folder: Path) -> Published:
    summary, has_proof_file = _summary(folder / "summary.json"), (folder / "proof.csv").exists()
    counts = read_rows(folder, "classes", "id", "capacity", "enrolled")
    if wrong := [
        no_number(text, column, folder / "classes.csv", row)
        for row, (_key, *cells) in counts
        for column, text in zip(("capacity", "enrolled"), cells, strict=True)
        if whole(text) is None
    ]:
        raise Invalid(wrong)
    result = Result(
        classes=tuple(read_classes(folder)),
        seats=tuple(Seat(*cells) for _row, cells in read_rows(folder, "roster")),
        misses=tuple(
            Miss(who, course, cast(Reason, why)) for _row, (who, course, why) in read_rows(folder, "unserved")
        ),
        proof=read_proof(folder) if has_proof_file else (),
        small_classes=tuple(map(str, summary.get("small_classes", ()))),
        stamp=str(summary.get("stamp", "")),
        moved=0,
        method="",
        seed=0,
        seconds=0.0,
        **{name: summary.get(name, 0) for name in (*_COUNTS, *_LATER_COUNTS) if name != "unserved"},
    )
    enrolled = {key: whole(count) for _row, (key, _capacity, count) in counts}
    return Published(result, summary["unserved"], summary["optimal"], enrolled, has_proof_file)


def _summary(path: Path) -> dict[str, Any]:
    try:
        found = json.loads(read_file(path))
    except (ValueError, RecursionError) as error:
        raise Invalid([Problem(f"This is not valid JSON: {error}.", file=str(path))]) from error
    if not isinstance(found, dict):
        raise Invalid([Problem("This is not the summary of a result.", file=str(path))])
    kinds: dict[str, tuple[type, str]] = dict.fromkeys((*_COUNTS, *_LATER_COUNTS), (int, "a whole number"))
    kinds |= {"optimal": (bool, "true or false"), "small_classes": (list, "a list")}
    given: dict[str, Any] = dict.fromkeys(_LATER_COUNTS, 0) | {"small_classes": []} | found
    if wrong := [
        f"“{name}” must be {word}." for name, (kind, word) in kinds.items() if type(given.get(name)) is not kind
    ]:
        raise Invalid([Problem(message, file=str(path)) for message in wrong])
    return found

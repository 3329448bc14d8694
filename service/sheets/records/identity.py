"""Ids for rows that came without: that of the stored record which the row means, or else one made from its cells.

A made id depends on the row alone, so a corrected file gives the same ones.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

from matcher.model import Class, Course, Timeslot
from service.programme.problems import Caution, Invalid, Problem
from service.programme.references import Known
from service.programme.tables import DAYS, TIMESLOTS, clock, week_spans
from service.programme.validator import parse
from service.programme.weeks import parity_of
from service.sheets.answers import Dialogue
from service.sheets.cells.names import slug
from service.sheets.shapes.shape import Row
from service.translations.translate import _

_LONGEST = 64


def free_id(wanted: str, taken: Container[str]) -> str:
    wanted = wanted.replace(";", ",")
    if len(wanted) > _LONGEST - 4:
        wanted = f"{wanted[: _LONGEST - 13]}-{hashlib.sha256(wanted.encode(errors='replace')).hexdigest()[:8]}"
    return next(key for n in count(1) if (key := wanted + f"-{n}" * (n > 1)) not in taken)


def lacking(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if not row.cells.get("id")]


def for_timeslots(rows: Sequence[Row], stored: Mapping[str, Timeslot], dialogue: Dialogue) -> None:
    ids = {(slot.days, slot.start, slot.end, slot.weeks): key for key, slot in reversed(list(stored.items()))}
    taken = {*stored, *(row.cells.get("id", "") for row in rows)}
    for row in sorted(rows, key=lambda row: not row.cells.get("id")) if lacking(rows) else ():
        with suppress(Invalid):
            slot = parse(TIMESLOTS, {**row.cells, "id": "new"}, Known())
            made = "-".join(["".join(DAYS[day] for day in slot.days), clock(slot.start), clock(slot.end)])
            made += f"-{parity_of(slot.weeks) or 'w' + '+'.join(week_spans(slot.weeks))}" if slot.weeks else ""
            time = slot.days, slot.start, slot.end, slot.weeks
            ids.setdefault(time, row.cells.get("id") or free_id(made.replace(":", ""), taken))
            row.cells["id"] = row.cells.get("id") or ids[time]
        row.cells["id"] = row.cells.get("id") or f"row {row.number}"  # the validator says what is wrong with it


def for_courses(rows: Sequence[Row], stored: Mapping[str, Course], dialogue: Dialogue) -> None:
    """A code is the same whatever its case and spaces. With no code, the name must be."""
    by_code, by_name = {_folded(key): key for key in stored}, defaultdict(set)
    for key, course in stored.items():
        by_name[slug(course.name)].add(key)
    subjects = {row.cells["id"].removesuffix(row.cells["number"]) for row in rows if row.cells.get("number")}
    for row in sorted(rows, key=lambda row: not row.cells.get("id")):
        code, name, number = row.cells.get("id", ""), row.cells.get("name", ""), row.cells.pop("number", "")
        if code and row.implied:
            known_as = by_code.get(_folded(code)) or (len(subjects) == 1 and by_code.get(_folded(number)))
            code = known_as or code
        elif not code and name:
            if len(same := by_name[slug(name)]) > 1:
                fix = _("Write one of these codes: %(codes)s.") % {"codes": ", ".join(sorted(same)[:8])}
                message = _("“%(value)s” could be more than one course.") % {"value": name}
                dialogue.problems.append(Problem(message, "name", name, fix, row.place, row.number))
            code = min(same, default=by_code.get(_folded(name), ""))
            row.cells["name"] = name = "" if code and code != slug(name) else name
            code = code or free_id(slug(name), by_code.values())
        if code not in stored and slug(name) in stored and _folded(code) not in by_code:
            dialogue.notices.append(twice(name, slug(name), row))
        row.cells["id"] = code
        by_code.setdefault(_folded(code), code)
        by_name[slug(name)].update([code] if name else [])


def for_classes(rows: Sequence[Row], stored: Mapping[str, Class], dialogue: Dialogue) -> None:
    """A class is named for its course and section. One with no section is numbered, and keeps its number."""
    spelled = {key.casefold(): key for key in stored}
    sections = {}
    for row in rows:
        course, section = row.cells.get("course", ""), "-".join(row.cells.pop("section", "").split())
        sections[course, section.casefold()] = row
        if section and not row.cells.get("id"):
            made = section if _folded(section).startswith(_folded(course)) else f"{course}-{section}"
            row.cells["id"] = made if made in stored else spelled.get(made.casefold(), made)
    bare = [row for row in lacking(rows) if row.links]
    taken = {row.cells.get("id") for row in rows}
    left = defaultdict(list)
    for key in sorted(stored.keys() - taken):
        left[stored[key].course].append(stored[key])
    likenesses: Sequence[Callable[[Class, Mapping[str, Any]], bool]] = (
        lambda old, new: (old.timeslot, old.lecturer) == (new.get("timeslot", ""), new.get("lecturer", "")),
        lambda old, new: old.timeslot == new.get("timeslot", "") and not (old.lecturer and new.get("lecturer")),
        lambda old, new: _is_numbered(old) and old.timeslot == new.get("timeslot", ""),
        lambda old, new: _is_numbered(old) and new.get("lecturer", "") in ("", old.lecturer),
    )
    for is_like in likenesses:
        for row in lacking(bare):
            own = left[row.cells["course"]]
            if old := next(
                (old for old in own if old.part in ("", row.cells.get("part", old.part)) and is_like(old, row.cells)),
                None,
            ):
                own.remove(old)
                row.cells["id"] = old.id
    for row in lacking(bare):
        ids = (f"{row.cells['course']}-{n}" for n in count(1))
        row.cells["id"] = next(key for key in ids if key not in taken and key not in stored)
        taken.add(row.cells["id"])
    _find_parents(rows, sections, stored)


def _find_parents(rows: Sequence[Row], sections: Mapping[tuple[str, str], Row], stored: Mapping[str, Class]) -> None:
    """A parent is named by its section of the same course, or by its id in any case."""
    ids = {*stored, *(row.cells.get("id", "") for row in rows)}
    spelled = {key.casefold(): key for key in sorted(ids)}
    for row in (row for row in rows if row.cells.get("parent")):
        course, parent = row.cells.get("course", ""), row.cells["parent"]
        section = "-".join(parent.split()).casefold()
        if (course, section) in sections:
            row.cells["parent"] = sections[course, section].cells.get("id", parent)
        elif parent not in ids:
            row.cells["parent"] = spelled.get(section) or spelled.get(f"{course.casefold()}-{section}", parent)


def twice(name: str, key: str, row: Row) -> Caution:
    """For a row that brings its own id to what is stored under a made one."""
    message = _("“%(name)s” is already stored as %(id)s, and would now be there twice.") % {"name": name, "id": key}
    return Caution(message, fix=_("If they are the same, remove one afterwards."), file=row.place, row=row.number)


def _is_numbered(class_: Class) -> bool:
    return bool(re.fullmatch(r"-[1-9]\d*", class_.id.removeprefix(class_.course)))


def _folded(code: str) -> str:
    return re.sub(r"[\W_]", "", code.casefold())

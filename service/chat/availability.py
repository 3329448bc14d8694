"""What the stretches about times do to someone's week: give a first answer, or correct the one before."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from service.chat.draft import Order
from service.chat.readings import Scene
from service.chat.times import has_time
from service.chat.words import cue
from service.language import hours
from service.language.hours import DAY, EVERY_HOUR, between, later, spans
from service.language.times import Meaning, Reading, read_times

_REMOVING = cue(
    r"tidak jadi|hapus|batal|drop|remove|delete|cancel|scratch|scrap|forget(?: about)?|skip|take (?:out|off)|tidak usah"
)
_STEERING = cue(
    r"""add|tambah|change|ganti|instead(?! of)|make (?:it|that)|i meant?|maksud|ralat|wait|eh|oops|salah|typo|
    correction|forgot|lupa|oh|oiya|btw|harus|should be|yes(?= but| ,)|(?:ya|ok)(?= tapi| but)|register|sign up|enroll?|
    daftar|course|matkul|lecturer|student|mahasiswa|dosen|but(?=$)|(?:and|dan|or|atau)$|^(?:and|dan|or|atau|but|tapi|
    sama)"""
)
_ADDING = cue(r"add|also|too(?! early| late)|as well|plus|tambah|juga|forgot|lupa|^(?:oh )?(?:and|or|dan|atau|sama)")
_REPLACING = cue(
    r"""wait|oops|eh|instead|actually|make (?:it|that)|change|rather|meant?|ganti|maksud|ralat|salah|harus|should be|
    correction|jadi|scratch that"""
)
_ONLY = cue("only|just|saja|hanya")
_EXCEPT = cue("except|kecuali|selain|apart from|other than")
_SWAPS = (
    cue(
        r"""(?:change|move|switch|swap|replace|ganti|tukar)(?: from| dari)? (?P<old>[^,]+?) (?:with|for|jadi|ke|dengan|
        to(?! \d)) (?P<new>.+)"""
    ),
    cue(r"(?P<new>[^,]+?)(?: ,)? (?:instead of|rather than|daripada) (?P<old>[^,]+)"),
    cue(r"(?:instead of|rather than|daripada) (?P<old>[^,]+) , (?P<new>.+)"),
    cue(r"(?P<old>[^,]+?)(?: ,)? (?:ganti|tukar|harus|should be|make (?:it|that))(?: jadi| ke)? (?P<new>.+)"),
    cue(r"(?:not|bukan) (?P<old>[^,]+?) (?:,(?: but| tapi)?|but|tapi) (?P<new>.+)"),
    cue(r"(?P<new>[^,]+?)(?: ,)? (?:not|bukan) (?P<old>[^,]+)$"),
)


class Change(NamedTuple):
    """With no `doubt` there is one option. `alone` is the times named, if they were added to the others."""

    doubt: str
    options: tuple[Order, ...] = ()
    unknown: tuple[str, ...] = ()
    alone: Order | None = None
    zone: str = ""


def change_in(scene: Scene, stretches: Sequence[tuple[int, int]]) -> Change:
    known, slots = scene.known, scene.facts.programme.timeslots
    ticked = () if known.timeslots is None else (slots[key] for key in known.timeslots)
    before = EVERY_HOUR if known.timeslots is None else hours.read(known.hours) or hours.covering(ticked)
    if before and (swapped := _swapped(scene, stretches, before)):
        return swapped
    reading = _read(scene, stretches)
    if not reading.meanings:
        return Change(reading.doubt, unknown=reading.unknown)
    results = [_corrected(scene, before, meaning) if before else meaning.hours for meaning in reading.meanings]
    options: dict[frozenset[str], Order] = {}
    for meaning, result in zip(reading.meanings, results, strict=True):
        order = _order(scene, result, meaning, before)
        options.setdefault(frozenset(order.others), order)
    doubt = "" if reading.doubt in ("two_readings", "no_fit") and len(options) < len(results) else reading.doubt
    doubt = "no_fit" if not any(options) else "" if doubt == "no_fit" and reading.meanings[0].busy_hours else doubt
    first = reading.meanings[0]
    is_unsaid = before and not (first.busy_hours or scene.text.first(_ADDING)) and results[0] != first.hours
    alone = _order(scene, first.hours, first, 0) if is_unsaid else None
    return Change(
        doubt, tuple(order for order in options.values() if order.others), reading.unknown, alone, reading.zone
    )


def _read(scene: Scene, stretches: Sequence[tuple[int, int]]) -> Reading:
    facts = scene.facts
    written = "\n".join(_written(scene, *stretch) for stretch in stretches)
    slots = list(facts.programme.timeslots.values())
    return read_times(written, slots, facts.zone, ahead=facts.ahead, offset=facts.offset)


def _written(scene: Scene, start: int, end: int) -> str:
    """As it was typed, but for the words that steer the conversation."""
    text = scene.text
    edits = {hit.start: (hit.end, "") for hit in text.find(_STEERING, start, end)}
    edits |= {hit.start: (hit.end, "tidak bisa") for hit in text.find(_REMOVING, start, end)}
    pieces, at = [], text.words[start].start
    for first, (last, words) in sorted(edits.items()):
        if text.words[first].start >= at:
            pieces += [text.written[at : text.words[first].start], words]
            at = text.words[last - 1].end
    written = "".join([*pieces, text.written[at : text.words[end - 1].end]])
    return re.sub(r"^[\s,:]*(?i:(?:but|tapi|tp)\b)?", "", written)


def _swapped(scene: Scene, stretches: Sequence[tuple[int, int]], before: int) -> Change | None:
    """One time in place of another, as in "not Monday, Tuesday"."""
    text = scene.text
    for sides in _sides(scene, stretches[0]) if len(stretches) == 1 else ():
        if not all(has_time(text, *side) for side in sides):
            continue
        old, new = (_read(scene, [side]) for side in sides)
        if not (old.meanings and new.meanings) or old.unknown or new.unknown or new.meanings[0].busy_hours:
            continue
        gone, come = old.meanings[0].busy_hours or old.meanings[0].free_hours, new.meanings[0].free_hours
        if gone & before:
            order = _order(scene, before & ~gone | _in_place_of(scene, come, gone & before), new.meanings[0], before)
            return Change("" if order.others else "no_fit", (order,), zone=new.zone)
    return None


def _sides(scene: Scene, stretch: tuple[int, int]) -> Iterator[list[tuple[int, int]]]:
    text = scene.text
    for pattern in _SWAPS:
        if hit := text.first(pattern, *stretch):
            yield [text.stretch(stretch[0], *hit.match.span(side)) for side in ("old", "new")]


def _days(scene: Scene, times: int) -> set[int]:
    return {day for day, _start, _end in spans(later(times, scene.facts.ahead))}


def _on(scene: Scene, days: set[int]) -> int:
    return later(between(days, 0, DAY), -scene.facts.ahead)


def _in_place_of(scene: Scene, new: int, old: int) -> int:
    """Another day keeps the old hours, and other hours keep the old days."""
    days, ahead = _days(scene, new), scene.facts.ahead
    if len(days) == 7:
        return new & _on(scene, _days(scene, old))
    if new != _on(scene, days):
        return new
    moved = 0
    for _day, start, end in spans(later(old, ahead)):
        moved |= later(between(days, start, end), -ahead)
    return moved if hours.within(moved, scene.facts.programme.timeslots.values()) else new


def _corrected(scene: Scene, before: int, meaning: Meaning) -> int:
    text, free, busy = scene.text, meaning.free_hours, meaning.busy_hours
    days, had = _days(scene, free), _days(scene, before)
    if scene.asked == "times" and free:
        return before & ~busy | free & ~busy if text.first(_ADDING) else meaning.hours
    if busy:
        is_whole = free | busy == EVERY_HOUR or (len(days) == 7 and free & before)
        if is_whole and text.first(_ONLY) and before & free & ~busy:
            return before & free & ~busy
        return meaning.hours if is_whole else (before | free) & ~busy
    if text.first(_ADDING) and not text.first(_ONLY):
        return before | (free & _on(scene, had) if len(days) == 7 and free != EVERY_HOUR else free)
    if free == EVERY_HOUR or before == EVERY_HOUR or text.first(_EXCEPT):
        return free
    is_only, is_replacing = text.first(_ONLY), text.first(_REPLACING)
    if len(days) == 7:  # hours with no day are about the days given before
        fits = hours.within(before & free, scene.facts.programme.timeslots.values())
        return (
            before & free
            if fits and (is_only or before == _on(scene, had))
            else free & _on(scene, had) | (0 if is_only or is_replacing else before)
        )
    is_whole_days = free == _on(scene, days)
    if days < had and is_whole_days and is_only:
        return before & free
    first_day = next((n for n in range(len(text)) if has_time(text, n, n + 1)), 0)
    is_only_those = is_only and is_only.start < first_day
    if days <= had and not is_only_those and not is_whole_days and (is_only or is_replacing or not free & ~before):
        return before & ~_on(scene, days) | free
    if text.first(_ADDING) or not (is_only or is_replacing):
        return before | free
    return _in_place_of(scene, free, before) if len(had) == 1 and not is_only else free


def _order(scene: Scene, result: int, meaning: Meaning, before: int) -> Order:
    """Times that were ticked as timeslots stay timeslots, unless all of them are replaced."""
    known, slots = scene.known, scene.facts.programme.timeslots
    inside = hours.within(result, slots.values())
    is_ticked = bool(before and known.timeslots and not known.hours and result != meaning.hours)
    if is_ticked:
        assert known.timeslots
        inside = tuple(
            key
            for key in inside
            if key in known.timeslots or hours.hours_of(slots[key]) & (meaning.free_hours | ~before)
        )
    kept = known.timeslots if before and result != meaning.hours else ()
    ranked = tuple(key for key in dict.fromkeys((*(kept or ()), *meaning.timeslots, *inside)) if key in inside)
    return Order("times", "" if is_ticked else hours.written(result), ranked)

"""What the stretches about times do to someone's week: give a first answer, or correct the one before."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from service.chat.corrections import ADDING, SAME_HOURS, all_of, corrected, days_of, in_place_of, rival
from service.chat.draft import Order
from service.chat.readings import Scene
from service.chat.times import has_time, names_hours
from service.chat.words import BREAKS, cue
from service.language import hours
from service.language.hours import EVERY_HOUR
from service.language.times import Meaning, Reading, read_days, read_times

_REMOVING = cue(
    r"tidak jadi|hapus|batal|drop|remove|delete|cancel|scratch|scrap|forget(?: about)?|skip|take (?:out|off)|tidak usah"
)
_STEERING = cue(
    r"""add|tambah|change|ganti|instead(?! of)|make (?:it|that)|i meant?|maksud|ralat|wait|eh|oops|salah|typo|
    correction|forgot|lupa|oh|oiya|btw|harus|should be|^(?:yes|ya|ok)(?= but| tapi| ,)|yaudah|yah|ding|deng|hmm|lol|
    haha|lupakan|berubah|changed|register|sign up|enroll?|daftar|course|matkul|lecturer|student|mahasiswa|dosen|
    but(?=$)|(?:and|dan|or|atau)$|^(?:and|dan|or|atau|but|tapi|sama)"""
)
_ADD = cue("(?<=, )(?:and |terus )?(?:add|tambah)|(?:and|terus|dan) (?:add|tambah)")
_NEXT = cue(", terus(?= [^,]+ tidak)")
_AFTERTHOUGHT = cue(
    r"""(?:but|tapi|,)(?: (?:yang|on|kalau|hari|untuk|khusus))* (?P<day>\w+)(?: saya| i| can| bisa)* (?:only|hanya|
    just) [^,]+$"""
)
_SWAPS = (
    cue(
        r"""(?:change|move|switch|swap|replace|ganti|tukar)(?: from| dari)? (?P<old>[^,]+?) (?:with|for|jadi|ke|dengan|
        to(?! \d)) (?P<new>.+)"""
    ),
    cue(r"(?P<new>[^,]+?)(?: ,)? (?:instead of|rather than|daripada) (?P<old>[^,]+)"),
    cue(r"(?:instead of|rather than|daripada) (?P<old>[^,]+) , (?P<new>.+)"),
    cue(r"(?P<old>[^,]+?)(?: ,)? (?:ganti|tukar|harus|should be|make (?:it|that))(?: jadi| ke)? (?P<new>.+)"),
    cue(r"(?P<old>[^,]+?) (?:[-=] )?> (?P<new>.+)"),
    cue(r"(?:not|bukan) (?P<old>[^,]+?) (?:,(?: but| tapi)?|but|tapi) (?P<new>.+)"),
    cue(r"(?P<new>[^,]+?)(?: ,)? (?:not|bukan) (?P<old>[^,]+)$"),
)


class Change(NamedTuple):
    """With no `doubt` there is one option. `alone` is the times named, if they were added to the others.

    `wanted` are the hours that were named.
    """

    doubt: str
    options: tuple[Order, ...] = ()
    unknown: tuple[str, ...] = ()
    alone: Order | None = None
    zone: str = ""
    wanted: int = 0


def change_in(scene: Scene, stretches: Sequence[tuple[int, int]]) -> Change:
    known, slots = scene.known, scene.facts.programme.timeslots
    ticked = () if known.timeslots is None else (slots[key] for key in known.timeslots)
    before = EVERY_HOUR if known.timeslots is None else hours.read(known.hours) or hours.covering(ticked)
    if before and (swapped := _swapped(scene, stretches, before)):
        return swapped
    reading = _with_afterthought(scene, stretches) or _read(scene, stretches)
    if not reading.meanings:
        return Change(reading.doubt, unknown=reading.unknown)
    results = [corrected(scene, before, meaning) if before else meaning.hours for meaning in reading.meanings]
    options: dict[frozenset[str], Order] = {}
    for meaning, result in zip(reading.meanings, results, strict=True):
        order = _order(scene, result, meaning, before)
        options.setdefault(frozenset(order.others), order)
    doubt = "" if reading.doubt in ("two_readings", "no_fit") and len(options) < len(results) else reading.doubt
    doubt = "no_fit" if not any(options) else "" if doubt == "no_fit" and reading.meanings[0].busy_hours else doubt
    first = reading.meanings[0]
    if before and not doubt and (other := rival(scene, before, first, results[0])):
        order = _order(scene, other, first, before)
        doubt = "" if frozenset(order.others) in options else "two_readings"
        options.setdefault(frozenset(order.others), order)
    is_unsaid = before and not (first.busy_hours or scene.text.first(ADDING)) and results[0] != first.hours
    alone = _order(scene, first.hours, first, 0) if is_unsaid else None
    return Change(
        doubt,
        tuple(order for order in options.values() if order.others),
        reading.unknown,
        alone,
        reading.zone,
        first.hours,
    )


def _with_afterthought(scene: Scene, stretches: Sequence[tuple[int, int]]) -> Reading | None:
    """As "Tuesday and Friday, but Friday only in the morning"."""
    *earlier, (start, end) = stretches
    hit = scene.text.first(_AFTERTHOUGHT, start, end)
    if not (hit and hit.start > start and (days := set(read_days(hit.match["day"])))):
        return None
    first, second = _read(scene, [*earlier, (start, hit.start)]), _read(scene, [(hit.start, end)])
    if first.doubt or second.doubt or not first.meanings[0].hours & all_of(scene, days):
        return None
    free = first.meanings[0].hours & ~all_of(scene, days) | second.meanings[0].hours & all_of(scene, days)
    return replace(first, meanings=(first.meanings[0]._replace(free_hours=free, busy_hours=0),))


def _read(scene: Scene, stretches: Sequence[tuple[int, int]]) -> Reading:
    facts = scene.facts
    written, last = "", stretches[0][0]
    for start, end in stretches:
        is_apart = any(scene.text.at(n) in BREAKS for n in range(last, start))
        written, last = written + ("\n" if is_apart else " ") + _written(scene, start, end), end
    slots = list(facts.programme.timeslots.values())
    return read_times(written.strip(), slots, facts.zone, ahead=facts.ahead, offset=facts.offset)


def _written(scene: Scene, start: int, end: int) -> str:
    """As it was typed, but for the words that steer the conversation."""
    text = scene.text
    edits = {hit.start: (hit.end, "") for hit in text.find(_STEERING, start, end)}
    if scene.known.timeslots and not names_hours(text, start, end):
        edits |= {hit.start: (hit.end, "") for hit in text.find(SAME_HOURS, start, end)}
    edits |= {hit.start: (hit.end, "tidak bisa") for hit in text.find(_REMOVING, start, end)}
    edits |= {hit.start: (hit.end, ". bisa") for hit in text.find(_ADD, start, end)}
    edits |= {hit.start: (hit.end, ".") for hit in text.find(_NEXT, start, end) if hit.end not in edits}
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
        named = {
            day for word in text.words[slice(*stretches[0])] if not word.is_common for day in read_days(word.plain)
        }
        gone &= all_of(scene, named) if named and len(days_of(scene, gone)) == 7 else EVERY_HOUR
        if gone & before:
            order = _order(scene, before & ~gone | in_place_of(scene, come, gone & before), new.meanings[0], before)
            return Change("" if order.others else "no_fit", (order,), zone=new.zone, wanted=come)
    return None


def _sides(scene: Scene, stretch: tuple[int, int]) -> Iterator[list[tuple[int, int]]]:
    text = scene.text
    for pattern in _SWAPS:
        if hit := text.first(pattern, *stretch):
            yield [text.stretch(stretch[0], *hit.match.span(side)) for side in ("old", "new")]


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

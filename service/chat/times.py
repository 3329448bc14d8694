"""What a message does to the times: a first answer, or a correction of those given before."""

from collections.abc import Mapping
from typing import NamedTuple

from matcher.model import Timeslot
from service.chat import cues
from service.chat.draft import Facts
from service.language.lexicon import Kind
from service.language.times import Meaning, read_times
from service.language.tokens import tokenise

Times = tuple[str, ...]


class Change(NamedTuple):
    """With no `doubt` there is one option. `alone` is the times named, if they were added to the others."""

    doubt: str
    options: tuple[Times, ...] = ()
    unknown: tuple[str, ...] = ()
    alone: Times = ()


def change_in(text: str, before: Times, is_asked: bool, facts: Facts) -> Change:
    """`is_asked` says that the times were just asked for, so that a plain answer replaces any earlier one."""
    slots = facts.programme.timeslots
    words = cues.IDLE.sub(
        " ",
        cues.REMOVE.sub("not", _swapped(cues.OPENING_NO.sub("", text)) if before else cues.OPENING_NO.sub("", text)),
    )
    reading = read_times(words, list(slots.values()), facts.zone)
    if not reading.meanings or not before:
        return Change(reading.doubt, tuple(m.timeslots for m in reading.meanings if m.timeslots), reading.unknown)
    kinds = {token.kind for token in tokenise(words)}
    meanings, doubt = reading.meanings, reading.doubt
    if meanings[1:] and meanings[0].free and not set(meanings[1].busy).difference(meanings[0].busy) & set(before):
        meanings = meanings[:1]  # "not Monday, Tuesday" cannot rule out a Tuesday that was never in
    is_adding = bool(cues.ADDING.search(text))
    is_replacing = not is_adding and bool(is_asked or cues.REPLACING.search(text) or Kind.EXCEPT in kinds)
    options = tuple(dict.fromkeys(_corrected(before, meaning, kinds, is_replacing, slots) for meaning in meanings))
    if doubt == "two_readings" and len(options) == 1:
        doubt = ""
    is_unsaid = not (is_adding or is_replacing or meanings[0].busy) and set(options[0]) != set(meanings[0].free)
    return Change(doubt, options, reading.unknown, meanings[0].free if is_unsaid else ())


def _swapped(text: str) -> str:
    for pattern in cues.TIME_SWAPS:
        match = pattern.search(text)
        if match and all(_names_time(match[side]) for side in ("old", "new")):
            return f"{text[: match.start()]}\nbukan {match['old']}. bisa {match['new']}\n{text[match.end() :]}"
    return text


def _names_time(text: str) -> bool:
    return any(token.kind in (Kind.DAYS, Kind.PART) for token in tokenise(text))


def _corrected(
    before: Times, meaning: Meaning, kinds: set[Kind], is_replacing: bool, slots: Mapping[str, Timeslot]
) -> Times:
    free, kept = meaning.free, tuple(key for key in before if key not in meaning.busy)
    gone = [slots[key] for key in before if key in meaning.busy]
    if not meaning.busy and is_replacing:  # "only mornings" narrows the days given before
        narrows = Kind.DAYS not in kinds and len(free) < len(slots)
        return tuple(key for key in before if narrows and key in free) or free
    if gone and not kinds & {Kind.PART, Kind.CLOCK, Kind.MOMENT}:  # another day, at the same hours
        free = tuple(key for key in free if any(slots[key].start == time.start for time in gone)) or free
    elif gone and Kind.DAYS not in kinds:  # other hours, on the same days
        free = tuple(key for key in free if any(slots[key].days == time.days for time in gone)) or free
    return tuple(dict.fromkeys((*kept, *free)))

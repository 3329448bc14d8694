"""How newly named times combine with those given before. Days are those of the person's own zone."""

from service.chat.readings import Scene
from service.chat.times import DENYING, has_time, names_hours
from service.chat.words import cue
from service.language import hours
from service.language.hours import DAY, EVERY_HOUR, between, later, spans
from service.language.times import Meaning

ADDING = cue(r"add|also|too(?! early| late)|as well|plus|tambah|juga|forgot|lupa|^(?:oh )?(?:and|or|dan|atau|sama|nor)")
_REPLACING = cue(
    r"""instead|make (?:it|that)|changed?|berubah|lupakan|rather|meant?|ganti|maksud|ralat|salah|harus|should be|
    correction|jadi|scratch that"""
)
SAME_HOURS = cue("(?:at |for )?(?:the )?same (?:hours?|times?|slots?)|(?:di |dengan )?(?:jam|waktu) (?:yang )?sama")
_HESITANT = cue("wait|oops|eh|actually|sorry|^no|^bukan")
_ABLE = cue("can|could|bisa|works?|ok|fine|free|kosong|available|after all")
_LIKEWISE = cue("too|as well|juga")
_ONLY = cue("only|just|saja|hanya")
_EXCEPT = cue("except|kecuali|selain|apart from|other than")


def days_of(scene: Scene, times: int) -> set[int]:
    return {day for day, _start, _end in spans(later(times, scene.facts.ahead))}


def all_of(scene: Scene, days: set[int]) -> int:
    return later(between(days, 0, DAY), -scene.facts.ahead)


def in_place_of(scene: Scene, new: int, old: int) -> int:
    """Another day keeps the old hours, and other hours keep the old days."""
    days, ahead = days_of(scene, new), scene.facts.ahead
    if len(days) == 7:
        return new & all_of(scene, days_of(scene, old))
    if new != all_of(scene, days):
        return new
    moved = 0
    for _day, start, end in spans(later(old, ahead)):
        moved |= later(between(days, start, end), -ahead)
    return _if_any(scene, moved) or new


def corrected(scene: Scene, before: int, meaning: Meaning) -> int:
    text, free, busy = scene.text, meaning.free_hours, meaning.busy_hours
    is_dayless = len(days_of(scene, free)) == 7
    if text.first(SAME_HOURS) and not busy and not names_hours(text, 0, len(text)):
        return in_place_of(scene, free, before) | (0 if text.first(_REPLACING) else before)
    if scene.asked == "times" and free:
        return (before | free) & ~busy if text.first(ADDING) else meaning.hours
    if busy and (free | busy == EVERY_HOUR or is_dayless):  # a whole answer, which may narrow the earlier one
        return (text.first(_ONLY) and _if_any(scene, before & meaning.hours)) or meaning.hours
    if busy:
        return (before | free) & ~busy
    if text.first(ADDING) and not text.first(_ONLY):
        if _is_open_ended(scene, before) and not (free & ~before or text.first(_ABLE)):  # "not Monday", "or Tuesday"
            return before & ~free
        return before | (in_place_of(scene, free, before) if is_dayless and free != EVERY_HOUR else free)
    if EVERY_HOUR in (free, before) or text.first(_EXCEPT):
        return free
    return _unprompted(scene, before, free)


def rival(scene: Scene, before: int, meaning: Meaning, result: int) -> int:
    """Another fair outcome, where no word says how the new times go with the old."""
    text, free, busy = scene.text, meaning.free_hours, meaning.busy_hours
    gained = _if_any(scene, result & ~before)
    if scene.asked == "times" or not gained or any(map(text.first, (_REPLACING, _HESITANT, _ONLY, SAME_HOURS))):
        return 0
    if _if_any(scene, before & ~result & ~busy):
        return (before | free) & ~busy
    if text.first(DENYING) and not (text.first(_ABLE) or text.first(ADDING)):
        return before & result
    is_bare = text.first(_LIKEWISE) and not (busy or names_hours(text, 0, len(text)))  # "Monday 1-3", "Tuesday too"
    return before | in_place_of(scene, free, before) if is_bare else 0


def _unprompted(scene: Scene, before: int, free: int) -> int:
    """They narrow what was vague, replace what is taken back, and are otherwise added."""
    text, days, had = scene.text, days_of(scene, free), days_of(scene, before)
    only, is_whole_days = text.first(_ONLY), free == all_of(scene, days)
    is_replacing = text.first(_REPLACING) or (text.first(_HESITANT) and not text.first(_ABLE))
    narrowed = _if_any(scene, before & free)
    if len(days) == 7:
        if narrowed and (only or before == all_of(scene, had)):
            return narrowed
        return in_place_of(scene, free, before) | (0 if only or is_replacing else before)
    if is_whole_days and narrowed and days < had and (only or _is_open_ended(scene, before)):
        return narrowed
    first_day = next((n for n in range(len(text)) if has_time(text, n, n + 1)), 0)
    is_only_those = only and only.start < first_day
    if days <= had and not (is_only_those or is_whole_days):
        if _is_open_ended(scene, before) and narrowed and not only:
            return narrowed
        if only or is_replacing or not free & ~before:
            return before & ~all_of(scene, days) | free
    if not (only or is_replacing):
        return before | free
    return in_place_of(scene, free, before) if len(had) == 1 and not only else free


def _is_open_ended(scene: Scene, before: int) -> bool:
    """It named no days, or only those that are busy, and so runs on over the weekend."""
    had = days_of(scene, before)
    return had >= {5, 6} and len(had) > 3


def _if_any(scene: Scene, times: int) -> int:
    """No hours, unless a timeslot lies within these."""
    return times if hours.within(times, scene.facts.programme.timeslots.values()) else 0

"""Reads the time zone that someone names, beside their times or on its own."""

import re
from collections.abc import Iterator
from dataclasses import replace

from service.chat.draft import Doubt, Draft, Facts, Order, Reply
from service.chat.orders import carried_out
from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import cue
from service.language import hours
from service.language.zones import NAMES, WITH_OFFSET, ahead_of
from service.translations.translate import _

_ZONE = re.compile(rf"(?i)(?<![\w@.])(?:{WITH_OFFSET}|{'|'.join(NAMES)})(?![\w@]|\.\w)")
_SURELY_ZONES = ("WIB", "WIT", "UTC", "GMT")  # ICT may be a course, and Wita is a name
_LABEL = cue("(?:i am|i live|saya|tinggal) (?:in|on|di)|times?|timezone|zone|zona|waktu")


def readings(scene: Scene) -> Iterator[Reading]:
    """Beside times it is one of their words, so that it is not taken for a name."""
    text, facts = scene.text, scene.facts
    for match in _ZONE.finditer(text.written):
        start, end = text.covering(*match.span())
        (low, high), name = text.around(start, end), match[0].upper().replace(" ", "")
        is_sure = name.startswith(_SURELY_ZONES) and not match[0].istitle()
        if has_time(text, low, high):
            follows_clock = text.at(start - 1)[0].isdigit() or text.at(start - 1) in ("am", "pm")
            if follows_clock or (is_sure and match[0].isupper()):
                yield Reading(start, end, "time", 1)
            continue
        labels = {n for hit in text.find(_LABEL, low, high) for n in range(hit.start, hit.end)}
        others = [text.words[n] for n in range(low, high) if n not in labels and not start <= n < end]
        is_bare = (
            is_sure and scene.asked not in ("name", "university") and (match[0].isupper() or not scene.is_personal)
        )
        is_stated = (labels or is_bare) and all(word.is_common or word.is_mark for word in others)
        is_denied = any(word.usual in ("not", "bukan", "tidak") for word in others)
        if is_stated and not is_denied and ahead_of(name, facts.zone, facts.offset) is not None:
            yield Reading(
                min(start, *labels) if labels else start, max(end, max(labels, default=0) + 1), "zone", 1, name
            )


def moved_to(draft: Draft, zone: str, reply: Reply, facts: Facts) -> Draft:
    """Hours that were given before may have been meant on that clock. Where it matters, they are asked about."""
    draft, answers = replace(draft, zone=zone), draft.answers
    reply.lines.append(_("I will read and show your times in %(zone)s.") % {"zone": zone})
    given = hours.read(answers.hours)
    meant = hours.later(given, facts.ahead - facts.seen_by(draft).ahead)
    if meant == given:
        return draft
    order = Order("times", hours.written(meant), hours.within(meant, facts.programme.timeslots.values()))
    if set(order.others) == set(answers.timeslots or ()):
        return carried_out(draft, order._replace(others=answers.timeslots or ()), reply, facts)
    doubt = Doubt("times", "", ((order,), (Order("times", answers.hours, answers.timeslots or ()),)))
    return replace(draft, doubts=(*(other for other in draft.doubts if other.topic != "times"), doubt))

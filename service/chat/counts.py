"""Reads how many courses or classes someone wants. Unless that is plainly said, it is asked."""

from collections.abc import Iterator, Sequence

from service.chat.details import CORRECTING, is_denied
from service.chat.draft import Draft
from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import BREAKS, cue

ALL, EACH = "all", "each"

_N = r"(?:(?:\d (?:or|atau|to|sampai|-|/|, maybe) )?(\d\d?))"
_COUNTED = r"""(?:(?:parallel |more |online )?(?:course|class|matkul|kelas|rombel|electives?)|
    of (?:them|these|those|the \w+)|
    of(?= :)|out of|dari (?:\d|ini|itu))"""
_MOST = """at most|up to|no more than|max|maximum(?: of)?|maksimal|paling banyak|(?:only|just)(?: the(?= 1 (?:class|
    course)|$))?|hanya|cukup|take|taking|top|ambil|need|want|butuh|pick|pilih|any|make (?:it|that)|jadi|total|mau"""
_NOT_A_COUNT = r"""(?! (?:[ap] ?m|-|to|till?|until|sampai|s|o|oclock|credit|days?|hari|hours?|jam|pagi|siang|sore|more|
    lagi|thing|question|st|nd|rd|th)(?!\S))"""
_COUNTS = (
    cue(rf"(?:(?:{_MOST}) )*{_N} {_COUNTED}"),
    cue(rf"(?:(?:{_MOST}) )+{_N}{_NOT_A_COUNT}"),
    cue(rf"(?<![^¶ ] )(?:class|kelas) [:=] {_N}(?= ¶|$)"),
    cue(rf"{_N} (?:saja|only|max|is (?:enough|fine)|cukup|dulu|in total|total)"),
    cue(
        rf"""(?:jumlah|how many|number of|count|max|maksimal|maximum)
        (?: [^\W\d]+){{0,4}}(?: \?)? (?:[:=] )?{_N}{_NOT_A_COUNT}"""
    ),
)
_ONE = cue(
    """salah 1(?! penuh| full| tidak)|either (?:1|of them|is fine|will do)|whichever|mana saja|a single (?:course|
    class)|(?:just|only) a class"""
)
_EVERY = cue(
    r"""(?:\d all|all \d)(?: of (?:them|these))?|all of (?:them|these|those)|(?:ambil|mau|take|want) (?:semua|all|
    them all)"""
)
_ASKED_EVERY = cue("all|semua|everything|every 1|as many|sebanyak|them all")
_ASKED_NUMBER = cue(rf"(?:{_N}|a couple|single|sekelas|(?:the )?first(?: 1)?(?! \d)|yang pertama)")
_EACH = cue("each|per (?:course|matkul)|masing|tiap matkul|apiece")
_HAS_ALREADY = cue(
    """(?:have|has|got|ada|punya|took|taken|passed|lulus|already(?: teach)?|sudah(?: ajar)?|
    jam|pukul|at|yang|the|number|
    nomor|no|pilihan|this|that)""",
    "{}$",
)
_IF = cue("(?:if|kalau)(?! possible| bisa| boleh)|in case|unless")
_PRONOUN = cue(r"(?:the|that|this|which|each|yang|nomor|number|no|#|semester)(?: \w+){0,3}", "{}$")


def readings(scene: Scene) -> Iterator[Reading]:
    text, is_asked = scene.text, scene.asked == "count"
    suffix = EACH if text.first(_EACH) and not has_time(text, 0, len(text)) else ""
    for n, pattern in enumerate(_COUNTS):
        for start, end, match in text.find(pattern):
            clause = text.around(start, end)
            is_supposed = text.first(_IF, clause[0], start) and not is_asked
            if is_denied(scene, start):
                yield Reading(start - 1, end, "chatter", 0.95)
            elif is_supposed or text.first(_HAS_ALREADY, clause[0], start) or "more" in match[0].replace("no more", ""):
                continue
            elif n == 0 or not (has_time(text, clause[0], start) or (scene.asked == "times" and int(match[1]) > 6)):
                is_each = text.first(_EACH, max(0, start - 4), min(len(text), end + 3)) and not has_time(text, *clause)
                yield Reading(start, end, "count", 0.95, match[1] + (EACH if is_each else ""))
    for pattern, value in ((_ONE, "1"), (_EVERY, ALL)):
        for start, end, _match in text.find(pattern):
            is_about_times = has_time(text, *text.around(start, end)) or text.at(end) in ("days", "hari", "times")
            if text.first(_IF, text.around(start, end)[0], start) and not is_asked:
                continue
            if is_asked or not (is_about_times or scene.asked == "times" or scene.known.role == "lecturer"):
                yield Reading(start, end, "count", 0.9, value)
    is_alone = all(word.is_common or word.is_mark or word.text.isdigit() for word in text.words) and len(text) < 7
    is_due = is_alone and scene.known.courses and scene.asked not in ("id", "times") and not scene.known.limit
    for start, end, match in text.find(_ASKED_NUMBER) if is_asked or is_due else ():
        clause = text.around(start, end)
        is_idle = text.at(end) in ("sec", "moment", "minute", "second", "more", "lagi") or is_denied(scene, start)
        if (is_asked or (match[1] and text.at(start - 1) in BREAKS)) and not (is_idle or has_time(text, *clause)):
            yield Reading(start, end, "count", 0.8, (match[1] or ("2" if "couple" in match[0] else "1")) + suffix)
    for start, end, _match in text.find(_ASKED_EVERY) if is_asked else ():
        if not has_time(text, *text.around(start, end)) and not text.first(
            cue("(?<!kalau )bisa|free|hari|days?|jam|times?")
        ):
            yield Reading(start, end, "count", 0.7, ALL)


def stated(scene: Scene, chosen: Sequence[Reading]) -> str:
    """The count in this message, unless it gives two and the last corrects nothing."""
    found = [one for one in chosen if one.kind == "count"]
    is_torn = len({one.value for one in found if one.value.isdigit()}) > 1
    if not found or (is_torn and not scene.text.first(CORRECTING, found[0].end)):
        return ""
    return next((one.value for one in reversed(found) if one.value.isdigit()), found[-1].value)


def weighed(scene: Scene, draft: Draft, chosen: Sequence[Reading], has_doubts: bool) -> Draft:
    """The count is asked again if it exceeds the list, rests on one in doubt, or a number was left unread."""
    count, answers = stated(scene, chosen), draft.answers
    if scene.facts.saved or "count" not in draft.settled:
        return draft
    is_student = answers.role == "student"
    if count.isdigit():
        is_too_many = is_student and int(count) > len(answers.courses) > 1 and scene.asked != "count"
        return draft.settling("count", False) if is_too_many and not has_doubts else draft
    may_grow = not count and int(answers.limit or 0) <= len(answers.courses) if is_student else bool(count)
    is_torn = not count and any(one.kind == "count" for one in chosen)
    is_unread = any(number != answers.limit for number in _unread_numbers(scene, chosen))
    return draft.settling("count", False) if (has_doubts and may_grow) or is_torn or is_unread else draft


def _unread_numbers(scene: Scene, chosen: Sequence[Reading]) -> Iterator[str]:
    text, claimed = scene.text, {n for one in chosen for n in range(one.start, one.end)}
    for n, word in enumerate(text.words):
        start = text.around(n, n)[0]
        if word.usual in list("123456") and n not in claimed and not has_time(text, 0, len(text)):
            is_pronoun = text.first(_PRONOUN, start, n) or text.first(_IF, start, n) or text.at(n - 1) == "salah"
            if not (is_pronoun or text.at(n + 1) in ("sec", "moment", "minute", "second", "thing", "more", "lagi")):
                yield word.usual

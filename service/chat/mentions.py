"""Reads where a message names courses. The words around a name say how far to trust it."""

from collections.abc import Iterator

from service.chat.course_cues import BY_PLACE, CHANGING, PLACES
from service.chat.readings import STRONG, Reading, Scene
from service.chat.times import has_time, is_time_talk
from service.chat.vocabulary import POLITE
from service.chat.words import BREAKS, LINE, STOPS, Text, cue
from service.language.courses import words_of
from service.language.naming import CLOSE, HINT, WHOLE, Named
from service.language.subjects import SAME_TERMS, SMALL_WORDS

WANTING = frozenset(
    """take taking ambil want mau teach teaching ajar add tambah daftar ikut join offer menawarkan course matkul kelas
    class like prefer pilih minat tertarik interested choose pick need drop remove delete cancel hapus batal ganti swap
    replace put move instead backup cadangan meant maksud retake ulang
    scrap scratch skip forget ditch fallback""".split()  # noqa: SIM905
)
JOINING = frozenset(
    ("and", "or", "dan", "atau", "sama", "terus", "then", "plus", "also", "juga", ",", "/", "-", "•", "*")
)
_LEADING = (
    WANTING
    | JOINING
    | BREAKS
    | {":", ">", "for", "in", "is", "maybe", "just", "only", "not", "bukan", "jadi", "with", "to"}
)
_LEVELS = frozenset((*SAME_TERMS["advanced"], "ii", "iii"))
_MEANT = cue("meant?|maksud|harus|ralat")
_LEVEL = cue("(?:yang|the) (advanced|lanjut|lanjutan|[1-4]|i+)(?: 1)?(?! course| class| matkul| kelas)")
_DUTY = cue(
    """(?:have|has|ada|punya)(?: an?| my)?(?: kuliah| kelas| praktikum| matkul)?|praktikum|work(?:ing)? in|kerja di|
    busy with|after my|setelah kelas""",
    "{}$",
)


def readings(scene: Scene) -> Iterator[Reading]:
    text, naming = scene.text, scene.facts.naming
    yield from _by_place(scene)
    yield from _by_level(scene)
    for start in range(len(text)):
        if text.words[start].is_mark:
            continue
        for end in range(start + 1, min(len(text), start + naming.longest) + 1):
            last = text.words[end - 1]
            if last.usual in STOPS or "@" in last.text:
                break
            if (
                not last.is_mark
                and (named := _named(scene, start, end))
                and (weight := _weight(scene, start, end, named))
            ):
                yield Reading(start, end, "course", weight, ids=named.ids)


def _by_place(scene: Scene) -> Iterator[Reading]:
    """As "the second one" in a sentence that changes the list."""
    text, listed = scene.text, scene.known.courses
    for start, end, match in text.find(BY_PLACE):
        sentence = text.around(start, end, STOPS)
        is_target = text.at(start - 1) in ("to", "at", "ke", "jadi", "di", "as", "on") or text.at(end) in (
            "time",
            "name",
        )
        keys = listed[PLACES[match[1]] :][:1]
        if keys and text.first(CHANGING, *sentence) and not (is_target or has_time(text, *sentence)):
            yield Reading(start, end, "course", CLOSE, ids=keys)


def _by_level(scene: Scene) -> Iterator[Reading]:
    """As "I meant the advanced one", of the course that is last on the list."""
    text, listed = scene.text, scene.known.courses
    if not (listed and text.first(_MEANT)) or has_time(text, 0, len(text)):
        return
    name = [word for word in words_of(scene.facts.programme.courses[listed[-1]].name) if not word.isdigit()]
    for start, end, match in text.find(_LEVEL):
        named = scene.facts.naming.roughly([*name, match[1]])
        if named and named.weight >= CLOSE and listed[-1] not in named.ids:
            yield Reading(start, end, "course", CLOSE, ids=named.ids)


def _named(scene: Scene, start: int, end: int) -> Named | None:
    words, naming = scene.text.words[start:end], scene.facts.naming
    plain = [word.plain for word in words if not word.is_mark]
    if len(words) > 1 and all(len(word.text) == 2 and word.text[1] == "." for word in words):
        plain = ["".join(plain)]
    written = [word.text.casefold().rstrip(".") for word in words if not word.is_mark]
    if named := naming.exactly(plain) or (plain != written and naming.exactly(written)):
        return named
    if any(word.is_mark and word.text not in "-&" for word in words) or {plain[0], plain[-1]} & SMALL_WORDS:
        return None
    is_everyday = [word.is_common or is_time_talk(word) or word.text.isdigit() for word in words]
    if all(is_everyday) and not (len(words) == 1 and (plain[0].isdigit() or plain[0] in SAME_TERMS)):
        return None
    named = naming.roughly(plain)
    has_idle_end = any(is_everyday[n] and plain[n] not in SAME_TERMS and plain[n].isalpha() for n in (0, -1))
    return None if named and has_idle_end and len(words) > 1 and named.weight == HINT else named


def _weight(scene: Scene, start: int, end: int, named: Named) -> float:
    text, word = scene.text, scene.text.words[start]
    clause = text.around(start, end)
    is_listed = any(key in scene.known.courses for key in named.ids)
    if has_time(text, *clause) and not is_listed and text.first(_DUTY, clause[0], start):
        return 0
    is_led = text.at(start - 1) in _LEADING or text.words[start - 1].is_mark
    is_closed = text.at(end) in _LEADING | POLITE or text.words[end].is_mark
    is_wanted = any(text.at(n) in WANTING for n in range(max(clause[0], start - 4), min(clause[1], end + 2)))
    if text.at(end) in _LEVELS or text.at(start - 1) == "advanced":
        return HINT
    if end - start > 1:
        is_everyday = all((w.is_common and "." not in w.text) or w.is_mark for w in text.words[start:end])
        return 0 if is_everyday and named.weight < WHOLE else named.weight
    is_everyday = word.is_common or is_time_talk(word) or has_time(text, start, end)
    if is_everyday and len(word.plain) <= 4 and named.weight >= CLOSE:  # initials that spell a word, as IT or SD
        is_shouted = text.written.isupper() and len(text) > 1
        if not word.text.isupper() or is_shouted or word.text in ("OK", "ID", "AM"):
            return 0 if named.weight < WHOLE or not is_wanted else HINT
        return (
            0
            if text.words[start - 1].text[-1].isdigit() and word.text == "PM"
            else named.weight
            if is_wanted or (is_led and is_closed)
            else HINT
        )
    if named.weight >= STRONG:
        is_short_form = word.text.isupper() or not (word.plain in SAME_TERMS or is_everyday)
        if len(word.plain) < 4 and not word.text.isupper() and not (is_led or is_wanted or is_closed):
            return HINT
        return (
            min(named.weight, 0.87)
            if is_short_form or is_wanted or is_listed or is_closed or (is_led and not is_everyday)
            else HINT
        )
    is_due = scene.asked == "courses" or not scene.known.courses
    is_apart = is_led and is_closed and (len(word.plain) > 3 or word.text.isupper() or is_due)
    if is_everyday:
        return HINT * (is_apart and (is_wanted or is_due) and not has_time(text, *clause))
    is_likely = is_due or (is_led and len(word.plain) > 3 and not text.words[start - 1].is_mark)
    return HINT * (is_listed or is_wanted or is_apart or (is_likely and not has_time(text, *clause)))


def is_joining(text: Text, n: int) -> bool:
    return text.at(n) in JOINING or text.at(n) == LINE

"""Reads which university someone is from."""

import re
from collections.abc import Iterator, Sequence

from service.chat.details import LINK, is_denied
from service.chat.names import MOST_WORDS, fits, is_alone, school_starts
from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.vocabulary import POLITE
from service.chat.words import BREAKS, Text, cue
from service.language.courses import words_of
from service.language.subjects import SMALL_WORDS

_SCHOOL = cue(
    "university|institute?|politeknik|polytechnic|poltek|college|sekolah tinggi|akademi|academy|uin|iain|stmik|stie|upn"
)
_SCHOOL_LABEL = cue(
    r"""(?:(?:my|asal|nama|home|change|ganti) )*(?:kampus|campus|instansi|institusi|institution|affiliation|
    perguruan tinggi|university(?= (?:saya|is|salah|ganti|should|to|asal|[:=]))|pt(?= :))(?: asal)?"""
    + LINK
    + "(?: di)?"
)
_FROM = cue(
    r"""(?:i am |saya )?(?:from|dari|asal|anak|(?:study|studying|student|lecturer|teach|kuliah|dosen|mahasiswa|
    ajar) (?:at|di)|mahasiswa|dosen|at|di)"""
)
_SHORT_SCHOOL = re.compile(
    r"U[A-Z]{1,5}|IT[A-Z]{1,3}|IPB|N[UT][SU]"
    r"|(?i:un(?:pad|dip|air|has|sri|nes|esa|and|ud|soed|ila|sil|mul|tan|ram|ej|pam|ikom)"
    r"|binus|telkom|ugm|itb|ipb)"
)
_KINDS = frozenset(
    ("university", "universitas", "univ", "uni", "institute", "institut", "poltek", "politeknik", "kampus", "campus")
)
_EDGES = BREAKS | {"-", "/", ":", "_"}


def readings(scene: Scene) -> Iterator[Reading]:
    text, is_asked = scene.text, scene.asked == "university"
    labels = {end: start for start, end, _match in text.find(_SCHOOL_LABEL)}
    leads = {end: start for start, end, _match in text.find(_FROM)} | labels
    kinds = {n for hit in text.find(_SCHOOL) for n in range(hit.start, hit.end)}
    starts, end = school_starts(scene), 0
    for start in range(len(text)):
        if start < end and start not in leads:
            continue
        end = _run(text, start, kinds, starts)
        if (start in labels and text.at(start - 1) == ":" and end == start) or (is_asked and start in kinds):
            end = text.around(start, start)[1]
            while end > start and (text.at(end - 1) in POLITE or text.words[end - 1].is_mark):
                end -= 1
        written, lead = text.quoted(start, end), leads.get(start, start)
        if not written or (all(n in kinds for n in range(start, end)) and not written.isupper()):
            continue
        known = _known(written, scene.facts.universities)
        is_placed = start in leads or (text.at(start - 1) in _EDGES and text.at(end) in _EDGES | POLITE)
        if start in labels:
            weight = 1.3
        elif kinds.intersection(range(start, end)):
            weight = 1.05
        elif is_asked and (known or start in leads or is_alone(text, start, end) or (is_placed and scene.is_personal)):
            weight = 0.85
        elif is_placed and (known or _SHORT_SCHOOL.fullmatch(written)):
            weight = 0.95 if start in leads or " " in written else 0.85 if written.isupper() else 0.7
        else:
            continue
        yield Reading(lead, end, "chatter" if is_denied(scene, lead) else "university", weight, known or written)


def _run(text: Text, start: int, kinds: set[int], starts: set[int]) -> int:
    end = start
    while end < len(text) and end - start < MOST_WORDS and (end == start or end not in starts):
        word, after = text.words[end], text.words[min(end + 1, len(text) - 1)]
        joins = end > start and (word.usual == "of" or (word.text == "-" and word.end == after.start)) and fits(after)
        follows_kind = end - 1 in kinds and word.text.istitle() and word.usual not in ("saya", "email")
        is_proper = word.text in ("ITS", "New", "Open") or (fits(word) and not has_time(text, end, end + 1, True))
        if not (end in kinds or joins or follows_kind or is_proper):
            break
        end += 1
    return end


def _known(written: str, universities: Sequence[str]) -> str:
    """The only one that has these words, or these initials."""
    said = set(words_of(written)) - _KINDS - SMALL_WORDS
    found = []
    for name in universities:
        words = [word for word in words_of(name) if word not in SMALL_WORDS]
        if name.casefold() == written.casefold():
            return name
        own = [word for word in words if word not in _KINDS]
        if said == {"".join(word[0] for word in words)} or (own and own[0] in said and said <= set(own)):
            found.append(name)
    return found[0] if len(found) == 1 else ""

"""Reads the names of people and of universities."""

import re
from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz

from service.chat.details import CORRECTING, LINK, is_denied
from service.chat.readings import Reading, Scene
from service.chat.times import has_time, is_time_talk
from service.chat.vocabulary import ALSO_NAMES, POLITE
from service.chat.words import BREAKS, LINE, Text, Word, cue
from service.language.courses import words_of
from service.language.subjects import SMALL_WORDS

_MOST_WORDS = 9
_NAME_LABEL = cue(
    r"(?<!course )(?<!user )(?:(?:my|change|ganti|full|atas) )*(?:name(?: is)?|nama(?! (?:matkul|kampus|university)))"
    + LINK
)
_INTRODUCTION = cue(
    r"""(?:i am|this is|saya|perkenalkan(?: ,)?(?: saya)?|kenalin|ini|it is|(?:regards|sincerely|hormat saya)(?: ,)?
    (?: ¶)?)(?: (?:pak|bu|bapak|ibu))?"""
)
_AFTER_NAME = cue(
    "here|from|dari|nim|npm|nrp|nidn|nip|id|email|student|staff|and|dan|with|dengan|my|mahasiswa|dosen|not|bukan"
)
_NO_SURNAME = cue(
    f"""{_AFTER_NAME.pattern}|i|i .+|saya|mau|ambil|want|course|matkul|kampus|university|institute|college|jurusan|
    prodi|jadwal|semester|lecturer|no|nomor|hp|phone|free|bisa|available|name|nama"""
)
_TITLES = frozenset(("dr", "prof", "professor", "ir", "drs", "dra", "assoc"))
_DEGREES = re.compile(
    r"(?:\.?(?:,\s*|\s+)(?:(?:[SMBA]|Ph|Dr|Dipl)\.\s?[A-Z][A-Za-z]{0,4}(?:\.[A-Z][A-Za-z]{0,3})*\b\.?"
    r"|(?:PhD|MSc|MBA|MA|MT|ST|MM|SE|MEng|MPH|Ak|CA|CPA|Lc)\b\.?)|,\s*(?:[sm]|ph)\.[a-z]{1,4}\b\.?)*"
)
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
_KINDS = frozenset(("university", "universitas", "univ", "uni", "institute", "institut", "kampus", "campus"))


def readings(scene: Scene) -> Iterator[Reading]:
    yield from _labelled(scene)
    yield from _unlabelled(scene)
    yield from _universities(scene)


def respelled(name: str, old: str) -> str:
    """One word that is nearly a word of the old name corrects that word."""
    words = old.split()
    scores = [fuzz.ratio(word.casefold(), name.casefold()) for word in words]
    if " " in name or len(words) < 2 or max(scores) < 70:
        return name
    words[scores.index(max(scores))] = name
    return " ".join(words)


def _fits(word: Word, is_first: bool) -> bool:
    if not word.text[0].isalpha() or "@" in word.text:
        return False
    if word.usual in _TITLES or word.text.endswith(".") or (word.text == "dr" and is_first):
        return True
    if word.is_common:
        return word.text[0].isupper() and (word.plain in ALSO_NAMES or (len(word.text) == 1 and word.text != "I"))
    return word.text[0].isupper() or not is_time_talk(word)


def _carries_on(text: Text, start: int, at: int) -> bool:
    """An everyday word can be a surname, as in Ann Best or kamil sen."""
    word, last = text.words[at], text.words[at - 1]
    if at == start or last.is_common or not word.text.isalpha() or _NO_SURNAME.fullmatch(word.usual):
        return False
    if word.text.istitle():
        return last.text.istitle() and word.usual not in POLITE and not has_time(text, at, at + 1, True)
    return len(word.text) == 3 and not word.is_common and last.text.islower() and len(text) < 4


def _run(text: Text, start: int) -> int:
    """Where the words that could be a name end."""
    end = start
    while end < len(text) and end - start < _MOST_WORDS:
        word, after = text.words[end], text.words[end + 1 : end + 2]
        is_glued = bool(after) and after[0].start == word.end
        is_hyphen = word.text == "-" and end > start and is_glued and text.words[end - 1].end == word.start
        is_small = end > start and text.words[end - 1].text[0].isupper() and word.text.islower()
        if is_hyphen and after[0].text.isalpha():
            end += 2
        elif (_fits(word, end == start) or _carries_on(text, start, end)) and not (
            is_glued and after[0].text[0].isdigit()
        ):
            if is_small and len(word.text) > 5:
                break
            end += 1
        else:
            break
    words = text.words[start:end]
    return (
        end
        if any(
            not (word.is_common or word.usual in _TITLES or has_time(text, n, n + 1, True))
            for n, word in enumerate(words, start)
        )
        else start
    )


def _named(text: Text, start: int, end: int) -> tuple[str, int]:
    """With any degrees that follow."""
    degrees = _DEGREES.match(text.written, text.words[end - 1].end)
    assert degrees
    name = text.written[text.words[start].start : degrees.end()]
    return " ".join(name.split()), text.covering(text.words[start].start, degrees.end())[1]


def _labelled(scene: Scene) -> Iterator[Reading]:
    text = scene.text
    for label, start, match in text.find(_NAME_LABEL):
        while start > label + 1 and text.words[start - 1].text in ("Ya", "Min"):
            start -= 1
        end = _run(text, start)
        line = text.around(start, start)[1]
        is_field = match[0][-1] in ":=" and all(word.text[0].isalpha() for word in text.words[start:line])
        if is_field and start < line <= start + 5 and text.at(line) == LINE and "@" not in text.quoted(start, line):
            end = line if end == start or text.words[line - 1].text[0].isupper() else end
        if end > start:
            name, end = _named(text, start, end)
            yield Reading(label, end, "name", 1.3, name)


def _unlabelled(scene: Scene) -> Iterator[Reading]:
    text, known = scene.text, scene.known.name
    introduced = {hit.end for hit in text.find(_INTRODUCTION)}
    end = 0
    for start in range(len(text)):
        if (
            start < end
            or (end := _run(text, start)) == start
            or (text.at(start - 1) == "," and _DEGREES.fullmatch(", " + text.quoted(start, end)))
        ):
            continue
        words, before = text.words[start:end], text.at(start - 1)
        name, end = _named(text, start, end)
        opens = start in introduced or not text.words[start - 1].text.isalpha() or start == 0
        opens |= before in ("hi", "hello", "halo", "ok", "sure", "ya", "yes", "sorry", "oh")
        closes = not text.words[min(end, len(text) - 1)].text.isalpha() or end == len(text)
        closes |= (
            bool(_AFTER_NAME.fullmatch(text.at(end)))
            or text.at(end) in POLITE
            or text.words[min(end, len(text) - 1)].plain[:2] == "ni"
        )
        has_capitals, is_alone = (
            all(word.text[0].isupper() for word in (words[0], words[-1])),
            _is_alone(text, start, end),
        )
        is_full = len(words) > 1
        if is_denied(scene, start):
            continue
        if known and scene.asked != "name":
            likeness = fuzz.ratio(respelled(name, known).casefold(), known.casefold())
            is_longer = is_full and name.casefold().startswith(known.casefold()) and opens and closes
            is_fix = likeness >= 75 and (text.first(CORRECTING) or (is_full and is_alone))
            weight = 0.9 if is_longer or is_fix else 0.4 if is_alone and is_full and has_capitals else 0
        elif scene.asked == "name" and opens and closes:
            weight = 0.93 if has_capitals or is_alone or scene.is_personal or start in introduced else 0
        elif start in introduced and (has_capitals or (scene.is_personal and closes)):
            weight = 0.88
        elif opens and closes and (scene.is_personal or text.at(end) == "here" or words[0].usual in _TITLES):
            weight = 0.8 if has_capitals else 0.62 if scene.is_personal else 0
        else:
            weight = 0.65 * (is_alone and bool(scene.known.courses) and scene.asked != "courses" and is_full)
            weight *= 1 if has_capitals else 0.8
        if weight:
            is_enough = is_full or scene.asked == "name" or bool(known)
            yield Reading(
                start,
                end,
                "name" if is_enough else "chatter",
                weight if is_full or is_enough else min(weight, 0.7),
                name,
            )


def _is_alone(text: Text, start: int, end: int) -> bool:
    return all(word.is_mark or word.usual in POLITE for word in (*text.words[:start], *text.words[end:]))


def _universities(scene: Scene) -> Iterator[Reading]:
    text, is_asked = scene.text, scene.asked == "university"
    leads = {end: (start, 0.0) for start, end, _match in text.find(_FROM)}
    leads |= {end: (start, 1.3) for start, end, _match in text.find(_SCHOOL_LABEL)}
    kinds = {n for hit in text.find(_SCHOOL) for n in range(hit.start, hit.end)}
    end = 0
    for start in range(len(text)):
        if start < end and start not in leads:
            continue
        end = _school_run(text, start, kinds)
        lead, weight = leads.get(start, (start, 0.0))
        if (weight and text.at(start - 1) == ":" and end == start) or (is_asked and start in kinds):
            end = text.around(start, start)[1]
            while end > start and (text.at(end - 1) in POLITE or text.words[end - 1].is_mark):
                end -= 1
        if all(n in kinds for n in range(start, end)) and not (end > start and text.words[start].text.isupper()):
            continue
        written = text.quoted(start, end)
        known = _known(written, scene.facts.universities)
        stands_apart = text.at(start - 1) in BREAKS | {"-", "/", ":"} and text.at(end) in BREAKS | POLITE | {"-", "/"}
        is_placed = start in leads or stands_apart
        if kinds.intersection(range(start, end)):
            weight = max(weight, 1.05)
        elif (
            is_asked
            and (is_placed or known)
            and (known or start in leads or _is_alone(text, start, end) or scene.is_personal)
        ):
            weight = max(weight, 0.85)
        elif is_placed and (known or _SHORT_SCHOOL.fullmatch(written)):
            weight = max(weight, 0.95 if start in leads or " " in written or written.isupper() else 0.7)
            weight = min(weight, 0.85) if start not in leads and written.isupper() else weight
        if weight:
            yield Reading(lead, end, "chatter" if is_denied(scene, lead) else "university", weight, known or written)


def _school_run(text: Text, start: int, kinds: set[int]) -> int:
    end = start
    while end < len(text) and end - start < _MOST_WORDS:
        word = text.words[end]
        joins = end > start and word.usual in ("of", "-") and end + 1 < len(text) and _fits(text.words[end + 1], False)
        joins = joins and (word.usual == "of" or word.end == text.words[end + 1].start)
        is_capital = word.text in ("ITS", "New", "Open") or (
            end - 1 in kinds and word.text.istitle() and word.usual not in ("saya", "email")
        )
        if not (end in kinds or joins or is_capital or (_fits(word, False) and not has_time(text, end, end + 1, True))):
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

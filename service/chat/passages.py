"""Gathers the passages of a message that the time reader gets: whole sentences, so that free and busy stay clear."""

from collections.abc import Collection
from typing import NamedTuple

from service.chat.times import has_time, is_time_talk
from service.chat.vocabulary import POLITE
from service.chat.words import BREAKS, LINE, STOPS, Text, cue
from service.language.lexicon import MARKS, Kind
from service.language.tokens import tokenise

_TELLING = frozenset((*MARKS, Kind.EXCEPT, Kind.REST, Kind.THOSE, Kind.SAME)) - {Kind.WANT}
_SIDES = cue("ok|fine|availability|bukan|hapus|batal|remove|drop|cancel")
_CHANGING = cue(
    """add|tambah|also|too|as well|juga|only|just|saja|hanya|instead|change|move|switch|ganti|meant?|maksud|make|
    prefer|ralat|harus|actually|have|has|ada|got|do|attend|teach|ajar|scratch|forget|forgot|lupa"""
)
_ELSEWHEN = cue(
    "either side|(?:before|after|outside) (?:that|then|those)|afterwards|beforehand|(?:setelah|sebelum) itu"
)
_INTERJECTIONS = POLITE | {"no", "ok", "yes", "bukan", "tidak", "wait", "sorry", "maaf", "actually", "fine"}


class Clause(NamedTuple):
    start: int
    end: int


def passages(text: Text, anchors: Collection[int], taken: Collection[int]) -> list[tuple[int, int]]:
    """`anchors` are the words that name a time, and `taken` those that mean something else."""
    clauses = _clauses(text, taken)
    kept = [any(n in anchors for n in range(*clause)) for clause in clauses]
    if not any(kept):
        return []
    places = range(len(clauses))
    for n, beside in (*((n, n - 1) for n in places[1:]), *((n, n + 1) for n in reversed(places[:-1]))):
        kept[n] = kept[n] or (kept[beside] and _belongs(text, clauses[n], clauses[beside], taken))
    found: list[tuple[int, int]] = []
    for n, (start, end) in enumerate(clauses):
        if kept[n] and n and kept[n - 1] and not any(m in taken for m in range(clauses[n - 1].end, start)):
            found[-1] = found[-1][0], end
        elif kept[n] or (Kind.REST in _kinds(text, start, end) and len(_kinds(text, start, end) & _TELLING) > 1):
            found.append((start, end))
    return [(start, end + (text.at(end) == ")")) for start, end in found]


def is_in_passing(text: Text, start: int, end: int) -> bool:
    """As "I tried the form on Monday": it says neither free nor busy, and is mostly about something else."""
    if _takes_a_side(text, start, end) or text.first(_CHANGING, start, end):
        return False
    for low, high in text.parts():
        low, high = max(low, start), min(high, end)
        words = enumerate(text.words[low:high], low)
        others = [w for n, w in words if w.text.isalpha() and not (w.usual in POLITE or has_time(text, n, n + 1))]
        if (
            low < high
            and has_time(text, low, high)
            and len(others) < 4
            and sum(not is_time_talk(w) for w in others) < 2
        ):
            return False
    return True


def _clauses(text: Text, taken: Collection[int]) -> list[Clause]:
    runs: list[Clause] = []
    for n in range(len(text)):
        if n not in taken and text.at(n) not in BREAKS:
            runs.append(Clause(runs.pop().start if runs and runs[-1].end == n else n, n + 1))
    return [Clause(_after_reason(text, start, end), end) for start, end in runs]


def _belongs(text: Text, clause: Clause, beside: Clause, taken: Collection[int]) -> bool:
    """A clause goes with the times in its sentence, and with those in the next if it says free or busy."""
    (start, end), follows = clause, beside.start < clause.start
    gap = range(beside.end, start) if follows else range(end, beside.start)
    words = text.words[start:end]
    if not follows and all(word.usual in _INTERJECTIONS for word in words):
        return False
    marks = {text.at(n) for n in gap}
    if any(n in taken for n in gap):  # as "I can't take AI on Monday"
        is_against = _kinds(text, start, end) & {Kind.NOT, Kind.BUSY}
        return bool(is_against and not (follows or marks & BREAKS or _takes_a_side(text, *beside)))
    if follows and all(w.is_mark or w.text[0].isdigit() or w.usual in ("and", "or", "dan", "atau") for w in words):
        return True
    if (end if follows else start - 1) in taken:  # what is left of a clause about something else
        return not marks & (STOPS - {LINE}) and bool(
            _kinds(text, start, end) & {Kind.BUSY, Kind.EXCEPT, Kind.NOT, Kind.WORK} or text.at(end - 1) == ":"
        )
    if follows and text.first(_ELSEWHEN, start, end) and Kind.FREE not in _kinds(text, start, end):
        return False
    if follows and Kind.EXCEPT in _kinds(text, *beside) and not _kinds(text, start, end) & {Kind.FREE, Kind.REST}:
        return False  # the reason for an exception is not what it is an exception to
    if _takes_a_side(text, start, end):
        return True
    return not marks & STOPS and not all(word.is_common or word.is_mark for word in words)


def _kinds(text: Text, start: int, end: int) -> set[Kind]:
    return {token.kind for token in tokenise(text.quoted(start, end))}


def _takes_a_side(text: Text, start: int, end: int) -> bool:
    return bool(_kinds(text, start, end) & _TELLING or text.first(_SIDES, start, end))


def _after_reason(text: Text, start: int, end: int) -> int:
    """In "I live far away so Monday", only what follows the "so" is about times."""
    so = next((n for n in range(start + 2, end - 1) if text.at(n) in ("so", "jadi")), None)
    is_reason = so and not (
        has_time(text, start, so) or _takes_a_side(text, start, so) or text.first(_CHANGING, start, so)
    )
    return so + 1 if so and is_reason else start

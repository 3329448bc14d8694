"""What is said of the rest of the week or day settles the times before it: if the rest is free, they are busy."""

from collections.abc import Sequence
from itertools import chain, pairwise

from service.language.lexicon import MARKS, TIMES, WHOLE_DAY, Kind, Token
from service.language.stretches import Words, has, is_strange, split

_AGAINST = (Kind.BUSY, Kind.NOT, Kind.NONE)
_TAKEN = (*_AGAINST, Kind.DUTY)
_CLAUSE_ENDS = (Kind.COMMA, Kind.STOP, Kind.BUT)
_FALLBACKS = ("otherwise", "failing that", "if not", "kalau tidak", "kalau nggak", "kalo nggak")


def against_the_rest(tokens: Sequence[Token]) -> Words:
    start = next((n for n, word in enumerate(tokens) if word.kind == Kind.REST), 0)
    before = list(tokens[:start])
    if not has(before, TIMES) or before[-1].text in ("or", "atau") or any(map(_offers, split(before, _CLAUSE_ENDS))):
        return list(tokens)
    rest, *closing = split(tokens[start:], (Kind.STOP,))[0]
    after = tokens[start + 1 + len(closing) :]
    if before[-1].text == "nothing" and rest.text == "else" and has(before, (Kind.HAVE,)) and has(before[:-1], _TAKEN):
        return [*before[:-1], rest, Token(Kind.FREE, "fine"), *closing, *after]
    if has(before, _TAKEN) and any(map(is_strange, closing)) and not has(closing, (*MARKS, *TIMES, Kind.HAVE)):
        closing = [Token(Kind.FREE, "fine"), *(word for word in closing if word.value)]  # "go ahead and book me"
    said = [*split(before, (*_CLAUSE_ENDS, Kind.AND))[-1], *closing]
    own = split(closing, (Kind.BUT, Kind.EXCEPT))[0] if closing else []
    if any(word.kind in TIMES and word.value != WHOLE_DAY for word in own) or has(said, (Kind.TOO,)):
        return [*before, rest, *closing, *after]
    if has(own, (Kind.FREE,)) and not has(own, _TAKEN) and not _leaves_open(before, rest, own):
        before = [Token(Kind.BUSY, word.text) if word.kind == Kind.OFF else word for word in before]
        sentences = split(before, (Kind.STOP,), opens=False)
        before = [word for sentence in sentences for word in _as_busy(sentence)]
    elif has(own, _AGAINST) and not has(before, (*_TAKEN, Kind.WORK, Kind.HAVE)):
        before = [Token(Kind.FREE, word.text) if word.kind == Kind.OFF else word for word in before]
        before = [word for word in before if not is_strange(word)]
    return [*before, rest, *closing, *after]


def against_the_sequel(tokens: Sequence[Token]) -> Words:
    """In "until 1, and free after that" the hours until 1 are busy."""
    clauses = split(tokens, _CLAUSE_ENDS)
    for earlier, clause in pairwise(clauses):
        is_sequel = has(clause, (Kind.THEREAFTER,)) and _offers(clause) and not has(clause, (Kind.TOO, Kind.CLOCK))
        is_span = any(one.kind == Kind.TO and other.kind != Kind.DAYS for one, other in pairwise(earlier))
        if is_sequel and is_span and not has(earlier, (*MARKS, Kind.EXCEPT)):
            earlier.insert(earlier[0].kind in _CLAUSE_ENDS, Token(Kind.BUSY, "busy"))
    return list(chain(*clauses))


def _offers(clause: Words) -> bool:
    return has(clause, (Kind.FREE, Kind.WANT, Kind.PREFER)) and not has(clause, (Kind.NOT,))


def _as_busy(sentence: Words) -> Words:
    is_bare = has(sentence, TIMES) and not has(sentence, (*_TAKEN, Kind.WORK))
    return [Token(Kind.BUSY, "busy"), *sentence] if is_bare else sentence


def _leaves_open(before: Words, rest: Token, closing: Words) -> bool:
    """The hours may be wanted in "Tuesday 2-4, otherwise I'm flexible" and "Tuesday 2-4, the others are free"."""
    is_plainly_free = any(word.text in ("free", "available", "open", "kosong") for word in closing)
    may_be_people = rest.text in ("others", "the others", "yang lain", "yg lain")
    return may_be_people or has(before, (Kind.EXCEPT,)) or (rest.text in _FALLBACKS and not is_plainly_free)

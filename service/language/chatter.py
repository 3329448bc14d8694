"""Leaves out the words that cannot change the times, and keeps as UNKNOWN those that may.

A strange word is harmless where free or busy is settled without it: beside a plain verdict, under a busy heading, or in
a sentence that names no time. Beside bare times it may be the very thing that is in the way.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from service.language.lexicon import JOINS, MARKS, TIMES, WHOLE_DAY, Kind, Token
from service.language.stretches import Words, has, is_strange, split

_VERDICTS = (Kind.FREE, Kind.BUSY, Kind.NOT, Kind.NONE, Kind.WORK)
_AGAINST = (Kind.BUSY, Kind.NOT)
_IDLE = (Kind.FILLER, Kind.COURTESY, Kind.HAVE)
_RELATIVE = (Kind.AFTER, Kind.BEFORE, Kind.THEREAFTER, Kind.BETWEEN)
_STRUCTURE = (*JOINS, *MARKS, Kind.COLON, Kind.THOSE, Kind.MEND, Kind.ONLY, Kind.PREFER, Kind.OPEN, Kind.CLOSE)
_OPENERS = (Kind.TO, Kind.ONWARDS, Kind.EARLIER, Kind.AND)
_CLOCKS = ("noon", "midday", "midnight", "12 noon")
_SUBJECTS = ("i", "im", "i am", "saya", "aku")
_HEDGES = ("maybe", "might", "may", "possibly", "sometimes", "occasionally", "mungkin", "kadang")
_QUANTIFIERS = ("all", "any", "anything", "everything", "always", "whatever", "semua", "kapan", "all of")


def weighty(tokens: Sequence[Token]) -> Words:
    kept: Words = []
    has_verdict = has(tokens, _VERDICTS)
    is_under_busy = is_polite = False
    for whole in split(tokens, (Kind.STOP,), opens=False):
        sentence = list(_without_asides(whole, is_under_busy))
        is_polite = is_polite or has(whole, (Kind.COURTESY,))
        if _names_time(sentence):
            words = list(_statement(sentence, is_under_busy))
        else:
            words = _remark(sentence, has_verdict or is_polite, is_under_busy)
        heading = split(words, (Kind.COLON,), opens=False)[0] if words else []
        if has(heading, MARKS) and not _names_time(heading):
            is_under_busy = sum(word.kind in (*_AGAINST, Kind.DUTY) for word in heading) == 1
        kept += words
    return [
        word
        for last, word in pairwise([Token(Kind.STOP), *kept])
        if word.kind != Kind.TOO or last.kind in (*TIMES, Kind.HALF_DAY)
    ]


def _names_time(words: Sequence[Token]) -> bool:
    """Among strange words, "all" and "anything" are about something else."""
    times = [word for word in words if word.kind in (*TIMES, Kind.THEREAFTER)]
    if times and all(word.text in _QUANTIFIERS for word in times):
        is_prose = any(map(is_strange, words)) or has(words, (Kind.COURTESY,))
        return not is_prose or (has(words, (Kind.FREE, Kind.EXCEPT)) and sum(map(is_strange, words)) < 2)
    return bool(times) or any(
        one.kind in (Kind.AT, Kind.TO, *_RELATIVE) and other.kind == Kind.NUMBER for one, other in pairwise(words)
    )


def _without_asides(sentence: Words, is_under_busy: bool) -> Iterator[Token]:
    """Reasons and brackets that name no time go, except a bracket that says "busy" or casts doubt on free times."""
    is_busy = is_under_busy or has(sentence, (Kind.BUSY,))
    for piece in split(sentence, (Kind.OPEN, Kind.CLOSE)):
        if piece[0].kind == Kind.CLOSE:
            yield from _without_reason(piece[1:])
        elif piece[0].kind != Kind.OPEN:
            yield from _without_reason(piece)
        elif not _names_time([word for word in piece if word.value != WHOLE_DAY or len(piece) < 4]):
            yield from _bracket(piece[1:], is_busy, is_under_busy)
        elif has(piece, (*MARKS, Kind.EXCEPT, Kind.PREFER, Kind.HAVE, Kind.BUT)):
            stops = [word for word in piece[-1:] if word.kind == Kind.STOP]
            yield from (Token(Kind.COMMA), *_without_reason(piece), Token(Kind.CLOSE), *stops)
        else:
            yield from piece[1:]


def _bracket(words: Words, is_busy: bool, is_under_busy: bool) -> Words:
    kept = [word for word in words if word.kind in (Kind.STOP, Kind.ZONE)]
    if is_under_busy:
        return kept
    if not is_busy and (doubts := [word for word in words if word.kind == Kind.UNKNOWN and word.value]):
        return doubts + kept
    if has(words, (*_RELATIVE, Kind.BECAUSE, Kind.BUT, Kind.UNKNOWN)) and not has(words[:1], _AGAINST):
        is_label = len(words) <= 2 and all(map(is_strange, words))
        return words if is_label else kept
    marks = [word for word in words if word.kind in (*MARKS, Kind.PREFER)]
    return [Token(Kind.DUTY, "job") if word.kind == Kind.WORK and len(words) == 1 else word for word in marks] + kept


def _without_reason(words: Words) -> Iterator[Token]:
    for piece in split(words, (Kind.BECAUSE, Kind.COMMA, Kind.STOP, Kind.BUT)):
        if piece[0].kind != Kind.BECAUSE:
            yield from piece
        elif _names_time([word for word in piece if word.kind != Kind.MOMENT or has(piece, (Kind.TO, *_RELATIVE))]):
            yield from (Token(Kind.STOP, "because"), *piece[1:])


def _remark(sentence: Words, is_settled: bool, is_under_busy: bool) -> Words:
    """A sentence with no time in it can still head a list, or say what the list above was."""
    sentence = _with_commitment(sentence) if has(sentence, (Kind.DUTY,)) else sentence
    marks = [word for word in sentence if word.kind in _STRUCTURE]
    unknown = [word for word in sentence if word.kind == Kind.UNKNOWN]
    is_heading = has(sentence, (Kind.COLON,))
    if unknown and not has(sentence, (*MARKS, Kind.COURTESY)):
        is_prose = has(sentence, _IDLE)
        if is_heading or not (is_prose or is_settled) or (not is_prose and any(word.value for word in unknown)):
            return unknown + marks
    if is_heading and any(word.value for word in split(sentence, (Kind.COLON,))[-1] if word.kind == Kind.UNKNOWN):
        return marks + unknown
    if is_heading or has(sentence, (Kind.THOSE,)) or not (unknown or has(sentence, (Kind.COURTESY,))):
        return marks + [word for word in sentence if word.kind == Kind.ZONE]
    is_kept = not is_under_busy and has(sentence, _AGAINST) and not has(sentence, (Kind.COURTESY,))
    return [
        word
        for word in sentence
        if word.kind in (Kind.STOP, Kind.ZONE) or word.value == "unbounded" or (is_kept and word.kind in _STRUCTURE)
    ]


def _statement(sentence: Words, is_busy: bool) -> Iterator[Token]:
    has_verdict = has(sentence, (*_VERDICTS, Kind.TOO)) or is_busy
    for stretch in split(list(_with_subjects_apart(sentence)), (*JOINS, Kind.CLOSE)):
        words = _with_commitment(list(_occasions(stretch)))
        is_settled = has(words, (*_VERDICTS, Kind.DUTY))
        if is_settled:
            is_busy = has(words, (*_AGAINST, Kind.DUTY)) or any(word.text == "i work" for word in words)
        elif stretch[0].kind in (Kind.BUT, Kind.EXCEPT):
            is_busy = not is_busy and stretch[0].kind == Kind.EXCEPT
        if _names_time(words):
            yield from _beside_times(words, is_settled or is_busy, is_busy)
        else:
            yield from _between_times(words, has_verdict, is_busy)


def _with_subjects_apart(sentence: Words) -> Iterator[Token]:
    """Puts in the comma of "because of my job I can only ...". "I'm" with any other activity is a commitment."""
    edge = Token(Kind.STOP)
    for last, word, following in zip([edge, *sentence], sentence, [*sentence[1:], edge], strict=False):
        if word.text in _SUBJECTS and last.kind in (Kind.BUSY, Kind.DUTY, Kind.WORK) and following.kind == Kind.FREE:
            yield Token(Kind.COMMA)
        is_doing = word.text in ("im", "i am", "be") and is_strange(following) and following.text.endswith("ing")
        yield Token(Kind.HAVE, word.text) if is_doing else word


def _occasions(words: Words) -> Iterator[Token]:
    """Lunch or a prayer is a time after "until", and a commitment beside a clock."""
    has_clock, has_day = has(words, (Kind.CLOCK,)), has(words, (Kind.DAYS,))
    edge = Token(Kind.STOP)
    lasts = accumulate(words, lambda last, word: last if word.kind == Kind.FILLER else word, initial=edge)
    for last, word, following in zip(lasts, words, [*words[1:], edge], strict=False):
        is_friday = word.kind == Kind.MOMENT and word.value == 13 * 60
        is_bound = last.kind in (*_RELATIVE, Kind.TO, Kind.FROM, Kind.AT, Kind.CLOCK) or following.kind in _OPENERS
        if (
            word.kind == Kind.MOMENT
            and has_clock
            and word.text not in _CLOCKS
            and (not is_bound or last.kind == Kind.CLOCK)
        ):
            yield Token(Kind.BUSY, word.text)
        elif is_friday and not is_bound:
            yield Token(Kind.BUSY, word.text)
            yield from [] if last.kind == Kind.PART else [Token(Kind.PART, "noon", (12 * 60, 13 * 60))]
        elif word.text == "pkl" and following.kind not in (Kind.CLOCK, Kind.NUMBER, Kind.OFFSET):  # a placement
            yield Token(Kind.BUSY, word.text)
        elif not _leads_idly(last, word, following):
            yield word
        if is_friday and not has_day and (word.text.startswith("friday") or not (has_clock and last.kind in JOINS)):
            yield Token(Kind.DAYS, "friday", frozenset({4}))


def _leads_idly(last: Token, word: Token, following: Token) -> bool:
    """As in "able to come", "any conflicts" and "have any free time"."""
    if word.text == "to":
        return following.kind in (*MARKS, *_IDLE, Kind.UNKNOWN)
    is_had = last.kind == Kind.HAVE and following.kind == Kind.FREE
    return word.text in _QUANTIFIERS and (
        is_had or (word.text == "any" and following.kind in (Kind.BUSY, Kind.DUTY, Kind.DAYS))
    )


def _with_commitment(words: Words) -> Words:
    """In "I have pottery on Tuesday", whatever pottery is, it is in the way."""
    start = next((n for n, word in enumerate(words) if word.kind == Kind.HAVE), None)
    if start is None or has(words, (Kind.FREE, Kind.WANT)):
        return words
    if words[start].text.startswith(("i ", "im", "be")) and not (_names_time(words) or has(words, (Kind.DUTY,))):
        return words  # "I'm in Bandung"
    is_denied = has(words, (Kind.NOT, Kind.NONE))
    for n, word in enumerate(words[start:], start):
        if word.kind in (Kind.DUTY, Kind.WORK) or word.text in ("anything", "thing") or is_strange(word):
            thing = (
                Token(Kind.UNKNOWN, word.text, True) if is_denied and is_strange(word) else Token(Kind.BUSY, word.text)
            )
            return [*words[:n], thing, *words[n + 1 :]]
        if word.kind in (Kind.DAYS, Kind.BUSY):
            break
    return words


def _beside_times(words: Words, is_settled: bool, is_busy: bool) -> Iterator[Token]:
    is_ranged, has_rest = has(words, (Kind.TO, Kind.AT, *_RELATIVE)), has(words, (Kind.REST,))
    for n, word in enumerate(words):
        last, following = words[n - 1] if n else word, words[n + 1] if n + 1 < len(words) else word
        if is_strange(word):
            may_negate = len(word.text) <= 4 and following.kind == Kind.FREE and following.text in ("bisa", "free")
            may_count = last.kind == Kind.CLOCK and last.text.isdigit() and not is_ranged
            may_negate = may_negate or last.kind == Kind.NONE  # "nothing stopping me"
            may_be_zone = following.text == "time" and last.kind in (Kind.CLOCK, Kind.HALF_DAY)
            if not is_settled or may_be_zone or may_negate or may_count or last.kind in _RELATIVE:
                yield word
        elif word.kind == Kind.UNKNOWN:
            if not (is_busy and word.text in _HEDGES):
                yield word
        elif word.text in _QUANTIFIERS and following.kind in (*MARKS, Kind.UNKNOWN) and has_rest:
            continue
        elif word.kind == Kind.COURTESY and word.text in ("sorry", "maaf") and n == 1:
            yield Token(Kind.MEND, word.text)
        elif word.kind not in (*_IDLE, Kind.THOSE):
            yield word


def _between_times(words: Words, has_verdict: bool, is_busy: bool) -> Iterator[Token]:
    """A stretch such as ", I have a job" in a sentence that names times elsewhere."""
    is_prose = has(words, (*_IDLE, *MARKS, Kind.ONLY))
    is_about_gaps = is_busy and has(words, _RELATIVE)  # "8-10 or 4-6, I work in between"
    if is_about_gaps or (has(words, (Kind.COURTESY,)) and not has(words, (*_AGAINST, Kind.COLON))):
        is_sorry = len(words) == 2 and words[1].text in ("sorry", "maaf")
        yield from (word for word in words if word.kind in (*JOINS, Kind.CLOSE, Kind.ZONE, Kind.MEND))
        yield from [Token(Kind.MEND, "sorry")] * is_sorry
        return
    is_opening = is_prose and words[0].kind not in (*JOINS, Kind.CLOSE)  # "As discussed, ..."
    for word in words:
        if is_strange(word):
            is_harmless = has(words[:12], MARKS) or is_busy or (has_verdict and (is_prose or len(words) > 2))
            is_harmless = (is_harmless or is_opening) and words[:2] != [Token(Kind.NOT, "not"), word]
        elif word.kind == Kind.UNKNOWN:
            is_harmless = is_busy or (word.text == "if" and has_verdict and len(words) > 3)
        else:
            is_harmless = word.kind in (*_IDLE, Kind.PART) or (word.kind == Kind.TO and is_busy)
        if not is_harmless:
            yield word

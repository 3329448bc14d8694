"""A run of words such as "don't think I can" becomes one mark of free or busy.

A mark's value says more: "negated", "duty" (a class or meeting, which any plain verdict overrules), "wish", or the
vocabulary's "unbounded" and "liked".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from service.language.lexicon import TIMES, Kind, Token

_CANNOT = ("cant", "cannot", "cant do", "unable", "gabisa", "gbs", "gbisa", "gakbisa", "gamau")
_MAY_BE_WANTED = ("class", "classes", "kelas", "course", "session", "teach", "ngajar", "mengajar", "matkul")
_ANSWERS = ("no", "nope", "nah")  # these may answer the question, and negate nothing
_CLOCKED = (Kind.AT, Kind.CLOCK, Kind.FROM, Kind.TO)
_PLAINLY_FREE = ("free", "available", "can", "could", "bisa", "kosong", "luang")


class Setting(NamedTuple):
    """The term before the run, the token after it, what the text has elsewhere, and which reading this is."""

    last: Token
    next: Token
    has_verdict: bool
    has_duty: bool
    second: bool


def mark_of(run: Sequence[Token], setting: Setting) -> Token:
    verdicts = list(_verdicts(run, setting))
    plain = [mark for mark in verdicts if mark.value not in ("duty", "wish")]
    if not plain:  # "I'd like a class on Monday"
        return next((mark for mark in verdicts if mark.value == "wish"), verdicts[0])
    busy = [mark for mark in plain if mark.kind != Kind.FREE]
    if not busy:
        return next((mark for mark in plain if mark.value), plain[0])
    if len(busy) == len(plain) and all(mark.kind in (Kind.NOT, Kind.NONE) for mark in busy):
        return busy[0]
    if busy[0].text == "full" and len(busy) < len(plain):  # "bisa full"
        return Token(Kind.FREE, "full")
    is_torn = any(mark.text in _PLAINLY_FREE and mark.kind == Kind.FREE for mark in plain) and all(
        mark.kind == Kind.BUSY and not mark.value and mark.text not in ("never", "avoid") for mark in busy
    )
    if setting.second and (is_torn or (busy[0].text == "full" and len(plain) == 1 and not setting.has_verdict)):
        return Token(Kind.FREE, plain[0].text)
    return Token(Kind.BUSY, busy[0].text, "negated" if busy[0].kind != Kind.BUSY else busy[0].value)


def _verdicts(run: Sequence[Token], setting: Setting) -> Iterator[Token]:
    """A negation turns the word after it round."""
    negations: list[Token] = []
    for n, word in enumerate(run):
        if word.kind in (Kind.NOT, Kind.NONE) or (word.text == "never" and run[n + 1 :]):
            negations.append(word)
            continue
        if word.text in _CANNOT:
            is_doubled = bool(negations) and negations[-1].text not in _ANSWERS
            yield Token(Kind.FREE if is_doubled and setting.second else Kind.BUSY, word.text, "negated")
        elif negations:
            yield _negated(word, negations, setting)
        elif not (n and word.kind == Kind.WORK and run[n - 1].kind == Kind.FREE):
            yield _plain(word, setting)
        negations = []
    if len(negations) == 2 and negations[0].text not in (*_ANSWERS, negations[1].text) and negations[1].text == "no":
        yield Token(Kind.FREE, "no")  # "I wouldn't say no"
    elif negations:
        yield Token(Kind.BUSY, "never") if negations[0].kind == Kind.BUSY else negations[0]


def _negated(word: Token, negations: Sequence[Token], setting: Setting) -> Token:
    is_free = word.kind in (Kind.BUSY, Kind.DUTY)
    if word.kind == Kind.DUTY and negations[0].text in ("no", "jangan", "not") and setting.last.kind not in TIMES:
        is_free = setting.second and not word.text.startswith("meeting")  # "no classes on Friday" is a wish or a fact
    if len(negations) == 2 and negations[0].text not in _ANSWERS:
        is_free = not is_free
    if not is_free:
        return Token(Kind.BUSY, word.text, "negated")
    is_unbounded = word.text.startswith(("constraint", "conflict", "restriction", "commitment", "kendala", "halangan"))
    return Token(Kind.FREE, word.text, "unbounded" if is_unbounded else None)


def _plain(word: Token, setting: Setting) -> Token:
    follows_time = setting.last.kind in TIMES
    if word.kind == Kind.WANT:
        return Token(Kind.FREE, word.text, "wish")
    if word.kind == Kind.OFF:
        is_free = setting.has_verdict and word.text not in ("off", "kept")
        return Token(Kind.BUSY if setting.second and not is_free else Kind.FREE, word.text, "duty")
    if word.kind == Kind.DUTY:
        is_entry = setting.last.kind in (Kind.DAYS, Kind.COLON) or (follows_time and not setting.last.text)
        is_entry = is_entry or setting.next.kind == Kind.COLON or (follows_time and setting.next.kind in _CLOCKED)
        may_be_wanted = word.text in _MAY_BE_WANTED and not (setting.has_verdict or is_entry)
        return Token(Kind.FREE if may_be_wanted and setting.second else Kind.BUSY, word.text, "duty")
    if word.kind == Kind.WORK:
        is_verb = word.text == "work" and follows_time and setting.next.kind not in (*TIMES, Kind.TO, Kind.FROM)
        if is_verb and setting.has_duty and setting.last.kind == Kind.PART and not setting.last.text.endswith("s"):
            return Token(Kind.BUSY, word.text)  # "Tue 9-11 class, Fri 1-5 work"
        is_unclear = word.text == "work" and follows_time and not is_verb and setting.last.text.endswith("s")
        return Token(Kind.FREE if is_verb or (is_unclear and setting.second) else Kind.BUSY, word.text)
    return word

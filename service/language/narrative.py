"""Keeps the answer out of a story: what holds now and not what used to, the conclusion and not its reason."""

from collections.abc import Sequence
from itertools import chain

from service.language.lexicon import MARKS, TIMES, Kind, Token
from service.language.stretches import Words, has, is_strange, named_days, split

THEREFORE = ("so", "therefore", "thus", "hence", "jadi", "jd", "makanya", "sehingga", "berarti")
_PAST = (
    "used to", "previously", "originally", "formerly", "last semester", "last term", "last year", "earlier i said",
    "tadinya", "awalnya", "dulunya", "semester lalu", "semester kemarin",
)  # fmt: skip
_MAYBE_PAST = ("was", "were", "had", "said", "dulu", "dlu", "tadi", "usually", "normally", "biasanya")
_NOW = ("now", "right now", "this time", "this semester", "this term", "sekarang", "skrg", "semester ini", "saat ini")
_NO_MORE = ("anymore", "any more", "no longer", "lagi", *_NOW)
_ENDS = ("ends", "end", "finishes", "finish", "selesai", "finish at", "selesai jam", "kelar", "beres", "ends by")
_TAKEN = (Kind.BUSY, Kind.DUTY, Kind.WORK)
_AGAINST = (Kind.BUSY, Kind.NOT, Kind.NONE)
_HOURS = (Kind.CLOCK, Kind.PART, Kind.MOMENT)


def current(tokens: Sequence[Token]) -> Words:
    clauses = split(tokens, (Kind.COMMA, Kind.STOP, Kind.BUT))
    for n in range(len(clauses)):
        _drop_past(clauses, n)
        _drop_reason(clauses, n)
        _drop_occasion(clauses, n)
    return list(chain(*clauses))


def _says(words: Words, texts: Sequence[str]) -> bool:
    return any(word.text in texts for word in words)


def _drop_past(clauses: list[Words], n: int) -> None:
    """What used to be true goes if days of the present follow. If it is only denied, its days are busy."""
    clause = clauses[n]
    start = next((at for at, word in enumerate(clause) if word.text in (*_PAST, *_MAYBE_PAST)), len(clause))
    is_sure = _says(clause, _PAST)
    if not has(clause if is_sure else clause[start:], TIMES) or _says(clause, _NOW):
        return
    for end, later in enumerate(clauses[n + 1 : n + 8], n + 1):
        if _says(later, _NO_MORE) and has(later, (Kind.NOT,)) and not has(later, TIMES):
            if not has(clause, (*_AGAINST, Kind.DUTY, Kind.WORK)):
                times = [word for word in chain(*clauses[n:end]) if word.kind not in (*MARKS, Kind.BUT, Kind.HAVE)]
                times = [word for word in times if word.text not in _PAST and word.kind != Kind.STOP]
                times.append(Token(Kind.BUSY, "gone"))
                clauses[n : end + 1] = [[Token(Kind.STOP, "."), *times], *([] for _ in range(n, end))]
            return
        if _says(later, _NOW) or (is_sure and has(later[:1], (Kind.BUT, Kind.STOP)) and len(later) > 1):
            is_instead = has(later, (Kind.BUT, Kind.ONLY)) and not has(later, (*_AGAINST, *_TAKEN, Kind.TOO, Kind.HAVE))
            if has(later, (Kind.DAYS,)) and (is_sure or is_instead):
                clauses[n : end + 1] = [*([] for _ in range(n, end)), [Token(Kind.STOP, "."), *later[1:]]]
            elif not (is_sure or has(later, TIMES)):
                clause[start] = Token(Kind.UNKNOWN, clause[start].text, True)
            return


def _drop_reason(clauses: list[Words], n: int) -> None:
    """In "class ends at 1 on Monday, so I can do 2-4" the reason gives only its day."""
    reason = clauses[n]
    later = list(chain(*clauses[n + 1 : n + 3]))
    if sum(word.kind == Kind.CLOCK for word in reason) != 1 or has(reason, (Kind.FREE, Kind.NOT)):
        return
    ends = next((at for at, word in enumerate(reason) if word.text in _ENDS), 0)
    is_ending = has(reason[:ends], _TAKEN)
    so = next((at for at in range(n + 1, min(n + 3, len(clauses))) if len(clauses[at]) > 1), n)
    conclusion = clauses[so]
    follows = _says(conclusion[:1], THEREFORE) or has(reason[:2], (Kind.BECAUSE,))
    is_answer = follows and has(conclusion, _HOURS) and not (has(conclusion, _AGAINST) and has(reason, _TAKEN))
    is_event = is_ending or (any(map(is_strange, reason)) and not has(reason, (Kind.HAVE,)))
    is_event = is_event and (is_ending or has(conclusion, (Kind.CLOCK,)) or not has(reason, _TAKEN))
    opens = next((at for at, word in enumerate(reason) if word.kind == Kind.AFTER), None)
    that = next((at for at, word in enumerate(conclusion) if word.kind == Kind.THEREAFTER), 0)
    if opens is not None and that and so > n and has(conclusion, (Kind.DAYS,)) and not has(reason, (Kind.DAYS,)):
        conclusion[that : that + 1], reason[opens:] = reason[opens:], []  # "done at 3, so Friday after that"
    elif is_answer and is_event and so > n:
        days = [] if has(conclusion, (Kind.DAYS,)) else named_days(reason)
        clauses[n : so + 1] = [*([] for _ in range(n, so)), [Token(Kind.STOP, "."), *days, *conclusion[1:]]]
    elif is_ending:
        goes_on = has(later, (Kind.THEREAFTER, Kind.AFTER, Kind.FREE)) or has(reason, (Kind.THEREAFTER,))
        is_until = goes_on and has(reason[ends:], (Kind.CLOCK,))
        reason[ends] = Token(Kind.TO, "until") if is_until else Token(Kind.UNKNOWN, reason[ends].text, True)
        reason[:ends] = [Token(Kind.BUSY, word.text) if word.kind in _TAKEN else word for word in reason[:ends]]


def _drop_occasion(clauses: list[Words], n: int) -> None:
    """A story with no clock gives only its times to a conclusion: "I get Fridays off, so that's when I can"."""
    story = clauses[n]
    so = next((at for at in range(n + 1, min(n + 3, len(clauses))) if len(clauses[at]) > 1), n)
    conclusion = clauses[so]
    is_offer = so > n and _says(conclusion[:1], THEREFORE) and has(conclusion, (Kind.FREE,))
    if not is_offer or has(conclusion, (*_AGAINST, Kind.DAYS, Kind.REST, Kind.EXCEPT, Kind.THEREAFTER)):
        return
    if has(story, (*_AGAINST, *_TAKEN, Kind.CLOCK, Kind.EXCEPT)) or not has(story, (Kind.DAYS,)):
        return
    if has(story, (Kind.OFF,)) and _says(conclusion, ("that", "thats", "those", "itu")) and not has(conclusion, TIMES):
        story[:] = [word for word in story if word.kind not in (Kind.OFF, Kind.HAVE) and not is_strange(word)]
    elif has(conclusion, (Kind.CLOCK,)) and any(map(is_strange, story)) and not has(story, (*_HOURS, Kind.HAVE)):
        clauses[n : so + 1] = [
            *([] for _ in range(n, so)),
            [Token(Kind.STOP, "."), *named_days(story), *conclusion[1:]],
        ]

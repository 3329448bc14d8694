"""How long something lasts, as in "two hours from 10" and "jam 3, sejam aja"."""

import re
from collections.abc import Iterator, Sequence

from service.language.lexicon import JOINS, WHOLE_DAY, Kind, Token
from service.language.stretches import has, split

SIGN = "\ue000"  # stands before a length in minutes, once it is respelled
_COUNTS = {
    **dict.fromkeys(("an", "one", "satu", "se"), 1.0),
    **dict.fromkeys(("two", "dua", "couple", "couple of"), 2.0),
    **dict.fromkeys(("three", "tiga"), 3.0),
    **dict.fromkeys(("four", "empat"), 4.0),
    **dict.fromkeys(("five", "lima"), 5.0),
    **dict.fromkeys(("half an", "setengah"), 0.5),
}
LENGTH = (
    r"(?<![\w:.-])(?<!jam )(?<!pukul )(?<!pkl )(?<!lewat )(?<!kurang )(?:"
    rf"(?:[12]-)?(?P<hours>[1-8](?:[.,]5)?|{'|'.join(_COUNTS)})(?P<half> and a half| setengah)?[ -]?"
    r"(?:hours?|hrs?|jam(?:an)?(?! ?(?:\d|setengah \d|segitu|berapa|istirahat|kerja)))\b(?P<more> and a half)?"
    r"|(?P<minutes>\d{2,3})[ -]?(?:mins?|minutes?|menit)\b)"
)


def in_minutes(match: re.Match[str]) -> str:
    if match["minutes"]:
        return f" {SIGN}{match['minutes']} "
    hours = _COUNTS.get(match["hours"]) or float(match["hours"].replace(",", "."))
    return f" {SIGN}{int(60 * hours) + 30 * bool(match['half'] or match['more'])} "


def with_ends(terms: Sequence[Token], has_start: bool, second: bool) -> Iterator[Token]:
    """A length ends the open times of its clause. Beside a range it says nothing more; with no time it is a doubt.

    Without a word such as "from" (`has_start`), "two hours after 12" are any two of those hours.
    """
    clauses = split(terms, JOINS)
    has_window = has(terms, (Kind.PART,))
    length = 0
    for n, clause in enumerate(clauses):
        beside = [other for other in clauses[max(n - 1, 0) : n + 2] if other is clause or _is_only_length(other)]
        own = next((term.value for other in beside for term in other if term.kind == Kind.LENGTH), 0)
        is_awaited = n > 0 and not has(clauses[n - 1], (Kind.PART,)) and not has(clause, (Kind.DAYS, Kind.BUT))
        length = own or length * (clause[0].kind == Kind.AND or is_awaited)
        for term in clause:
            if term.kind == Kind.LENGTH:
                yield from [] if has_window else [Token(Kind.UNKNOWN, term.text, True)]
            elif (
                term.kind == Kind.PART
                and length
                and _is_open(term, has_start and (bool(own) or is_awaited or not second))
            ):
                yield Token(Kind.PART, "", (term.value[0], min(term.value[0] + length, WHOLE_DAY[1])))
            else:
                yield term


def _is_open(window: Token, is_start: bool) -> bool:
    return bool(window.value[0] == window.value[1] or (window.text == "after" and is_start))


def _is_only_length(clause: Sequence[Token]) -> bool:
    return all(term.kind in (Kind.COMMA, Kind.STOP, Kind.LENGTH, Kind.ONLY, Kind.FREE) for term in clause)

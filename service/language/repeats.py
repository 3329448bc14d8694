"""Spells out "Tuesday the same", "selasa juga" and "on those days" by repeating what was said before."""

from collections.abc import Sequence

from service.language.lexicon import JOINS, MARKS, Kind, Token
from service.language.stretches import Words, has, named_days, split

_THAT_TIME = ("at that time", "at that hour", "segitu", "those times", "those hours", "jam itu", "jam tersebut")
_LIKEWISE = ("so ", "likewise", "begitu", "same goes", "ditto")
_THOSE_DAYS = ("those days", "these days", "that day", "both days", "hari itu", "hari tersebut", "hari tsb")


def referred(tokens: Sequence[Token]) -> Words:
    """Beside a day, "at that time" is the same time. Beside a time, "on those days" are the days last named."""
    done: Words = []
    days: Words = []
    for clause in split(tokens, (Kind.COMMA, Kind.STOP, Kind.BUT)):
        own = [word for word in clause if word.kind == Kind.DAYS]
        has_time = has(clause, (Kind.CLOCK, Kind.PART, Kind.MOMENT))
        for word in clause:
            if word.text in _THAT_TIME and own and not has_time and has(done, (Kind.CLOCK, Kind.PART)):
                done.append(Token(Kind.SAME, word.text))
            elif word.text in _THOSE_DAYS and days and has_time and not own:
                done += [*days, *_said_of_days(word, done, clause)]
            else:
                done.append(word)
        if own:
            is_list = clause[0].kind == Kind.COMMA and done[-len(clause) - 1 :][0].kind == Kind.DAYS
            days = (days * is_list + named_days(clause))[-14:]
    return done


def spelled_out(terms: Sequence[Token], second: bool) -> list[Token]:
    """ "Too" surely repeats free or busy. Whether it repeats the times as well is a second reading."""
    done: list[Token] = []
    earlier: list[Token] = []
    had_days = False
    for clause in split(terms, JOINS):
        kinds, own = {term.kind for term in clause}, list[Token]()
        is_bare = Kind.DAYS in kinds and Kind.PART not in kinds
        has_mark = bool(kinds & {*MARKS})
        for term in clause:
            if term.kind == Kind.TOO and Kind.SAME in kinds:
                continue
            if term.kind not in (Kind.SAME, Kind.TOO):
                own.append(term)
            elif is_bare and earlier:
                with_times = (term.kind == Kind.SAME and (had_days or term.text[:3] != "so ")) or (second and had_days)
                own += [old for old in earlier if (with_times if old.kind == Kind.PART else not has_mark)]
                earlier = []
            elif term.kind == Kind.TOO or term.text.startswith(_LIKEWISE):  # "Monday 2-3 too"
                own += [old for old in earlier if old.kind != Kind.PART and not has_mark][-1:]
            else:
                own.append(Token(Kind.UNKNOWN, term.text))
        said = [term for term in own if term.kind in (Kind.PART, *MARKS)]
        had_days = had_days or Kind.DAYS in kinds
        earlier = said if Kind.DAYS in kinds and said else (earlier + said)[:12]
        done += own
    return done


def _said_of_days(word: Token, earlier: Words, clause: Words) -> Words:
    """Hours narrow days that were offered. After busy days they leave open whether the other days are free."""
    if not has(earlier, (Kind.BUSY, Kind.DUTY, Kind.WORK)):
        return [Token(Kind.ONLY, word.text)]
    return [] if clause[0].kind == Kind.BUT else [Token(Kind.UNKNOWN, word.text, True)]

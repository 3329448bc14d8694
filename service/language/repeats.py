"""Spells out "Tuesday the same" and "selasa juga" by repeating what was said of the day before."""

from collections.abc import Iterator, Sequence

from service.language.lexicon import JOINS, MARKS, Kind, Token


def spelled_out(terms: Sequence[Token], second: bool) -> list[Token]:
    """ "Too" surely repeats free or busy. Whether it repeats the times as well is a second reading."""
    done: list[Token] = []
    earlier: list[Token] = []
    had_days = False
    for clause in _clauses(terms):
        kinds, own = {term.kind for term in clause}, list[Token]()
        is_bare = Kind.DAYS in kinds and Kind.PART not in kinds
        has_mark = bool(kinds & {*MARKS})
        for term in clause:
            if term.kind not in (Kind.SAME, Kind.TOO):
                own.append(term)
            elif is_bare and earlier:
                with_times = (term.kind == Kind.SAME or second) and (had_days or not term.text.startswith("so "))
                own += [old for old in earlier if (with_times if old.kind == Kind.PART else not has_mark)]
                earlier = []
            elif term.kind == Kind.TOO or term.text.startswith(("so ", "likewise", "begitu")):  # "Monday 2-3 too"
                own += [old for old in earlier if old.kind != Kind.PART and not has_mark][-1:]
            else:
                own.append(Token(Kind.UNKNOWN, term.text))
        said = [term for term in own if term.kind in (Kind.PART, *MARKS)]
        had_days = had_days or Kind.DAYS in kinds
        earlier = said if Kind.DAYS in kinds and said else (earlier + said)[:12]
        done += own
    return done


def _clauses(terms: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """Each starts with the word that joins it to the one before."""
    starts = [n for n, term in enumerate(terms) if n == 0 or term.kind in JOINS]
    return (terms[start:end] for start, end in zip(starts, [*starts[1:], len(terms)], strict=False))

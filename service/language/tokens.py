"""Cuts text into the lexicon's tokens."""

import re
from collections.abc import Iterator
from functools import lru_cache

from service.language.lengths import SIGN
from service.language.lexicon import TIMES, Kind, Token
from service.language.slips import corrected, resembles_time
from service.language.spellings import respelled
from service.language.vocabulary import VOCABULARY
from service.language.zones import WITH_OFFSET

_OPENINGS = {words[:n] for words in VOCABULARY for n in range(1, len(words) + 1)}
_PIECE = re.compile(
    rf"{WITH_OFFSET}|{SIGN}[0-9]+"
    r"|[0-9]{1,2}[:.h][0-9]{2}(?::00)?(?![0-9])|[0-9]+|b4|[^\W\d_]+|[-~/&+@<>,;.!?|\n:=()\[\]✓✗]"
)
_SIGNS = {
    **dict.fromkeys(";.!?|\n", Kind.STOP),
    **dict.fromkeys(":=", Kind.COLON),
    **dict.fromkeys("([", Kind.OPEN),
    **dict.fromkeys(")]", Kind.CLOSE),
    ",": Kind.COMMA,
    "✓": Kind.FREE,
    "✗": Kind.BUSY,
}
_CLOCK = re.compile(r"([0-9]{1,2})(?:[:.h]?([0-5][0-9])(?::00)?)?")
_DAY_LETTERS = re.compile(r"(m)?(tu|t(?!h))?(w)?(th|r)?(f)?(sa)?(su)?")


def tokenise(text: str) -> list[Token]:
    """Every word gives a token, if only an UNKNOWN one."""
    return list(_tokens(_PIECE.findall(respelled(text))))


def _tokens(pieces: list[str]) -> Iterator[Token]:
    at = 0
    while at < len(pieces):
        length, reach = 0, 2
        while at + reach <= len(pieces) and (words := tuple(pieces[at : at + reach])) in _OPENINGS:
            length, reach = reach if words in VOCABULARY else length, reach + 1
        if length and pieces[at] in ("and", "or") and _names_a_time(pieces[at + length : at + length + 1]):
            length = 0  # "10 or after" ends there, but "before 10 or after 3" goes on
        yield VOCABULARY[tuple(pieces[at : at + length])] if length else _token(pieces[at])
        at += length or 1


def _names_a_time(pieces: list[str]) -> bool:
    return any(_token(piece).kind in (*TIMES, Kind.NUMBER, Kind.DUTY, Kind.WORK) for piece in pieces)


@lru_cache(10_000)
def _token(piece: str) -> Token:
    if piece in _SIGNS:
        return Token(_SIGNS[piece], piece)
    if piece[0] == SIGN:
        return Token(Kind.LENGTH, f"{piece[1:]} min", int(piece[1:]))
    if re.fullmatch(WITH_OFFSET, piece):
        return Token(Kind.ZONE, piece.replace(" ", ""))
    if (clock := _CLOCK.fullmatch(piece)) and int(clock[1]) <= 24:
        hour = int(clock[1])
        return Token(Kind.CLOCK, piece, (hour, int(clock[2] or 0), piece[0] == "0" or hour > 12))
    spellings = (
        piece,
        re.sub(r"(?<=...)(nya|lah|ku)$", "", piece),
        re.sub(r"([aeiouhkny])\1+$|(.)\2\2+", r"\1\2", piece),
    )
    if known := next((VOCABULARY[word,] for word in spellings if (word,) in VOCABULARY), None):
        return known
    if letters := _DAY_LETTERS.fullmatch(piece):
        return Token(Kind.DAYS, piece, frozenset(day for day in range(7) if letters[day + 1]))
    return corrected(piece) or Token(Kind.UNKNOWN, piece, resembles_time(piece))

"""Cuts text into the lexicon's tokens, forgiving typos in the names of days and parts of the day."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from rapidfuzz.distance import OSA

from service.language.lexicon import LEXICON, Kind, Token
from service.language.zones import WITH_OFFSET

_LONGEST = max(map(len, LEXICON))
_RESPELLINGS = (
    (r"['’`\u00b4]", ""),
    (r"[\u2010-\u2015\u2212]|->|→|=>", "-"),
    (r"(?<![a-z])([ap])\.m\b\.?", r"\1m"),
    (r"(?<=\d)([ap])\b", r"\1m"),
    (r"\bs\.d\b\.?", " sd "),
    (r"\b(pagi|siang|sore)(?:2|-\1)\b", r"\1"),
    (r"(?<=\d)-?(?:an|ish)\b", ""),
    (r"\b(mon|tues?|wed|thur?s?|fri|sat|sun|sen|sel|rab|kam|jum|sab|pkl?|kec|dst)\.", r"\1 "),
    (r"(?<=[\dm])\+(?!\s*\w)", " onwards "),
    (r"(?:-|\b(?:sampai|sampe|hingga|sd|s/d))\s*selesai\b", " onwards "),
    (r"\bafter(?= *(?:$|[,.;]))", "afterwards"),
    (r"\b(?:start work|work starts|mulai kerja|masuk kerja)\b", "busy from"),
    (r"-\s*(?=onwards?\b)", " "),
    (r"\baround(?=\s+\d)", " "),
    (r"(?<=\d)([ap]m)s\b", r"\1"),
    (r"\((?:work|class|classes|lecture|kuliah|kelas)\)", " busy "),
    (r"[✅✔✓👍]", " yes "),
    (r"[❌✖✗🚫]", " none "),
    (r"(?m)(?<=[:=])\s*-+\s*(?=$|[,;])", " none "),
    (r"(?m)^\s*(?:[-*•]|\d[.)](?!\d))\s*", ""),
)
_PIECE = re.compile(WITH_OFFSET + r"|[0-9]{1,2}[:.h][0-9]{2}(?::00)?(?![0-9])|[0-9]+|b4|[^\W\d_]+|[-~/&+@<>,;.!?|\n]")
_CLOCK = re.compile(r"([0-9]{1,2})(?:[:.h]?([0-5][0-9])(?::00)?)?")
_DAY_LETTERS = re.compile(r"(m)?(tu|t(?!h))?(w)?(th|r)?(f)?(sa)?(su)?")
_TOO_SHORT = ("tues", "weds", "thur", "morn")
_WEIGHTY = ("except", "kecuali", "after", "before", "setelah", "sebelum", "sampai", "available", "between", "until")
_FORGIVEN = [
    (word, token)
    for (word, *more), token in LEXICON.items()
    if not more
    and (word in _WEIGHTY or (token.kind in (Kind.DAYS, Kind.PART) and len(word) >= 4 and word not in _TOO_SHORT))
]


def tokenise(text: str) -> list[Token]:
    """Every word gives a token, if only an UNKNOWN one."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("\r\n", "\n").replace("\r", "\n")
    for pattern, spelling in _RESPELLINGS:
        text = re.sub(pattern, spelling, text)
    return list(_tokens(_PIECE.findall(text)))


def _tokens(pieces: list[str]) -> Iterator[Token]:
    at = 0
    while at < len(pieces):
        length = next((n for n in range(_LONGEST, 1, -1) if tuple(pieces[at : at + n]) in LEXICON), 0)
        if length and pieces[at] in ("and", "or") and _names_a_time(pieces[at + length : at + length + 1]):
            length = 0  # "10 or after" ends there, but "before 10 or after 3" goes on
        yield LEXICON[tuple(pieces[at : at + length])] if length else _token(pieces[at])
        at += length or 1


def _names_a_time(pieces: list[str]) -> bool:
    return any(_token(piece).kind in (Kind.CLOCK, Kind.NUMBER, Kind.MOMENT, Kind.DAYS, Kind.PART) for piece in pieces)


@lru_cache(10_000)
def _token(piece: str) -> Token:
    if piece in ",;.!?|\n":
        return Token(Kind.COMMA if piece == "," else Kind.STOP, piece)
    if re.fullmatch(WITH_OFFSET, piece):
        return Token(Kind.ZONE, piece.replace(" ", ""))
    if (clock := _CLOCK.fullmatch(piece)) and int(clock[1]) <= 24:
        hour = int(clock[1])
        return Token(Kind.CLOCK, piece, (hour, int(clock[2] or 0), piece[0] == "0" or hour > 12))
    spellings = (piece, re.sub(r"(nya|lah)$", "", piece), re.sub(r"(.)\1+$|(.)\2\2+", r"\1\2", piece))
    if known := next((LEXICON[word,] for word in spellings if (word,) in LEXICON), None):
        return known
    if letters := _DAY_LETTERS.fullmatch(piece):
        return Token(Kind.DAYS, piece, frozenset(day for day in range(7) if letters[day + 1]))
    return _typo(piece) or Token(Kind.UNKNOWN, piece)


def _typo(piece: str) -> Token | None:
    """The one meaning within a slip of this word, or two slips of a long one."""
    near = [
        (slips, token)
        for word, token in _FORGIVEN
        if word[0] == piece[0]
        and len(piece) > 3
        and (slips := OSA.distance(piece, word)) <= 1 + (min(len(piece), len(word)) > 6)
    ]
    best = [token for slips, token in near if slips == min(slips for slips, _token in near)]
    best = [token for token in best if token.kind == Kind.DAYS and len(token.value) == 1] or best
    return best[0] if len({(token.kind, token.value) for token in best}) == 1 else None

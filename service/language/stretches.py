"""Cuts and searches runs of tokens."""

from collections.abc import Collection, Sequence

from service.language.lexicon import Kind, Token

Words = list[Token]


def split(words: Sequence[Token], kinds: Collection[Kind], opens: bool = True) -> list[Words]:
    """A word of these kinds opens a new piece, or else closes the old one."""
    pieces: list[Words] = [[]]
    for word in words:
        if word.kind in kinds and opens:
            pieces.append([])
        pieces[-1].append(word)
        if word.kind in kinds and not opens:
            pieces.append([])
    return [piece for piece in pieces if piece]


def has(words: Sequence[Token], kinds: Collection[Kind]) -> bool:
    return any(word.kind in kinds for word in words)


def is_strange(word: Token) -> bool:
    return word.kind == Kind.UNKNOWN and not word.value


def named_days(words: Sequence[Token]) -> Words:
    """The days, with the "to" of any range of days."""
    return [
        word
        for n, word in enumerate(words)
        if word.kind == Kind.DAYS
        or (word.kind == Kind.TO and [near.kind for near in words[n - 1 : n + 2 : 2]] == [Kind.DAYS] * 2)
    ]

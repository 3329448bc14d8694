"""Finds courses in a cell of a file: by code, name, initials, part of a name or a near spelling."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from matcher.model import Course
from service.language.lexicon import LEXICON, Kind
from service.language.subjects import SAME_NAMES, SAME_TERMS, SMALL_WORDS

MAX_WORDS = 300
_NEAR, _SURE, _RIVAL = 82, 90, 5  # similarity out of 100: to be a match, to be a sure one, and between two close ones
_WORD = re.compile(r"[^\W\d_]+[+#]*|\d+")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}

Words = tuple[str, ...]


class Mention(NamedTuple):
    """Several `ids` mean that the writer has to be asked which. It is `sure` if nothing was guessed but a slip."""

    text: str
    ids: tuple[str, ...]
    sure: bool


class Found(NamedTuple):
    """`pieces` is the text around the mentions: one before each, and one after the last."""

    mentions: tuple[Mention, ...]
    pieces: tuple[str, ...]

    @property
    def rest(self) -> str:
        return " ".join(self.pieces)

    @property
    def other_words(self) -> list[str]:
        """The words around the mentions that do more than join them."""
        idle = (Kind.AND, Kind.FILLER, Kind.TOO, Kind.COMMA)
        words = _WORD.findall(re.sub(r"(?<!\w)\d[.)](?!\d)", "", self.rest.casefold()))
        return [word for word in words if (word,) not in LEXICON or LEXICON[word,].kind not in idle]


class CourseFinder:
    def __init__(self, courses: Iterable[Course]) -> None:
        self._exact: dict[Words, list[str]] = defaultdict(list)
        self._short: dict[Words, list[str]] = defaultdict(list)
        self._names: dict[str, Words] = {}
        same = [[words_of(name) for name in names] for names in SAME_NAMES]
        for course in sorted(courses, key=lambda course: course.id):
            code, name = words_of(course.id), words_of(course.name)
            for words in {code, name, code + name, name + code} - {()}:
                self._exact[words].append(course.id)
            main = [word for word in name if word not in SMALL_WORDS and not word.isdigit()]
            initials = {("".join(word[0] for word in main), *filter(str.isdigit, name))} if len(main) > 1 else set()
            for words in initials.union(*(names for names in same if name in names)):
                self._short[words].append(course.id)
            self._names |= {course.id: name} if name else {}
        self._spelled = {key: " ".join(name) for key, name in self._names.items()}
        self._vocabulary = {word for name in self._names.values() for word in name}
        self._longest = 1 + max(map(len, self._exact), default=0)

    def find(self, text: str, reserved: Collection[str] = ()) -> Found:
        """The longest and closest matches win. Words of time, and the `reserved` ones, are never guessed at."""
        spans = list(_WORD.finditer(text))[:MAX_WORDS]
        words = [fold(span[0]) for span in spans]
        plain = [word not in reserved and (word,) not in LEXICON and not word.isdigit() for word in words]
        candidates = []
        for start in range(len(words)):
            for end in range(start + 1, min(len(words), start + self._longest) + 1):
                written = text[spans[start].start() : spans[end - 1].end()]
                if match := self._match(numbered(words[start:end]), plain[start:end], written):
                    candidates.append((-match[0] * len("".join(words[start:end])), start, end, match[1]))
        taken: list[tuple[int, int, Mention]] = []
        for _, start, end, mention in sorted(candidates):
            if all(end <= other[0] or other[1] <= start for other in taken):
                taken.append((start, end, mention))
        taken.sort()
        edges = [
            0,
            *(edge for start, end, _ in taken for edge in (spans[start].start(), spans[end - 1].end())),
            len(text),
        ]
        return Found(
            tuple(mention for *_, mention in taken),
            tuple(text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)),
        )

    def _match(self, words: Words, plain: Sequence[bool], written: str) -> tuple[float, Mention] | None:
        """How good a match these words are, from 0 to 1, and for what."""
        is_deliberate = any(plain) or written.isupper() or len(written) > 2 * len(words) + 2
        is_number = written.isdigit() and len(written) > 2
        if words in self._exact and (is_deliberate or is_number):
            return 1.0, Mention(written, tuple(self._exact[words]), True)
        if words in self._short and (any(plain) or written.isupper()):
            return 0.95, Mention(written, tuple(self._short[words]), True)
        if not plain[0] or not (plain[-1] or words[-1].isdigit()) or len(written) < 4 or re.search(r"[;\n]", written):
            return None
        near = process.extract(" ".join(words), self._spelled, scorer=fuzz.ratio, score_cutoff=_NEAR, limit=8)
        near = [found for found in near if _numbers(words) in ([], _numbers(self._names[found[2]]))]
        parts = tuple(self._containing(words))
        if near and "," not in written:
            _, best, key = near[0]
            ids = tuple(dict.fromkeys([*(key for _, score, key in near if score > best - _RIVAL), *parts]))
            return (best / 100) ** 3, Mention(written, ids, best >= _SURE and len(words) == len(self._names[key]))
        return (0.7, Mention(written, parts, False)) if parts and "," not in written else None

    def _containing(self, words: Words) -> Iterator[str]:
        """The courses whose names have all of these words, or their beginnings."""
        meant = [{known for known in self._vocabulary if _stands_for(word, known)} for word in words[:1]]
        if meant[0]:
            meant += [{known for known in self._vocabulary if _stands_for(word, known)} for word in words[1:]]
            yield from (key for key, name in self._names.items() if all(not one.isdisjoint(name) for one in meant))


def _stands_for(word: str, known: str) -> bool:
    if known in SAME_TERMS.get(word, ()):
        return True
    if word[0] != known[0] or len(word) < 4 or word.isdigit():
        return word == known
    return known.startswith(word) or (len(word) > 5 and OSA.distance(word, known, score_cutoff=1) <= 1)


def fold(word: str) -> str:
    return (
        "".join(
            letter for letter in unicodedata.normalize("NFKD", word.casefold()) if not unicodedata.combining(letter)
        )
        or word
    )


def numbered(words: Sequence[str]) -> Words:
    """Calculus II is Calculus 2."""
    return (*words[:-1], _ROMAN.get(words[-1], words[-1])) if len(words) > 1 else tuple(words)


def _numbers(words: Words) -> list[str]:
    return [word for word in words if word.isdigit()]


def words_of(text: str) -> Words:
    return numbered([fold(word) for word in _WORD.findall(text)])

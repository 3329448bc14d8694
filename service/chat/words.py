"""A message as a row of words, each with its usual spelling, which is what cues are matched against."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from service.chat.vocabulary import COMMON, SPELLINGS
from service.language.courses import fold

LINE = "¶"
STOPS = frozenset((".", "!", "?", ";", LINE))
BREAKS = STOPS | {",", "(", ")", "|"}

_MAILBOX = r"""(?:[^\s,;:<>()\[\]"“”‘/|]|\([^\s()]*\)){1,200}"""  # more than is allowed, so none is cut to another's
_WORD = re.compile(
    rf"e-?mail=|{_MAILBOX}@[\w.-]*\w|e-mail|mata ?kuliah(?:nya)?|(?:dua|tiga)(?:2|[- ]dua|[- ]tiga)-? ?nya"
    r"|\b(?:dr|drs|dra|prof|ir|mr|mrs|ms|hj|moh|muh|no(?=\. ?(?:\d|hp|wa|induk))|[^\W\d_])\.(?!\.)"
    r"|[^\W\d_]+(?:'[^\W\d_]+)*(?:\+\+|#)?|[0-9]+(?:[.:][0-9]{2})*(?![0-9])|\S|\n",
    re.IGNORECASE,
)
_OWN = {"\n": LINE, "i'd": "i would", "email=": "email", "e-mail": "email", "…": ".", "→": ">"}
_WHOLE_WORDS = ("hanya", "punya", "tanya", "nanya", "buku", "berlaku", "perilaku")


class Word(NamedTuple):
    """`plain` has no capitals, accents or -nya. `usual` also has slang and numbers respelled."""

    text: str
    start: int
    end: int
    plain: str
    usual: str

    @property
    def is_common(self) -> bool:
        return self.usual.split()[0] in COMMON or (self.usual.isdigit() and not self.text.isdigit())

    @property
    def is_mark(self) -> bool:
        return not self.text[0].isalnum() and "@" not in self.text[1:]


def cue(options: str, form: str = "{}") -> re.Pattern[str]:
    """Whole words in their usual spelling, with one space between any two words or marks."""
    pattern = re.sub(r"\s*\n\s*", "", options)
    return re.compile(form.format(rf"(?<!\S)(?:{pattern})(?!\S)"))


class Text:
    """A stretch of it is given by the number of its first word, and of the word after its last."""

    def __init__(self, written: str) -> None:
        self.written = written
        self.words = [_word(match) for match in _WORD.finditer(written)]
        self._starts = [0, *accumulate(len(word.usual) + 1 for word in self.words)]

    def __len__(self) -> int:
        return len(self.words)

    def at(self, n: int) -> str:
        """Beyond either end is a line break."""
        return self.words[n].usual if 0 <= n < len(self.words) else LINE

    def said(self, start: int, end: int) -> str:
        return " ".join(word.usual for word in self.words[max(start, 0) : max(end, 0)])

    def quoted(self, start: int, end: int) -> str:
        return self.written[self.words[start].start : self.words[end - 1].end] if start < end else ""

    def find(self, pattern: re.Pattern[str], start: int = 0, end: int | None = None) -> Iterator["Hit"]:
        end = len(self) if end is None else end
        for match in pattern.finditer(self.said(start, end)):
            if match[0]:
                yield Hit(*self.stretch(start, *match.span()), match)

    def stretch(self, origin: int, start: int, end: int) -> tuple[int, int]:
        """The words at these characters of what is said from word `origin` on."""
        offset = self._starts[origin]
        return bisect_right(self._starts, offset + start) - 1, bisect_left(self._starts, offset + end)

    def first(self, pattern: re.Pattern[str], start: int = 0, end: int | None = None) -> "Hit | None":
        return next(self.find(pattern, start, end), None)

    def covering(self, start: int, end: int) -> tuple[int, int]:
        """The stretch that these characters lie in."""
        inside = [n for n, word in enumerate(self.words) if word.start < end and start < word.end]
        return inside[0], inside[-1] + 1

    def around(self, start: int, end: int, edges: frozenset[str] = BREAKS) -> tuple[int, int]:
        """The clause that a stretch is in, or with STOPS its sentence."""
        while self.at(start - 1) not in edges:
            start -= 1
        while self.at(end) not in edges:
            end += 1
        return start, end

    def parts(self, edges: frozenset[str] = BREAKS) -> Iterator[tuple[int, int]]:
        for n in range(len(self)):
            if self.at(n) not in edges and self.at(n - 1) in edges:
                yield self.around(n, n, edges)


class Hit(NamedTuple):
    start: int
    end: int
    match: re.Match[str]


def _word(match: re.Match[str]) -> Word:
    text = match[0]
    low = text.casefold()
    plain = re.sub(r"['\s]|(?<=.)\.$", "", fold(text)) or text
    if repeated := re.match(r"(dua|tiga).+nya$", plain):
        return Word(text, *match.span(), plain, f"{SPELLINGS[repeated[1]]} all")
    if plain not in SPELLINGS and plain not in _WHOLE_WORDS and "@" not in plain:
        stem = re.sub(r"(?<=..)(?:nya|ny|ku)$", "", plain)
        plain = stem if len(stem) > 3 or stem in COMMON or stem in SPELLINGS or plain.endswith("nya") else plain
    if low.endswith("'s") and plain not in SPELLINGS and low[:-2] in COMMON:
        return Word(text, *match.span(), plain, f"{low[:-2]} is")
    short = re.sub(r"([a-z])\1+$|([a-z])\2\2+", r"\1\2", plain)
    known = next((one for one in (plain, short) if one in SPELLINGS or one in COMMON), plain)
    known = "haha" if re.fullmatch(r"a?(?:wk|ha|he|hi|xi){2,}\w?|h+m+", known) else known
    is_title = plain == "dr" and text != "dr"
    usual = _OWN.get(low) or (plain if is_title or (len(plain) == 1 and "." in text) else SPELLINGS.get(known, known))
    return Word(text, *match.span(), plain, usual)

"""The ways in which bytes that are not Unicode can be read, and which of them are likely."""

import re
from itertools import islice

from service.programme.problems import Option
from service.sheets.formats.spelling import is_plausible, oddness
from service.translations.translate import _

WESTERN = "cp1252"
_RIVALS = ("cp1250", "cp1254")  # whose letters pass for Western ones
_MOST_OPTIONS, _MOST_PREVIEWED, _MOST_RANKED, _MOST_WORDS = 5, 3, 200, 20_000
# A run with a byte beyond ASCII. No character of any code page here is cut, as no second byte is below 0x40.
_WORD = re.compile(rb"(?<![0-9\x40-\xff])[0-9\x40-\x7f]*+[\x80-\xff][0-9\x40-\xff]*")


def _names() -> dict[str, tuple[str, str]]:
    """The more common come first, which settles a tie."""
    return {
        "cp1252": (_("Western European"), "Windows-1252"),
        "cp1250": (_("Central European"), "Windows-1250"),
        "cp1254": (_("Turkish"), "Windows-1254"),
        "mac-roman": (_("Western European"), "Mac Roman"),
        "cp850": (_("Western European"), "DOS 850"),
        "iso8859-2": (_("Central European"), "ISO-8859-2"),
        "cp1257": (_("Baltic"), "Windows-1257"),
        "cp437": (_("Western European"), "DOS 437"),
        "gbk": (_("Simplified Chinese"), "GBK"),
        "cp932": (_("Japanese"), "Shift JIS"),
        "cp949": (_("Korean"), "Windows-949"),
        "cp950": (_("Traditional Chinese"), "Big5"),
        "cp1251": (_("Cyrillic"), "Windows-1251"),
        "cp1253": (_("Greek"), "Windows-1253"),
        "cp1256": (_("Arabic"), "Windows-1256"),
        "cp1255": (_("Hebrew"), "Windows-1255"),
        "cp874": (_("Thai"), "Windows-874"),
        "cp1258": (_("Vietnamese"), "Windows-1258"),
    }


def label(codec: str) -> str:
    return "{} ({})".format(*names) if (names := _names().get(codec)) else codec


class Readings:
    """Judges a file by its distinct words that are not ASCII."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.words: dict[bytes, int] = {}  # with where each is first met
        for match in _WORD.finditer(data):
            self.words.setdefault(match[0][:200], match.start())
            if len(self.words) == _MOST_WORDS:
                break
        self.doubtful = self._doubtful()

    def first_doubt(self) -> int | None:
        """Where Windows-1252 is first open to question, if anywhere."""
        return self.words[self.doubtful[0]] if self.doubtful else None

    def options(self, in_force: str = "") -> tuple[Option, ...]:
        """The likeliest readings that differ, with the one in force first."""
        words = list(islice(dict.fromkeys([*self.doubtful, *self.words]), _MOST_RANKED))
        read = {
            codec: tuple(word.decode(codec, "replace") for word in words)
            for codec in filter(None, (in_force, *_names()))
        }
        distinct: dict[tuple[str, ...], str] = {}
        for codec in sorted(read, key=lambda codec: (codec != in_force, sum(map(oddness, read[codec])))):
            if len(distinct) < _MOST_OPTIONS and read[codec] not in distinct and self._decodes(codec):
                distinct[read[codec]] = codec
        shown = _telling(list(distinct), len(words))
        return tuple(
            Option(codec, label(codec), tuple(text[n][:60] for n in shown)) for text, codec in distinct.items()
        )

    def _doubtful(self) -> list[bytes]:
        western = {word: word.decode(WESTERN, "replace") for word in self.words}
        if odd := [word for word, text in western.items() if not is_plausible(text)]:
            return odd
        for codec in _RIVALS:
            rival = {word: word.decode(codec, "replace") for word in self.words}
            if (differing := [word for word in rival if rival[word] != western[word]]) and all(
                is_plausible(rival[word]) for word in differing
            ):
                return differing
        from_a_mac = b"\r" in self.data and b"\n" not in self.data
        return list(self.words) if from_a_mac or not self._decodes(WESTERN) else []

    def _decodes(self, codec: str) -> bool:
        try:
            self.data.decode(codec)
        except UnicodeError:
            return False
        return True


def _telling(readings: list[tuple[str, ...]], words: int) -> list[int]:
    """The few words that best tell the readings apart."""
    shown: list[int] = []
    for _word in range(min(words, _MOST_PREVIEWED)):
        others = (n for n in range(words) if n not in shown)
        shown.append(max(others, key=lambda n: len({tuple(text[m] for m in (*shown, n)) for text in readings})))
    return sorted(shown)

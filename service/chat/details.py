"""Picks a person's own details out of a message: role, address, id, name, university and how much they want."""

import re
from collections.abc import Callable

from service.chat import cues
from service.chat.draft import Answers, Facts
from service.language.lexicon import LEXICON, Kind

_CUT = "\n"  # takes the place of what was understood
_SEGMENT = re.compile(r"(?:[^,;|!?.\n]|(?<![a-z]{4})(?<![0-9])\.)+")  # Dr. and M. end no sentence
_NAME_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|['.-])*")
_NEVER_IN_A_NAME = (Kind.DAYS, Kind.PART, Kind.MOMENT, Kind.FREE, Kind.BUSY, Kind.NOT, Kind.EXCEPT, Kind.UNKNOWN)
_SHORT = ("not", "mon", "tue", "wed", "thu", "fri", "any")
_MOST_NAME_WORDS = 8
_BARE_UNIVERSITY = re.compile(r"(?i)^\W*(?:(?:i'?m|i am|saya|aku|from|at|dari|asal|di)\s+)*(.*\w)")


class Details:
    """`found` has what the message says, by field of `Answers`, and `rest` is the message without it."""

    def __init__(self, text: str, asking: str, known: Answers, facts: Facts) -> None:
        self.found: dict[str, str] = {}
        self.rest, self._facts = text, facts
        if asking == "university" and 0 < len(text.split()) <= _MOST_NAME_WORDS and not re.search("[@?]", text):
            self._take("university", _BARE_UNIVERSITY)
        self._take("email", cues.EMAIL)
        if cues.LECTURER.search(self.rest) or re.search(r"\b(nidn|nip)\b", self.rest, re.IGNORECASE):
            self.found["role"] = "lecturer"
        self._take("role", cues.STUDENT, lambda _words: "student")
        self._take("id", cues.LABELLED_ID)
        self._take(
            "limit", cues.BARE_COUNT if asking == "limit" and cues.BARE_COUNT.fullmatch(text) else cues.LIMIT, _count
        )
        self._take("university", cues.UNIVERSITY)
        if "id" not in self.found and (not known.id or asking == "id"):
            self._bare_id(asking)
        if opening := cues.LABELLED_NAME.search(self.rest):
            self._name_from(opening, any_case=True)
        elif not known.name and (opening := cues.INTRODUCTION.search(self.rest)):
            self._name_from(opening, any_case=False)
        is_about_them = asking in ("name", "details") or bool({"id", "email"} & self.found.keys())
        if "name" not in self.found and (asking == "name" or (is_about_them and not known.name)):
            self._bare_name()

    def _take(self, field: str, pattern: re.Pattern[str], clean: Callable[[str], str] = str.strip) -> None:
        if match := pattern.search(self.rest):
            self._keep(field, clean(match[match.lastindex or 0]), *match.span())

    def _keep(self, field: str, value: str, start: int, end: int) -> None:
        if field == "name" and (degrees := cues.DEGREES.match(self.rest, end)):
            value, end = value + degrees[0], degrees.end()
        self.found[field] = value
        self.rest = f"{self.rest[:start]}{_CUT}{self.rest[end:]}"

    def _bare_id(self, asking: str) -> None:
        """Asked for it, any word with a digit will do. Otherwise it must look like neither a time nor a course."""
        is_expected = asking == "id" or (asking == "details" and not has_time(self.rest))
        pattern = re.compile(r"(?<![^\s,;])(?=[\w./-]*\d)\w(?:[\w./-]*\w)?") if is_expected else cues.BARE_ID
        for match in pattern.finditer(self.rest):
            if not self._is_course(match[0]):
                self._keep("id", match[0], *match.span())
                return

    def _name_from(self, opening: re.Match[str], any_case: bool) -> None:
        """The words after "my name is", up to the first that is no part of a name."""
        end = opening.end()
        while word := re.compile(rf"[ \t]*({_NAME_WORD.pattern})").match(self.rest, end):
            is_first, is_capital = end == opening.end(), word[1][0].isupper()
            is_common = (word[1].casefold().strip("."),) in LEXICON or bool(cues.IDLE.fullmatch(word[1]))
            if not (is_first and any_case) and (
                has_time(word[1])
                or self._is_course(word[1])
                or (not is_capital and (is_common or not any_case))
                or word[1] in ("I", "I'm")
            ):
                break
            end = word.end()
            if word[1].endswith(".") and len(word[1]) > 5:  # a full stop, where Dr. or M. would be part of the name
                break
        if name := self.rest[opening.end() : end].strip(" \t."):
            self._keep("name", name, opening.start(), end)

    def _bare_name(self) -> None:
        for segment in _SEGMENT.finditer(self.rest):
            text = re.sub(
                r"^\W*(?i:(?:i'?m|i am|it'?s|saya|aku|and|dan)\s+)*|(?i:\s+(?:and|dan))?[\s:/(-]*$", "", segment[0]
            )
            words = text.split()
            if not 0 < len(words) <= _MOST_NAME_WORDS or not all(map(_NAME_WORD.fullmatch, words)):
                continue
            is_common = all((word.casefold().strip("."),) in LEXICON for word in words)
            is_order = cues.IDLE.search(text) or cues.REMOVE.search(text)
            if not (is_common or is_order or has_time(text) or self._is_course(text)):
                self._keep("name", text.rstrip(".") if len(words[-1]) > 4 else text, *segment.span())
                return

    def _is_course(self, text: str) -> bool:
        """A short word inside a longer name, such as Ai, is taken as part of the name."""
        found = self._facts.finder.find(text)
        return any(m.sure and (len(m.text) > 3 or m.text.isupper() or not found.other_words) for m in found.mentions)


def has_time(text: str) -> bool:
    """Typos and short forms do not count here, as Kamil and Sen are names."""
    words = re.findall(r"[^\W\d_]{3,}", text.casefold())
    kinds = (LEXICON[word,].kind for word in words if (word,) in LEXICON and (len(word) > 3 or word in _SHORT))
    return any(kind in _NEVER_IN_A_NAME for kind in kinds) or bool(re.search(r"\d[:-]\d\d?\b", text))


def _count(word: str) -> str:
    return str(int(cues.NUMBERS.get(word.casefold(), word)))

"""What a university is, and which one a spelling, an address or an id stands for."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, count

_SMALL_WORDS = {"OF", "THE", "AND", "DAN", "DE", "DI", "FOR", "AT", "IN"}
_KINDS = {"UNIVERSITY", "UNIVERSITAS", "UNIVERSITI", "UNIV", "COLLEGE"}
_LONGEST_CODE = 8


@dataclass(frozen=True)
class University:
    """Its `code` never changes, as ids hold it. For the same reason it keeps the codes of those merged into it."""

    name: str
    code: str
    spellings: tuple[str, ...] = ()
    domains: tuple[str, ...] = ()
    zone: str = ""
    merged_codes: tuple[str, ...] = ()

    @property
    def codes(self) -> tuple[str, ...]:
        return self.code, *self.merged_codes

    def qualified(self, number: str) -> str:
        """The id of its person whose number someone at another university had first."""
        return f"{number}@{self.code}"


class Directory:
    """Some universities, by name."""

    def __init__(self, universities: Iterable[University] = ()) -> None:
        self.by_name: dict[str, University] = {}
        self._spelled: dict[str, str] = {}
        self._coded: dict[str, str] = {}
        self._domains: dict[str, str] = {}
        for university in universities:
            self._put(university)

    def spelled(self, text: str) -> University | None:
        """By name or spelling. A code is only made up from a name, so it may well be another's initials."""
        return self.by_name.get(self._spelled.get(folded(text), ""))

    def find(self, text: str) -> University | None:
        return self.spelled(text) or self.by_name.get(self._coded.get(folded(text).upper(), ""))

    def name_of(self, text: str) -> str:
        """What matches none is left as it is."""
        return self._spelled.get(folded(text), text)

    def of_address(self, email: str) -> University | None:
        """A domain covers those under it, and the nearest counts."""
        if not self._domains:
            return None
        labels = email.strip().rpartition("@")[2].lower().split(".")
        domains = (".".join(labels[n:]) for n in range(len(labels)))
        return next((self.by_name[self._domains[domain]] for domain in domains if domain in self._domains), None)

    def number_of(self, person_id: str) -> str:
        number, _at, code = person_id.rpartition("@")
        return self.number_of(number) if number and code in self._coded else person_id

    def knowing(self, texts: Iterable[str]) -> "Directory":
        """With a university for each that matches none. Of several ways to write one, the first is its name."""
        if not (new := [text for text in dict.fromkeys(texts) if folded(text) and not self.spelled(text)]):
            return self
        more = Directory(self.by_name.values())
        for text in new:
            if not (known := more.spelled(text)):
                more._put(University(text, more.new_code(text)))
            else:
                more._put(replace(known, spellings=(*known.spellings, text)))
        return more

    def new_code(self, name: str) -> str:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().upper()
        words = [word for word in re.findall("[A-Z0-9]+", plain) if word not in _SMALL_WORDS]
        own = [word for word in words if word not in _KINDS]
        is_word = len(own) == 1 and (len(words) == 1 or 2 < len(own[0]) <= _LONGEST_CODE)
        stem = (own[0] if is_word else "".join(word[0] for word in words))[:_LONGEST_CODE] or "U"
        codes = chain([stem], (f"{stem}{n}" for n in count(2)))
        return next(code for code in codes if code not in self._coded and self._spelled.get(code.lower(), name) == name)

    def _put(self, university: University) -> None:
        name = university.name
        self.by_name[name] = university
        self._spelled |= dict.fromkeys(map(folded, (name, *university.spellings)), name)
        self._coded |= dict.fromkeys(university.codes, name)
        self._domains |= dict.fromkeys(university.domains, name)


@lru_cache(4096)
def folded(text: str) -> str:
    """Without case, spaces or punctuation."""
    letters = unicodedata.normalize("NFKC", text).casefold()
    return "".join(letter for letter in letters if unicodedata.category(letter)[0] in "LMN")

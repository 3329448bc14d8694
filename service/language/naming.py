"""Which courses a few words could name, and how surely. Short forms are derived from the catalogue."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from service.language.courses import Words, numbered, words_of
from service.language.subjects import SAME_NAMES, SAME_TERMS, SMALL_WORDS, sound

WHOLE, CLOSE, PART, HINT = 1.0, 0.9, 0.75, 0.45
_INTRODUCTORY = frozenset((*SAME_TERMS["introduction"], *SAME_TERMS["basic"]))


class Named(NamedTuple):
    """Several `ids` are rivals. A `weight` of HINT is too little to act on."""

    ids: tuple[str, ...]
    weight: float


@lru_cache(4)
def naming(courses: tuple[tuple[str, str], ...]) -> "Naming":
    """From each course's code and name."""
    return Naming(courses)


class Naming:
    def __init__(self, courses: Iterable[tuple[str, str]]) -> None:
        self._whole: dict[str, list[str]] = defaultdict(list)
        self._short: dict[str, list[str]] = defaultdict(list)
        self._numbers: dict[str, list[str]] = defaultdict(list)
        self._terms: dict[str, Words] = {}
        self._having: dict[str, set[str]] = defaultdict(set)
        same = [[words_of(name) for name in names] for names in SAME_NAMES]
        for key, written in sorted(courses):
            code, name = words_of(key), words_of(written)
            plain = words_of(re.sub(r"\(.*?\)", "", written))
            for words in {code, name, plain, code + name, name + code} - {()}:
                self._whole["".join(words)].append(key)
            self._terms[key] = terms = _terms(plain)
            for term in terms:
                self._having[term].add(key)
            own = tuple(word for word in plain if word not in _INTRODUCTORY | SMALL_WORDS)
            others = {"".join(words) for names in same if {plain, own} & set(names) for words in names}
            for short in others | _initials(plain) | _initials(own):
                self._short[short].append(key)
            if len(code) > 1 and len(code[-1]) > 2 and code[-1].isdigit():
                self._numbers[code[-1]].append(key)
        self._forms = {term: _forms(term) for term in self._having}
        self._meaning: dict[str, set[str]] = defaultdict(set)
        for term, forms in self._forms.items():
            for form in forms:
                self._meaning[sound(form.replace("-", ""))].add(term)
        self._sounds, self._names = list(self._meaning), [name for name in self._whole if len(name) > 7]
        self.longest = 3 + max((len(words_of(" ".join(terms))) for terms in self._terms.values()), default=0)
        self._terms_for = lru_cache(4096)(self._find_terms)

    def exactly(self, words: Sequence[str]) -> Named | None:
        """By code, name or initials."""
        joined = "".join(numbered(words))
        if joined in self._whole:
            return Named(tuple(self._whole[joined]), WHOLE)
        is_spaced_out = len(words) > 1 and len(joined) < 6 and not joined[-1].isdigit()
        return Named(tuple(self._short[joined]), CLOSE) if joined in self._short and not is_spaced_out else None

    def roughly(self, words: Sequence[str]) -> Named | None:
        """By some words of a name in any order and either language, a slip, or syllables as in jarkom."""
        words = numbered(words)
        if len(words) == 1 and words[0] in self._numbers:
            return Named(tuple(self._numbers[words[0]]), HINT)
        found = self._by_terms(_terms(words))
        if found and found.weight > HINT:
            return found
        return self._by_slip(words) or found or self._by_syllables(words)

    def _by_terms(self, said: Words) -> Named | None:
        meant = [self._terms_for(word) for word in said]
        if not meant or not all(meant) or all(word.isdigit() or word in _INTRODUCTORY for word in said):
            return None
        keys = set.intersection(*({key for term in terms for key in self._having[term]} for terms in meant))
        covered = {key: {term for terms in meant for term in terms if term in self._terms[key]} for key in sorted(keys)}
        fitting = tuple(key for key, terms in covered.items() if len(terms) >= len(said))
        whole = tuple(key for key in fitting if covered[key] >= set(self._terms[key]))
        if whole and (len(said) > 1 or _is_all_of(said[0], self._forms[self._terms[whole[0]][0]])):
            return Named(whole, CLOSE)
        return Named(fitting, PART if len(said) > 1 else HINT) if fitting else None

    def _find_terms(self, word: str) -> frozenset[str]:
        """The terms of the catalogue that this word is, begins, or misses by a slip."""
        heard = sound(word.replace("-", ""))
        found = set(self._meaning.get(heard, ()))
        if len(word) > 3 and not word.isdigit():
            found |= {term for term, forms in self._forms.items() if any(form.startswith(word) for form in forms)}
        if not found and len(word) > 4 and not word.isdigit() and word not in SAME_TERMS:
            near = process.extract(heard, self._sounds, scorer=OSA.distance, score_cutoff=1 + (len(word) > 8))
            found = {term for other, *_ in near if other[0] == heard[0] for term in self._meaning[other]}
        if not found and len(word) > 4:
            found = {term for term in self._forms if term.endswith(word if len(word) > 6 else f"-{word}")}
        return frozenset(found)

    def _by_slip(self, words: Words) -> Named | None:
        joined = "".join(words)
        near = process.extract(joined, self._names, scorer=fuzz.ratio, score_cutoff=86) if len(joined) > 6 else []
        near = [one for one in near if re.sub(r"\D", "", one[0]) == re.sub(r"\D", "", joined)]
        near = [one for one in near if abs(len(one[0]) - len(joined)) < 3 and one[0][0] == joined[0]]
        ids = tuple(
            dict.fromkeys(key for name, score, _ in near if score > near[0][1] - 5 for key in self._whole[name])
        )
        return Named(ids, PART if near[0][1] >= 92 else HINT) if ids else None

    def _by_syllables(self, words: Words) -> Named | None:
        number = words[-1] if len(words) > 1 and words[-1].isdigit() else ""
        letters = words[:-1] if number else words
        short = "".join(letters)
        if not 3 <= len(short) <= 12 or not short.isalpha() or len(letters) > 2:
            return None
        first = (term for term, forms in self._forms.items() if any(form[0] == short[0] for form in forms))
        scores = {}
        for key in sorted({key for term in first for key in self._having[term]}):
            terms = [term for term in self._terms[key] if not term.isdigit() and term not in _INTRODUCTORY]
            if len(terms) in (2, 3, 4) and (not number or number in self._terms[key]):
                orders = permutations(terms) if len(terms) < 4 else (terms,)
                cuts = [cut for order in orders for cut in self._cuts(short, order) if letters[1:] in ((), cut[1:])]
                scores[key] = max((min(map(len, cut)) for cut in cuts), default=0)
        best = max(scores.values(), default=0)
        ids = tuple(key for key, score in scores.items() if score and score >= min(best, 2))
        return Named(ids, PART if best > 1 and len(short) > 4 else HINT) if ids else None

    def _cuts(self, short: str, terms: Sequence[str]) -> Iterator[Words]:
        """The ways to cut it into a beginning of each term in turn."""
        if not terms:
            yield from () if short else [()]
            return
        for n in range(1, len(short) + 1):
            if not any(form.startswith(short[:n]) for form in self._forms[terms[0]]):
                break
            yield from ((short[:n], *rest) for rest in self._cuts(short[n:], terms[1:]))


def _terms(words: Words) -> Words:
    """Without small words, and with two words that are one term joined."""
    terms: list[str] = []
    for word in words:
        if terms and f"{terms[-1]}-{word}" in SAME_TERMS:
            terms[-1] += f"-{word}"
        elif word not in SMALL_WORDS:
            terms.append(word)
    return tuple(terms)


def _forms(term: str) -> Sequence[str]:
    return SAME_TERMS.get(term) or SAME_TERMS.get(f"{term}s") or SAME_TERMS.get(term.removesuffix("s")) or [term]


def _is_all_of(word: str, forms: Sequence[str]) -> bool:
    return any(fuzz.ratio(sound(word), sound(form)) >= 85 for form in forms)


def _initials(words: Words) -> set[str]:
    """With and without the small words, as in IoT and HCI."""
    number = "".join(filter(str.isdigit, words))
    every = [word for word in words if not word.isdigit()]
    main = [word for word in every if word not in SMALL_WORDS]
    return {"".join(word[0] for word in some) + number for some in (main, every) if len(main) > 1}

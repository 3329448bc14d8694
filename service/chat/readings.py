"""Readers propose what stretches of a message mean. The best set of readings that do not overlap wins."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from service.chat.draft import Answers, Draft, Facts
from service.chat.words import Text

STRONG = 0.6  # from here a reading acts; a weaker one asks

Kind = Literal["name", "id", "email", "university", "count", "course", "time", "zone", "question", "chatter", "unknown"]


class Reading(NamedTuple):
    """Words `start` to `end` are a `kind` of thing. `ids` are the courses that they could name."""

    start: int
    end: int
    kind: Kind
    weight: float
    value: str = ""
    ids: tuple[str, ...] = ()


@dataclass(frozen=True)
class Scene:
    """A message, and what the readers may weigh it by. `asked` is the field that the last question was about."""

    text: Text
    draft: Draft
    asked: str
    facts: Facts

    @property
    def known(self) -> Answers:
        return self.draft.answers

    @cached_property
    def is_personal(self) -> bool:
        """It has an address or a long number, so a name is likely too."""
        return any("@" in word.text[1:] or (word.text.isdigit() and len(word.text) > 4) for word in self.text.words)


def best(readings: Iterable[Reading], text: Text) -> list[Reading]:
    """Weighted interval scheduling. A reading scores its weight for each letter, less a little, so fewer is better."""
    ending: dict[int, list[Reading]] = {}
    for reading in readings:
        ending.setdefault(reading.end, []).append(reading)
    chosen: list[tuple[float, list[Reading]]] = [(0, [])]
    for end in range(1, len(text) + 1):
        options = [chosen[-1]]
        for reading in ending.get(end, ()):
            letters = sum(len(word.text) for word in text.words[reading.start : end])
            score, earlier = chosen[reading.start]
            options.append((score + reading.weight * letters - 0.1, [*earlier, reading]))
        chosen.append(max(options, key=lambda option: option[0]))
    return chosen[-1][1]

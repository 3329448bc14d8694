"""What a message says of each course that it names: that it is wanted, dropped, moved, or only spoken of."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from service.chat import course_cues as cues
from service.chat.mentions import WANTING, is_joining
from service.chat.readings import Reading, Scene
from service.chat.times import has_time, is_time_talk
from service.chat.words import BREAKS, LINE, STOPS

WANTED = ("", "spare", "only", "instead", "first", "second", "last")
_TURNS = BREAKS | {"so", "jadi", "but", "tapi", "then", "terus"}


@dataclass(eq=False)
class Mention:
    """A blank `stance` is a plain wish. `other` is the course that it takes the place of, or is placed by.

    One that is `past`, a `topic` or `asked` about is only spoken of. One that is `named` serves another's stance.
    """

    reading: Reading
    ids: tuple[str, ...]
    is_listed: bool
    stance: str = ""
    other: str = ""
    is_joined: bool = False


class Stances:
    """`used` are the words of the cues, which then mean nothing else."""

    def __init__(self, scene: Scene, chosen: Sequence[Reading]) -> None:
        self._text, self._listed = scene.text, scene.known.courses
        self.used: set[int] = set()
        self._items = {n for one in chosen if one.value == "item" for n in range(one.start, one.end)}
        self._claimed = {n for one in chosen for n in range(one.start, one.end)}
        self.mentions = [
            Mention(one, one.ids, any(key in self._listed for key in one.ids)) for one in chosen if one.kind == "course"
        ]
        padded = [None, *self.mentions, None]
        for last, mention, following in zip(padded, self.mentions, padded[2:], strict=False):
            self._read(last, mention, following)
        for one in self.mentions:
            if one.stance in ("past", "topic") and one.is_listed and self._text.first(cues.CHANGING):
                one.stance = "remove"
            if one.stance == "before" and len(self.mentions) == len(self._listed) > 2:  # the whole list, in order
                self.mentions[self.mentions.index(one) + 1].stance = one.stance = one.other = ""
        self._carry_back()
        self._pair_up()

    def own(self, mention: Mention) -> tuple[str, ...]:
        """Of several that it could be, those on the list."""
        return tuple(key for key in mention.ids if key in self._listed) or mention.ids

    def _read(self, last: Mention | None, mention: Mention, following: Mention | None) -> None:
        text, (start, end) = self._text, mention.reading[:2]
        opening, close = text.around(start, end, STOPS)
        gap = last.reading.end if last else 0
        mention.is_joined = bool(last) and all(n in self._items or is_joining(text, n) for n in range(gap, start))
        while start - 1 in self._items or text.said(start - 2, start) == f": {LINE}":
            start -= 1
            opening = text.around(start, start, STOPS)[0]
        low = max([opening, gap, *(n + 1 for n in self.used if n < start)])
        high = min(close, following.reading.start) if following else close
        if last and self._between(last, mention):
            return
        if text.first(cues.IF, low, start) and (hit := text.first(cues.FULL, end, high)):  # if A is full, B
            mention.stance = "named" if last or self._listed else ""
            if following:
                following.stance = "spare"
            self.used.update(range(end, hit.end))
            return
        is_known = mention.is_listed or not (last or self._listed) or (last and last.ids == mention.ids)
        if is_known and following and (hit := text.first(cues.IF_DENIED, low, start)):  # if I can't get A, B
            mention.stance, following.stance = "named" if last or self._listed else "", "spare"
            self.used.update(range(hit.start, hit.end))
            return
        if last and last.stance == "past" and (hit := text.first(cues.AFTER["past"], gap, start)):
            low = max(low, hit.end)
        self._before(mention, low, start)
        self._after(last, mention, following if high < close else None, high)
        if last and mention.is_joined and not mention.stance and (last.reading.end > opening or last.stance == "spare"):
            is_contrast = (
                text.at(start - 1) == "," and not mention.is_listed and (last.is_listed or last.stance == "remove")
            )
            inherits = last.stance in ("spare", "only", "instead", "unsure") or (
                last.stance in ("remove", "past", "topic") and not is_contrast
            )
            mention.stance = last.stance if inherits else ""
        if (
            mention.stance in ("past", "topic")
            and text.first(cues.AGAIN, opening, close)
            and not text.first(cues.NOT, end, close)
        ):
            mention.stance = ""
        elif not mention.stance and not mention.is_joined:
            is_alone = low == opening and high == close
            self._from_afar(mention, *((opening, close) if is_alone and mention.is_listed else (low, high)), is_alone)
        if mention.stance in ("", "only", "unsure") and text.at(close) == "?" and not mention.is_listed:
            mention.stance = "asked" if end > text.around(close, close)[0] or mention.is_joined else mention.stance

    def _before(self, mention: Mention, low: int, start: int) -> None:
        text = self._text
        if (
            (hit := text.first(cues.GIVEN_UP, low, start))
            and text.first(cues.BUT, start)
            and not text.first(cues.BUT, hit.end, start)
        ):
            mention.stance = "past"
            return
        for stance, pattern in cues.BEFORE.items():
            hits = list(text.find(pattern, low, start))
            if not hits or (stance in ("past", "topic") and text.first(cues.WANTS_NOW, hits[-1].end, start)):
                continue
            is_when = stance == "remove" and text.first(cues.UNABLE, *hits[-1][:2])
            if is_when and has_time(text, *text.around(start, mention.reading.end)):  # "can't take AI on Monday"
                return
            is_afar = stance == "past" and any(text.at(n) in _TURNS for n in range(hits[-1].end, start))
            mention.stance = "topic" if is_afar else stance
            self.used.update(range(hits[-1].start, hits[-1].end))
            return

    def _after(self, last: Mention | None, mention: Mention, following: Mention | None, high: int) -> None:
        """A cue between two courses goes to the one that it fits."""
        text = self._text
        for stance, pattern in cues.AFTER.items() if mention.stance in ("", "instead", "only") else ():
            hit = text.first(pattern, mention.reading.end, high)
            if hit is None:
                continue
            if (
                following
                and stance == "spare"
                and not (text.at(hit.start) in ("is", "as", "sebagai") and text.at(hit.end) in (",", "and", "dan"))
                and (not last or text.at(hit.start) == "," or ":" in text.said(hit.end, high) or hit.end == high)
            ):
                continue
            if following and stance == "remove" and hit.end == high and (following.is_listed or not mention.is_listed):
                continue
            if (
                following
                and stance in ("first", "second", "last")
                and text.at(hit.start) != ","
                and last
                and last.stance == ""
                and hit.end == high
            ):
                continue
            if not (stance == "only" and (mention.stance or text.first(cues.ADDING))):
                mention.stance = stance
            self.used.update(range(hit.start, hit.end))
            return

    def _from_afar(self, mention: Mention, low: int, high: int, is_alone: bool) -> None:
        """With no cue beside it, a course is wanted if its clause wants something, or says nothing else."""
        text, start = self._text, mention.reading.start
        if mention.is_listed:
            for stance, pattern in cues.LOOSELY.items() if is_alone else ():
                if hit := text.first(pattern, low, high):
                    mention.stance = stance
                    self.used.update(range(hit.start, hit.end))
                    return
            return
        clause = text.around(start, mention.reading.end)
        low, high = max(low, clause[0]), min(high, clause[1])
        topic = text.first(cues.TOPIC, low, start)
        is_inside = topic and (topic.start > clause[0] or topic.match[0] in ("anak", "since", "because", "karena"))
        if topic and not text.first(cues.PLACE_IN, max(low, topic.start - 2), topic.start) and is_inside:
            mention.stance = "topic"
        elif not any(text.at(n) in WANTING for n in range(low, high)):
            lead = [text.words[n] for n in range(low, start) if n not in self._claimed and not text.words[n].is_mark]
            mention.stance = (
                "unsure"
                if sum(len(word.text) > 2 and not (word.is_common or is_time_talk(word)) for word in lead) > 1
                else ""
            )

    def _between(self, last: Mention, mention: Mention) -> bool:
        """Two courses with one cue, as in "swap A for B" or "A before B"."""
        text, gap = self._text, (last.reading.end, mention.reading.start)
        opening = text.first(cues.SWAP_FROM, max(0, last.reading.start - 5), last.reading.start)
        is_ranking = text.at(gap[1] - 1) == ">" and (mention.is_listed or not last.is_listed)
        if (opening and text.first(cues.SWAP_TO, *gap)) or (text.first(cues.SWAPPED, *gap) and not is_ranking):
            mention.stance = "exchange" if mention.is_listed and last.is_listed else "instead"
            last.stance, mention.other = "named" if last.is_listed else "remove", self.own(last)[0]
        elif mention.is_listed and ((is_ahead := text.first(cues.AHEAD, *gap)) or text.first(cues.BEHIND, *gap)):
            last.stance, last.other, mention.stance = "before" if is_ahead else "after", self.own(mention)[0], "named"
        else:
            return False
        self.used.update(range(*gap), range(opening.start, opening.end) if opening else ())
        return True

    def _carry_back(self) -> None:
        """In "A dan B ga jadi", both go."""
        for mention, following in reversed(list(pairwise(self.mentions))):
            is_pair = self._text.said(mention.reading.end, following.reading.start) in ("and", "dan", "sama")
            is_shared = following.stance in ("past", "instead", "only", "asked") or (
                following.stance == "remove" and mention.is_listed
            )
            if is_pair and is_shared and not mention.stance:
                mention.stance = following.stance

    def _pair_up(self) -> None:
        """A course that comes as another goes takes its place."""
        gone = [one for one in self.mentions if one.stance == "remove" and one.is_listed]
        new = [
            one for one in self.mentions if one.stance in ("", "instead", "only") and not (one.other or one.is_listed)
        ]
        for old, one in zip(gone, new, strict=False):
            if one.stance == "instead" or not self._text.first(cues.ADDING):
                old.stance, one.stance, one.other = "named", "instead", self.own(old)[0]
        for one in new if gone else ():
            one.stance = one.stance if one.other else ""

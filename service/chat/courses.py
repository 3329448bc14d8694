"""What a message does to the list of courses. A strong reading gives an order, and a weak one a question."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from service.chat import course_cues as cues
from service.chat.draft import Doubt, Order
from service.chat.mentions import WANTING
from service.chat.readings import STRONG, Reading, Scene
from service.chat.stances import WANTED, Mention, Stances
from service.chat.times import has_time
from service.chat.vocabulary import POLITE

_MOST_OPTIONS = 8
_SPOKEN_OF = ("past", "topic", "asked")


class Wishes:
    """`passed_over` are the courses that were only spoken of, and `used` the words of the cues."""

    def __init__(self, scene: Scene, chosen: Sequence[Reading]) -> None:
        self._scene, self._text, self._listed = scene, scene.text, scene.known.courses
        stances = Stances(scene, chosen)
        self._mentions, self.used = stances.mentions, stances.used
        self.orders: list[Order] = []
        self.doubts: list[Doubt] = []
        self.passed_over: list[str] = []
        for one in self._mentions:
            if one.stance not in ("", "spare", "instead") or one.reading.weight < STRONG:
                one.ids = stances.own(one)
        self._wanted = [one for one in self._mentions if one.stance in WANTED]
        self._without_names()
        self._replaced = self._replaced_courses()
        weak = [one for one in self._mentions if not self._decide(one)]
        if any(one.stance == "only" and one.is_listed for one in self._mentions):
            kept = {key for one in self._wanted for key in one.ids}
            self.orders += [Order("remove", key) for key in self._listed if key not in kept]
        self.orders.sort(key=lambda order: order.verb == "spare")
        self.doubts += self._asked_together(weak)

    def _without_names(self) -> None:
        """As "drop both", or "swap them"."""
        text, listed = self._text, self._listed
        found = [(hit, listed) for hit in text.find(cues.EVERYTHING)]
        found += [
            (hit, self._latest()) for hit in text.find(cues.THAT_ONE) if len(self._latest()) == 1 and not self._mentions
        ]
        for hit, keys in found:
            self.orders += [Order("remove", key) for key in keys]
            self.used.update(range(hit.start, hit.end))
        if len(listed) == 2 and not self._mentions and (swap := text.first(cues.REVERSING)):
            self.orders.append(Order("first", listed[1]))
            self.used.update(range(swap.start, swap.end))

    def _latest(self) -> tuple[str, ...]:
        """The course that was just asked about, or else those that were added last."""
        listed, earlier = self._listed, self._scene.draft.earlier
        if self._scene.draft.about in listed:
            return (self._scene.draft.about,)
        before = next((answers.courses for answers in reversed(earlier) if answers.courses != listed), ())
        return tuple(key for key in listed if key not in before) or listed

    def _replaced_courses(self) -> tuple[str, ...] | None:
        """Those that "I meant X" does away with, or None if the person must say which."""
        text, new = self._text, [one for one in self._wanted if not (one.other or one.is_listed)]
        if not (self._listed and new) or self.orders or len(new) < len(self._mentions) or text.first(cues.ADDING):
            return ()
        if any(one.stance == "instead" for one in new):
            return self._latest() if len(self._latest()) == 1 or len(new) > 1 else None
        is_hesitant = not new[0].stance and text.first(cues.HESITANT) and not text.first(cues.FORGOTTEN)
        return None if len(new) == 1 and (is_hesitant or new[0].stance == "only") else ()

    def _decide(self, one: Mention) -> bool:
        """False if it is too weak to act on, and so must be asked."""
        is_sure = len(one.ids) == 1 and (one.reading.weight >= STRONG or one.is_listed)
        orders = self._orders(one)
        if one.stance == "named" or (one.is_listed and one.stance == "asked"):
            pass
        elif one.is_listed and (one.stance == "topic" or self._is_remarked_on(one)):
            options = ((Order("remove", key),) for key in one.ids if key in self._listed)
            self.doubts.append(Doubt("change", self._words(one), tuple(options), firm=False))
        elif one.stance == "past" and one.is_listed:
            self._ask(one, [Order("remove", key) for key in one.ids])
        elif one.stance == "past" and (self._wanted or not is_sure):
            self.passed_over += one.ids[:is_sure]
        elif one.stance == "remove" and one.is_listed and not is_sure:
            self._ask(one, orders)
        elif one.stance == "remove":
            self.orders += orders[:1]
        elif self._replaced is None and len(one.ids) == 1 and one.stance in ("", "only", "instead") and not one.other:
            swaps = [Order("instead", one.ids[0], (key,)) for key in reversed(self._listed)]
            self._ask(one, [*swaps[: _MOST_OPTIONS - 1], Order("add", one.ids[0])])
        elif is_sure and one.stance not in (*_SPOKEN_OF, "unsure"):
            self.orders += orders
        else:
            return False
        return True

    def _is_remarked_on(self, one: Mention) -> bool:
        """As "ML sounds hard": something is said of a listed course, and no cue tells what."""
        text, (start, end) = self._text, one.reading[:2]
        low, high = text.around(start, end)
        said = [word.usual for word in (*text.words[low:start], *text.words[end:high]) if word.usual not in POLITE]
        is_alone = not any(other is not one and low <= other.reading.start < high for other in self._mentions)
        is_wanted = WANTING.intersection(said) or text.first(cues.KEEPING, low, high) or has_time(text, low, high)
        return not one.stance and is_alone and len(said) > 1 and not is_wanted

    def _orders(self, one: Mention) -> list[Order]:
        """One for each course that it could be."""
        verb, others = one.stance, tuple(filter(None, [one.other]))
        if not others and verb not in ("remove", "first", "second", "last", "spare"):
            after = self._mentions[self._mentions.index(one) + 1 :]
            verb, others = (
                "add",
                tuple(later.ids[0] for later in after if later in self._wanted and not later.is_listed),
            )
            if self._replaced and one.stance not in _SPOKEN_OF:
                verb, others = "instead", self._replaced
            elif self._is_whole_list():
                verb, others = "last", ()
        return [Order(verb, key, others) for key in one.ids[:_MOST_OPTIONS]]

    def _is_whole_list(self) -> bool:
        """To name every listed course again is to give their order."""
        named = {one.ids for one in self._wanted}
        is_placed = any(one.stance == "first" for one in self._mentions[1:])
        return len(self._listed) > 1 and not is_placed and all((key,) in named for key in self._listed)

    def _ask(self, one: Mention, orders: Sequence[Order]) -> None:
        self.doubts.append(Doubt("change", self._words(one), tuple((order,) for order in orders)))

    def _asked_together(self, weak: Sequence[Mention]) -> Iterator[Doubt]:
        """A list of words that each point to one course is one question."""
        for (is_single, is_firm), run in groupby(weak, lambda one: (len(one.ids) == 1, one.stance not in _SPOKEN_OF)):
            group = list(run)
            if is_single and 1 < len(group) < _MOST_OPTIONS and all(one.is_joined for one in group[1:]):
                each = [(self._orders(one)[0],) for one in group]
                options = (tuple(order for (order,) in each), *each)
                yield Doubt("course" if is_firm else "change", ", ".join(map(self._words, group)), options, is_firm)
                continue
            for one in group:
                options = tuple((order,) for order in self._orders(one))
                yield Doubt("course" if is_firm else "change", self._words(one), options, is_firm)

    def _words(self, one: Mention) -> str:
        return self._text.quoted(*one.reading[:2])

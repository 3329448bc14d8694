"""What a message does to the list of courses. The words on either side of each course give its stance."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from service.chat.draft import Doubt, Order
from service.chat.mentions import is_joining
from service.chat.readings import STRONG, Reading, Scene
from service.chat.words import STOPS, cue

_MOST_OPTIONS = 8
_FILL = r"""(?: (?:the|course|class|matkul|kelas|yang|ambil|take|taking|want|need|to|mau|ajar|teach|do|is|saya|i|would|
    will|be|please|tolong|saja|ya|deh|kak|dong|nya|me|my|for|in|it|ikut|pilih|really|adalah|can|bisa|like|just|go|put|
    choice|[:=-]))*"""
_SOFT = r"(?:(?:saya|i|nya|saja|deh|ya|kak|yang|tadi|itu|tolong|course|class|sih|juga|is|can|could|be|would|\(|-) )*"
_REMOVE = """drop|remove|delete|cancel|forget(?: about)?|scratch|scrap|skip|ditch|take (?:out|off)|get rid of|hapus|
    batal|tidak jadi"""
_CHANGE = "replace|swap|change|switch|exchange|ganti|tukar"
_SPARE = r"back ?-? ?ups?|fall ?-? ?backs?|cadangan|alternatif|alternatives?|plan b|reserve|serep"
_IF_FULL = r"""(?:if|kalau|in case|unless|should)(?: (?!¶)\S+){0,7}? (?:full|penuh|not(?= ,|$| then)|tidak(?= ,|$| ya)|
    taken|habis|unavailable|not (?:available|possible|get|run|running|work|open|offered)|no (?:seats?|room|space|
    spots?)|clash\w*|bentrok|tidak (?:dapat|ada|bisa|buka|dibuka|masuk|muat|tersedia)|fills? up|kehabisan|terpaksa|
    needed|necessary)"""

_BEFORE = {
    "spare": cue(rf"{_IF_FULL}|or else|otherwise|failing that|{_SPARE}|alternatively|(?:if|kalau) (?:not|tidak)"),
    "remove": cue(
        rf"""{_REMOVE}|not|no more|no|without|instead of|rather than|(?:do not|no longer|can not)(?: longer)? (?:want|
        need|take|teach)|not interested|bukan|tanpa|jangan|daripada|tidak (?:mau|usah|perlu|minat|bisa(?= ajar| ambil)|
        ambil)|except|kecuali|selain|anything but""",
        "{}" + re.sub(r"\s*\n\s*", "", _FILL) + "$",
    ),
    "first": cue(
        rf"""(?:prioriti[sz]e|start with|prioritas\w*(?: utama| pertama| 1)?|utamakan|dahulukan|duluin|(?:first|top|
        1 st|main) (?:choice|priority|pick)|pilihan (?:pertama|utama|1)|yang (?:pertama|utama)|most of all|
        mostly){_FILL}""",
        "{}$",
    ),
    "only": cue(rf"(?:only|just|hanya|cukup|keep only)(?: keep)?{_FILL}", "{}$"),
    "instead": cue(
        rf"""(?:(?:{_CHANGE})(?: (?:it|that|this|them|course|matkul|my|the|saja|deh))*(?: (?:to|with|for|jadi|ke|
        dengan|sama))?|meant?|maksud|make (?:it|that)|ralat(?: ,)?|harus|should be|yang benar|rather|mending|(?:salah|
        wrong(?: 1| course)?|tidak jadi(?: deh)?|scratch that|changed my mind|correction)(?: [,.])?){_FILL}""",
        "{}$",
    ),
    "past": cue(
        r"""already(?! (?:decided|know|said|told))|took|passed|completed|finished|failed|taught|i did(?! not)|
        have (?:done|taken|had)|used to|sudah(?: \w+)? (?:lulus|ambil|selesai|dapat|ajar)|pernah|lulus|(?:semester|
        tahun) (?:lalu|kemarin)|last (?:year|semester|term)|my friend|teman saya|temen saya|hated?|not sure about"""
    ),
}
_AFTER = {
    "spare": cue(
        rf"""(?:, )?{_SOFT}(?:(?:as|for|sebagai|untuk|jadi|jadikan) )?(?:(?:an?|my|the|just|only) )*(?:{_SPARE}|
        {_IF_FULL})""",
        "^{}",
    ),
    "remove": cue(
        rf"{_SOFT}(?:{_REMOVE}|tidak usah|tidak perlu|no longer|not needed|not anymore|out|off(?= my| the|$))", "^{}"
    ),
    "first": cue(
        rf"""{_SOFT}(?:(?:taruh|taro|ganti|jadikan|jadiin|jadi|di|ke|as|my|the|on|at|to|should|be|yang|paling|pilihan|
        urutan|comes|goes) )*(?:first|1 st|top|atas|pertama|utama|prioritas\w*|diprioritaskan|diutamakan|priority|
        (?:nomor|number|no|#) 1|most important|the most)""",
        "^{}",
    ),
    "second": cue(
        rf"{_SOFT}(?:(?:jadi|di|ke|as|my|the|to|yang|pilihan|urutan) )*(?:second|2 nd|kedua|(?:nomor|number) 2)", "^{}"
    ),
    "last": cue(
        rf"""{_SOFT}(?:(?:taruh|at|to|the|di|ke|paling|pilihan|urutan|jadi|goes) )*(?:last(?! year| semester| term)|
        bottom|end|terakhir|bawah)""",
        "^{}",
    ),
    "instead": cue(rf"{_SOFT}(?:instead(?! of)|maksud|sebagai ganti)", "^{}"),
    "past": cue(
        rf"""(?:, )?{_SOFT}(?:(?:have )?already|sudah (?:lulus|pernah|ambil|diambil|selesai)|last (?:year|semester|
        term)|(?:semester|tahun) (?:lalu|kemarin))""",
        "^{}",
    ),
    "only": cue("saja|only(?! \\w)|alone", "^{}"),
}
_SWAP_FROM = cue(rf"(?:{_CHANGE}|move)(?: (?:from|dari|out|the|matkul|yang|urutan|order|of))*", "{}$")
_SWAP_TO = cue("(?:nya )?(?:with|for|to|by|dengan|jadi|ke|sama|and|dan|>|- >)", "^{}$")
_SWAPPED = cue(
    rf"{_SOFT}(?:{_CHANGE}|(?:should|needs? to) be|- >|>)(?: (?:saja|jadi|dengan|ke|sama|to|with|it))*", "^{}$"
)
_AHEAD = cue(
    rf"""{_SOFT}(?:before|above|over|ahead of|more than|sebelum|di atas|diatas|dulu(?: ,)? baru|first(?: ,)?
    (?: and)? then)""",
    "^{}$",
)
_BEHIND = cue(rf"{_SOFT}(?:after|below|setelah|di bawah)", "^{}$")
_ADDING = cue("add|tambah|also|too|as well|juga|plus|another|sekalian|lagi")
_WANTS_NOW = cue("want|mau|would like|now|sekarang|this (?:time|semester|term|year)|semester ini|can teach|next")
_AGAIN = cue("retake|re - take|again|repeat|ulang|mengulang|ngulang|lagi")
_HESITANT = cue("actually|wait|eh|oops|sorry|second thought|hmm")
_PLACES = {
    word: n
    for n, words in enumerate(("last terakhir", "first pertama 1", "second kedua 2", "third ketiga 3", "4"), -1)
    for word in words.split()
}
_PLACE = (
    rf"(?:the|yang|number|nomor|no|#|pilihan|matkul)(?: nomor| no| ke)? ({'|'.join(_PLACES)})(?: 1| course| choice)?"
)
BY_PLACE = cue(rf"(?:{_REMOVE}) {_PLACE}|{_PLACE}{_FILL} (?:{_REMOVE})")
REVERSING = cue(
    r"""(?:swap|switch|reverse|flip|tukar|balik|dibalik) (?:them|the order|order|those|urutan)|urutan (?:\w+ )?
    (?:tukar|dibalik|balik|kebalik|terbalik)|other way a?round|kebalik|terbalik"""
)


@dataclass
class _Mention:
    reading: Reading
    ids: tuple[str, ...]
    stance: str = ""
    other: str = ""
    is_joined: bool = False


class Wishes:
    """`orders` act and `doubts` ask. `passed_over` are courses that were only spoken of; `used` are the cues' words."""

    def __init__(self, scene: Scene, chosen: Sequence[Reading]) -> None:
        self._scene, self._text, self._listed = scene, scene.text, scene.known.courses
        self.orders: list[Order] = []
        self.doubts: list[Doubt] = []
        self.passed_over: list[str] = []
        self.used: set[int] = set()
        self._items = {n for one in chosen if one.value == "item" for n in range(one.start, one.end)}
        self._mentions = [_Mention(one, one.ids) for one in chosen if one.kind == "course"]
        for n, mention in enumerate(self._mentions):
            self._take_stance(mention, self._mentions[n - 1] if n else None, next(iter(self._mentions[n + 1 :]), None))
        self._carry_back()
        self._pair_up()
        self._decide()
        self._by_place()

    def _is_listed(self, mention: _Mention | None) -> bool:
        return bool(mention and any(key in self._listed for key in mention.ids))

    def _take_stance(self, mention: _Mention, last: _Mention | None, following: _Mention | None) -> None:
        text, (start, end) = self._text, mention.reading[:2]
        opening, close = text.around(start, end, STOPS)
        gap = last.reading.end if last else 0
        mention.is_joined = bool(last) and all(
            n in self._items or is_joining(text, n, n + 1) for n in range(gap, start)
        )
        while start - 1 in self._items or (text.at(start - 1) == "¶" and text.at(start - 2) == ":"):
            start -= 1
            opening = text.around(start, start, STOPS)[0]
        low = max([opening, gap, *(n + 1 for n in self.used if n < start)])
        high = min(close, following.reading.start) if following else close
        if last and self._between(last, mention):
            return
        for stance, pattern in _BEFORE.items():
            hits = list(text.find(pattern, low, start))
            if hits and not (stance == "past" and text.first(_WANTS_NOW, hits[-1].end, start)):
                mention.stance = stance
                self.used.update(range(hits[-1].start, hits[-1].end))
                break
        if (
            mention.stance == "spare"
            and text.first(cue("if|kalau", "^{}"), low, start)
            and following
            and not last
            and not self._listed
        ):
            mention.stance = ""
        if text.first(cue("if|kalau|in case", "{}$"), low, start) and (
            hit := text.first(cue("full|penuh|not|tidak|habis"), end, high)
        ):
            mention.stance = "" if not (last or self._listed) else "named"
            if following:
                following.stance = "spare"
            self.used.update(range(end, hit.end))
            return
        for stance, pattern in _AFTER.items() if mention.stance in ("", "instead", "only") else ():
            if hit := text.first(pattern, end, high):
                leads_on = following is not None and high == following.reading.start
                if (
                    leads_on
                    and stance == "spare"
                    and (not last or text.at(hit.start) == "," or text.at(hit.end) == ":")
                ):
                    continue
                if (
                    leads_on
                    and stance == "remove"
                    and hit.end == high
                    and (self._is_listed(following) or not self._is_listed(mention))
                ):
                    continue
                if not (stance == "only" and (mention.stance or text.first(_ADDING, opening, close))):
                    mention.stance = stance
                self.used.update(range(hit.start, hit.end))
                break
        if last and mention.is_joined and not mention.stance:
            is_contrast = text.at(start - 1) == "," and not self._is_listed(mention) and self._is_listed(last)
            inherits = last.stance in ("spare", "only", "instead") or (
                last.stance in ("remove", "past") and not is_contrast
            )
            is_same_line = last.reading.end > opening or last.stance == "spare"
            is_denial = last.stance == "remove" and text.at(start - 1) == "," and not self._is_listed(mention)
            mention.stance = last.stance if inherits and is_same_line and not is_denial else ""
        if (
            mention.stance == "past"
            and text.first(_AGAIN, opening, close)
            and not text.first(cue("not|tidak"), end, close)
        ):
            mention.stance = ""
        if mention.stance in ("", "only") and text.at(close) == "?" and not self._is_listed(mention):
            asked_from = text.around(close, close)[0]
            mention.stance = "asked" if end > asked_from or mention.is_joined else mention.stance

    def _between(self, last: _Mention, mention: _Mention) -> bool:
        """Two courses with one cue, as in "swap A for B" or "A before B"."""
        text, gap = self._text, (last.reading.end, mention.reading.start)
        opening = text.first(_SWAP_FROM, max(0, last.reading.start - 5), last.reading.start)
        is_swap = (opening and text.first(_SWAP_TO, *gap)) or (
            text.first(_SWAPPED, *gap) and (self._is_listed(last) or text.at(gap[1] - 1) != ">")
        )
        if is_swap:
            mention.stance = "exchange" if self._is_listed(mention) and self._is_listed(last) else "instead"
            last.stance, mention.other = "named" if self._is_listed(last) else "remove", self._own(last)[0]
        elif self._is_listed(mention) and text.first(_AHEAD, *gap):
            last.stance, last.other, mention.stance = "before", self._own(mention)[0], "named"
        elif self._is_listed(mention) and text.first(_BEHIND, *gap):
            last.stance, last.other, mention.stance = "after", self._own(mention)[0], "named"
        else:
            return False
        self.used.update(range(*gap), range(opening.start, opening.end) if opening else ())
        return True

    def _own(self, mention: _Mention) -> tuple[str, ...]:
        return tuple(key for key in mention.ids if key in self._listed) or mention.ids

    def _carry_back(self) -> None:
        """In "A and B ga jadi", both go."""
        for mention, following in reversed(list(zip(self._mentions, self._mentions[1:], strict=False))):
            between = self._text.said(mention.reading.end, following.reading.start)
            is_pair = between in ("and", "dan", "sama") and not mention.stance
            is_shared = following.stance in ("past", "instead", "only", "asked") or (
                following.stance == "remove" and self._is_listed(mention)
            )
            if is_pair and is_shared:
                mention.stance = following.stance

    def _pair_up(self) -> None:
        """A course that comes as another goes takes its place."""
        gone = [one for one in self._mentions if one.stance == "remove" and self._is_listed(one)]
        new = [
            one
            for one in self._mentions
            if one.stance in ("", "instead", "only") and not one.other and not self._is_listed(one)
        ]
        for old, one in zip(gone, new, strict=False):
            if one.stance == "instead" or not self._text.first(_ADDING):
                old.stance, one.stance, one.other = "named", "instead", self._own(old)[0]
        for one in new if gone else ():
            one.stance = one.stance if one.other else ""

    def _decide(self) -> None:
        mentions, listed = self._mentions, self._listed
        for one in mentions:
            if self._is_listed(one) and (one.stance not in ("", "spare", "instead") or one.reading.weight < STRONG):
                one.ids = self._own(one)
        wanted = [one for one in mentions if one.stance in ("", "spare", "only", "instead", "first", "second", "last")]
        is_whole_list = len(listed) > 1 and all(any(one.ids == (key,) for one in wanted) for key in listed)
        replaced = self._replaced(wanted)
        weak: list[tuple[_Mention, list[Order]]] = []
        for n, one in enumerate(mentions):
            later = tuple(
                key
                for other in mentions[n + 1 :]
                if other in wanted and not self._is_listed(other)
                for key in other.ids[:1]
            )
            orders = [self._order(one, key, later, replaced, is_whole_list) for key in one.ids[:_MOST_OPTIONS]]
            is_sure = len(one.ids) == 1 and (one.reading.weight >= STRONG or self._is_listed(one))
            if one.stance == "named" or (
                one.stance in ("past", "asked") and self._is_listed(one) and one.stance == "asked"
            ):
                continue
            if one.stance == "past" and self._is_listed(one):
                self.doubts.append(Doubt("change", self._words(one), ((Order("remove", one.ids[0]),),), firm=False))
            elif one.stance == "past" and (wanted or not is_sure):
                self.passed_over += one.ids[:is_sure]
            elif one.stance == "remove":
                if is_sure or not self._is_listed(one):
                    self.orders += orders[:1]
                else:
                    self.doubts.append(Doubt("change", self._words(one), tuple((order,) for order in orders)))
            elif is_sure and replaced is None and one.stance in ("", "only", "instead") and not one.other:
                options = [Order("instead", one.ids[0], (key,)) for key in reversed(listed)]
                self.doubts.append(
                    Doubt(
                        "change",
                        self._words(one),
                        tuple((o,) for o in (*options[: _MOST_OPTIONS - 1], Order("add", one.ids[0]))),
                    )
                )
            elif is_sure and one.stance not in ("past", "asked"):
                self.orders += orders
            else:
                weak.append((one, orders))
        if kept := tuple(one.ids[0] for one in mentions if one.stance == "only" and self._is_listed(one)):
            named = {key for one in wanted for key in one.ids}
            self.orders += [Order("remove", key) for key in listed if key not in named and key not in kept]
        self.doubts += self._asked_together(weak)

    def _replaced(self, wanted: Sequence[_Mention]) -> tuple[str, ...] | None:
        """The courses that "I meant X" does away with, or None if the person must say which."""
        text, listed, earlier = self._text, self._listed, self._scene.draft.earlier
        new = [one for one in wanted if not one.other and not self._is_listed(one)]
        if not (listed and new) or len(new) < len(self._mentions) or text.first(_ADDING):
            return ()
        if not any(one.stance == "instead" for one in new):
            is_open = new[0].stance == "only" or (
                new[0].stance == "" and text.first(_HESITANT) and not text.first(cue("forgot|lupa|and|dan|sama"))
            )
            return None if is_open and len(new) == 1 else ()
        before = next((answers.courses for answers in reversed(earlier) if answers.courses != listed), ())
        latest = tuple(key for key in listed if key not in before) or listed
        return latest if len(latest) <= len(new) or len(new) > 1 else None

    def _order(
        self, one: _Mention, key: str, later: tuple[str, ...], replaced: Collection[str] | None, is_whole_list: bool
    ) -> Order:
        if one.other:
            return Order(one.stance, key, (one.other,))
        if one.stance == "remove":
            return Order("remove", key)
        if one.stance in ("first", "second", "last", "spare"):
            return Order(one.stance, key)
        if replaced and one.stance not in ("past", "asked"):
            return Order("instead", key, tuple(replaced))
        return (
            Order("last", key)
            if is_whole_list and not any(m.stance == "first" for m in self._mentions[1:])
            else Order("add", key, later)
        )

    def _asked_together(self, weak: Sequence[tuple[_Mention, list[Order]]]) -> Iterator[Doubt]:
        """A list of words that each point to one course is one question."""
        for (is_single, is_firm), run in groupby(
            weak, lambda pair: (len(pair[1]) == 1, pair[0].stance not in ("past", "asked"))
        ):
            group = list(run)
            if is_single and 1 < len(group) < _MOST_OPTIONS and is_firm:
                each = [(orders[0],) for _one, orders in group]
                words = ", ".join(self._words(one) for one, _orders in group)
                yield Doubt("course", words, (tuple(order for (order,) in each), *each))
            else:
                for one, orders in group:
                    yield Doubt(
                        "course" if is_firm else "change",
                        self._words(one),
                        tuple((order,) for order in orders),
                        is_firm,
                    )

    def _by_place(self) -> None:
        listed = self._listed
        for start, end, match in self._text.find(BY_PLACE):
            if -len(listed) <= (place := _PLACES[match[1] or match[2]]) < len(listed):
                self.orders.append(Order("remove", listed[place]))
                self.used.update(range(start, end))
        if len(listed) == 2 and not self._mentions and (hit := self._text.first(REVERSING)):
            self.orders.append(Order("first", listed[1]))
            self.used.update(range(hit.start, hit.end))

    def _words(self, one: _Mention) -> str:
        return self._text.quoted(*one.reading[:2])

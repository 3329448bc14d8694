"""What a message does to the list of courses: add, drop, reorder or replace."""

from typing import NamedTuple

from service.chat import cues
from service.chat.draft import Facts
from service.language.courses import Mention


class Order(NamedTuple):
    """`verb` is add, drop, first, last, only, or `for:ID` to take the place of that course."""

    verb: str
    mention: Mention


def orders_in(text: str, listed: tuple[str, ...], facts: Facts) -> tuple[list[Order], str]:
    """The orders, and the text that is left without the courses and the words that go with them."""
    reserved = {
        word.casefold() for cue in (cues.IDLE, cues.REMOVE) for found in cue.findall(text) for word in found.split()
    }
    found = facts.finder.find(text, reserved | {"first", "last"})
    pieces, orders = list(found.pieces), list[Order]()
    for n, mention in enumerate(found.mentions):
        verb, last = "add", orders[-1] if orders else None
        follows = pieces[n + 1] if n + 1 < len(found.mentions) else ""
        if last and last.verb == "swap":
            verb, pieces[n] = f"for:{last.mention.ids[0]}", ""
        elif cues.SWAPPED.search(follows) or (cues.SWAP_BEFORE.search(pieces[n]) and cues.SWAP_BETWEEN.search(follows)):
            verb, pieces[n] = "swap", cues.SWAP_BEFORE.sub("", pieces[n])
        elif last and last.verb == "drop" and cues.JOINING.fullmatch(pieces[n]):
            verb = "drop"
        for place, cue, meant in (
            (n, cues.DROP_BEFORE, "drop"),
            (n, cues.FIRST_BEFORE, "first"),
            (n, cues.ONLY_BEFORE, "only"),
            (n + 1, cues.DROP_AFTER, "drop"),
            (n + 1, cues.FIRST_AFTER, "first"),
            (n + 1, cues.LAST_AFTER, "last"),
        ):
            if cue.search(pieces[place]):
                verb, pieces[place] = meant, cue.sub("", pieces[place])
        if verb in ("drop", "swap", "first", "last"):  # of several that it could be, those on the list are meant
            mention = mention._replace(ids=tuple(key for key in mention.ids if key in listed) or mention.ids)
        orders.append(Order(verb, mention))
    return [order for order in orders if order.verb != "swap"], "\n".join(pieces)


def applied(listed: tuple[str, ...], verb: str, course: str) -> tuple[str, ...]:
    others = tuple(key for key in listed if key != course)
    if (old := verb.removeprefix("for:")) != verb and old in others:
        return tuple(course if key == old else key for key in others)
    changed = {"drop": others, "first": (course, *others), "last": (*others, course), "only": (course,)}
    return changed.get(verb, listed if course in listed else (*listed, course))

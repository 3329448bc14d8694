"""Takes what a typed message volunteers into the draft, in any order and several things at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from service.chat import (
    asides,
    chatter,
    counts,
    details,
    mentions,
    names,
    phrasing,
    roles,
    times,
    topics,
    universities,
    zones,
)
from service.chat.availability import change_in
from service.chat.course_cues import FULL_THEN
from service.chat.courses import Wishes
from service.chat.draft import Choice, Doubt, Draft, Order, Reply
from service.chat.orders import COURSE_VERBS, carried_out
from service.chat.passages import is_in_passing, passages
from service.chat.readings import STRONG, Reading, Scene, best
from service.chat.words import BREAKS
from service.translations.translate import _
from service.wording import spelling

_READERS = (chatter, topics, details, counts, names, universities, mentions, times, zones)
_FIELDS = ("name", "id", "email", "university")
_ASKING_FOR = ("want", "mau", "ambil", "take", "like", "need", "daftar", "interested")
_MOST_DOUBTS = 8


def hear(scene: Scene, reply: Reply) -> tuple[Draft, bool]:
    """The draft after this message, and whether anything but chatter was found in it."""
    text, draft, facts = scene.text, replace(scene.draft, about=""), scene.facts
    proposed = [reading for reader in _READERS for reading in reader.readings(scene)]
    chosen = best(proposed, text)
    doubts: list[Doubt] = []
    for question in (one for one in chosen if one.kind == "question"):
        inside = [one for one in proposed if question.start <= one.start and one.end <= question.end]
        about = [one for one in best((one for one in inside if one.kind != "question"), text) if one.kind == "course"]
        lines, keys = asides.answer(scene, question, about)
        reply.lines += lines
        draft = replace(draft, about=keys[0]) if len(keys) == 1 else draft
        draft = replace(draft, listed=asides.PAGE) if question.value == "offer" and not keys else draft
        options = tuple((Order("add", key),) for key in keys if key not in scene.known.courses)
        doubts += [Doubt("change", "", options, firm=False)] if options else []
    if not facts.is_open:
        return draft, bool(reply.lines)
    wishes = Wishes(scene, chosen)
    given = list(_details(scene, chosen, doubts))
    draft, has_role = _with_role(
        scene, chosen, draft, next((order.value for order in given if order.verb == "name"), ""), reply
    )
    orders = [*_among_options(draft, wishes), *given]
    for order in orders:
        draft = carried_out(draft, order, reply, facts)
    draft = counts.weighed(scene, draft, chosen, bool(wishes.doubts))
    _note_passed_over(scene, wishes, reply)
    taken = wishes.used | {n for one in chosen if one.kind != "time" for n in range(one.start, one.end)}
    if zone := next((one.value for one in chosen if one.kind == "zone"), ""):
        draft = zones.moved_to(draft, zone, reply, facts)
    scene_now = replace(scene, draft=draft, facts=facts.seen_by(draft))
    draft, has_times = _with_times(scene_now, chosen, taken, reply)
    if unknown := ", ".join(dict.fromkeys(_unknown_courses(scene, chosen, taken))):
        reply.lines.append(_("I could not find a course called “%(words)s”.") % {"words": unknown[:120]})
    is_heard = bool(reply.lines or orders or wishes.doubts or doubts or has_times or has_role)
    is_heard |= set(draft.settled) != set(scene.draft.settled)
    earlier = [
        doubt for doubt in draft.doubts if (doubt.firm or not is_heard) and not _is_overtaken(doubt, orders, wishes)
    ]
    return replace(draft, doubts=(*earlier, *wishes.doubts, *doubts)[:_MOST_DOUBTS]), is_heard


def _with_role(scene: Scene, chosen: Sequence[Reading], draft: Draft, name: str, reply: Reply) -> tuple[Draft, bool]:
    """A hint settles an open role, and an outright statement changes a settled one. Hints that conflict ask again."""
    role, is_stated = roles.shown(scene, chosen, name)
    is_open = "role" not in draft.settled or scene.asked == "role"
    if role in ("student", "lecturer") and (is_stated or is_open):
        return carried_out(draft, Order("role", role), reply, scene.facts), True
    is_against = role == "lecturer" != draft.answers.role
    if (is_against or (role == "unclear" and is_stated)) and not scene.facts.saved:
        return replace(draft, owed="role"), True
    return draft, False


def _details(scene: Scene, chosen: Sequence[Reading], doubts: list[Doubt]) -> Iterator[Order]:
    """Of several values for a field, the strongest that is new counts. Rivals ask, unless the last is a correction."""
    for field in _FIELDS:
        old = getattr(scene.known, field)
        found = [one for one in chosen if one.kind == field]
        if not (one := max(found, key=lambda one: (one.value != old, one.weight), default=None)):
            continue
        rivals = [other for other in found if other.weight == one.weight and other.value not in (old, one.value)]
        if rivals and field in ("id", "email"):
            if not scene.text.first(details.CORRECTING, one.end):
                doubts.append(Doubt("detail", "", tuple((Order(field, other.value),) for other in (one, *rivals))))
                continue
            one = rivals[-1]
        is_respelling = field == "name" and scene.asked != "name"
        order = Order(field, names.respelled(one.value, old) if is_respelling else one.value)
        if one.weight >= STRONG:
            yield order
        elif one.value != old:
            doubts.append(Doubt("detail", one.value, ((order,),), firm=False))
    if stated := counts.stated(scene, chosen):
        yield Order("count", stated)


def _among_options(draft: Draft, wishes: Wishes) -> list[Order]:
    """To name one of the courses on the buttons, even by a word, is to tap it."""
    offered = {
        option[0].value: option[0]
        for doubt in draft.doubts[:1]
        if doubt.firm
        for option in doubt.options
        if len(option) == 1
    }
    orders = [offered.get(order.value, order) if order.verb == "add" else order for order in wishes.orders]
    for doubt in list(wishes.doubts):
        fitting = [offered[option[0].value] for option in doubt.options if option[0].value in offered]
        if doubt.topic == "course" and len(fitting) == 1:
            wishes.doubts.remove(doubt)
            orders += fitting
    return orders


def _is_overtaken(doubt: Doubt, orders: Sequence[Order], wishes: Wishes) -> bool:
    named = {order.value for order in orders if order.verb in COURSE_VERBS}
    named |= {order.value for other in wishes.doubts for option in other.options for order in option}
    return any(order.value in named for option in doubt.options for order in option)


def _note_passed_over(scene: Scene, wishes: Wishes, reply: Reply) -> None:
    for key in wishes.passed_over[:3]:
        name = {"course": spelling.name(scene.facts.programme.courses[key])}
        reply.lines.append(_("I have not put %(course)s on your list.") % name)
        reply.choices.append(Choice(_("Add %(course)s") % name, f"add:{key}"))


def _with_times(scene: Scene, chosen: Sequence[Reading], taken: set[int], reply: Reply) -> tuple[Draft, bool]:
    draft, text = scene.draft, scene.text
    taken = taken | {n for hit in text.find(FULL_THEN) for n in range(hit.start, hit.end)}
    anchors = {n for one in chosen if one.kind == "time" for n in range(one.start, one.end)} - taken
    for word in (one for one in chosen if one.value == "open"):  # nor is "two classes in all"
        anchors -= set(range(*word[:2])) if taken.intersection(range(*text.around(*word[:2]))) else set()
    for course in (one for one in chosen if one.kind == "course"):  # "I want … AI" is not about times
        low = max([text.around(*course[:2])[0], *(n + 1 for n in anchors if n < course.start)])
        taken.update(
            range(next((n for n in range(low, course.start) if text.at(n) in _ASKING_FOR), course.start), course.start)
        )
    stretches = passages(text, anchors, taken)
    if scene.asked != "times" and scene.known.timeslots != ():
        stretches = [stretch for stretch in stretches if not is_in_passing(text, *stretch)]
    if not stretches and scene.asked == "times" and not taken:
        stretches = [(0, len(text))]
    if not stretches:
        return draft, False
    change = change_in(scene, stretches)
    if change.doubt == "no_times" and any(one.value == "open" for one in chosen) and not text.first(times.DENYING):
        return carried_out(draft, times.any_time(scene.facts), reply, scene.facts), True
    draft = replace(draft, zone=change.zone or draft.zone)
    if change.doubt == "no_fit":
        reply.lines.append(phrasing.no_fit(change.wanted, scene.facts.seen_by(draft)))
        reply.grid = True
    if not change.options or change.doubt == "no_fit":
        return draft, False
    if change.doubt:
        doubt = Doubt("times", ", ".join(change.unknown)[:120], tuple((order,) for order in change.options))
        return replace(draft, doubts=(*(other for other in draft.doubts if other.topic != "times"), doubt)), True
    if change.alone and change.alone.others and set(change.alone.others) != set(change.options[0].others):
        reply.choices.append(Choice(_("Only the new times"), f"hours:{change.alone.value}"))
    reply.grid = True
    return carried_out(draft, change.options[0], reply, scene.facts), True


def _unknown_courses(scene: Scene, chosen: Sequence[Reading], taken: set[int]) -> Iterator[str]:
    """Strange words where a course should be: beside one in a list, after "take", or as the answer to that question."""
    text = scene.text
    yield from (one.value for one in chosen if one.kind == "unknown")
    claimed = taken | {n for one in chosen for n in range(one.start, one.end)}
    edges = {n for one in chosen if one.kind == "course" for n in (one.start - 2, one.end + 1)}
    is_strange = [
        n not in claimed and word.text.isalpha() and not (word.is_common or times.is_time_talk(word))
        for n, word in enumerate(text.words)
    ] + [False]
    for start in (n for n in range(len(text)) if is_strange[n] and not is_strange[n - 1]):
        end = is_strange.index(False, start)
        is_apart = text.at(end) in BREAKS | mentions.JOINING or text.words[end].usual in ("ya", "dong", "please", "kak")
        is_item = (start in edges or end - 1 in edges) and text.at(
            start - 1
        ) in BREAKS | mentions.JOINING | mentions.WANTING
        is_answer = text.at(start - 1) in ("take", "ambil", "add", "tambah", "teach", "ajar") or (
            scene.asked == "courses" and text.at(start - 1) in BREAKS
        )
        if is_apart and (is_item or is_answer):
            yield text.quoted(start, end)

"""Which courses of a class list are taken in parts, and which lecture each lab goes with."""

from collections import defaultdict
from collections.abc import Sequence

from matcher.model import Class, Programme
from service.programme.problems import Option, Question, a_few
from service.sheets.answers import Dialogue
from service.sheets.cells.components import LECTURE, component_in
from service.sheets.shapes.shape import Sitting
from service.translations.translate import _

_Pair = tuple[Sitting, Sitting]  # a class, and one of another part that has its section


def settle_parts(sittings: Sequence[Sitting], base: Programme, dialogue: Dialogue) -> None:
    """Where one section has several parts, each but the first gets its part's name added to its own."""
    courses, stored = defaultdict(list), defaultdict(list)
    for sitting in (sitting for sitting in sittings if "part" in sitting.cells):
        courses[sitting.course.cells["id"]].append(sitting)
    for class_ in (class_ for class_ in base.classes.values() if class_.part and class_.course in courses):
        stored[class_.course].append(class_)
    pairs: list[_Pair] = []
    for course, own in courses.items():
        if _spell_parts(own, stored[course]):
            pairs += _tell_apart(own, stored[course])
    for sitting in sittings:
        if sitting.beside:
            sitting.cells["parent"] = _name(sitting.beside)
    if open_ := [(one, first) for one, first in pairs if not one.cells.get("parent")]:
        _ask_about_ties(open_, dialogue)


def _spell_parts(own: Sequence[Sitting], stored: Sequence[Class]) -> bool:
    """Whether the course has parts. A single kind only describes it. Beside a lab, a blank is the lecture."""
    spelled = {_kind(class_.part): class_.part for class_ in stored}
    parts = [spelled.setdefault(_kind(part), part) if (part := one.cells["part"]) else "" for one in own]
    is_lecture_unnamed = "" in parts and LECTURE not in spelled and any(map(component_in, parts))
    has_parts = len(spelled) + is_lecture_unnamed > 1
    for sitting, part in zip(own, parts, strict=True):
        sitting.cells = sitting.cells | {"part": (part or spelled.get(LECTURE, "")) * has_parts}
        sitting.cells |= {name: "" for name in ("option", "parent") if name in sitting.cells and not has_parts}
    return has_parts


def _tell_apart(own: Sequence[Sitting], stored: Sequence[Class]) -> list[_Pair]:
    holders = {class_.id.removeprefix(f"{class_.course}-").casefold(): class_.part for class_ in stored}
    firsts: dict[str, Sitting] = {}
    pairs = []
    for n, sitting in sorted(enumerate(own, 1), key=lambda pair: _kind(pair[1].cells["part"]) not in (LECTURE, "")):
        if sitting.beside and not _name(sitting.beside):
            sitting.beside.section = str(sum(not one.beside for one in own[: n - 1]))
        sitting.section = sitting.section or (sitting.beside.section if sitting.beside else "")
        if not (name := _name(sitting).casefold()):
            continue
        part = sitting.cells["part"]
        if holders.setdefault(name, part) == part:
            firsts.setdefault(name, sitting)
            continue
        pairs += [(sitting, firsts[name])] if name in firsts else []
        sitting.section = f"{sitting.section} {part}".strip()
        sitting.cells |= {"id": f"{sitting.cells['id']}-{part}"} if "id" in sitting.cells else {}
    return pairs


def _ask_about_ties(pairs: Sequence[_Pair], dialogue: Dialogue) -> None:
    shown = tuple(dict.fromkeys(f"{one.course.cells['id']} {_name(one)} → {_name(first)}" for one, first in pairs))
    options = (
        Option("free", _("Any class of one part goes with any of another")),
        Option("tied", _("Those of one section go together"), shown[:3]),
    )
    message = _("In these courses, a lecture and another part share a section: %(courses)s. Which go together?")
    courses, where = a_few(list(dict.fromkeys(one.course.cells["id"] for one, _first in pairs))), pairs[0][0].course
    question = Question(
        message % {"courses": courses}, file=where.place, row=where.number, topic="labs", options=options
    )
    if dialogue.ask(question, "free") == "tied":
        for one, first in pairs:
            one.cells["parent"] = _name(first)


def _kind(part: str) -> str:
    return component_in(part) or part.casefold()


def _name(sitting: Sitting) -> str:
    return str(sitting.cells.get("id") or sitting.section)

"""From the meetings that class lists and timetables show to classes, with their timeslots and lecturers."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from matcher.model import Programme, Timeslot
from service.programme.problems import Caution, Option, Question, a_few
from service.programme.tables import DAYS, clock, week_spans
from service.sheets.answers import Dialogue
from service.sheets.cells.codes import Named
from service.sheets.cells.names import is_nobody, name_key
from service.sheets.cells.when import When
from service.sheets.shapes.offer.parts import settle_parts
from service.sheets.shapes.shape import Row, Sitting
from service.translations.translate import _

_BREAK = re.compile(
    r"(?i)\W*(?:istirahat|ishoma|isoma|(?:lunch|coffee|tea)(?: break)?|break|recess|free|pergantian \w+|kosong|libur"
    r"|(?:sh?[ao]lat )?jum.?at(?:an)|sh?[ao]lat\b.*)(?:\W+(?:siang|makan|dan|sh?[ao]lat|jum.?at|\d+))*\W*"
)
_LONGEST_PAUSE = 20  # minutes between two periods of one meeting


def is_break(text: str) -> bool:
    spaced = re.fullmatch(r"(?:\w ){3,}\w", text)
    return len(text) < 60 and bool(_BREAK.fullmatch(text.replace(" ", "") if spaced else text))


def course_row(place: str, number: int, named: Named) -> Row:
    if not named.code and re.fullmatch(r"[A-Z]+\d+[A-Z]?", named.name):
        named = Named(named.name)
    return Row("courses", place, number, {"id": named.code, "name": named.name}, implied=True)


def timeslot_row(place: str, number: int, when: When) -> Row:
    cells = {"days": [DAYS[day] for day in when.days], "start": clock(when.start or 0), "end": clock(when.end or 0)}
    weeks = {"weeks": week_spans(when.weeks)} if when.weeks else {}
    return Row("timeslots", place, number, cells | weeks, implied=True)


def lecturer_rows(place: str, number: int, names: Sequence[str], ids: str = "") -> list[Row]:
    """A cell that has a digit and no space is an id, not a name."""
    keys = [key.strip() for key in re.split(r"[;\n/,]", ids) if not is_nobody(key)]
    people = [{"id": name} if re.fullmatch(r"\S*\d\S*", name) else {"name": name} for name in names]
    people = people or [{} for _key in keys]
    for cells, key in zip(people, keys, strict=False):
        cells["id"] = key
    return [Row("lecturers", place, number, cells, implied=True) for cells in people]


def classes_of(sittings: Sequence[Sitting], base: Programme, dialogue: Dialogue) -> Iterator[Row]:
    """The rows for every sheet's sittings together. Their courses have ids by now."""
    _part_groups(sittings)
    settle_parts(sittings, base, dialogue)
    classes = _at_all_times([_joined(own) for own in _by_class(sittings)], dialogue)
    _part_clashes(classes, dialogue)
    teams = [one for one in classes if len(one.lecturers) > 1]
    if teams:
        message = _("A class has one lecturer here, so the first one named was taken. Classes with more: %(classes)s.")
        names = a_few([_label(one) for one in teams])
        dialogue.notices.append(Caution(message % {"classes": names}, file=teams[0].course.place))
    yield from (lecturer for sitting in sittings for lecturer in sitting.lecturers)
    for one in classes:
        place, number = one.course.place, one.course.number
        links = {"course": [one.course]} | ({"lecturer": [one.lecturers[0]]} if one.lecturers else {})
        if one.whens:
            links["timeslot"] = [timeslot_row(place, number, when) for when in one.whens]
            yield from links["timeslot"]
        yield Row("classes", place, number, {**one.cells, "section": one.section}, links=links)


def _part_groups(sittings: Sequence[Sitting]) -> None:
    """Equal sections of different programmes are told apart by those."""
    groups = defaultdict(set)
    for sitting in sittings:
        groups[sitting.course.cells["id"], sitting.section].add(sitting.group)
    shared = {key for key, own in groups.items() if key[1] and len(own - {""}) > 1}
    for sitting in (sitting for sitting in sittings if sitting.group):
        course, parent = sitting.course.cells["id"], sitting.cells.get("parent")
        if (course, sitting.section) in shared:
            sitting.section = f"{sitting.section} {sitting.group}"
        if (course, parent) in shared:
            sitting.cells = sitting.cells | {"parent": f"{parent} {sitting.group}"}


def _by_class(sittings: Sequence[Sitting]) -> list[list[Sitting]]:
    """Rows with no section are each a class."""
    found = defaultdict(list)
    for n, sitting in enumerate(sittings):
        found[sitting.cells.get("id") or (sitting.course.cells["id"], sitting.section.casefold() or n)].append(sitting)
    return list(found.values())


def _joined(own: list[Sitting]) -> list[Sitting]:
    """One class's periods that follow on become one meeting, and its meetings at one hour become one timeslot."""
    lecturers = list({_who(row): row for sitting in reversed(own) for row in reversed(sitting.lecturers)}.values())
    order = [_who(row) for sitting in own for row in sitting.lecturers]
    lecturers.sort(key=lambda row: order.index(_who(row)))
    hours: dict[When, Sitting] = {}
    for when, sitting in sorted(_spans(own), key=lambda span: own.index(span[1])):
        first = hours.get(key := when._replace(days=()), replace(sitting, when=When()))
        hours[key] = replace(first, when=when._replace(days=tuple(sorted(first.when.days + when.days))))
    if len(hours) > 1:
        return [replace(sitting, lecturers=sitting.lecturers or lecturers) for sitting in hours.values()]
    return [replace(next(iter(hours.values()), own[0]), lecturers=lecturers, cells=_first_cells(own))]


def _spans(own: Sequence[Sitting]) -> list[tuple[When, Sitting]]:
    """Each is on one day. Rows that differ only in their weeks are one."""
    meetings: dict[When, tuple[tuple[int, ...], Sitting]] = {}
    for sitting in own:
        for key in (When((day,), sitting.when.start or 0, sitting.when.end or 0) for day in sitting.when.days):
            weeks, first = meetings.get(key, (sitting.when.weeks, sitting))
            meetings[key] = weeks and sitting.when.weeks and tuple(sorted({*weeks, *sitting.when.weeks})), first
    spans: list[tuple[When, Sitting]] = []
    for when, (weeks, sitting) in sorted(meetings.items(), key=lambda pair: (pair[1][0], pair[0])):
        last = spans[-1][0] if spans else When()
        if (last.days, last.weeks) == (when.days, weeks) and (when.start or 0) <= (last.end or 0) + _LONGEST_PAUSE:
            spans[-1] = last._replace(end=max(when.end or 0, last.end or 0)), spans[-1][1]
        else:
            spans.append((when._replace(weeks=weeks), sitting))
    return spans


def _at_all_times(classes: Sequence[list[Sitting]], dialogue: Dialogue) -> list[Sitting]:
    """A class that is listed at different hours meets at them all, unless someone says otherwise."""
    several = [own for own in classes if len(own) > 1]
    if not several:
        return [own[0] for own in classes]
    own, label = several[0], _label(several[0][0])
    options = (
        Option(
            "both",
            _("One class, which meets at all of its times."),
            (f"{label}: {' + '.join(str(sitting.when) for sitting in own[:3])}",),
        ),
        Option(
            "separate",
            _("Separate classes. A student gets one of them."),
            tuple(f"{label}{f'-{n}' * (n > 1)}: {sitting.when}" for n, sitting in enumerate(own[:3], 1)),
        ),
    )
    message = _("These classes are listed at different hours: %(classes)s. What are they?")
    names = a_few([_label(own[0]) for own in several])
    where = own[1].course
    question = Question(
        message % {"classes": names}, file=where.place, row=where.number, topic="twice", options=options
    )
    if dialogue.ask(question, "both") == "both":
        return [_as_one(own) if own[1:] else own[0] for own in classes]
    return [_numbered(sitting, n) if n > 1 else sitting for own in classes for n, sitting in enumerate(own, 1)]


def _as_one(own: Sequence[Sitting]) -> Sitting:
    lecturers: dict[str, Row] = {}
    for row in (row for sitting in own for row in sitting.lecturers):
        lecturers.setdefault(_who(row), row)
    return replace(
        own[0], lecturers=list(lecturers.values()), cells=_first_cells(own), also=[one.when for one in own[1:]]
    )


def _first_cells(own: Sequence[Sitting]) -> dict[str, str]:
    """For each field, the first cell that is not blank."""
    return own[0].cells | {field: cell for sitting in reversed(own) for field, cell in sitting.cells.items() if cell}


def _numbered(sitting: Sitting, n: int) -> Sitting:
    key = {"id": f"{sitting.cells['id']}-{n}"} if "id" in sitting.cells else {}
    return replace(sitting, section=f"{sitting.section}-{n}", cells=sitting.cells | key)


def _part_clashes(classes: Sequence[Sitting], dialogue: Dialogue) -> None:
    """Of a team, the first who is free then teaches. Where nobody is, the class can go without a name."""
    taught: dict[str, list[Sitting]] = defaultdict(list)
    clashes = []
    for one in sorted((one for one in classes if one.lecturers), key=lambda one: len(one.lecturers) > 1):
        others = [[o for o in taught[_who(row)] if _overlap(o, one)] for row in one.lecturers]
        if all(others):
            clashes.append((one, others[0][0]))
        else:
            free = one.lecturers[others.index([])]
            one.lecturers = [free, *(row for row in one.lecturers if row is not free)]
            taught[_who(free)].append(one)
    if not clashes:
        return
    pairs = [
        _("%(who)s is named for classes that overlap: %(classes)s.")
        % {
            "who": one.lecturers[0].cells.get("name") or _who(one.lecturers[0]),
            "classes": f"{_label(o)}, {_label(one)}",
        }
        for one, o in clashes
    ]
    later = tuple(f"{_label(one)}: {one.when}" for one, _other in clashes[:5])
    options = (Option("unnamed", _("Leave the later classes without a lecturer"), later),)
    where, fix = clashes[0][0].course, _("Or correct the time or the lecturer.")
    message = " ".join(pairs[:3]) + " …" * (len(pairs) > 3)
    dialogue.ask(Question(message, "lecturer", "", fix, where.place, where.number, "overlaps", options))
    for one, _other in clashes:
        one.lecturers = ()


def _overlap(first: Sitting, second: Sitting) -> bool:
    ours, theirs = (
        [Timeslot("", when.days, when.start or 0, when.end or 0, when.weeks) for when in one.whens]
        for one in (first, second)
    )
    return any(a.overlaps(b) for a in ours for b in theirs)


def _who(lecturer: Row) -> str:
    return str(lecturer.cells.get("id") or name_key(lecturer.cells["name"]))


def _label(sitting: Sitting) -> str:
    course = sitting.course.cells
    return str(sitting.cells.get("id") or f"{course.get('name') or course['id']} {sitting.section}".strip())

"""A row for each span of time in which a person is free, or busy."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from service.programme.cell_readers import busy_times, free_times
from service.programme.problems import Invalid, Option, Problem, Question
from service.programme.tables import TABLES
from service.sheets.cells.kinds import Kind, kind_of_column
from service.sheets.cells.marks import mark_of
from service.sheets.cells.names import name_key
from service.sheets.cells.when import When, hours_between, when_in, whens_in
from service.sheets.formats.grid import Grid
from service.sheets.layouts.headers import by_cells, lay_out
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import TIMES, words
from service.sheets.shapes import rule_columns
from service.sheets.shapes.people import People
from service.sheets.shapes.person import roles
from service.sheets.shapes.person.free_times import BUSY, FREE, require_timeslots, touching, within
from service.sheets.shapes.shape import Context, Row, refusal
from service.translations.translate import _

_NAMES = {
    "days": TIMES["days"],
    "start": f"{TIMES['start']}, available from, free from, busy from, unavailable from, earliest",
    "end": f"{TIMES['end']}, available until, available to, free until, free to, busy until, unavailable until, latest",
    "hours": "jam, pukul, jam kuliah, sesi, session, period",
    "free": "status, bisa, bersedia, kesediaan, type",
}
_DOINGS = r"jadwal (mengajar|kuliah|kerja)|(teaching|class|work) sched|activit|kegiatan|reason|alasan|\bevent"


@dataclass
class _Person:
    """By whether they are free: the spans that have hours, and the timeslots of those given in words."""

    row: Row
    courses: list[str] = field(default_factory=list)
    spans: dict[bool, list[When]] = field(default_factory=lambda: {True: [], False: []})
    keys: dict[bool, list[str]] = field(default_factory=lambda: {True: [], False: []})
    has_free: bool = False


class Spans(People):
    def __init__(self, role: str) -> None:
        super().__init__(role, _NAMES)
        self.name = f"{role[:-1]}-spans"
        self.fields = tuple(f for f in self.fields if f not in ("timeslots", "busy", "rank", "role", "timestamp"))

    @property
    def title(self) -> str:
        if self.role == "students":
            return _("Students, a row for each free or busy time")
        return _("Lecturers, a row for each free or busy time")

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        layout, fields = lay_out(grid, self.vocabulary, context.known), dict[int, str]()
        for n, own in enumerate(layout.fields):
            claimed, cells = self.vocabulary.claim(layout.headings[n]).field, layout.sample(n)
            if claimed in ("timeslots", "busy", "timestamp") or words(layout.headings[n]) in ("start time", "date"):
                kind = kind_of_column(cells, context.known)
                clock = "end" if layout.has("start") or "start" in fields.values() else "start"
                is_marks = bool(cells) and all(map(mark_of, cells))
                fields[n] = {"days": "days", "clock": own if own in _NAMES else clock, "": ""}.get(kind, "hours")
                fields[n] = "free" if is_marks else "" if kind == "stamp" else fields[n]
            elif own not in self.fields or (own == "free" and not all(_is_free(c) is not None for c in cells)):
                fields[n] = ""
        kinds: dict[Kind, list[str]] = {
            "email": ["email"],
            "days": ["days"],
            "hours": ["hours"],
            "clock": ["start", "end"],
        }
        if not layout.has_header:
            kinds |= {"number": ["id"], "text": ["name"], "person": ["name"], "courses": ["courses"]}
        layout = rule_columns.settled(layout.with_fields(fields), self.role)
        return by_cells(layout, self.vocabulary, kinds, context.known)

    def fit(self, layout: Layout, context: Context) -> float:
        if not (layout.has("days") and layout.has("hours", "start") and layout.has(*roles.IDENTITY)):
            return 0
        claims = {self.vocabulary.claim(heading).field for heading in layout.headings}
        if {"timeslots", "busy"} <= claims or ({"timeslots", "timestamp"} <= claims and not layout.has("start")):
            return 0  # a form with several questions about time
        is_said = re.search(f"{FREE}|{BUSY}", " ".join([layout.caption, *map(words, layout.headings)]))
        return super().fit(layout, context) - 2 + 3 * bool(is_said) + 2.5 * (layout.fields.index("days") > 0)

    def rows(self, layout: Layout, context: Context) -> Iterator[Row]:
        self.check(layout)
        if not layout.has("days", "hours"):
            raise refusal(layout, _("No column says on which day."), _("Say which column holds the day."))
        require_timeslots(layout, context.known)
        is_free, people, person, days = self._lists_free(layout, context), dict[str, _Person](), None, ""
        plain = [c.name for c in TABLES[self.role].columns if layout.has(c.name) and c.name not in ("courses", "hours")]
        for number, row in layout.lines(context.dialogue, layout.group("days"), layout.group(*roles.IDENTITY)):
            cells = {name: layout.cell(row, name) for name in plain} | roles.identity(layout, row)
            key = cells.get("id") or cells.get("email", "").casefold() or name_key(cells.get("name", ""))
            if key or not person:  # someone's name may stand on their first row only
                person, days = people.setdefault(key, _Person(Row(self.role, layout.place, number, {}))), ""
            person.row.cells |= {name: cell for name, cell in cells.items() if not person.row.cells.get(name)}
            person.courses += filter(None, [layout.cell(row, "courses", ";")])
            days, state = layout.cell(row, "days") or days, _is_free(layout.cell(row, "free"))
            if state is not None and re.search(BUSY, words(layout.name(layout.columns["free"][0]))):
                state = not state
            try:
                _add(person, layout, row, days, is_free if state is None else state, context)
            except Invalid as error:
                context.dialogue.problems += error.at(layout.place, number)
        for person in people.values():
            yield _finished(person, layout, context)

    def _lists_free(self, layout: Layout, context: Context) -> bool:
        """A list of what someone teaches or attends is one of busy times, unless it says otherwise."""
        said = " ".join([layout.caption, *(words(h) for h, f in zip(layout.headings, layout.fields, strict=True) if f)])
        is_busy, is_free = bool(re.search(BUSY, said)), bool(re.search(FREE, said))
        is_open = not (is_free or is_busy) and re.search(_DOINGS, " ".join([said, *map(words, layout.headings)]))
        default = (
            "free" if layout.has("free") else "" if (is_busy and is_free) or is_open else "busy" if is_busy else "free"
        )
        first = next((row for row in layout.grid.rows[layout.first :] if len(row) >= len(layout.fields)), None)
        example = {"times": f"{layout.cell(first, 'days')} {_hours(layout, first)}"[:80] if first else ""}
        options = (
            Option("free", _("Free times"), (_("Can attend only: %(times)s") % example,)),
            Option("busy", _("Busy times"), (_("Can attend at any time but: %(times)s") % example,)),
        )
        message = _("Do the rows list the times when people are free, or when they are busy?")
        return (
            context.dialogue.ask(Question(message, file=layout.place, topic="times", options=options), default)
            == "free"
        )


def _hours(layout: Layout, row: Sequence[str]) -> str:
    start, end = layout.cell(row, "start"), layout.cell(row, "end")
    if start and end:
        return hours_between(start, end)
    return f"from {start}" if start else f"until {end}" if end else layout.cell(row, "hours", ", ")


def _add(person: _Person, layout: Layout, row: Sequence[str], days: str, is_free: bool, context: Context) -> None:
    hours, named = _hours(layout, row), when_in(days)
    if not (hours or layout.cell(row, "days")):
        return
    person.has_free |= is_free
    whens = [when._replace(days=when.days or named.days) for when in whens_in(hours)]
    if all(when.is_whole and not when.rest for when in whens) and not named.rest.strip("0123456789"):
        if any((when.end or 0) <= (when.start or 0) for when in whens):
            raise Invalid([Problem(_("The end is not after the start."), "end", fix=_("Write it like 08:00-09:40."))])
        person.spans[is_free] += whens
    elif not (hours and mark_of(hours) == "no"):
        text = hours if context.known.lists_ids("timeslots", hours) and hours else f"{days} {hours}"
        found = free_times(text, context.known, may_be_none=True) if is_free else busy_times(text, context.known)
        person.keys[is_free] += context.known.timeslots if found is None else found


def _finished(person: _Person, layout: Layout, context: Context) -> Row:
    known, cells = context.known, person.row.cells
    busy = {*person.keys[False], *touching(person.spans[False], known)}
    free = [*within(person.spans[True], known), *person.keys[True]] if person.has_free else list(known.timeslots)
    is_silent = not (person.has_free or person.spans[False] or person.keys[False])
    cells["timeslots"] = "" if is_silent else [key for key in free if key not in busy]
    cells |= {"courses": ";".join(dict.fromkeys(person.courses))} if layout.has("courses") else {}
    return person.row


def _is_free(cell: str) -> bool | None:
    if re.search(BUSY, words(cell)) or (cell and mark_of(cell) == "no"):
        return False
    return True if mark_of(cell) in ("yes", "maybe") or re.search(rf"{FREE}|prefer", words(cell)) else None

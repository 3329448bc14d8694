"""A person a row: our own students and lecturers tables, form exports, and the lists of a registrar or Moodle."""

import re
from collections.abc import Iterator, Mapping

from service.programme.problems import Caution, Problem
from service.programme.references import Known
from service.programme.tables import ANY, TABLES
from service.sheets.cells.marks import number_in
from service.sheets.formats.grid import Grid
from service.sheets.layouts.headers import lay_out
from service.sheets.layouts.layout import Layout, Line
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes import rule_columns
from service.sheets.shapes.person import roles
from service.sheets.shapes.person.columns import understood, vocabulary_for
from service.sheets.shapes.person.free_times import FreeTimes, settled
from service.sheets.shapes.person.wishes import Wishes
from service.sheets.shapes.shape import MENTIONED, NAMED, Context, Row, Shape, refusal, titled
from service.sheets.shapes.table import check_header, required
from service.translations.translate import _

_OF_CLASSES = re.compile("(section|kelas|capacity|seats|[kq]uota|kapasitas)$")
_SEVERAL = ("name", "first_name", "last_name", "email", "courses", "timeslots", "busy", "lecturers")


class People(Shape):
    stage = 2

    def __init__(self, role: str, more: Mapping[str, str] | None = None) -> None:
        self.name, self.gives, self.role = role, (role,), role
        own = [column.name for column in TABLES[role].columns if column.kind != "hours"]
        self.fields = (
            *own[:2],
            "first_name",
            "last_name",
            *own[2:],
            "busy",
            "rank",
            "role",
            "timestamp",
            *(more or ()),
        )
        self.vocabulary = vocabulary_for(role, self.fields, more or {})
        self.fields = tuple(dict.fromkeys((*self.fields, "hours")))

    @property
    def title(self) -> str:
        return _("Students") if self.role == "students" else _("Lecturers")

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        layout = self.understood(lay_out(grid, self.vocabulary, context.known), context.known)
        return rule_columns.with_hours(layout, self.role)

    def understood(self, layout: Layout, known: Known) -> Layout:
        return rule_columns.settled(understood(layout, self.vocabulary, known), self.role)

    def fit(self, layout: Layout, context: Context) -> float:
        """An id counts for nothing by itself, so that with no sign of either role the two fit equally."""
        if not layout.has(*roles.IDENTITY):
            return NAMED * (titled(layout, self.role) == NAMED)
        if (
            self.role == "lecturers"
            and not titled(layout, self.role)
            and any(map(_OF_CLASSES.match, map(words, layout.headings)))
        ):
            return 0
        signs, fields = (
            roles.signs_of(self.role, layout, context),
            len(layout.columns.keys() - {"id", "groups", "priority"}),
        )
        return 1 + fields + signs if fields or signs >= MENTIONED else 0

    def rows(self, layout: Layout, context: Context) -> Iterator[Row]:
        layout = settled(layout, context.dialogue)
        self.check(layout)
        lines = list(layout.lines(context.dialogue))
        wishes, times = Wishes(layout, lines, self.role, context), FreeTimes(layout, lines, context)
        yield from wishes.new_courses()
        is_whole = not required(self.role, layout) and not layout.has("busy")
        plain = [field for field in layout.columns if field not in (*_SEVERAL, *roles.IDENTITY, "university")]
        defaults = self._defaults(layout, context)
        for number, row in _ranked(layout, lines) if layout.has("rank") else lines:
            cells: dict[str, object] = {field: layout.cell(row, field) for field in plain}
            cells |= roles.identity(layout, row) | rule_columns.cells_of(
                layout, number, row, self.role, context.dialogue
            )
            if layout.has("lecturers"):
                cells["lecturers"] = layout.cell(row, "lecturers", ";")
            if layout.has("courses"):
                cells["courses"] = wishes.of(number, row)
            if layout.has("timeslots", "busy"):
                cells["timeslots"] = times.of(number, row)
            role = (roles.role_in(str(cells.pop("role"))) if "role" in cells else "") or self.role
            own = defaults if cells.get("courses") else None
            if cells.get("name") == "Student, Test":  # Canvas adds it to every list
                message = _("This test student was left out.")
                context.dialogue.notices.append(Problem(message, file=layout.place, row=number))
            else:
                yield Row(role, layout.place, number, cells, is_whole and role == self.role, defaults=own)
        times.report()

    def check(self, layout: Layout) -> None:
        check_header(layout, [column.name for column in TABLES[self.role].basics], (), _SEVERAL)
        if not layout.has(*roles.IDENTITY):
            fix = _("Add a column of ids, names or email addresses, or say which column has them.")
            raise refusal(layout, _("No column says who each row is about."), fix)

    def _defaults(self, layout: Layout, context: Context) -> dict[str, str] | None:
        """Without any times a student could never be seated, which nobody who lists courses means."""
        if self.role != "students" or not layout.has("courses") or layout.has("timeslots", "busy"):
            return None
        message = _("No column says when students can attend. Those who have given no times count as always free.")
        context.dialogue.notices.append(Caution(message, file=layout.place))
        return {"timeslots": ANY}


def _ranked(layout: Layout, lines: list[Line]) -> list[Line]:
    """A row for each request, with its rank: each person's rows in that order."""
    people: dict[tuple[str, ...], list[Line]] = {}
    for line in lines:
        people.setdefault(tuple(roles.identity(layout, line[1]).values())[:1], []).append(line)
    ranked = (sorted(own, key=lambda line: number_in(layout.cell(line[1], "rank")) or 999) for own in people.values())
    return [line for own in ranked for line in own]

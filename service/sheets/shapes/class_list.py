"""A class a row, with its course, time, lecturer and seats: the whole offer in one sheet."""

import re
from collections.abc import Iterator
from dataclasses import replace

from service.programme.problems import Caution, Problem
from service.programme.references import Known
from service.sheets.cells.kinds import kind_of_column
from service.sheets.cells.when import when_in
from service.sheets.formats.grid import Grid
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes.offer import rules
from service.sheets.shapes.offer.classes import is_break
from service.sheets.shapes.offer.clockwork import Clockwork
from service.sheets.shapes.offer.columns import COURSE, TIME, VOCABULARY, columns_of
from service.sheets.shapes.offer.entries import ROOM, is_course
from service.sheets.shapes.offer.rows import RowReader
from service.sheets.shapes.shape import NAMED, Context, Shape, Sitting, refusal, titled
from service.translations.translate import _

_ROOMS = r"\b(room|ruang|ruangan|location|venue|crn)\b"
_PEOPLE = (
    r"\b(nim|npm|nrp|nomor induk mahasiswa|timestamp|(cap|stempel) waktu|completion time|student (id|number|name))\b"
)
_CANCELLED = {"cancelled", "canceled", "cancelled section", "batal", "dibatalkan"}


class ClassList(Shape):
    name, gives, stage = "class-list", ("classes", "timeslots", "courses", "lecturers"), 1
    fields, vocabulary = (*VOCABULARY.fields, *rules.FIELDS), VOCABULARY

    @property
    def title(self) -> str:
        return _("A class list: course, day and time in each row")

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        return columns_of(grid, context.known)

    def fit(self, layout: Layout, context: Context) -> float:
        headings = " | ".join(map(words, layout.headings))
        layout = layout.without(*rules.FIELDS)
        if not layout.has(*COURSE) or re.search(_PEOPLE, headings) or titled(layout, "students") == NAMED:
            return 0
        if _is_timeslots(layout, context.known) or _has_courses_across(layout, context.known):
            return 0
        has_times = layout.has("hours", "start") or (layout.has("days") and layout.has_header and not layout.guessed)
        is_timed = has_times and not _names_timeslots(layout, context)
        if not is_timed:  # only where our own table of classes will not do
            is_listed = layout.has_header and layout.has("section", "id") and layout.has("lecturer", "capacity", *TIME)
            if not is_listed or titled(layout, "meetings", "lecturers") == NAMED:
                return 0
            is_more = not _has_own_ids(layout, context) or layout.has("credits", "name") > layout.has("id")
            return titled(layout, "classes") + len(layout.columns) + 2 if is_more else 0
        is_classes = layout.has("section", "id", "capacity") or re.search(_ROOMS, headings)
        course, lecturer = (min((n for n, f in enumerate(layout.fields) if f in own), default=99)
                            for own in (COURSE, ("lecturer", "lecturer_id")))  # fmt: skip
        order = 3 if course < lecturer else 1
        return titled(layout, "classes", "timeslots", "courses") + len(layout.columns) + order + 12 * bool(is_classes)

    def rows(self, layout: Layout, context: Context) -> Iterator[Sitting]:
        if not layout.has(*COURSE):
            fix = _("Say which column holds its code or name.")
            raise refusal(layout, _("No column says which course each class belongs to."), fix)
        if layout.has("days") and not layout.has("hours", "start", "timeslot"):
            cells = (cell for n in layout.columns["days"] for cell in layout.sample(n))
            if all(when_in(cell).start is None for cell in cells):
                raise refusal(layout, _("No column says at what hours classes meet."), _("Say which column has them."))
        lines = list(layout.lines(context.dialogue, layout.group("days"), layout.group(*COURSE, "subject")))
        reader, clockwork = RowReader(layout, lines), Clockwork(layout, lines, context)
        above: Sitting | None = None
        for number, row in lines:
            filled = {cell.strip() for cell in row if cell.strip()}
            if len(filled) == 1 and clockwork.heads_a_day(*filled):
                continue
            sitting, whens = reader.sitting(number, row, above), None
            if sitting and _CANCELLED.isdisjoint(map(str.casefold, filled)):
                is_title = len(filled) == 1 and not layout.has(*TIME) < bool(sitting.course.cells["id"])
                above, whens = sitting, None if is_title else clockwork.of(number, row)
            if sitting and whens is not None:
                rules.add_rules(sitting, layout, row, context.dialogue)
                yield from (own := [replace(sitting, when=when) for when in whens])
                yield from rules.labs_beside(own[0], layout, row) if own else ()
            else:
                clockwork.passes(row)
                if not any(map(is_break, filled)):
                    text = {"text": " · ".join(cell.strip() for cell in row if cell.strip())[:80]}
                    notice = Caution if len(filled) > 1 else Problem
                    message = _("This row is no class, and was left out: “%(text)s”.") % text
                    context.dialogue.notices.append(notice(message, file=layout.place, row=number))
        clockwork.report()
        if reader.rounded:
            message = _("Credits are whole numbers here, so these were rounded up to their highest: %(values)s.")
            context.dialogue.notices.append(
                Caution(message % {"values": ", ".join(reader.rounded)[:200]}, file=layout.place)
            )


def _has_courses_across(layout: Layout, known: Known) -> bool:
    """Whether the course's column was told by its cells, and another holds courses too, as a timetable's do."""
    if not layout.has_header or not any(layout.fields[n] in COURSE for n in layout.guessed):
        return False
    others = (layout.sample(n) for n, field in enumerate(layout.fields[:30]) if not field)
    cells = (cell for own in others for cell in own[:5])
    return any(is_course(cell, known) and (not ROOM.fullmatch(cell) or known.find("courses", cell)) for cell in cells)


def _is_timeslots(layout: Layout, known: Known) -> bool:
    """Whether "Code" is that of a time, not of a course."""
    if not layout.has("code") or layout.columns.keys() - {"code", "name", "start", "end", "minutes", *TIME}:
        return False
    column = layout.columns["code"][0]
    is_named = any(words(layout.name(n)) not in ("name", "nama", "description") for n in layout.columns.get("name", ()))
    is_courses = kind_of_column(layout.sample(column), known) == "courses" or is_named
    codes = layout.sample(column)
    return words(layout.name(column)) in ("code", "kode") and len(set(codes)) == len(codes) and not is_courses


def _names_timeslots(layout: Layout, context: Context) -> bool:
    """Whether the only times are the ids of known timeslots, or words that each mean one."""
    cells = [cell for n in layout.columns.get("hours", ()) for cell in layout.sample(n)]
    known = context.known
    is_known = all(known.lists_ids("timeslots", cell) or len(known.times_in(cell).timeslots) == 1 for cell in cells)
    is_ids = not any(when_in(cell).start is not None for cell in cells)
    return not layout.has("days", "start") and (is_ids or (is_known and _has_own_ids(layout, context)))


def _has_own_ids(layout: Layout, context: Context) -> bool:
    """Whether a column tells each class from all the others, as a section's letter or number does not."""
    cells = [cell for n in layout.columns.get("id") or layout.columns.get("section", ()) for cell in layout.sample(n)]
    is_sections = not layout.has("id") and all(re.fullmatch(r"[A-Za-z]|\d\d?", cell) for cell in cells)
    return len(set(cells)) == len(cells) and (not is_sections or any(cell in context.base.classes for cell in cells))

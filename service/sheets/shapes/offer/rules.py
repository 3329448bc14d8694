"""The columns of a class list that hold rules: parts, weeks, prerequisites and minimum sizes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from service.programme.tables import TABLES
from service.programme.weeks import WEEK, read_weeks
from service.sheets.answers import Dialogue
from service.sheets.cells.components import component_in
from service.sheets.cells.marks import mark_of
from service.sheets.cells.when import days_in, when_in, whens_in
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import PATTERNED, Vocabulary, words
from service.sheets.shapes import rule_columns
from service.sheets.shapes.shape import Sitting

FIELDS = ("part", "lab", "option", "parent", "weeks", "requires", "min_size")

_LAB = "praktikum, practical, practicum, laboratory, jadwal praktikum, waktu praktikum, lab time, lab schedule"
_VOCABULARY = Vocabulary(FIELDS, {**rule_columns.NAMES, "lab": _LAB})
_COLUMNS = [c for table in ("timeslots", "courses", "classes") for c in TABLES[table].rules if c.name in FIELDS]
_KIND = re.compile(r"\b(type|jenis|tipe|activity|kegiatan|format|bentuk|cmp|comp|teori|component)\b")
_NUMBERS = r"\d\d?(?![\d:]|\.\d)(?:\s*(?:[-–,;]|s/d|s\.d\.?|to|sampai)\s*\d\d?(?![\d:]|\.\d))*"
_PARITY = "(?:odd|even|ganjil|gasal|genap)"
_AMONG_TIMES = re.compile(
    rf"(?i)[(,]?\s*\b(?:{WEEK}[\s:]*(?:ke\W?)?(?:{_NUMBERS}(?: {_PARITY})?|{_PARITY})|{_PARITY} {WEEK})\)?"
)


def with_rules(layout: Layout, basics: Vocabulary) -> Layout:
    """Only columns that have no surer meaning are taken."""
    found: dict[int, str] = {}
    has_day_columns = sum(len(heading) > 2 and bool(days_in(heading)) for heading in layout.headings) > 1
    for n, heading in enumerate(layout.headings):
        field, cells = _VOCABULARY.claim(heading).field, layout.sample(n)
        if (layout.fields[n] and basics.claim(heading).doubt < PATTERNED) or (has_day_columns and days_in(heading)):
            continue
        if field == "lab":
            field = "part" if _are_components(cells) else field * _are_labs(cells)
        elif not (field or layout.fields[n]) and _KIND.search(words(heading)) and _are_components(cells):
            field = "part"
        found |= {n: field} if field else {}
    return rule_columns.without_misfits(layout.with_fields(found), _COLUMNS) if found else layout


def weeks_of(layout: Layout, row: list[str]) -> str:
    """Weeks written among the row's days and hours are taken out of them. “Minggu 8-10” alone is a Sunday morning."""
    columns = layout.group("days", "hours")
    if found := [own[0] for n in columns for own in _AMONG_TIMES.finditer(row[n])]:
        rest = {n: _AMONG_TIMES.sub(" ", row[n]).strip() for n in columns}
        when = when_in(" ".join(rest.values()))
        if len(found) == 1 and when.days and (when.start is not None or layout.has("start")) and read_weeks(found[0]):
            row[:] = (rest.get(n, cell) for n, cell in enumerate(row))
            return layout.cell(row, "weeks") or found[0]
    return layout.cell(row, "weeks")


def add_rules(sitting: Sitting, layout: Layout, row: Sequence[str], dialogue: Dialogue) -> None:
    """A row that goes on from the one above keeps that one's part, unless it names another."""
    number = sitting.course.number
    if layout.has("requires", "min_size"):
        own = rule_columns.cells_of(layout, number, row, "courses", dialogue)
        sitting.course.cells |= {name: cell for name, cell in own.items() if name in FIELDS}
    cells = rule_columns.cells_of(layout, number, row, "classes", dialogue)
    if layout.has("lab") and not cells.get("part"):
        cells["part"] = _part_names(layout)[mark_of(layout.cell(row, "lab")) == "yes"]
    elif cells.get("part") and not component_in(cells["part"]) and not _is_called_part(layout):
        cells["part"] = ""
    is_other = cells.get("part") and sitting.cells.get("part", cells["part"]) != cells["part"]
    above = {name: cell for name, cell in sitting.cells.items() if not (is_other and name == "parent")}
    sitting.cells = cells | above | {name: cell for name, cell in cells.items() if cell}


def labs_beside(sitting: Sitting, layout: Layout, row: Sequence[str]) -> Iterator[Sitting]:
    """A lab whose time stands in its lecture's row is that lecture's own."""
    for when in whens_in(layout.cell(row, "lab")) if layout.has("lab") else ():
        if when.is_whole:
            cells = sitting.cells | {"part": _part_names(layout)[1]}
            yield replace(sitting, when=when._replace(rest=""), cells=cells, beside=sitting)


def _part_names(layout: Layout) -> tuple[str, str]:
    is_indonesian = "praktikum" in words(layout.name(layout.columns["lab"][0]))
    return ("Teori", "Praktikum") if is_indonesian else ("Lecture", "Lab")


def _is_called_part(layout: Layout) -> bool:
    """Under a looser heading, such as Type, "Online" is no part."""
    column = layout.columns["part"][0]
    return column in layout.chosen or _VOCABULARY.claim(layout.headings[column]).field == "part"


def _are_components(cells: Sequence[str]) -> bool:
    return 2 * sum(bool(component_in(cell)) for cell in cells) > len(cells)


def _are_labs(cells: Sequence[str]) -> bool:
    """Ticks, or times. Numbers are the lab's share of the credits."""
    is_each = all(mark_of(cell) or when_in(cell).is_whole for cell in cells)
    return is_each and any(mark_of(cell) != "no" and not cell.isdigit() for cell in cells)

"""Columns whose heading names a rule. In people's own sheets, such a heading may as well mean something else."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from service.programme.cell_readers import MAX_PROSE, READERS
from service.programme.problems import Caution, Invalid
from service.programme.references import Known
from service.programme.tables import TABLES, Column
from service.sheets.answers import Dialogue
from service.sheets.cells.marks import mark_of
from service.sheets.layouts.layout import Layout
from service.translations.translate import _

NAMES = {
    "weeks": """week, minggu, minggu ke, pekan, pekan ke, teaching weeks, week pattern, week numbers, minggu kuliah,
        minggu perkuliahan, pertemuan ke""",
    "description": "course description, deskripsi, deskripsi mata kuliah, deskripsi mk, uraian, synopsis, sinopsis",
    "min_size": """minimum size, min class size, minimum class size, min students, minimum students, min enrolment,
        min enrollment, minimum enrolment, minimum enrollment, min peserta, minimal peserta, peserta minimal,
        peserta minimum, minimum peserta, min mahasiswa, minimal mahasiswa, kuota minimal, kuota minimum, kuota min""",
    "open_to": """restricted to, eligible groups, terbuka untuk, dibuka untuk, khusus, khusus untuk, untuk angkatan,
        untuk kelompok""",
    "requires": """prerequisites, prerequisite, prereqs, prereq, pre requisites, pre requisite, prasyarat, pra syarat,
        mata kuliah prasyarat, mk prasyarat, matkul prasyarat, kode prasyarat, syarat""",
    "groups": "group, kelompok, grup, angkatan, tahun angkatan, cohort, cohorts, year group",
    "passed": """passed courses, courses passed, completed courses, courses completed, lulus, sudah lulus, telah lulus,
        mata kuliah lulus, mk lulus, matkul lulus, lulus mata kuliah, lulus mk, mata kuliah yang sudah lulus""",
    "option": "opsi, paket, configuration, config",
    "part": "component, course component, komponen, subpart, bagian",
    "parent": "parent class, parent section, induk, kelas induk, kelas teori, lecture section, linked lecture",
}
_LISTS = ("words", "codes")
_PLAINLY_RULES = ("weeks", "min_size", "requires", "passed", "max_credits")  # where a bad cell is a slip
_SHORTEST_TERM = 6  # weeks


def settled(layout: Layout, table: str) -> Layout:
    """Without the rule columns that hold something else. A sheet in the clean spelling is taken at its word."""
    if set(layout.headings) <= {column.name for column in TABLES[table].columns}:
        return layout
    return without_misfits(layout, [column for column in TABLES[table].rules if column.kind != "hours"])


def with_hours(layout: Layout, table: str) -> Layout:
    """People's sheets mean many things by "hours". It is ours only as we export it, beside "timeslots"."""
    headings = [heading.strip().casefold() for heading in layout.headings]
    if not {"hours", "timeslots"} <= set(headings):
        return layout
    n, column = headings.index("hours"), next(c for c in TABLES[table].rules if c.kind == "hours")
    cells = layout.sample(n)
    is_ours = not cells or any(_can_read(cell, column) for cell in cells)
    return layout.with_fields({n: "hours"}) if is_ours else layout


def without_misfits(layout: Layout, columns: Sequence[Column]) -> Layout:
    misfits: list[int] = []
    for column in columns:
        own = layout.columns.get(column.name, ())
        fitting = [n for n in own if _fits(layout, n, column)]
        misfits += (n for n in own if n not in (fitting if column.kind in _LISTS else fitting[:1]))
    layout = layout.with_fields(dict.fromkeys(misfits, "")) if misfits else layout
    return layout if layout.has("part", "lab") else layout.without("option", "parent")


def cells_of(layout: Layout, number: int, row: Sequence[str], table: str, dialogue: Dialogue) -> dict[str, Any]:
    """The row's rules. A catalogue's prose is cut or left out, with a warning, and does not stop the rest."""
    cells: dict[str, Any] = {}
    for column in (column for column in TABLES[table].rules if layout.has(column.name)):
        cell = _cell(layout, row, column)
        if column.kind == "prose" and len(cell) > MAX_PROSE:
            cell, message = cell[:MAX_PROSE], _("Only the first %(most)d characters were kept.") % {"most": MAX_PROSE}
            dialogue.notices.append(Caution(message, column.name, file=layout.place, row=number))
        elif column.name == "requires" and "requires" not in layout.headings and not _can_read(cell, column):
            message = _("“%(value)s” is not a list of courses that are all needed, so it was left out.")
            dialogue.notices.append(Caution(message % {"value": cell[:80]}, column.name, file=layout.place, row=number))
            cell = ""
        cells[column.name] = cell
    return cells


def names_for(table: str) -> Mapping[str, str]:
    return {name: NAMES[name] for name in TABLES[table].unset if name in NAMES}


def whole_column(layout: Layout, column: int) -> Iterator[str]:
    rows = (row for row in layout.grid.rows[layout.first :] if column < len(row))
    return (cell for row in rows if (cell := row[column].strip()) and cell != layout.headings[column].strip())


def _cell(layout: Layout, row: Sequence[str], column: Column) -> str:
    own = [row[n].strip() for n in layout.columns[column.name]]
    if len(own) > 1 and column.kind in _LISTS:
        return "\n".join(cell.replace(";", "\n") for cell in own if cell)
    return "" if own[0] in ("-", "–", "—") else own[0]


def _fits(layout: Layout, n: int, column: Column) -> bool:
    cells = [cell for cell in layout.sample(n) if mark_of(cell) != "no" or cell.isdigit()]
    if column.kind == "prose" or not layout.sample(n):
        return True
    if column.kind == "weeks" and cells and all(cell.isdigit() and int(cell) >= _SHORTEST_TERM for cell in cells):
        return False  # how many weeks, not which
    if column.kind in _LISTS and cells and all(mark_of(cell) and not cell.isdigit() for cell in cells):
        return False
    if column.name in _PLAINLY_RULES:
        return 2 * sum(_can_read(cell, column) for cell in cells) >= len(cells)
    return all(_can_read(cell, column) for cell in set(whole_column(layout, n)) - {"-", "–", "—"})


def _can_read(cell: str, column: Column) -> bool:
    try:
        value = READERS[column.kind](cell, column, Known())
    except Invalid:
        return False
    return not (column.kind == "codes" and isinstance(value, tuple) and any(map(_is_prose, value)))


def _is_prose(text: str) -> bool:
    words = text.casefold().replace(".", " ").split()
    signs = (
        "or",
        "atau",
        "permission",
        "consent",
        "approval",
        "standing",
        "grade",
        "izin",
        "sks",
        "credits",
        "minimal",
    )
    return len(words) > 8 or any(word in signs for word in words)

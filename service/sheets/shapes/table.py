"""One of our own tables, a record a row, under any of its columns' names."""

import re
from collections.abc import Iterator, Mapping, Sequence

from rapidfuzz import fuzz, process

from service.programme.problems import Invalid, Problem
from service.programme.tables import DAYS, TABLES, clock
from service.sheets.cells.codes import course_in
from service.sheets.cells.kinds import Kind, kind_of_column
from service.sheets.cells.when import minutes_in, when_in
from service.sheets.formats.grid import Grid
from service.sheets.layouts.headers import by_cells, lay_out
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import COURSE, LECTURER, SEATS, TIMES, UNIVERSITY, Vocabulary, words
from service.sheets.shapes import rule_columns
from service.sheets.shapes.shape import NAMED, Context, Row, Shape, titled
from service.translations.translate import _

_NAMES: Mapping[str, Mapping[str, str]] = {
    "timeslots": TIMES
    | {"id": "kode, code, timeslot, timeslot id, slot id, slot, kode slot, kode jadwal, kode waktu, kode sesi, sesi"},
    "courses": {
        "id": """course id, course code, code, kode, kode mk, kode mata kuliah, kode matakuliah, kode matkul,
            module code, subject code, course number, course no, short name, shortname""",
        "name": """course name, title, course title, nama, nama mk, nama mata kuliah, nama matakuliah, nama matkul,
            mata kuliah, matakuliah, matkul, course, subject, module name, module title, module, full name, fullname""",
        "credits": "credit, sks, jumlah sks, bobot sks, bobot, units, credit hours, ects",
        "class_size": SEATS,
        "max_lecturers": "maks dosen, maksimal dosen",
        "university": f"host, host university, penyelenggara, kampus penyelenggara, pt penyelenggara, {UNIVERSITY}",
        "active": "aktif, status",
    },
    "classes": {
        "id": "class id, kode kelas, kelas, class, section, kode, code",
        "course": COURSE,
        "timeslot": "timeslot id, time slot, slot, kode jadwal, jadwal, waktu, time",
        "capacity": f"class size, {SEATS}",
        "university": UNIVERSITY,
        "lecturer": LECTURER,
    },
    "competence": {"lecturer": LECTURER, "course": COURSE, "score": "skor, nilai, kompetensi, competence"},
    "pins": {"class_id": "class, kelas, kode kelas", "student": "nim, mahasiswa", "kind": "jenis"},
    "quotas": {
        "course": f"{COURSE}, kode, code",
        "group": f"groups, kelompok, grup, angkatan, cohort, university, {UNIVERSITY}",
        "reserved": "reserved seats, seats reserved, guaranteed, jatah, jatah kursi, dicadangkan, min, minimal",
        "most": """max, maximum, at most, max seats, limit, cap, maks, maksimal, maksimum, paling banyak, batas,
            kuota maks, kuota maksimal, kuota, quota""",
        "order": "urutan",
    },
    "rooms": {"id": "room, kode ruang, ruang, ruangan, kode, code", "capacity": SEATS},
    "cohorts": {"id": "cohort, rombel, kelas, kode, code", "max_parallel": "maks paralel"},
    "meetings": {
        "id": "meeting, kode, code",
        "course": COURSE,
        "periods": "duration, durasi, sks",
        "lecturers": f"{LECTURER}, team, tim dosen",
        "cohorts": "cohort, rombel, kelas",
        "size": "jumlah mahasiswa, peserta",
        "rooms": "room, ruang, ruangan",
    },
    "blocked": {"kind": "jenis", "id": "kode", "timeslots": "timeslot, waktu, jadwal"},
}
_WITH_NO_HEADER: Mapping[str, Mapping[Kind, Sequence[str]]] = {
    "timeslots": {
        "label": ["id"], "code": ["id"], "number": ["id"], "timeslots": ["id"], "days": ["days"],
        "clock": ["start", "end"], "hours": ["hours"], "when": ["hours"],
    },
    "courses": {
        "code": ["id"], "number": ["id"], "courses": ["id", "name"], "text": ["name"], "coded": ["name"],
        "count": ["credits", "class_size"],
    },
}  # fmt: skip


class Table(Shape):
    def __init__(self, table: str) -> None:
        self.name, self.gives = table, (table,)
        self.stage = 0 if table in ("timeslots", "courses") else 1 if table == "classes" else 2
        self.fields = (*(column.name for column in TABLES[table].columns), *["hours"] * (table == "timeslots"))
        self.vocabulary = Vocabulary(self.fields, {**rule_columns.names_for(table), **_NAMES[table]})

    @property
    def title(self) -> str:
        return {
            "timeslots": _("Timeslots"),
            "courses": _("Courses"),
            "classes": _("Classes, by the ids of their course and timeslot"),
            "competence": _("Competence, a score a row"),
            "pins": _("Pins"),
            "quotas": _("Quotas, a course and a group a row"),
        }.get(self.name, self.name)

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        layout = lay_out(grid, self.vocabulary, context.known)
        if layout.has_header:
            return rule_columns.settled(layout, self.name)
        layout = by_cells(layout, self.vocabulary, _WITH_NO_HEADER.get(self.name, {}), context.known)
        sizes = [n for n in layout.columns.get("credits", ()) if any(len(cell) > 1 for cell in layout.sample(n))]
        swapped = dict.fromkeys(layout.columns.get("class_size", ()), "credits") | dict.fromkeys(sizes, "class_size")
        return layout.with_fields(swapped) if sizes else layout

    def fit(self, layout: Layout, context: Context) -> float:
        """Rules tell nothing: many a sheet has a Description or a Status."""
        title, rules = titled(layout, self.name), layout.group(*TABLES[self.name].unset)
        layout = layout.without(*TABLES[self.name].unset)
        if self.name == "quotas" and (self._missing(layout) or not layout.has("reserved", "most")):
            return 1 * (layout.grid.title == self.name)  # a sheet named Kuota may hold class sizes
        if self._missing(layout) or (len(layout.columns) < 2 and not title):
            return NAMED * (title == NAMED)
        if (
            layout.grid.title == self.name
            and self.name not in ("courses", "classes")
            and not required(self.name, layout)
        ):
            return 5 * NAMED  # whatever else it holds
        ids = [cell for n in layout.columns.get("id", ()) for cell in layout.sample(n)]
        is_coded = self.name == "courses" and kind_of_column(ids, context.known) in ("code", "courses")
        exact = [n for n, heading in enumerate(layout.headings) if self.vocabulary.claim(heading).doubt == 0]
        is_ours = len(set(exact) - set(rules)) > 3 or layout.has("reserved")
        others = [n for n, field in enumerate(layout.fields[:60]) if not (field or (n in rules and layout.has("id")))]
        strange = sum(kind_of_column(layout.sample(n), context.known) not in ("", "serial") for n in others)
        doubt = min(5, strange * (0.5 if layout.has("id") else 5)) * (title != NAMED)
        return max(0.1, title + len(layout.columns) + is_coded + 4 * is_ours - doubt) if title or doubt < 5 else 0

    def rows(self, layout: Layout, context: Context) -> Iterator[Row]:
        check_header(layout, [f for f in self.fields if f not in TABLES[self.name].unset], self._missing(layout))
        is_whole, days = not required(self.name, layout), ""
        for number, row in layout.lines(context.dialogue, layout.group("days")):
            cells = {field: layout.cell(row, field) for field in layout.columns}
            cells |= rule_columns.cells_of(layout, number, row, self.name, context.dialogue)
            if self.name == "timeslots":
                _split_hours(cells)
                if days and not cells["days"]:
                    message = _("The blank day was read as %(days)s, like the row above.") % {"days": days}
                    context.dialogue.notices.append(Problem(message, file=layout.place, row=number))
                days = cells["days"] = cells["days"] or days
            elif self.name == "courses" and "id" not in cells and (named := course_in(cells["name"], True)).code:
                cells |= {"id": named.code, "name": named.name}
            yield Row(self.name, layout.place, number, cells, is_whole)

    def _missing(self, layout: Layout) -> list[str]:
        """A timeslot's id can be made from its time, and a course's from its name."""
        spared = {"timeslots": ["id"], "courses": ["id"] * layout.has("name")}.get(self.name, [])
        if any(when_in(cell).days for n in layout.columns.get("hours", ()) for cell in layout.sample(n)):
            spared.append("days")
        return [column for column in required(self.name, layout) if column not in spared]


def required(table: str, layout: Layout) -> list[str]:
    """The table's required columns that the sheet lacks."""
    supplied = {*layout.columns, *(("start", "end") if layout.has("hours") else ())}
    return [column.name for column in TABLES[table].columns if column.required and column.name not in supplied]


def check_header(layout: Layout, fields: Sequence[str], missing: Sequence[str], several: Sequence[str] = ()) -> None:
    """A near miss of an absent column is an error too: ignoring `max_course` would drop a limit silently."""
    unused = layout.unused()
    others, problems = {layout.headings[n]: words(layout.headings[n]) for n in unused}, []
    for field in fields:
        own = [n for n in layout.columns.get(field, ()) if n not in layout.chosen]
        near = process.extractOne(words(field), others, scorer=fuzz.ratio, score_cutoff=85)
        if len(own) > 1 and field not in several:
            message, fix = _("This column appears twice."), _("Keep one.")
        elif not layout.has(field) and ((near and words(near[2]) != words(field)) or field in missing):
            message = _("This column is missing.")
            fix = _("Rename “%(near)s” to it.") % {"near": near[2]} if near else _("Add it to the header row.")
        else:
            continue
        problems.append(Problem(message, field, fix=fix, file=layout.place, row=max(1, layout.first)))
    if problems:
        raise Invalid(problems)


def _split_hours(cells: dict[str, str]) -> None:
    """Splits "07.30 - 09.10", and reads a bare hour or a spreadsheet's fraction of a day."""
    hours = cells.pop("hours", "")
    when = when_in(hours)
    cells["days"] = cells.get("days") or ";".join(DAYS[day] for day in when.days)
    if "start" in cells and "end" in cells:
        for field in ("start", "end"):
            is_number = re.fullmatch(r"0[.,][0-9]{3,}|0[.,](5|25|75)|0?[7-9]|1[0-9]|2[0-4]|\d{3,4}", cells[field])
            if is_number and (minutes := minutes_in(cells[field])) is not None:
                cells[field] = clock(minutes)
    elif when.start is not None and when.end is not None and not when.rest:
        cells["start"], cells["end"] = clock(when.start), clock(when.end)
    else:
        cells["start"], cells["end"] = cells.get("start", hours), cells.get("end", "")

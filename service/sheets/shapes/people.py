"""A person a row: our own students and lecturers tables, form exports, and the lists of a registrar or Moodle."""

import re
from collections.abc import Iterator, Mapping, Sequence

from service.known import Known
from service.language.translate import _
from service.problems import Caution, Problem
from service.sheets.cells.kinds import Kind, kind_of_column
from service.sheets.cells.marks import mark_of, number_in
from service.sheets.cells.when import when_in
from service.sheets.formats.grid import Grid
from service.sheets.headers import by_cells, lay_out
from service.sheets.layout import Layout, Line
from service.sheets.shapes.person import roles
from service.sheets.shapes.person.free_times import BUSY, FREE, FreeTimes, settled
from service.sheets.shapes.person.wishes import Wishes, course_columns
from service.sheets.shapes.shape import MENTIONED, NAMED, Context, Row, Shape, refusal, titled
from service.sheets.shapes.table import check_header, required
from service.sheets.vocabulary import COURSE, PATTERNED, UNKNOWN, Vocabulary, parts, words
from service.tables import ANY, TABLES

_NAMES = {
    "courses": f"{COURSE}, course codes, subjects, pilihan mata kuliah",
    "timeslots": """timeslot, time slots, time slot, times, time, availability, available, waktu, jadwal, ketersediaan,
        slot, slots, slot waktu, waktu luang, waktu tersedia""",
    "max_courses": "maks mata kuliah, maksimal mata kuliah, max mk, maks mk, jumlah mata kuliah, maximum courses",
    "timestamp": "stempel waktu, cap waktu, completion time, submitted, submitted at, waktu selesai, waktu pengisian,"
    "recorded date, submitted on, date submitted",
    "rank": """priority, prioritas, urutan, pilihan ke, order, peringkat, preference rank, preference,
        preference order, choice no""",
    "role": "roles, peran",
    "lecturers": "preferred lecturers, preferred lecturer, dosen pilihan, pilihan dosen",
    "active": "aktif",
    "min_classes": "min kelas, minimal kelas, minimum classes",
    "max_classes": "maks kelas, max kelas, maksimal kelas, jumlah kelas, maximum classes",
    "min_credits": "min sks, sks min, minimal sks, sks minimal, minimum credits",
    "max_credits": "maks sks, max sks, sks maks, maksimal sks, sks maksimal, maximum credits",
    "max_classes_per_course": "maks kelas per mata kuliah",
}
# What a form's question is about, by the first of these that it matches.
_QUESTIONS = (
    ("", r"^(max|min|maks)\b"),  # a mistyped limit is not a list of courses
    ("", r"comment|remark|notes?\b|\bwhy\b|reason|catatan|komentar|alasan|saran|phone|whatsapp|\bhp\b|\bwa\b"),
    ("", r"start time|time ?zone|zona waktu|modified|last access|\b(full|part) time\b|duration|lahir|birth"),
    ("", r"(already|taken|completed|passed|sudah|pernah|lulus)(?!.*\b(times?|jadwal|waktu)\b)"),
    ("", rf"^(?!.*\b(when|kapan|times?|days?|hari|jam)\b)(?=.*\b(courses?|mata ?kuliah|matkul)\b).*({BUSY})"),
    ("busy", BUSY),
    ("email", r"\be ?mail\b|surel"),
    ("max_classes", r"(how many|berapa).*(classes|kelas|sections)"),
    ("max_courses", r"(how many|berapa|number of).*(courses|classes|modules|electives|mata ?kuliah|matkul)"),
    ("id", r"\b(nim|npm|nrp|nidn|nip)\b|(student|staff|lecturer|your) (id|number)|nomor induk"),
    ("timeslots", r"\b(when|kapan|availab\w*|times?|timeslots?|waktu|jadwal|\w*sedia\w*|free|days|hari)\b"),
    ("lecturers", r"(prefer|which).*lecturer|dosen.*(pilih|ingin)|pilih.*dosen"),
    ("courses", r"\b(courses?|subjects?|modules?|electives?|choices?|which classes|mata ?kuliah|matkul|pilihan)\b"),
    ("courses", r"^(pref\w*|option|priority|prioritas|rank|mk|pil|alternat\w+|cadangan|backup) ?\d+$"),
    ("courses", r"^(\d+(st|nd|rd|th)|first|second|third|fourth|fifth) (pref\w*|option|priority)$"),
    ("university", r"universit|kampus|perguruan tinggi|institution"),
    ("first_name", r"\b(first|given) name"),
    ("last_name", r"\b(last|family) name|surname"),
    ("name", r"\b(your|full) name|\bnama (lengkap|anda|kamu)"),
)
_BY_CELLS: Mapping[Kind, Sequence[str]] = {
    "email": ["email"],
    "courses": ["courses"],
    "timeslots": ["timeslots"],
    "when": ["timeslots"],
}
_WITH_NO_HEADER: Mapping[Kind, Sequence[str]] = {
    **dict.fromkeys(("number", "code", "label"), ("id",)),
    **dict.fromkeys(("text", "person"), ("name",)),
    "stamp": ["timestamp"],
    "days": ["timeslots"],
}
_SEVERAL = ("name", "first_name", "last_name", "email", "courses", "timeslots", "busy", "lecturers")
_TOOL_IDS = r"timestamp|completion time|start time|sis user id"  # beside these, ID is the tool's own numbering


class People(Shape):
    stage = 2

    def __init__(self, role: str, more: Mapping[str, str] | None = None) -> None:
        self.name, self.gives, self.role = role, (role,), role
        own = [column.name for column in TABLES[role].columns]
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
        self.vocabulary = Vocabulary(self.fields, {**_NAMES, **roles.NAMES[role], **(more or {})}, _QUESTIONS)

    @property
    def title(self) -> str:
        return _("Students") if self.role == "students" else _("Lecturers")

    def lay_out(self, grid: Grid, context: Context) -> Layout:
        return self.understood(lay_out(grid, self.vocabulary, context.known), context.known)

    def understood(self, layout: Layout, known: Known) -> Layout:
        """Adds what the cells and the other headings tell to what each heading says alone."""
        if any(re.search(_TOOL_IDS, words(heading)) for heading in layout.headings):
            others = self.vocabulary.fields_of([heading * (words(heading) != "id") for heading in layout.headings])
            if "id" in others or _is_numbering(layout):
                own = dict.fromkeys(layout.columns.get("id", ()), "")
                layout = layout.with_fields(own | {n: "id" for n, field in enumerate(others) if field == "id"})
        layout = layout.with_fields(dict(self._corrected(layout, known)))
        layout = layout.with_fields(dict.fromkeys(course_columns(layout, self.vocabulary, known), "courses"))
        layout = by_cells(layout, self.vocabulary, _BY_CELLS, known)
        if layout.has_header:
            return layout
        more = [n for n in range(len(layout.fields[:60])) if kind_of_column(layout.sample(n), known) == "courses"]
        return by_cells(layout.with_fields(dict.fromkeys(more, "courses")), self.vocabulary, _WITH_NO_HEADER, known)

    def fit(self, layout: Layout, context: Context) -> float:
        """An id counts for nothing by itself, so that with no sign of either role the two fit equally."""
        if not layout.has(*roles.IDENTITY):
            return NAMED * (titled(layout, self.role) == NAMED)
        signs, fields = roles.signs_of(self.role, layout, context), len(layout.columns.keys() - {"id"})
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
            cells |= roles.identity(layout, row)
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

    def check(self, layout: Layout) -> None:
        check_header(layout, [column.name for column in TABLES[self.role].columns], (), _SEVERAL)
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

    def _corrected(self, layout: Layout, known: Known) -> Iterator[tuple[int, str]]:
        """A heading that is a day or a time belongs to a grid of times. Others mean what their cells show."""
        is_busy = bool(re.search(BUSY, layout.caption)) and not re.search(FREE, layout.caption)
        for n, heading in enumerate(layout.headings):
            (doubt, claimed), field = self.vocabulary.claim(heading), layout.fields[n]
            about, cells = parts(heading)[1] or heading, layout.sample(n)[:10]
            is_time = len(about) > 2 and when_in(about).is_plain
            is_time = is_time or (claimed == "busy" and bool(parts(heading)[1]))
            if is_time and (doubt == UNKNOWN or claimed in ("timeslots", "busy")):
                field = claimed or "timeslots"
            elif doubt == PATTERNED and field in ("courses", "timeslots") and not all(map(mark_of, cells)):
                kind = kind_of_column(cells, known)
                field = "timeslots" if kind in ("when", "timeslots") else "courses" if kind == "courses" else field
            elif field == "busy" and doubt and not _names_times([heading, *cells], known):
                field = ""
            elif words(heading) == "student" and not layout.has("name") and cells and all(" " in c for c in cells):
                field = "name"
            elif field == "id" and doubt and not layout.has("email") and cells and all("@" in cell for cell in cells):
                field = "email"
            elif field == "rank" and not all(map(str.isdigit, cells)):
                field = "courses" * (not layout.has("courses"))
            elif (field == "role" and not any(map(roles.role_in, cells))) or (
                claimed == "email" and field and cells and not any("@" in cell for cell in cells) and doubt
            ):
                field = ""
            is_neutral = field == "timeslots" and not re.search(FREE, words(heading)) and words(heading) != field
            yield n, "busy" if is_busy and is_neutral else field


def _names_times(texts: Sequence[str], known: Known) -> bool:
    """Whether a heading, or a cell under it, speaks of times at all."""
    is_asked = re.search(r"\b(when|kapan|times?|days?|hari|jam|waktu|jadwal|busy|unavailab\w+)\b", words(texts[0]))
    return bool(is_asked) or any(
        known.lists_ids("timeslots", t) or known.times_in(t).doubt != "no_times" for t in texts
    )


def _is_numbering(layout: Layout) -> bool:
    """Whether the ids only count a form's answers, and another column says who gave each."""
    cells = [cell for n in layout.columns.get("id", ()) for cell in layout.sample(n)]
    return all(cell.isdigit() and len(cell) < 5 and cell[0] != "0" for cell in cells) and layout.has(
        "name", "email", "first_name"
    )


def _ranked(layout: Layout, lines: list[Line]) -> list[Line]:
    """A row for each request, with its rank: each person's rows in that order."""
    people: dict[tuple[str, ...], list[Line]] = {}
    for line in lines:
        people.setdefault(tuple(roles.identity(layout, line[1]).values())[:1], []).append(line)
    ranked = (sorted(own, key=lambda line: number_in(layout.cell(line[1], "rank")) or 999) for own in people.values())
    return [line for own in ranked for line in own]

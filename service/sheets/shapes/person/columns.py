"""What each column of a sheet of people holds, by its heading, the question that it asks, and its cells."""

import re
from collections.abc import Mapping, Sequence

from service.programme.references import Known
from service.sheets.cells.kinds import Kind, kind_of_column
from service.sheets.cells.marks import mark_of
from service.sheets.cells.when import when_in
from service.sheets.layouts.headers import by_cells
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import COURSE, PATTERNED, UNKNOWN, Vocabulary, parts, words
from service.sheets.shapes import rule_columns
from service.sheets.shapes.person import roles
from service.sheets.shapes.person.free_times import BUSY, FREE
from service.sheets.shapes.person.wishes import course_columns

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
    "max_credits": "maks sks, max sks, sks maks, maksimal sks, sks maksimal, maximum credits,"
    "sks maksimum, maksimum sks, sks max, batas sks, jatah sks, credit limit, credit cap",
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
_TOOL_IDS = r"timestamp|completion time|start time|sis user id"  # beside these, ID is the tool's own numbering


def vocabulary_for(role: str, fields: Sequence[str], more: Mapping[str, str]) -> Vocabulary:
    return Vocabulary(fields, {**_NAMES, **rule_columns.names_for(role), **roles.NAMES[role], **more}, _QUESTIONS)


def understood(layout: Layout, vocabulary: Vocabulary, known: Known) -> Layout:
    """Adds what the cells and the other headings tell to what each heading says alone."""
    if any(re.search(_TOOL_IDS, words(heading)) for heading in layout.headings):
        others = vocabulary.fields_of([heading * (words(heading) != "id") for heading in layout.headings])
        if "id" in others or _is_numbering(layout):
            own = dict.fromkeys(layout.columns.get("id", ()), "")
            layout = layout.with_fields(own | {n: "id" for n, field in enumerate(others) if field == "id"})
    layout = layout.with_fields({n: _field_of(layout, n, vocabulary, known) for n in range(len(layout.fields))})
    if re.search(BUSY, layout.caption) and not re.search(FREE, layout.caption):
        neutral = (
            n
            for n in layout.columns.get("timeslots", ())
            if not re.search(f"{FREE}|^timeslots$", words(layout.name(n)))
        )
        layout = layout.with_fields(dict.fromkeys(neutral, "busy"))
    layout = layout.with_fields(dict.fromkeys(course_columns(layout, vocabulary, known), "courses"))
    layout = by_cells(layout, vocabulary, _BY_CELLS, known)
    if layout.has_header:
        return layout
    more = [n for n in range(len(layout.fields[:60])) if kind_of_column(layout.sample(n), known) == "courses"]
    return by_cells(layout.with_fields(dict.fromkeys(more, "courses")), vocabulary, _WITH_NO_HEADER, known)


def _field_of(layout: Layout, column: int, vocabulary: Vocabulary, known: Known) -> str:
    """A heading that is a day or a time belongs to a grid of times. Any other must agree with its cells."""
    heading, field, cells = layout.headings[column], layout.fields[column], layout.sample(column)[:10]
    (doubt, claimed), inner = vocabulary.claim(heading), parts(heading)[1]
    if claimed == "groups":
        return claimed
    if words(heading) in ("priority", "prioritas") and "priority" in vocabulary.fields:
        if _is_one_each(layout, column):
            return "priority"
        field = "rank" * all(words(layout.headings[n]) != "rank" for n in layout.group("rank"))
    is_time = (len(inner or heading) > 2 and when_in(inner or heading).is_plain) or (claimed == "busy" and inner)
    if is_time and (doubt == UNKNOWN or claimed in ("timeslots", "busy")):
        return claimed or "timeslots"
    if not cells or _is_misnamed(field, doubt, heading, cells, known):
        return "" if cells else field
    if doubt == PATTERNED and field in ("courses", "timeslots") and not all(map(mark_of, cells)):
        return {"when": "timeslots", "timeslots": "timeslots", "courses": "courses"}.get(
            kind_of_column(cells, known), field
        )
    if words(heading) == "student" and not layout.has("name") and all(" " in cell for cell in cells):
        return "name"
    if field == "id" and doubt and not layout.has("email") and all("@" in cell for cell in cells):
        return "email"
    if field == "rank" and not all(map(str.isdigit, cells)):
        return "" if layout.has("courses") else "courses"
    return field


def _is_one_each(layout: Layout, column: int) -> bool:
    """Whether a Priority is the student's. With a row for each request, it is the rank of the course."""
    who = next(
        (own for field in ("id", "email", "name") if (own := layout.group(field))), layout.group(*roles.IDENTITY)
    )
    rows = (row for row in layout.grid.rows[layout.first :] if "".join(row).strip())
    people = [tuple(row[n].strip() for n in who if n < len(row)) for row in rows]
    cells = layout.sample(column)
    is_numbers = 2 * sum(bool(re.fullmatch(r"-?[\d.,]+", cell)) for cell in cells) >= len(cells)
    return is_numbers and len(set(people)) == len(people)


def _is_misnamed(field: str, doubt: int, heading: str, cells: Sequence[str], known: Known) -> bool:
    match field:
        case "courses":
            return doubt == PATTERNED and _is_figures(heading, cells, known)
        case "timeslots":
            return doubt > 0 and not parts(heading)[1] and _is_yes_or_no(heading, cells, known)
        case "busy":
            return doubt > 0 and not _names_times([heading, *cells], known)
        case "role":
            return not any(map(roles.role_in, cells))
        case "email":
            return doubt == PATTERNED and not any("@" in cell for cell in cells)
    return False


def _is_figures(heading: str, cells: Sequence[str], known: Known) -> bool:
    """As under a gradebook's "Course total", which names no course and lists none."""
    is_numbers = all(re.fullmatch(r"[\d.,%-]+", cell) and not known.lists_ids("courses", cell) for cell in cells)
    return bool(cells) and is_numbers and not re.search(r"[-:\[]|choice|pilihan", heading.casefold())


def _is_yes_or_no(heading: str, cells: Sequence[str], known: Known) -> bool:
    """As under a gradebook's "Availability", which says whether an account is open."""
    is_marks = all(mark_of(cell) and not known.find("timeslots", cell) for cell in cells)
    return is_marks and "yes" in map(mark_of, cells) and not when_in(heading).days and len(heading.split()) < 3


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

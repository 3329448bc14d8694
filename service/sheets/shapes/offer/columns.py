"""What each column of a class list holds, by its heading and its cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from service.programme.references import Known
from service.sheets.cells.codes import is_code
from service.sheets.cells.kinds import Kind, kind_of_column
from service.sheets.cells.names import is_inverted, is_nobody
from service.sheets.cells.when import days_in
from service.sheets.formats.grid import Grid
from service.sheets.layouts.headers import by_cells, lay_out
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import SEATS, TIMES, UNIVERSITY, Vocabulary, parts, words
from service.sheets.shapes.offer.rules import with_rules

_NAMES = TIMES | {
    "id": "class id, kode kelas, id kelas, class code, section id",
    "code": """kode mk, kode mata kuliah, kode matakuliah, kode matkul, course code, module code, unit code, kd mk,
        kodemk, course id, kode, code""",
    "subject": "subj, subject code, subject area, prefix, course prefix, dept, department",
    "number": """catalog, catalog number, catalog nbr, catalog no, course number, course no, crse, crse no, cat no,
        catalogue number, course num, num, nbr""",
    "name": """course name, course title, nama mata kuliah, nama matakuliah, nama mk, nama matkul, module name,
        module title, title, long title, class title, mata kuliah, matakuliah, matkul, descr""",
    "course": "module, mk, course section, course listing, unit",
    "section": "kelas, sec, sect, kls, class section, section number, section no, nama kelas, group, paralel, class,"
    "sect no, sec no, crn, class nbr, class no, class number",
    "timeslot": "timeslot id, time slot, slot, kode jadwal, sesi, jam ke, period, session",
    "hours": f"{TIMES['hours']}, jadwal, schedule, when",
    "minutes": "duration, durasi, length, menit",
    "lecturer": "dosen, nama dosen, dosen pengampu, pengampu, instructor, teacher, instructors, lecturers",
    "lecturer_id": "nidn, nip, kode dosen, instructor id, staff id",
    "capacity": f"{SEATS}, class size, cap, limit, max, maks",
    "credits": "sks, credit, units, cred, cr, credit hours, cr hrs, ects, bobot",
    "university": UNIVERSITY,
    "group": "",
}
_PATTERNS = (
    ("", r"\b(dates?|tanggal|exam|ujian|uts|uas|final|wait ?list\w*|wl|xl|prereq\w*|prasyarat|office|notes?|ket)\b"),
    ("", r"\b(e ?mail|phone|hp|keterangan|catatan|remaining|avail\w*|open|sisa|type|mode|format|status|asisten)\b"),
    ("", r"\b(room|ruang\w*|building|gedung|location)\b"),
    ("lecturer_id", r"\b(nidn|nip)$"),
    ("lecturer", r"instructor|lecturer|teacher|\b(dosen|pengampu|pengajar|professor|tutors?|staff|taught|instr?)\b"),
    ("name", r"\b(title|(course|module) desc\w*)\b"),
    (
        "capacity",
        r"capacity|kapasitas|[kq]uota|enr\w* max"
        r"|\b(cap|limit|seats|places|(planned|group) size|max\w* (enr\w*|size|students))\b",
    ),
    ("credits", r"\b(credits?|crdts?|crs|sks|units)\b"),
    ("hours", r"\b(days?|hari)\b.*\b(times?|jam|waktu|pukul)\b|meeting pattern"),
    ("days", r"\b(days?|hari|pat)\b"),
    ("start", r"\b(starts?|begins?|mulai)\b"),
    ("end", r"\b(ends?|finish(es)?|selesai)\b"),
    ("hours", r"\b(times?|jam|waktu|pukul|jadwal|schedule|meets|meetings?)\b"),
    ("section", r"\b(section|kelas)\b"),
    ("course", r"\b(course|mata ?kuliah|matkul|module)\b"),
)
VOCABULARY = Vocabulary(tuple(_NAMES), _NAMES, _PATTERNS)
_BY_CELLS: Mapping[Kind, Sequence[str]] = {
    "days": ["days"],
    "hours": ["hours"],
    "when": ["hours"],
    "clock": ["start", "end"],
}
_COURSES: Mapping[Kind, Sequence[str]] = {"code": ["code"], "coded": ["course"], "courses": ["course"]}
_WITH_NO_HEADER: Mapping[Kind, Sequence[str]] = {
    "clock": ["start", "end"],
    "label": ["section"],
    "person": ["lecturer"],
    "text": ["name", "lecturer"],
    "count": ["credits", "capacity"],
}
COURSE, TIME = ("code", "number", "name", "course"), ("days", "hours", "start", "timeslot")
_ANY_NAME = ("nama", "name", "description", "faculty")  # of a course in some lists, and of a lecturer in others


def columns_of(grid: Grid, known: Known) -> Layout:
    layout = lay_out(grid, VOCABULARY, known)
    if any(words(heading) in _ANY_NAME for heading in layout.headings):
        others = VOCABULARY.fields_of([text * (words(text) not in _ANY_NAME) for text in layout.headings])
        layout = replace(layout, fields=others)
    layout = layout.with_fields(dict(_corrected(layout, known)))
    layout = with_rules(layout, VOCABULARY)
    has_time = layout.has("hours", "start")
    layout = by_cells(layout, VOCABULARY, {"days": ["days"]} if has_time else _BY_CELLS, known)
    if not layout.has(*COURSE):
        layout = by_cells(layout, VOCABULARY, _COURSES, known)
    if layout.has_header:
        return layout
    layout = by_cells(layout, VOCABULARY, _WITH_NO_HEADER, known)
    code, name = (min(own, default=-1) for own in (layout.group("code", "course"), layout.group("name")))
    if min(code, name) >= 0 and not layout.has("lecturer") and set(layout.fields[code:name]) & set(TIME):
        layout = layout.with_fields({name: "lecturer"})  # a course's name would stand beside its code
    counts = [n for field in ("credits", "capacity") for n in layout.columns.get(field, ())]
    return layout.with_fields({n: "capacity" if max(map(len, layout.sample(n))) > 1 else "credits" for n in counts})


def _corrected(layout: Layout, known: Known) -> Iterator[tuple[int, str]]:
    """Headings that mean different things in different lists, put right by their cells."""
    days = [n for n, heading in enumerate(layout.headings) if _is_day(heading)]
    has_subject = any(_is_subject(layout.sample(n)) for n in layout.columns.get("subject", ()))
    has_number = False
    for n, heading in enumerate(layout.headings):
        field, cells = layout.fields[n], layout.sample(n)
        claimed = field or VOCABULARY.claim(heading).field
        is_numbers = bool(cells) and all(re.fullmatch(r"[A-Z]?\d{2,5}[A-Z]{0,3}", cell) for cell in cells[:10])
        if len(days) > 2 and n in days:
            yield n, "days"
        elif has_subject and not has_number and is_numbers and (claimed in COURSE or words(heading) == "number"):
            has_number = True
            yield n, "number"
        elif field == "subject" and not _is_subject(cells):
            is_course = not layout.has("name", "course") and words(heading) in ("subject", "subject code")
            yield n, "code" if is_course and all(map(is_code, cells)) else "course" if is_course else ""
        elif field == "hours" and cells and all(re.fullmatch(r"[0-6](\.\d+)?", cell) for cell in cells):
            yield n, "timeslot" if words(heading) != "hours" else "" if layout.has("credits") else "credits"
        elif (claimed == "hours" and not field and kind_of_column(cells, known) in ("hours", "when")) or (
            claimed == "lecturer" and (field or re.search(r"\b(\d|i+|co|second|kedua)\b", words(heading)))
        ):
            yield n, claimed
        elif field == "section" and kind_of_column(cells, known) in ("code", "coded") and not layout.has(*COURSE):
            yield n, "course"
        elif words(heading) in _ANY_NAME:
            yield n, _whose_name(layout, n, known)
    if not (has_number or layout.has("number")):
        yield from ((n, "") for n in layout.columns.get("subject", ()) if _is_subject(layout.sample(n)))


def _whose_name(layout: Layout, column: int, known: Known) -> str:
    heading, cells = words(layout.headings[column]), layout.sample(column)
    is_named = any(
        not all(map(is_code, layout.sample(n))) for f in ("name", "course") for n in layout.columns.get(f, ())
    )
    is_person = kind_of_column(cells, known) == "person" or any(map(is_inverted, cells))
    is_faculty = any(
        re.search(r"(?i)faculty|school|scien|arts|engineering|^\w+$", c) and not is_nobody(c) for c in cells
    )
    if heading == "description" or (heading != "faculty" and not is_named and not is_person):
        is_course = not is_named and layout.has(*COURSE, "section", "credits", "capacity", "lecturer")
        return "name" if is_course and max(map(len, cells), default=0) < 100 else ""
    return "" if layout.has("lecturer") or (heading == "faculty" and is_faculty) else "lecturer"


def _is_day(heading: str) -> bool:
    return len(days_in(parts(heading)[1] or heading)) == 1


def _is_subject(cells: Sequence[str]) -> bool:
    return bool(cells) and sum(bool(re.fullmatch(r"[A-Z&][A-Z& -]{0,8}", cell)) for cell in cells) > 0.8 * len(cells)

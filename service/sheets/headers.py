"""Works out which table a sheet holds and what its columns mean, from English or Indonesian names and questions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from service.language.lexicon import Kind
from service.language.tokens import tokenise
from service.sheets.grid import Grid
from service.tables import TABLES

HEADER_WITHIN = 30

# Columns that a table does not have, but that a sheet may: `hours` is a start and an end in one cell.
EXTRAS = {"timeslots": ("hours",), "students": ("timestamp",), "lecturers": ("timestamp",)}

_TITLES = {
    "timeslots": "timeslot, time slots, slots, times, periods, schedule, jadwal, waktu, slot waktu, sesi, jam",
    "courses": "course, subjects, modules, mata kuliah, matakuliah, matkul, mk",
    "lecturers": "lecturer, teachers, instructors, staff, offers, dosen, pengajar, tawaran",
    "students": "student, requests, mahasiswa, mhs, peserta, permintaan, krs",
    "classes": "class, sections, kelas",
    "competence": "competences, competency, scores, kompetensi",
    "rooms": "room, ruang, ruangan",
    "pins": "pin, pinned",
    "cohorts": "cohort, groups, rombel, kelompok",
    "meetings": "meeting, activities, pertemuan",
    "blocked": "unavailable, halangan, blokir",
}
_COURSE = """course, course id, course code, kode mk, kode mata kuliah, kode matkul, mata kuliah, matakuliah, matkul,
    mk, subject"""
_LECTURER = "lecturer, lecturer id, nidn, nip, kode dosen, dosen, dosen pengampu, pengampu, teacher, instructor"
_SEATS = "kuota, kapasitas, capacity, seats, quota, size, daya tampung, kuota kelas, max students"
_PERSON = {
    "name": "nama, full name, nama lengkap",
    "email": "e mail, email address, alamat email, surel, mail",
    "university": "universitas, kampus, perguruan tinggi, pt, asal kampus, asal universitas, institusi, institution",
    "courses": f"{_COURSE}, course codes, subjects, pilihan mata kuliah",
    "timeslots": """timeslot, time slots, time slot, times, time, availability, available, waktu, jadwal, ketersediaan,
        slot, slots, slot waktu, waktu luang, waktu tersedia""",
    "max_courses": "maks mata kuliah, maksimal mata kuliah, max mk, maks mk, jumlah mata kuliah, maximum courses",
    "timestamp": "stempel waktu, cap waktu, completion time, submitted, submitted at, waktu selesai, waktu pengisian",
}
# For each column, its other names, the surest first.
_NAMES: Mapping[str, Mapping[str, str]] = {
    "timeslots": {
        "id": "kode, code, timeslot, timeslot id, slot id, slot, kode slot, kode jadwal, kode waktu, kode sesi, sesi",
        "days": "day, hari, weekday",
        "start": "start time, starts, from, begin, mulai, jam mulai, waktu mulai, dari",
        "end": "end time, ends, to, until, finish, selesai, jam selesai, waktu selesai, sampai",
        "hours": "jam, waktu, time, times, pukul, jam kuliah",
    },
    "courses": {
        "id": "course id, course code, code, kode, kode mk, kode mata kuliah, kode matakuliah, kode matkul",
        "name": """course name, title, course title, nama, nama mk, nama mata kuliah, nama matakuliah, nama matkul,
            mata kuliah, matakuliah, matkul, course, subject""",
        "credits": "credit, sks, jumlah sks, bobot sks, bobot, units",
        "class_size": _SEATS,
        "max_lecturers": "maks dosen, maksimal dosen",
    },
    "lecturers": _PERSON
    | {
        "id": "nidn, nip, nuptk, nik, lecturer id, staff id, employee id, kode dosen, id dosen, kode, code",
        "name": f"{_PERSON['name']}, nama dosen, lecturer name, dosen, lecturer",
        "active": "aktif",
        "min_classes": "min kelas, minimal kelas, minimum classes",
        "max_classes": "maks kelas, max kelas, maksimal kelas, jumlah kelas, maximum classes",
        "min_credits": "min sks, sks min, minimal sks, sks minimal, minimum credits",
        "max_credits": "maks sks, max sks, sks maks, maksimal sks, sks maksimal, maximum credits",
        "max_classes_per_course": "maks kelas per mata kuliah",
    },
    "students": _PERSON
    | {
        "id": "nim, npm, nrp, student id, student number, student no, nomor induk mahasiswa, id mahasiswa, student",
        "name": f"{_PERSON['name']}, nama mahasiswa, student name, mahasiswa",
        "lecturers": "preferred lecturers, preferred lecturer, dosen pilihan, pilihan dosen",
    },
    "classes": {
        "id": "class id, kode kelas, kelas, class, section, kode, code",
        "course": _COURSE,
        "timeslot": "timeslot id, time slot, slot, kode jadwal, jadwal, waktu, time",
        "capacity": f"class size, {_SEATS}",
        "university": _PERSON["university"],
        "lecturer": _LECTURER,
    },
    "competence": {"lecturer": _LECTURER, "course": _COURSE, "score": "skor, nilai, kompetensi, competence"},
    "pins": {"class_id": "class, kelas, kode kelas", "student": "nim, mahasiswa", "kind": "jenis"},
    "rooms": {"id": "room, kode ruang, ruang, ruangan, kode, code", "capacity": _SEATS},
    "cohorts": {"id": "cohort, rombel, kelas, kode, code", "max_parallel": "maks paralel"},
    "meetings": {
        "id": "meeting, kode, code",
        "course": _COURSE,
        "periods": "duration, durasi, sks",
        "lecturers": f"{_LECTURER}, team, tim dosen",
        "cohorts": "cohort, rombel, kelas",
        "size": "jumlah mahasiswa, peserta",
        "rooms": "room, ruang, ruangan",
    },
    "blocked": {"kind": "jenis", "id": "kode", "timeslots": "timeslot, waktu, jadwal"},
}
# What a form's question is about, by the first of these that it matches.
_QUESTIONS = (
    (
        "",
        r"comment|remark|notes?\b|\bwhy\b|reason|catatan|komentar|alasan|saran|phone|whatsapp|\bhp\b|\bwa\b|start time",
    ),
    ("", r"can ?not|can t|unavailable|not available|\bbusy\b|tidak bisa|berhalangan|already|taken|sudah|pernah"),
    ("email", r"\be ?mail\b|surel"),
    ("max_classes", r"(how many|berapa).*(classes|kelas)"),
    ("max_courses", r"(how many|berapa).*(courses|mata ?kuliah|matkul)"),
    ("id", r"\b(nim|npm|nrp|nidn|nip)\b|(student|staff|lecturer|your) (id|number)|nomor induk"),
    ("timeslots", r"\b(when|kapan|availab\w*|times?|timeslots?|waktu|jadwal|ketersediaan)\b"),
    ("lecturers", r"(prefer|which).*lecturer|dosen.*(pilih|ingin)|pilih.*dosen"),
    ("courses", r"\b(courses?|subjects?|choice|mata ?kuliah|matkul|pilihan)\b"),
    ("university", r"universit|kampus|perguruan tinggi|institution"),
    ("name", r"\b(your|full) name|\bnama (lengkap|anda|kamu)"),
)


@dataclass(frozen=True)
class Layout:
    """How a sheet is read. `columns` has a meaning, or a blank, for each cell of row `header` (from 0)."""

    table: str
    header: int
    columns: tuple[str, ...]
    chosen: bool = False  # by a person


def meanings(table: str) -> tuple[str, ...]:
    return (*(column.name for column in TABLES[table].columns), *EXTRAS.get(table, ()))


def required(table: str, columns: tuple[str, ...]) -> list[str]:
    """The required columns that these do not supply."""
    supplied = {*columns, *(("start", "end") if "hours" in columns else ())}
    return [column.name for column in TABLES[table].columns if column.required and column.name not in supplied]


def words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]).casefold()))


def is_heading(cell: str) -> bool:
    return any(words(cell) in _known(table) for table in TABLES)


def titled(title: str) -> tuple[int, str]:
    """The table that a sheet's title names, and how surely: 2 by the whole title, 1 by a word of it, else 0."""
    names = {name: table for table in TABLES for name in (table, *_TITLES[table].split(", "))}
    if (title := words(title)) in names:
        return 2, names[title]
    found = {table for name, table in names.items() if f" {name} " in f" {title} "}
    return (1, found.pop()) if len(found) == 1 else (0, "")


def layout_of(grid: Grid, table: str) -> Layout:
    """The header is the first of the early rows that has the most columns of this table."""
    layouts = [Layout(table, n, _columns(table, row)) for n, row in enumerate(grid.rows[:HEADER_WITHIN])]
    return max(layouts, key=lambda layout: len(set(layout.columns) - {""}), default=Layout(table, 0, ()))


def guessed(grid: Grid) -> str:
    """The table that a sheet's columns alone point to, or a blank."""
    fits = {}
    for table in TABLES:
        layout = layout_of(grid, table)
        if len(columns := set(layout.columns) - {""}) > 1 and not required(table, layout.columns):
            fits[table] = len(columns), sum(words(cell) in _known(table) for cell in grid.rows[layout.header])
    best = [table for table, count in fits.items() if count == max(fits.values())]
    return best[0] if len(best) == 1 else ""


def qualifier(heading: str) -> str:
    """What one column of a form's grid is about: "Monday" in "When can you attend? [Monday]", or in "Monday"."""
    if bracketed := re.search(r"\[([^\[\]]+)\]\s*$", heading):
        return bracketed[1]
    return " ".join(
        token.text
        for token in tokenise(heading[:300])
        if token.kind == Kind.DAYS and len(token.text) > 2 and len(token.value) == 1
    )


@lru_cache
def _known(table: str) -> dict[str, tuple[int, str]]:
    """For each name, how sure it is (the lower the surer) and its column."""
    known = {}
    for column in reversed(meanings(table)):
        for place, name in enumerate([column, *_NAMES[table].get(column, "").split(",")]):
            known[words(name)] = place, column
    return {name: found for name, found in known.items() if name} | {words(c): (0, c) for c in meanings(table)}


def _columns(table: str, row: list[str]) -> tuple[str, ...]:
    """Where two headings claim one column the surer wins, but a person's courses and times may span many."""
    claims = [_claim(table, heading) for heading in row]
    is_form = "timestamp" in (column for _, column in claims)
    if is_form and sum(column == "id" for _, column in claims) > 1:  # a form numbers its answers in a column named ID
        claims = [(99, "") if (sure, column) == (0, "id") else (sure, column) for sure, column in claims]
    surest = {column: sure for sure, column in sorted(claims, reverse=True)}
    return tuple(column if sure == surest[column] else "" for sure, column in claims)


def _claim(table: str, heading: str) -> tuple[int, str]:
    known, plain = _known(table), words(heading)
    if found := known.get(plain) or known.get(words(re.sub(r"\(.*\)", "", heading[:300]))):
        return found
    if table not in ("students", "lecturers"):
        return 99, ""
    question = words(re.sub(r"\[.*\]", "", heading[:300]))
    column = next((column for column, pattern in _QUESTIONS if re.search(pattern, question)), None)
    if column is None and len(plain) < 25 and "[" not in heading and qualifier(heading):
        column = "timeslots"
    is_limit = re.match(r"(max|min|maks)\b", plain)  # a mistyped limit is not a list of courses
    return (50, column) if column in meanings(table) and not is_limit else (99, "")

"""The columns that say who a row is about, and whether a sheet's people are students or lecturers."""

import re
from collections.abc import Mapping, Sequence

from service.sheets.cells.names import has_degree, name_key
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import UNIVERSITY, words
from service.sheets.shapes.shape import Context, titled

ROLES = ("students", "lecturers")
IDENTITY = ("id", "name", "first_name", "last_name", "email")

_NAMES = {
    "name": "nama, full name, nama lengkap, your name, display name, participant, participant name, nama peserta",
    "first_name": "firstname, first, given name, given names, forename, forenames, nama depan, preferred first name",
    "last_name": "lastname, last, surname, family name, nama belakang, nama akhir",
    "email": "e mail, email address, alamat email, surel, mail",
    "university": UNIVERSITY,
}
NAMES: Mapping[str, Mapping[str, str]] = {
    "students": _NAMES
    | {
        "id": """nim, npm, nrp, student id, student number, student no, nomor induk mahasiswa, id mahasiswa,
            sis user id, id number, no induk, nomor mahasiswa, no mahasiswa, no mhs, nomor id, matric no,
            matriculation number, registration number, reg no, roll no, student, username, user id""",
        "name": f"{_NAMES['name']}, nama mahasiswa, student name, mahasiswa, nama mhs",
    },
    "lecturers": _NAMES
    | {
        "id": """nidn, nip, nuptk, nik, lecturer id, staff id, employee id, nomor induk dosen,
            kode dosen, id dosen, kode, code, id number,
            sis user id, staff number, staff no, instructor id, faculty id, teacher id, username, user id""",
        "name": f"""{_NAMES["name"]}, nama dosen, lecturer name, dosen, lecturer, instructor, instructor name, teacher,
            teacher name, tutor, staff name, pengajar, dosen pengampu, faculty name""",
    },
}
_SIGNS = {
    "students": (
        r"\b(nim|npm|nrp|students?|mahasiswa|mhs|matric\w*|sis user)\b",
        r"\b(want|take|attend|enrol\w*|ambil|diambil|mengambil|ikut\w*|diikuti|mengikuti|angkatan|major|id number"
        r"|choices?|pilihan|preferences?|kuliah\b.*\bbisa|bisa\b.*\bkuliah)\b",
    ),
    "lecturers": (
        r"\b(nidn|nip|nuptk|staff|employee|dosen|lecturer|instructor|teacher|tutor|pengajar|faculty (id|name))\b",
        r"\b(teach\w*|offer\w*|mengajar|\w*ampu|\w*ajarkan|jabatan|golongan|active|m(ax|in) (classes|credits))\b",
    ),
}
_ROLE_WORDS = {"students": r"student|mahasiswa|learner|peserta", "lecturers": r"teacher|lecturer|instructor|dosen"}


def signs_of(role: str, layout: Layout, context: Context) -> float:
    """Titles count most, then how the id and name columns are headed, then the other headings and the cells."""
    who = [n for field in IDENTITY for n in layout.columns.get(field, ())]
    named, asked = _SIGNS[role]
    cells = [cell for n in who for cell in layout.sample(n)]
    stored = getattr(context.base, role)
    if len(stored) < 5000 and cells:
        stored = {*stored, *(one.email for one in stored.values()), *(name_key(one.name) for one in stored.values())}
    is_teaching = any(re.search(_SIGNS["lecturers"][1], words(heading)) for heading in layout.headings)
    return (
        titled(layout, role)
        + 3 * any(re.search(named, words(layout.headings[n])) for n in who)
        + 2 * (is_teaching if role == "lecturers" else not is_teaching and _any_heading(asked, layout))
        + 2 * (role == "lecturers" and sum(map(has_degree, cells)) > len(cells) / 5)
        + 3 * any(cell in stored or (name_key(cell) or "?") in stored for cell in cells)
        + 1 * any(role_in(cell) == role for n in layout.columns.get("role", ()) for cell in layout.sample(n)[:1])
    )


def role_in(cell: str) -> str:
    """The table that a cell such as Moodle's "Non-editing teacher" points to, or a blank."""
    return next((role for role, pattern in _ROLE_WORDS.items() if re.search(pattern, cell.casefold())), "")


def identity(layout: Layout, row: Sequence[str]) -> dict[str, str]:
    """A form that asks for an id or address in several places has it in the first that is filled."""
    cells = {}
    for field in ("id", "email", "university"):
        if own := layout.columns.get(field):
            cells[field] = row[own[0]].strip() or next(filter(None, (row[n].strip() for n in own)), "")
    if layout.has("first_name", "last_name"):
        name, last = layout.cell(row, "name") or layout.cell(row, "first_name"), layout.cell(row, "last_name")
        is_idle = not last.strip(".-") or last in name.split() or (layout.has("name") and last in name)
        cells["name"] = name if is_idle else f"{name} {last}".strip()
    elif layout.has("name"):
        cells["name"] = layout.cell(row, "name")
    return cells


def _any_heading(pattern: str, layout: Layout) -> bool:
    return any(re.search(pattern, words(heading)) for heading in layout.headings)

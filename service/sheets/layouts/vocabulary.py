"""From a heading to the field that it names, and from a title to a table, in English or Indonesian."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

PATTERNED, UNKNOWN = 50, 99

COURSE = """course, course id, course code, kode mk, kode mata kuliah, kode matkul, mata kuliah, matakuliah, matkul,
    mk, subject"""
LECTURER = "lecturer, lecturer id, nidn, nip, kode dosen, dosen, dosen pengampu, pengampu, teacher, instructor"
SEATS = "kuota, kapasitas, capacity, seats, quota, size, daya tampung, kuota kelas, max students"
UNIVERSITY = "universitas, kampus, perguruan tinggi, pt, asal kampus, asal universitas, institusi, institution"
TIMES = {
    "days": "day, hari, weekday, day of week, day of the week",
    "start": "start time, starts, from, begin, mulai, jam mulai, waktu mulai, dari, begin time, dari jam, jam masuk",
    "end": "end time, ends, to, until, finish, selesai, jam selesai, waktu selesai, sampai, sampai jam, jam keluar",
    "hours": "jam, waktu, time, times, pukul, jam kuliah",
}
_TITLES = {
    "timeslots": "timeslot, time slots, slots, times, periods, schedule, jadwal, waktu, slot waktu, sesi, jam",
    "courses": "course, subjects, modules, mata kuliah, matakuliah, matkul, mk, kurikulum",
    "lecturers": "lecturer, teachers, teacher, instructors, instructor, staff, offers, dosen, pengajar, tawaran,"
    " tutors",
    "students": "student, requests, mahasiswa, mhs, peserta, permintaan, krs, participants",
    "classes": "class, sections, kelas, timetable",
    "competence": "competences, competency, scores, kompetensi",
    "rooms": "room, ruang, ruangan",
    "quotas": "quota, kuota, jatah, jatah kursi, reserved seats",
    "pins": "pin, pinned",
    "cohorts": "cohort, groups, rombel, kelompok",
    "meetings": "meeting, activities, pertemuan",
    "blocked": "unavailable, halangan, blokir",
}


class Claim(NamedTuple):
    """The lower, the surer. A sure claim to no field is a heading that is known to be of no use."""

    doubt: int
    field: str


class Vocabulary:
    """`names` lists each field's other names, the surest first. Failing those, the first of `patterns` decides."""

    def __init__(
        self, fields: Collection[str], names: Mapping[str, str], patterns: Iterable[tuple[str, str]] = ()
    ) -> None:
        self.fields = tuple(fields)
        self._patterns = [(field if field in fields else "", re.compile(pattern)) for field, pattern in patterns]
        self._names = {
            words(name): Claim(min(doubt, PATTERNED - 1), field)
            for field in reversed(self.fields)
            for doubt, name in reversed(list(enumerate(names.get(field, "").split(","), 1)))
            if name
        } | {words(field): Claim(0, field) for field in fields}
        self.claim = lru_cache(5000)(self._claim)

    def fields_of(self, headings: Sequence[str]) -> tuple[str, ...]:
        """Where two headings claim one field the surer wins. Those that are equally sure share it."""
        claims = [self.claim(heading) for heading in headings]
        surest = {field: doubt for doubt, field in sorted(claims, reverse=True)}
        return tuple(field if doubt == surest[field] else "" for doubt, field in claims)

    def _claim(self, heading: str) -> Claim:
        outer, inner = parts(heading[:300])
        for spelling in (heading, re.sub(r"\(.*\)", "", heading[:300]), f"{inner} {outer}", inner):
            if claim := self._names.get(words(spelling)):
                return claim
        text = words(outer)
        found = (Claim(PATTERNED, field) for field, pattern in self._patterns if pattern.search(text))
        return next(found, Claim(UNKNOWN, ""))


def parts(heading: str) -> tuple[str, str]:
    """ "When are you free? [Monday]" is one column of a grid: the question, and what this column is about."""
    found = re.search(r"\[([^\[\]]+)\]\s*$", heading)
    return (heading[: found.start()], found[1]) if found else (heading, "")


@lru_cache(20_000)
def words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[a-zA-Z]{4})(?=\d)", " ", text[:300].replace("#", " no "))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def is_title(text: str, table: str) -> bool:
    return words(text) in (table, *_TITLES[table].split(", "))


def mentions(text: str, table: str) -> bool:
    return any(f" {name} " in f" {text} " for name in (table, *_TITLES[table].split(", ")))

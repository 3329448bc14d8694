import pytest

from service.sheets.cells.codes import course_in
from service.sheets.cells.names import name_key, people_in
from service.sheets.cells.when import whens_in


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("MoWeFr 10:10AM - 11:00AM", "Mon Wed Fri 10:10-11:00"),
        ("TR 0930-1045", "Tue Thu 09:30-10:45"),
        ("TTh 11:30-12:45 p.m.", "Tue Thu 11:30-12:45"),
        ("MW 1:00-2:15", "Mon Wed 13:00-14:15"),
        ("F 12:30-1:45", "Fri 12:30-13:45"),
        ("W 6:00-8:45pm", "Wed 18:00-20:45"),
        ("S 9a-12p", "Sat 09:00-12:00"),
        ("Jum'at, 07.30 s/d 09.10 WIB", "Fri 07:30-09:10"),
        ("Senin / 13.00 – 14.40 / R 101", "Mon 13:00-14:40"),
        ("08:00-09:40 (Rabu)", "Wed 08:00-09:40"),
        ("Senin 08.00-09.40; Rabu 10.00-11.40", "Mon 08:00-09:40, Wed 10:00-11:40"),
        ("Mon 18 Jan 2027 9:00 AM", "Mon 09:00"),
        ("2027-01-20 13:30:00", "Wed 13:30"),
        ("1-2", ""),
        ("Jumlah", ""),
    ],
)
def test_days_and_hours(text, meant):
    assert ", ".join(map(str, whens_in(text))) == meant


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Dr. Ayu Contoh, S.T., M.Kom.", ["Dr. Ayu Contoh, S.T., M.Kom."]),
        ("Ayu Contoh, M.T., Budi Contoh, Ph.D.", ["Ayu Contoh, M.T.", "Budi Contoh, Ph.D."]),
        ("Ayu, M.T. / M. Yusuf", ["Ayu, M.T.", "M. Yusuf"]),
        ("1. Ayu Contoh\n2. Budi Contoh", ["Ayu Contoh", "Budi Contoh"]),
        ("Ada Sample (P), Ben Sample", ["Ada Sample", "Ben Sample"]),
        ("Sample, Ada; Sample, Ben K", ["Sample, Ada", "Sample, Ben K"]),
        ("Ada Sample & TBA", ["Ada Sample"]),
        *((nobody, []) for nobody in ("STAFF", "TBA", "N/A", "Staff, TBD", "Tim Dosen", "belum ditentukan", "-")),
    ],
)
def test_the_people_in_a_cell(text, names):
    assert list(people_in(text)) == names


def test_a_name_is_the_same_without_its_titles():
    spellings = ["Ayu Contoh", "AYU  CONTOH", "Prof. Dr. Ir. Ayu Contoh, M.T., Ph.D.", "Contoh, Ayu", "Ayu Contoh M.T."]
    assert set(map(name_key, spellings)) == {"ayu-contoh"}
    assert name_key("Irma Drake") == "irma-drake"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("CS 101-02", ("CS101", "", "02")),
        ("GE110 - Map Reading", ("GE110", "Map Reading", "")),
        ("Map Reading (GE110)", ("GE110", "Map Reading", "")),
        ("GE110 (A)", ("GE110", "", "A")),
        ("Basis Data Kelas B", ("", "Basis Data", "B")),
        ("Calculus II", ("", "Calculus II", "")),
        ("Fisika Dasar 2", ("", "Fisika Dasar 2", "")),
    ],
)
def test_a_course_in_one_cell(text, named):
    assert course_in(text) == named

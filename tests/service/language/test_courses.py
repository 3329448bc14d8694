import pytest

from matcher import Course
from service.language.courses import CourseFinder

NAMES = {
    "IF101": "Basis Data",
    "IF102": "Basis Data Lanjut",
    "IF202": "Kecerdasan Buatan",
    "MA101": "Calculus I",
    "MA102": "Calculus II",
    "ST200": "Applied Statistics",
    "MN110": "Etika, Hukum dan Bisnis",
    "CS300": "Human-Computer Interaction",
    "CS310": "Sistem Digital",
}
FINDER = CourseFinder(Course(*row) for row in NAMES.items())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("if 101, IF-202", "IF101 IF202"),
        ("basis data sama AI", "IF101 IF202"),
        ("basis data lanjt", "IF102"),
        ("kecerdasn buatan and hci", "IF202 CS300"),
        ("calculus 2", "MA102"),
        ("calculus", "MA101|MA102"),
        ("statistics please", "ST200"),
        ("etika, hukum dan bisnis, basis data", "MN110 IF101"),
        ("IF110", ""),
        ("senin sd rabu", ""),
        ("SD", "CS310"),
    ],
)
def test_courses_are_found_as_people_name_them(text, expected):
    assert " ".join("|".join(sorted(mention.ids)) for mention in FINDER.find(text).mentions) == expected


def test_the_rest_of_the_message_is_left_for_other_readers():
    assert FINDER.find("basis data sama AI, senin pagi atau rabu sore").rest.split() == [
        "sama",
        ",",
        "senin",
        "pagi",
        "atau",
        "rabu",
        "sore",
    ]

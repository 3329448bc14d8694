import pytest

from tests.service.sheets.reading import STORED, book, cautions, classes

THREE = {"GE110-A": "Mon 08:00-09:00", "GE220-A": "Wed 08:00-09:00", "GE110-B": "Wed 13:00-14:00"}


def times(*arguments, **options):
    return {key: own[0] for key, own in classes(*arguments, **options).items()}


@pytest.mark.parametrize(
    "text",
    [
        "Jam,Senin,Rabu\n08.00-09.00,GE110 (A),GE220 (A)\n12.00-13.00,ISTIRAHAT,\n13.00-14.00,,GE110 (B)",
        "Hari,08.00-09.00,13.00-14.00,15.00-16.00\nSenin,Map Reading (A),-,-\nRabu,River Systems (A),Map Reading (B),-",
        "Day,Time,Main Hall,Room 12\nMon,8:00-9:00,Map Reading (A),\nWed,8:00-9:00,,River Systems (A)\nWed,13:00-14:00,Map Reading (B),",
        ",8:00-9:00,1:00-2:00\nMon,Map Reading A,\nWed,River Systems A,Map Reading B",
        "Hari,Jam,R101,Lab 2\nSenin,08.00-09.00,GE110 A,\nRabu,08.00-09.00,,GE220 A\n,13.00-14.00,GE110 B,",
        "Time,Mon,,Wed,\n,R1,R2,R1,R2\n08:00-09:00,,GE110-A,GE220-A,\n13:00-14:00,,,,GE110-B",
    ],
)
def test_a_timetable_by_day_or_by_room(text):
    assert times(text, base=STORED) == THREE


def test_merged_periods_are_one_class_with_its_name_and_lecturer():
    rows = [["Time", "Monday", "Tuesday"], ["08:00", "PT101 (A)\nSoils\nDr. Ada Sample\nRoom 4"], ["09:00"], ["10:00"]]
    assert classes(book(["B2:B3"], Week=rows), "a.xlsx") == {"PT101-A": ("Mon 08:00-10:00", None, "Dr. Ada Sample")}


def test_a_cell_may_hold_two_classes_and_a_class_may_meet_on_two_days():
    text = 'Time,Mon,Wed\n8:00-9:00,"GE110 (A)\nGE220 (B)",GE110 (A)'
    assert times(text, base=STORED) == {"GE110-A": "Mon Wed 08:00-09:00", "GE220-B": "Mon 08:00-09:00"}


def test_a_note_under_the_grid_is_no_class():
    text = "Time,Mon,Wed\n8:00-9:00,GE110 (A),\n,,\n,Drawn up in May,"
    assert list(times(text, base=STORED)) == ["GE110-A"] and "Drawn up in May" in cautions(text, base=STORED)

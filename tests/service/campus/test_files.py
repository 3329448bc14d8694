import json
import random
import re
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from click.testing import CliRunner

from matcher import Meeting
from service.campus.reading import read_campus
from service.cli import main
from service.programme.problems import Invalid
from service.resources import DATA
from service.sheets import read_programme

FET = Path(__file__).with_name("small.fet")
TEXT = FET.read_text(encoding="utf-8")


def read(text, encoding="utf-8"):
    return read_campus({"a.fet": text.encode(encoding)})


def test_a_fet_file_gives_teams_cohorts_rooms_and_blocked_times_and_counts_the_rest():
    source = read(TEXT)
    assert list(source.programme.meetings.values()) == [
        Meeting("1", "Física lab", 2, ("l1", "T2"), ("A1", "A2", "B"), 50, ("Home", "Lab")),
        Meeting("2", "Art", 1, ("T2",), ("A1", "A2"), 30, ("Home",)),
        Meeting("3", "Art", 1, (), ("B",), 20, ("(no room 1)",)),
    ]
    blocked = {who: row.timeslots for who, row in source.programme.blocked.items()}
    assert blocked == {("course", "Física lab"): ("Mon3",), ("course", "Art"): ("Mon3",), ("lecturer", "l1"): ("Tue2",)}
    assert source.not_applied == {
        "ConstraintMinDaysBetweenActivities": 1,
        "ConstraintActivityPreferredRoom below 100%": 1,
    }
    assert (source.programme.timeslots["Tue2"].end, source.is_real_week) == (590, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_another_encoding_reads_the_same(encoding):
    assert read(TEXT, encoding) == read(TEXT)


def test_days_with_other_names_are_taken_in_order():
    source = read(TEXT.replace("Senin", "Luni").replace("Selasa", "Marti"))
    assert (source.days, source.is_real_week) == ({0: "Luni", 1: "Marti"}, False)


def test_entities_are_refused():
    with pytest.raises(Invalid, match="not a FET file"):
        read(TEXT.replace("<!-- Synthetic. -->", '<!DOCTYPE fet [<!ENTITY a "Art">]>').replace(">Art<", ">&a;<"))


def test_no_damaged_fet_file_crashes_the_reader():
    rng, pieces = random.Random(2), re.split(r"(?<=>)([^<>\n]+)(?=<)", TEXT)
    for _ in range(400):
        damaged = list(pieces)
        for place in rng.sample(range(1, len(pieces), 2), 2):
            damaged[place] = rng.choice(["", "-1", "9" * 30, "Y", "A", "any", ";", "23:59", "٣", "<b/>", "&"])
        with suppress(Invalid):
            assert read("".join(damaged)).programme.timeslots


def test_the_command_writes_a_timetable_grids_and_the_tables_it_read(tmp_path):
    done = CliRunner().invoke(main, ["timetable", str(FET), "--out", str(tmp_path)])
    assert "Placed 3 of 3" in done.output and "Not applied: ConstraintMinDaysBetweenActivities (1)" in done.output
    assert "1,Mon1,Lab" in (tmp_path / "timetable.csv").read_text()
    assert 'rowspan="2"' in (tmp_path / "lecturers.html").read_text(encoding="utf-8")
    assert read_programme(tmp_path / "programme") == read(TEXT).programme


def test_what_is_impossible_is_named_first_and_the_rest_is_placed(tmp_path):
    folder = shutil.copytree(DATA / "campus", tmp_path / "campus")
    (folder / "meetings.csv").write_text("id,course,periods,size\nbig,C101,1,99\nfine,C101,1,9\n")
    output = CliRunner().invoke(main, ["timetable", str(folder), "--out", str(tmp_path / "out")]).output
    assert output.index("big cannot be placed") < output.index("Placed 1 of 2")
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["unplaced"] == 1
    (folder / "timeslots.csv").write_text("id,days,start,end\nA,Mon;Tue,08:00,09:00\n")
    assert CliRunner().invoke(main, ["timetable", str(folder), "--out", str(tmp_path / "out")]).exit_code == 2

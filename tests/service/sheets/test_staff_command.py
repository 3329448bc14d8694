import json

import pytest

from service.cli.simulate import STUDIES

TABLES = {
    "lecturers": "id,name,university,courses,timeslots,min_classes\n0011,Ayu,U,IF101,T1,2\n0012,,V,MN110,T2,\n",
    "classes": "id,course,timeslot,university\nK1,IF101,T1,V\nK2,MN110,T1,V\nK3,MN110,T2,V\n",
}


def test_staff_writes_the_result_folder_and_names_those_under_a_minimum(sekelas, folder, tmp_path):
    done = sekelas("staff", folder(**TABLES), "--out", tmp_path / "out")
    assert "Staffed 2 of 3 classes; 1 unstaffed. No assignment can staff more." in done.stdout
    assert "0011 Ayu: 1 of 2 classes" in done.stdout
    assert (tmp_path / "out/unstaffed.csv").read_text() == "class,reason,obstacles\nK2,no_common_time,\n"
    assert (tmp_path / "out/exchange.csv").read_text() == "from,to,classes,credits\nU,V,1,2\n"
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary.items() >= {"unstaffed": 1, "bound": 1, "home": 1, "lecturers_under_minimum": ["0011"]}.items()


def test_no_exchange_keeps_lecturers_at_home(sekelas, folder, tmp_path):
    sekelas("staff", folder(**TABLES), "--out", tmp_path / "out", "--no-exchange")
    assert "K1,no_exchange,0011:no_exchange" in (tmp_path / "out/unstaffed.csv").read_text()


def test_the_classes_written_are_valid_as_input(sekelas, folder, tmp_path):
    sekelas("staff", folder(**TABLES), "--out", tmp_path / "out")
    classes = (tmp_path / "out/classes.csv").read_text()
    sekelas("staff", folder(**TABLES | {"classes": classes}), "--out", tmp_path / "again")
    assert (tmp_path / "again/classes.csv").read_text() == classes


@pytest.mark.parametrize(
    ("prefer", "told"),
    [("home,competance", "Did you mean “competence”?"), ("home+home", "listed twice"), ("home,", "is missing")],
)
def test_a_bad_prefer_list_exits_2_and_says_why(sekelas, folder, tmp_path, prefer, told):
    done = sekelas("staff", folder(**TABLES), "--out", tmp_path / "out", "--prefer", prefer)
    assert done.exit_code == 2
    assert told in done.stderr


@pytest.mark.parametrize("study", ["exchange", "preferences"])
def test_a_study_gives_a_figure_for_every_model(study):
    for experiment in STUDIES[study][:2]:
        assert len(experiment.trial(experiment.values[0], 1)) >= 4

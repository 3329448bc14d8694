import json
import subprocess
import sys

import pytest

from service.sheets import read_assignment


@pytest.fixture
def out(sekelas, folder, tmp_path):
    sekelas("match", folder(), "--out", tmp_path / "out")
    (tmp_path / "out/proof.csv").write_text("kind,id,price\nclass,IF101-T1-0011,1\n")
    return tmp_path / "out"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_a_true_result_holds_without_the_compiler(folder, out):
    code = "import sys; from service.cli import main; main(standalone_mode=False); assert 'numba' not in sys.modules"
    done = subprocess.run(
        [sys.executable, "-c", code, "verify", folder(), out], capture_output=True, text=True, check=True
    )
    assert "at least 1 must go unserved: no roster can serve more." in done.stdout
    assert read_assignment(out).proof == (("class", "IF101-T1-0011", "1"),)


@pytest.mark.parametrize(
    ("file", "old", "new", "code", "said"),
    [
        ("roster.csv", "00124,", "00123,IF101,IF101-T1-0011\n00124,", 1, "has more students than seats"),
        ("roster.csv", "IF101-T1-0011", "K9", 1, "00124 is in K9, which does not run"),
        ("roster.csv", "00124,", "124,", 1, "have lost their leading zeros"),
        ("unserved.csv", "full", "clash", 1, "unserved.csv: The reason why 00123 missed IF101"),
        ("classes.csv", "0012,1", "0012,7", 1, "has 7 enrolled, but roster.csv has 1"),
        ("classes.csv", "T1,1,", "T1,2,", 1, "does not have the capacity"),
        ("summary.json", '"unserved": 1', '"unserved": 0', 1, "“unserved” is 0, but should be 1"),
        ("summary.json", '"optimal": true', '"optimal": false', 1, "“optimal” is false"),
        ("summary.json", '"bound": 1', '"bound": 0', 1, "“bound” is below"),
        ("proof.csv", ",1\n", ",0\n", 1, "proof.csv: It proves a bound of 0"),
        ("proof.csv", ",1\n", ",-1\n", 1, "a price that is not allowed"),
        ("proof.csv", ",1\n", ",much\n", 2, "proof.csv, row 2, column price"),
        ("summary.json", '"bound": 1', '"bound": "1"', 2, "“bound” must be a whole number"),
        ("summary.json", "{", "", 2, "not valid JSON"),
        ("roster.csv", "student,", "who,", 2, "column student"),
    ],
)
def test_a_changed_file_fails_and_is_named(sekelas, folder, out, file, old, new, code, said):
    edit(out / file, old, new)
    done = sekelas("verify", folder(), out)
    assert (done.exit_code, said in done.output) == (code, True), done.output


def test_a_proof_may_be_absent_only_from_an_earlier_version_s_result(sekelas, folder, out):
    (out / "proof.csv").unlink()
    assert sekelas("verify", folder(), out).exit_code == 1
    summary = json.loads((out / "summary.json").read_text())
    later = {"certified_bound", "unevenness", "priority", "first_choices"}
    (out / "summary.json").write_text(json.dumps({key: summary[key] for key in summary.keys() - later}))
    done = sekelas("verify", folder(), out)
    assert (done.exit_code, "has no proof" in done.stdout) == (0, True)


def test_files_that_a_spreadsheet_saved_again_still_hold(sekelas, folder, out):
    for path in out.glob("*.csv"):
        text = path.read_text().replace(",", ";").replace(";1\n", ";1,00\n")
        path.write_text(text.replace("kind;", "Kind;"), encoding="utf-16", newline="\r\n")
    assert sekelas("verify", folder(), out).exit_code == 0


def test_what_a_proof_takes_as_given_is_said_beside_what_it_proves_without(sekelas, folder, tmp_path):
    programme = folder(
        lecturers="id,university,courses,timeslots\n0012,U,MN110,T2\n",
        classes="id,course,timeslot,university,part\nK,MN110,T2,V,lecture\n",
    )
    sekelas("match", programme, "--out", tmp_path / "out", "--no-exchange")
    said = sekelas("verify", programme, tmp_path / "out").stdout
    assert "takes as given that nobody teaches K." in said and "no roster can" not in said
    assert "With nothing given, it proves that at least 2 must go unserved" in said


def test_only_a_promise_excuses_an_opened_class_that_is_too_small(sekelas, folder, out):
    edit(out / "summary.json", '"bound"', '"small_classes": ["MN110-T2-0012"], "bound"')
    programme = folder(courses="id,class_size,min_size\nIF101,1,\nMN110,40,2\n")
    assert "MN110-T2-0012 was opened with fewer students" in sekelas("verify", programme, out).stdout


def test_folders_in_the_wrong_order_are_named_as_that(sekelas, folder, out):
    done = sekelas("verify", out, folder())
    assert done.exit_code == 2 and "Name the programme first" in done.output

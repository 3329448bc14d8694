import csv
import io

import pytest
from openpyxl import load_workbook

from matcher import Programme, Student
from service.sheets.programme import programme_files
from service.sheets.understanding import understand
from service.sheets.writing.books import workbook
from service.sheets.writing.output import Sheet, csv_text, unescaped

NAMES = ["=6*7", "a;=6*7;b", "a; +1;-1;@b", 'a;"=6*7"', "a;'=6*7", "'=6*7", "a,b;=6*7", "o'neil;b"]


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_of_a_csv_is_a_formula_whatever_it_is_parted_at(separator):
    names = [*NAMES, "a\t=6*7", "a\n=6*7", "\t=6*7", "a;\t\t=6*7"]
    text = csv_text(("id", "name"), enumerate(names))
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@"))] == []
    assert [unescaped(name) for _id, name in csv.reader(io.StringIO(text))][1:] == names


def test_escaped_cells_read_back_and_lists_are_left_as_they_are():
    programme = Programme.of(Student(f"s{n}", name) for n, name in enumerate(NAMES))
    assert (
        understand([(name, text.encode()) for name, text in programme_files(programme).items()]).programme == programme
    )
    assert csv_text(("id", "courses"), [("s1", "IF-1;IF-2")]) == "id,courses\ns1,IF-1;IF-2\n"


def test_markup_and_formulas_stay_text_in_a_workbook():
    names = ["<r>&</r>", "<r><t>a</t></r></is><f>6*7</f><is><r><t>b</t></r>", "{=6*7}", *NAMES]
    book = load_workbook(io.BytesIO(workbook({"students": Sheet(["name"], [[name] for name in names])})))
    assert [(cell.value, cell.data_type) for cell in book["students"]["A"][1:]] == [(name, "s") for name in names]

import pytest

from service.programme.problems import Invalid, Question
from service.sheets.formats import read_files
from service.sheets.formats.encoding import decode
from tests.service.sheets.files import grid, opened, refusal, zipped

NAMES = "José Müller Renée Iñigo Muñoz João Søren Håkan François Hélène Simões Schröder García López González Zoë"
MARKS = ["“Basis Data”", "Senin–Rabu", "08.00–09.40", "Budi\xa0Santoso", "O’Brien", "Jum’at", "a — b"]


def listing(name, codec):
    return f"id,name\n1,Ani\n2,{name}\n".encode(codec)


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_whatever_the_answer(codec):
    found = opened(listing("Dvořák 王", codec), encoding="cp1251")
    assert (found.grids[0].rows[2], found.notices) == (["2", "Dvořák 王"], [])


@pytest.mark.parametrize("name", [*NAMES.split(), NAMES, *MARKS])
def test_western_text_is_read_with_an_offer_to_change(name):
    found = opened(listing(name, "cp1252"))
    [notice] = found.notices
    assert found.grids[0].rows[2] == ["2", name]
    assert (notice.topic, notice.value, notice.options[0].value) == ("encoding", "cp1252", "cp1252")


OTHERS = {
    "cp1250": "Dvořák Łukasz Paweł Petrović Kovač Němec Erdős Mănescu Zieliński Jurčko Ćwik Vnitřní wzięli",
    "iso8859-2": "Wiśniewski Šťastný",
    "cp1254": "Yılmaz Şahin Doğan",  # noqa: RUF001
    "mac-roman": NAMES,
    "cp850": NAMES,
    "cp1251": "Иван",
    "cp1253": "Γιώργος",
    "gbk": "王小明",
    "cp932": "山田太郎",
    "cp949": "김민준",
}


@pytest.mark.parametrize(("codec", "name"), [(codec, name) for codec in OTHERS for name in OTHERS[codec].split()])
def test_another_code_page_is_asked_about_and_the_answer_reads_it(codec, name):
    data = listing(name, codec)
    question = refusal(data)
    assert (type(question), question.topic, question.row, question.value) == (Question, "encoding", 3, "")
    assert len({option.preview for option in question.options}) == len(question.options) <= 5
    [answer] = [option.value for option in question.options if option.preview == (name,)]
    found = opened(data, encoding=answer)
    assert (found.grids[0].rows[2][1], found.notices[0].value) == (name, answer)


def test_the_likeliest_reading_comes_first():
    option = refusal(listing("Paweł Dvořák", "cp1250")).options[0]
    assert option == ("cp1250", "Central European (Windows-1250)", ("Paweł", "Dvořák"))


def test_a_member_of_a_zip_is_answered_under_its_place():
    files = [("p.zip", zipped({"a.csv": listing("Paweł", "cp1250")}))]
    found = read_files(files, {"p.zip/a.csv": "windows-1250"}.get, bool)
    assert (found.grids[0].rows[2][1], found.notices[0].value) == ("Paweł", "cp1250")


@pytest.mark.parametrize("answer", ["nonsense", "hex", "rot13", "unicode_escape", "utf-16", "a\0", "ascii", "utf-8"])
def test_an_answer_that_cannot_be_right_is_named(answer):
    assert answer in refusal(listing("José", "cp1252"), encoding=answer).message


def test_a_page_that_wrongly_says_utf8_is_still_read():
    assert grid('<meta charset="utf-8"><table><td>José'.encode("cp1252")).rows == [["José"]]


@pytest.mark.parametrize("name", ["José", "王小明"])
def test_utf8_with_a_damaged_byte_is_refused_by_line(name):
    with pytest.raises(Invalid, match=r"a\.csv, row 4: This is not text in a known encoding"):
        decode(listing(name, "utf-8") + b"3,B\xe9a\n", "a.csv", "cp1252")

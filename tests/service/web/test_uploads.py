import io
import json
import random
import re
from dataclasses import replace

import pytest
from aiohttp import FormData
from openpyxl import load_workbook

from matcher import Class
from service.actions import importing, pins, programme
from service.programme.tables import CAMPUS
from service.sheets.shapes import SHAPES
from service.sheets.understanding import understand
from service.sheets.writing.blank import blank_workbook
from service.store import events, records
from service.translations.translate import LANGUAGES, speaking
from service.web import uploads

STUDENTS = "NIM;Nama;Maunya;Waktu\n007;Demo Seven;Statistics;selasa pagi\n008;Demo Eight;Biology;any\ns3;;Cooking;any\n"
ADDRESS = "/coordinator/files/1"


@pytest.fixture
async def boss(enter):
    return await enter("coordinator")


async def upload(boss, files, address="/coordinator/files", status=200):
    form = FormData({"csrf": (await boss.hidden("/request"))["csrf"]})
    for name, data in files.items():
        form.add_field("files", io.BytesIO(data.encode() if isinstance(data, str) else data), filename=name)
    response = await boss.session.post(address, data=form)
    assert response.status == status
    return await response.text()


async def amend(boss, *fields):
    return await boss.post(f"{ADDRESS}/amend", {json.dumps(name): value for *name, value in fields}, page=ADDRESS)


def digest(page):
    return {"digest": re.search(r'name="digest" value="(\w+)"', page)[1]}


def stored(db):
    return records.snapshot(db, events.latest(db))


async def test_columns_and_cells_are_corrected_on_the_page_and_then_all_is_applied(boss, db):
    before = stored(db)
    assert "These columns were not used: Maunya" in await upload(boss, {"mahasiswa.csv": STUDENTS})
    page = await amend(boss, ("answer", "mahasiswa.csv", "C", "none", "courses"))
    assert "row 3, column courses" in page and "digest" not in page
    page = await amend(boss, ("cell", "mahasiswa.csv", 3, "C", "art"), ("cell", "mahasiswa.csv", 4, "C", "DB"))
    assert "<del>ST</del> → DB" in page and stored(db) == before
    await boss.post(f"{ADDRESS}/apply", digest(page), page=ADDRESS)
    assert [records.get(db, "students", key).courses for key in ("007", "008", "s3")] == [("ST",), ("AR",), ("DB",)]
    await boss.post(f"{ADDRESS}/apply", digest(page), page="/request", status=409)


async def test_nothing_is_applied_but_what_was_previewed(boss, db, stamp):
    await upload(boss, {"students.csv": "id,courses,timeslots\ns3,ZZ,any\n"})
    page = await upload(boss, {"students.csv": "id,courses,timeslots\ns3,DB,any\n"}, ADDRESS)
    programme.save(db, "students", {"id": "s3", "courses": "AR", "timeslots": "any"}, stamp)
    assert "Nothing was saved" in await boss.post(f"{ADDRESS}/apply", digest(page), page=ADDRESS)
    assert records.get(db, "students", "s3").courses == ("AR",)


async def test_an_exported_workbook_reads_back_whole_and_no_name_is_a_formula(boss, db, stamp, run):
    student = replace(records.get(db, "students", "s1"), id="0042", name="=1+1")
    importing.import_(db, lambda base: replace(base, students={"0042": student}), stamp)
    run()
    pins.pin_student(db, "DB-mon-l1", "0042", "in", stamp)
    run()
    exported = await (await boss.session.get("/coordinator/files/programme.xlsx")).read()
    assert understand([("programme.xlsx", exported)]).programme == stored(db)
    book = load_workbook(io.BytesIO(await (await boss.session.get("/coordinator/report/report.xlsx")).read()))
    cells = {cell.value: cell.data_type for row in book["Rosters"].iter_rows() for cell in row}
    assert (book.sheetnames, cells["=1+1"], cells["0042"]) == (["Rosters", "Unserved", "Classes"], "s", "s")
    assert ",'=1+1,0042," in await boss.get("/coordinator/report/rosters.csv")
    template = await (await boss.session.get("/coordinator/files/template.xlsx")).read()
    assert "These files change nothing" in await upload(boss, {"template.xlsx": template})


@pytest.mark.filterwarnings("ignore:::aiohttp.multipart")
async def test_oversized_and_malformed_uploads_get_a_4xx(boss, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_UPLOAD", 1000)
    await upload(boss, {"big.csv": "x" * 2000}, status=413)
    rng = random.Random(1)
    whole = b'--b\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\nid\r\n--b--\r\n'
    for _ in range(150):
        cut = rng.randrange(len(whole))
        body = whole[:cut] + rng.randbytes(rng.randint(0, 3)) + whole[cut + rng.choice([1, 9, 99]) :]
        kind = rng.choice(["multipart/form-data; boundary=b"] * 5 + ["multipart/form-data", "text/plain"])
        response = await boss.session.post("/coordinator/files", data=body, headers={"Content-Type": kind})
        assert response.status in (400, 403), body


async def test_a_coordinator_finds_adds_and_edits_people(boss, db, run, answers):
    run()
    page = await boss.get("/coordinator/search?q=l1")
    assert "/coordinator/lecturers/l1" in page and "/coordinator/rosters/DB-mon-l1" in page
    await boss.post("/coordinator/add/students", answers | {"id": "s1"}, status=422)
    await boss.post("/coordinator/add/students", answers | {"courses": [], "timeslots": []})
    assert "new@example.edu" in await boss.get("/coordinator/unanswered/students.csv")
    await boss.post("/coordinator/lecturers/l2/edit", answers | {"id": "other", "courses": ["AR"], "max_classes": "2"})
    offer = records.get(db, "lecturers", "l2")
    assert (offer.courses, offer.max_classes, offer.max_credits) == (("AR",), 2, 9)
    assert "Coordinator boss@example.edu" in await boss.get("/coordinator/history/changes?q=l2")


async def test_an_upload_leaves_alone_what_it_does_not_say(boss, db):
    before = stored(db).students
    page = await upload(boss, {"list.csv": "NIM,Nama,Mata Kuliah,Waktu\ns1,Demo One,,\ns9,Demo Nine,,\n"})
    await boss.post(f"{ADDRESS}/apply", digest(page), page=ADDRESS)
    assert stored(db).students["s1"] == replace(before["s1"], name="Demo One")


async def test_blank_cells_clear_only_when_asked_to_and_answers_can_be_undone(boss, db):
    await upload(boss, {"students.csv": "id,email,courses\ns1,,DB\n"})
    assert "Students, email: 1" in await amend(boss, ("answer", "students.csv", "blanks", "keep", "clear"))
    page = await boss.post(f"{ADDRESS}/amend", {"undo": ""}, page=ADDRESS)
    await boss.post(f"{ADDRESS}/apply", digest(page), page=ADDRESS)
    assert (stored(db).students["s1"].email, stored(db).students["s1"].courses) == ("s1@example.edu", ("DB",))


async def test_an_encoding_is_asked_about_with_a_preview_of_each_answer(boss, db):
    page = await upload(boss, {"students.csv": "id,name\nS7,Łucja Dvořáček\n".encode("cp1250")})
    assert "Dvořáček" in page and "Dvoøáèek" in page and "digest" not in page
    page = await amend(boss, ("answer", "students.csv", "encoding", "", "cp1250"))
    await boss.post(f"{ADDRESS}/apply", digest(page), page=ADDRESS)
    assert stored(db).students["S7"].name == "Łucja Dvořáček"


@pytest.mark.parametrize("shape", [name for name in SHAPES if name not in CAMPUS])
async def test_any_sheet_can_be_shown_as_any_shape(boss, shape):
    await upload(boss, {"a.csv": "Hari,Jam,Kode MK,Nama,DB\nSenin,08.00-09.40,<b>DB</b>,Demo One,1\n,,ST,,x\n"})
    page = await amend(boss, ("answer", "a.csv", "shape", "", shape))
    assert f'value="{shape}" selected' in page and "<b>DB</b>," not in page


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_blank_workbook_reads_once_it_is_filled_in(code):
    with speaking(code):
        book = load_workbook(io.BytesIO(blank_workbook()))
    rows = (
        ["GE110", "Maps", "A", 3, "Tue Thu", "08:00-09:40", "Demo Teacher", 25],
        ["007", "Demo Seven", "s@example.edu", "Demo U", "GE110", "Tue and Thu mornings"],
        ["L1", "Demo Teacher", "t@example.edu", "Demo U", None, None],
    )
    for sheet, row in zip(book, rows, strict=True):
        sheet.append(row)
    book.save(file := io.BytesIO())
    found = understand([("blank.xlsx", file.getvalue())])
    assert (found.problems, found.notices) == ([], [])
    assert found.programme.classes == {"GE110-A": Class("GE110-A", "GE110", "TueThu-0800-0940", 25, "", "L1")}
    assert found.programme.students["007"].timeslots == ("TueThu-0800-0940",)


async def test_people_with_made_ids_take_their_real_ones_with_their_classes_and_requests(boss, db):
    files = {
        "list.csv": "Course,Section,Day,Time,Lecturer\nArt,A,Fri,8:00-9:00,Demo Teacher",
        "students.csv": "Email,Courses\nn@example.edu,AR",
    }
    await boss.post(f"{ADDRESS}/apply", digest(await upload(boss, files)), page=ADDRESS)
    files = {"dosen.csv": "NIDN,Nama\n0099,Dr. Demo Teacher", "mahasiswa.csv": "NIM,Email\n007,n@example.edu"}
    assert "demo-teacher → 0099" in await upload(boss, files)
    address = f"/coordinator/files/{db.execute('SELECT id FROM uploads').fetchone()[0]}"
    fields = {json.dumps(["answer", name, "ids", ""]): "new" for name in files}
    await boss.post(f"{address}/apply", digest(await boss.post(f"{address}/amend", fields, page=address)), page=address)
    now = stored(db)
    assert (now.classes["AR-A"].lecturer, now.students["007"].courses) == ("0099", ("AR",))
    assert "demo-teacher" not in now.lecturers and "n@example.edu" not in now.students

"""A university's coordinator and token, walked over every route with another university's names planted."""

import io
import re
import zipfile
from dataclasses import replace
from html import unescape
from itertools import product

import pytest
from aiohttp import FormData

from matcher import Class, Competence, Course, Lecturer, Programme, Student
from service.actions import access, bounds, entries, importing, pins, removing, term, uploads
from service.programme.tables import to_json
from service.store import events, records, scope, settings
from service.store.connection import transaction
from service.store.events import Stamp
from service.web.app import ROUTES
from service.web.remits import is_open_to_universities
from service.web.routing import Audience
from tests.service.conftest import SMALL

SECRET = "zq"  # in every id, name and address of South's that North has no business with
RANDOM = re.compile(r'name="(csrf|ticket|form|digest|agreed)" value="[^"]*"|/enter/[\w-]+')  # may spell it by chance
KEYS = ("n1", "nl", "guest", "zq1", "zql", "zqw", "visitor", "DB", "AR", "mon", "NK", "SK", "zqK", "1", "7")


def someone(kind, key, university, *facts, **more):
    return kind(key, f"Name of {key}", f"{key}@{university.lower()}.example", university, *facts, **more)


@pytest.fixture
def two(db, stamp, run):
    """North hosts NK, with one guest. n1 also sits in South's SK. zqK has nobody of North's."""
    rows = [
        *SMALL.timeslots.values(),
        Course("DB", "Databases", university="North"),
        Course("ST", "Statistics"),
        Course("AR", "Art"),
        someone(Lecturer, "nl", "North"),
        replace(someone(Lecturer, "visitor", "South"), email="zqv@south.example"),
        someone(Lecturer, "zql", "South"),
        Class("NK", "DB", "mon", lecturer="nl"),
        Class("SK", "ST", "tue", lecturer="visitor"),
        Class("zqK", "AR", "tue", lecturer="zql"),
        Competence("zql", "AR", 9),
        someone(Student, "n1", "North", ("DB", "ST"), None),
        someone(Student, "guest", "South", ("DB",), None, groups=("zq group",)),
        someone(Student, "zq1", "South", ("ST", "AR"), None),
        someone(Student, "zq2", "South", ("AR", "DB"), ("tue",)),
    ]
    with transaction(db):
        settings.put(db, mail=True)
    for kind, key in [*product(["students"], SMALL.students), *product(["lecturers"], SMALL.lecturers)]:
        removing.remove(db, kind, key, stamp)
    importing.import_(db, lambda base: Programme.of(rows), Stamp("coordinator:zq@south.example", stamp.at + 1))
    offer = {"id": "zqw", "name": "zq", "email": "zqw@south.example", "university": "South", "courses": ["AR"]}
    entries.register(db, "lecturer", offer | {"timeslots": ["mon"]}, "link", stamp.at)
    uploads.receive(db, 0, {"zq.csv": b"id,name\nzq9,zq"}, [], stamp.at)
    pins.pin_student(db, "zqK", "zq2", "in", stamp._replace(at=stamp.at + 2))
    term.move_to(db, "confirmed", str(run().number), stamp)
    run()


@pytest.fixture
async def north(two, db, enter, stamp):
    browser = await enter()
    await browser.post(f"/enter/{access.invite(db, 'boss@north.example', stamp, 'North')}")
    browser.session.headers["Authorization"] = f"Bearer {access.issue_api_token(db, stamp, 'North')}"
    return browser


def addresses(route):
    parts = re.split(r"\{\w+(?::([^}]*))?\}", route.path)
    options = [
        [part] if n % 2 == 0 else part.split("|") if part and re.fullmatch(r"[\w.|-]+", part) else KEYS
        for n, part in enumerate(parts)
    ]
    return map("".join, product(*options))


def walked(method):
    guarded = (route for route in ROUTES if route.audience in (Audience.COORDINATOR, Audience.API))
    return [(route, address) for route in guarded if route.method == method for address in addresses(route)]


async def text_of(response, address):
    """Without the echo of what was asked for."""
    body = await response.read()
    assert response.status < 500, address
    if body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            body = b"".join(map(archive.read, archive.namelist()))
    text = RANDOM.sub("", body.decode(errors="replace"))
    return text.replace(asked[0], "") if (asked := re.search(rf"{SECRET}\w*", address)) else text


def south(db):
    now = records.snapshot(db, events.latest(db))
    rows = [*now.students.values(), *now.lecturers.values(), *records.Rows(db, records.WAITING).values()]
    theirs = {(type(row).__name__.lower(), row.id) for row in rows if row.university == "South"}
    access = [row for row in db.execute("SELECT role, subject, hash FROM tokens") if row[:2] in theirs]
    others = now.classes.get("SK"), now.classes.get("zqK"), now.courses["AR"], now.timeslots, now.competence
    return [row for row in rows if row.university == "South"], others, access, settings.load(db)


async def test_no_page_search_download_or_answer_names_another_universitys_people(north):
    found = [address for route, address in walked("GET") if not address.endswith("/live")]
    todo, seen, shut = [*found, *(f"{address}?q=z" for address in found if address.count("/") < 4)], set(), set()
    linked_from = {}
    while todo:
        if (address := todo.pop()) not in seen:
            seen.add(address)
            response = await north.session.get(address)
            text = await text_of(response, address)
            assert SECRET not in text.lower(), address
            if response.status != 200:
                shut.add(address)
            elif SECRET not in address:
                links = set(map(unescape, re.findall(r'(?:href|action)="(/coordinator[^"#]*)', text)))
                todo += re.findall(r'href="(/coordinator[^"#]*)', unescape(text))
                linked_from |= dict.fromkeys(links, address)
    closed = {link for link in linked_from if not is_open_to_universities(link.partition("?")[0])}
    assert {link: linked_from[link] for link in closed} == {} and len(seen - shut) > 40


async def test_no_form_or_call_changes_or_names_what_is_another_universitys(north, db):
    before, csrf = south(db), (await north.hidden("/coordinator"))["csrf"]
    fields = {"csrf": csrf, "name": "X", "courses": "DB", "timeslots": "any", "course": "AR", "capacity": "1"}
    fields |= {"kind": "out", "student": "zq1", "link": "https://x.example", "id": "zq1", "role": "student"}
    for method in ("POST", "PUT", "DELETE"):
        for route, address in walked(method):
            body = {"json": {"courses": [], "timeslots": []}} if route.audience == Audience.API else {"data": fields}
            response = await north.session.request(method, address, **body)
            text = await text_of(response, address)
            if agreed := re.search(r'name="agreed" value="(\w*)"', await response.text()):
                await north.session.post(address, data=fields | {"agreed": agreed[1]})
            assert SECRET not in text.lower().replace("zq1", ""), address
            assert south(db) == before, address


async def test_a_university_sees_its_own_people_and_guests_and_changes_only_its_own(north, db):
    assert re.findall(r"Name of (\w+)", await north.get("/coordinator/students"))[-1:] == ["n1"]
    assert "Name of guest" in await north.get("/coordinator/rosters/NK")
    assert "Name of n1" in await north.get("/coordinator/rosters/SK")
    put = north.session.put
    assert (await put("/api/v1/students/n2", json={"courses": ["DB"], "timeslots": "any"})).status == 201
    assert records.get(db, "students", "n2").university == "North"
    moved = to_json(records.get(db, "students", "n2")) | {"university": "South"}
    assert (await put("/api/v1/students/n2", json=moved)).status == 403
    assert (
        await put("/api/v1/classes/N2", json={"course": "DB", "timeslot": "tue", "lecturer": "visitor"})
    ).status == 403
    assert (await put("/api/v1/classes/N2", json={"course": "DB", "timeslot": "tue", "lecturer": "nl"})).status == 201
    for address in ("/api/v1/runs", "/coordinator/runs", "/coordinator/phase"):
        await north.post(address, page="/coordinator", status=403)


async def test_a_university_uploads_its_own_list(north, db):
    form = FormData({"csrf": (await north.hidden("/coordinator"))["csrf"]})
    form.add_field("files", b"id,name,courses,timeslots\nn7,Seven,DB,any", filename="students.csv")
    page = (await north.session.post("/coordinator/files", data=form)).url.path
    digest = re.search(r'name="digest" value="(\w+)"', await north.get(page))[1]
    await north.post(f"{page}/apply", {"digest": digest}, page=page)
    assert records.get(db, "students", "n7").university == "North"


async def test_a_university_cancels_its_class_and_removes_its_pinned_student_but_sees_no_other_link(north, db, stamp):
    pins.pin_student(db, "SK", "n1", "in", stamp)
    pins.set_link(db, "SK", "https://meet.example/sk", stamp)
    assert "meet.example" not in await north.get("/coordinator/class/SK")
    assert "seed" not in await (await north.session.get("/api/v1/release")).json()
    assert (await north.session.delete("/api/v1/students/n1")).status == 204
    assert (await north.session.put("/api/v1/students/9@SOUTH", json={"courses": [], "timeslots": []})).status == 403
    with bounds.kept(db, "North"):
        pins.cancel(scope.within(db, "North"), "NK", stamp)
    assert "NK" not in records.view(db).classes

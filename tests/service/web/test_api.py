import pytest

from service.actions import programme
from service.store import events, records


async def test_student_is_put_read_and_deleted(api, db):
    body = {"name": "Zero", "courses": ["ST", "DB"], "timeslots": "any", "max_courses": 1}
    assert (await api.put("/api/v1/students/007", json=body)).status == 201
    stored, revision = await (await api.get("/api/v1/students/007")).json(), events.latest(db)
    assert stored.items() >= (body | {"id": "007"}).items()
    assert (await api.put("/api/v1/students/007", json=stored)).status == 200
    assert events.latest(db) == revision
    assert (await api.delete("/api/v1/students/007")).status == 204
    assert (await api.get("/api/v1/students/007")).status == 404


async def test_422_names_each_bad_field(api):
    body = {"id": "other", "email": 5, "courses": ["DBB"], "timeslots": {}, "max_course": 1}
    response = await api.put("/api/v1/students/x", json=body)
    assert response.status == 422
    assert {problem["column"] for problem in (await response.json())["problems"]} == set(body)


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"\xff",
        b"[" * 50_000,
        b'{"name": "\\ud800"}',
        b'{"courses": ["\\ud800"]}',
        b'{"\\ud800": NaN}',
    ],
    ids=range(8),
)
async def test_malformed_body_is_a_client_error(api, body):
    assert (await api.put("/api/v1/students/x", data=body)).status in (400, 422)


async def test_deeply_nested_field_is_a_client_error(api):
    for depth in range(950, 1000):
        body = '{"timeslots": "any", "courses": ' + "[" * depth + "]" * depth + "}"
        assert (await api.put("/api/v1/students/x", data=body)).status in (400, 422)


async def test_release_is_404_until_published(api, run):
    for name in ("", "/classes.csv", "/roster.csv", "/unserved.csv"):
        assert (await api.get(f"/api/v1/release{name}")).status == 404
    assert (await api.post("/api/v1/runs")).status == 202
    run()
    summary = await (await api.get("/api/v1/release")).json()
    assert summary.items() >= {"requests": 4, "unserved": 1, "optimal": True, "release": 1, "pending": False}.items()
    assert await (await api.get("/api/v1/release/unserved.csv")).text() == "student,course,reason\ns1,AR,no_class\n"


async def test_lecturer_of_a_listed_class_cannot_be_deleted_or_made_inactive(api, db, stamp):
    programme.save(db, "classes", {"id": "K1", "course": "DB", "timeslot": "mon", "lecturer": "l1"}, stamp)
    before = list(db.conn.iterdump())
    assert (await api.delete("/api/v1/lecturers/l1")).status == 409
    assert (await api.put("/api/v1/lecturers/l1", json={"active": False})).status == 422
    assert list(db.conn.iterdump()) == before


async def test_deleting_a_lecturer_drops_preferences_and_scores(api, db, stamp, run):
    await api.put("/api/v1/students/s3", json={"courses": ["ST"], "timeslots": "any", "lecturers": ["l2", "l1"]})
    programme.save(db, "competence", {"lecturer": "l2", "course": "ST", "score": 80}, stamp)
    assert (await api.delete("/api/v1/lecturers/l2")).status == 204
    assert records.get(db, "students", "s3").lecturers == ("l1",) and not records.view(db).competence
    assert run().summary["unserved"] == 2

import random
import re

import jsonschema
from openapi_spec_validator import validate

from service.web.app import ROUTES
from service.web.openapi import description
from service.web.routing import Audience

FIELDS = """id name email courses timeslots lecturers favourites max_courses max_classes ticket text tap turn code
    zone language back student kind capacity link review phase release place lecturer days start end deadline
    first_day last_day domains role person answer course timeslot digest check chat ["cell"] ["table","a"] [1,2,3]
    ["skip","a","b"]"""
VALUES = [
    "",
    "s1",
    "l1",
    "DB",
    "mon",
    "any",
    "1",
    "-1",
    "9" * 40,
    "²",
    "\0",
    "%s",
    "a@b.c",
    "x" * 3000,
    "student:s1",
    "in",
]
KEYS = ["s1", "l1", "DB", "mon", "DB-mon-l1", "1", "0", "9" * 30, "%00", "%ff", "a%3Bb"]
BODIES = [
    b"",
    b"\xff",
    b"{",
    b"[]",
    b"null",
    b'{"courses": [[]]}',
    b'{"courses": 1e999, "name": "\\ud800"}',
    b"[" * 9999,
]


async def test_nothing_sent_to_any_route_gets_a_500(enter, api, run):
    run()
    rng, browser = random.Random(8), await enter("coordinator")
    await browser.post(
        re.search(
            r"/enter/[\w-]+", await browser.post("/coordinator/students/s1/link", page="/coordinator/students/s1")
        )[0]
    )
    csrf = (await browser.hidden("/request"))["csrf"]
    for route in ROUTES:
        if route.path in ("/sign-out", "/coordinator/live", "/coordinator/erase") or route.path.endswith(
            ("link", "remove")
        ):
            continue  # they would sign the browser out, or never end
        for _ in range(8):
            path = re.sub(
                r"\{(\w+):?([^}]*)\}", lambda m: rng.choice(KEYS if m[1] == "key" else m[2].split("|")), route.path
            )
            fields = [(name, rng.choice(VALUES)) for name in [*rng.choices(FIELDS.split(), k=40), "q", "page", "week"]]
            if route.audience == Audience.API:
                response = await api.request(route.method, path, data=rng.choice(BODIES))
            elif route.method == "GET":
                response = await browser.session.get(path, params=[(name, value[:99]) for name, value in fields])
            else:
                response = await browser.session.post(
                    path, data=rng.choice([[("csrf", csrf), *fields]] * 9 + BODIES[1:2])
                )
            assert response.status < 500, (path, fields)


def test_the_openapi_description_has_exactly_the_routes():
    served = set()
    for route in (route for route in ROUTES if route.audience == Audience.API):
        path = route.path.replace("{key:[^/]+}", "{key}" if "/chats/" in route.path else "{id}")
        choice = re.search(r"\{\w+:([\w.|-]+)\}", path)
        served |= (
            {(route.method, path.replace(choice[0], one)) for one in choice[1].split("|")}
            if choice
            else {(route.method, path)}
        )
    described = {
        (method.upper(), path)
        for path, own in description()["paths"].items()
        for method in own
        if method != "parameters"
    }
    assert described == served


async def test_answers_are_as_the_openapi_description_says(api, connect, run):
    run()
    spec = await (await connect().get("/api/v1/openapi.json")).json()
    validate(spec)
    for path, own in spec["paths"].items():
        for method in own.keys() - {"parameters"}:
            for session, key, body in (
                (api, "x", {"courses": ["DB"], "timeslots": "any"}),
                (api, "l2", {"no": 1}),
                (connect(), "x", {}),
            ):
                response = await session.request(
                    method, path.replace("{id}", key), json=body if method == "put" else None
                )
                content = own[method]["responses"][str(response.status)].get("content", {})
                if response.status != 202 and "application/json" in content:
                    jsonschema.validate(
                        await response.json(),
                        {**content["application/json"]["schema"], "components": spec["components"]},
                    )

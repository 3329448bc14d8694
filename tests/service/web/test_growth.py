"""No page grows faster than its content, and none holds up the writer."""

import re
import threading

import jinja2
import pytest

from matcher import Course, Lecturer, Programme, Student, Timeslot
from service.actions import importing
from service.web.app import ROUTES
from service.web.pages import render
from service.web.routing import Audience, Route
from tests.service.conftest import person


def crowded(size):
    """So many times and courses, all chosen by s1 and l1, and so many other people with one of each."""
    times, courses = (tuple(f"{letter}{n}" for n in range(size)) for letter in "tc")
    return Programme.of(
        [
            *(Timeslot(key, (n % 7,), 10 * (n // 7), 10 * (n // 7) + 9) for n, key in enumerate(times)),
            *(Course(key, f"Course {key}") for key in courses),
            *(person(Student, f"p{n}", courses[n : n + 1], times[n : n + 1]) for n in range(size)),
            *(person(Lecturer, f"q{n}", courses[n : n + 1], times[n : n + 1]) for n in range(0, size, 2)),
            person(Student, "s1", courses, times),
            person(Lecturer, "l1", courses, times, max_classes=0),
        ]
    )


def addresses(route):
    """With each choice that its path gives, and the keys of the fullest records."""
    choices = re.search(r"\{\w+:([\w|]+)\}", route.path)
    for choice in choices[1].split("|") if choices else [""]:
        for key in ("s1", "l1", "c0"):
            yield re.sub(r"\{.*?\}", key, route.path.replace(choices[0], choice) if choices else route.path)


async def test_three_times_the_content_makes_no_page_much_more_than_three_times_as_long(enter, db, stamp, run):
    readers = {
        "boss": await enter("coordinator"),
        "s1": await enter("student", "s1"),
        "l1": await enter("lecturer", "l1"),
    }

    async def lengths(size):
        importing.import_(db, lambda base: crowded(size), stamp)
        run()
        found = {}
        for route in ROUTES:
            if route.method == "GET" and route.audience != Audience.API and not route.path.endswith(("/live", "xlsx")):
                for who in ["boss"] if route.audience == Audience.COORDINATOR else ["s1", "l1"]:
                    for address in set(addresses(route)):
                        found[who, address] = len(await (await readers[who].session.get(address)).read())
        known, unknown = list(crowded(size).timeslots), [f"x{n}" for n in range(size)]
        for address in ("/offer", "/request"):
            for check, status in (({"check": "yes"}, 200), ({}, 422)):
                fields = {"timeslots": known + unknown, "courses": unknown, "lecturers": unknown, **check}
                found[address, status] = len(await (await enter()).post(address, fields, status=status))
        page, scores = "/coordinator/staffing/lecturers/l1", {f"course_{n}": key for n, key in enumerate(unknown)}
        scores |= {f"score_{n}": "1" for n in range(size)}
        found[page, 422] = len(await readers["boss"].post(f"{page}/scores", scores, page=page, status=422))
        return found

    small, large = await lengths(50), await lengths(150)
    assert {page: large[page] / small[page] for page in small if large[page] > 3.5 * small[page]} == {}


async def test_forms_that_answer_with_a_page_leave_it_to_a_reader(enter, monkeypatch):
    threads, usual = set(), jinja2.Template.render

    def watched(*arguments, **context):
        threads.add(threading.current_thread().name.partition("_")[0])
        return usual(*arguments, **context)

    monkeypatch.setattr(jinja2.Template, "render", watched)
    anyone, boss = await enter(), await enter("coordinator")
    await anyone.post("/offer", {"check": "yes"})
    await anyone.post("/sign-in", {"email": "s1@example.edu"}, page="/request")
    await boss.post("/coordinator/students/s1/edit", {"check": "yes"})
    assert "/enter/" in await boss.post("/coordinator/students/s1/link", page="/coordinator/students/s1")
    assert threads == {"reader"}


@pytest.fixture
def careless(monkeypatch):
    route = Route("POST", "/careless", Audience.ANYONE, lambda visit: render(visit, "home.html"))
    monkeypatch.setattr("service.web.app.ROUTES", [*ROUTES, route])


async def test_a_handler_cannot_render_while_it_holds_the_writer(careless, enter, caplog):
    await (await enter()).post("/careless", page="/request", status=500)
    assert "would hold up every write" in caplog.text

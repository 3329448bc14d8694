"""A programme small enough to check by hand, served over real HTTP from a real database."""

import re
import shutil
import time
from html import unescape

import pytest
from aiohttp import ClientSession, CookieJar

from matcher import Course, Lecturer, Programme, Student, Timeslot
from service.actions import access, importing, matching
from service.running.worker import carry_out
from service.store import settings
from service.store.connection import opened, transaction
from service.store.events import Stamp
from service.store.tokens import Identity
from service.web.app import create_app


def person(kind, key, *facts, **more):
    return kind(key, f"Name of {key}", f"{key}@example.edu", "", *facts, **more)


# Databases has two seats, on Monday, and s1 and s2 take them. Statistics runs on Tuesday. Nobody offers Art.
SMALL = Programme.of(
    [
        Timeslot("mon", (0,), 480, 580),
        Timeslot("tue", (1,), 480, 580),
        Timeslot("both", (0, 1), 540, 600),
        Course("DB", "Databases", class_size=2),
        Course("ST", "Statistics"),
        Course("AR", "Art"),
        person(Lecturer, "l1", ("DB",), ("mon",)),
        person(Lecturer, "l2", ("ST",), ("tue", "mon"), max_classes=1, max_credits=9),
        person(Student, "s1", ("DB", "AR"), ("mon",)),
        person(Student, "s2", ("DB",), None),
        person(Student, "s3", ("ST",), ("tue",)),
    ]
)


class Browser:
    """Keeps cookies, and sends a page's hidden fields with its forms."""

    def __init__(self, session):
        self.session = session

    async def get(self, path, status=200):
        async with self.session.get(path) as response:
            assert response.status == status, await response.text()
            return await response.text(errors="replace")

    async def hidden(self, path):
        fields = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', await self.get(path))
        return {name: unescape(value) for name, value in fields}

    async def post(self, path, fields=None, *, page=None, hidden=None, status=200):
        values = {**(await self.hidden(page or path) if hidden is None else hidden), **(fields or {})}
        data = [(name, one) for name, value in values.items() for one in ([value] if isinstance(value, str) else value)]
        async with self.session.post(path, data=data) as response:
            assert response.status == status, await response.text()
            return await response.text()


@pytest.fixture
def stamp():
    return Stamp("test", time.time())


@pytest.fixture
def path(tmp_path):
    return tmp_path / "term.db"


@pytest.fixture(scope="session")
def empty(tmp_path_factory):
    """A database to copy, as migrating one takes longer than most tests."""
    with opened(path := tmp_path_factory.mktemp("empty") / "term.db"):
        return path


@pytest.fixture
def db(empty, path, stamp):
    with opened(shutil.copy(empty, path)) as db:
        with transaction(db):
            settings.put(db, seed=0)
        importing.import_(db, lambda base: SMALL, stamp)
        yield db


@pytest.fixture
def add(db, stamp):
    return lambda *rows: importing.import_(db, lambda base: Programme.of(rows), stamp)


@pytest.fixture
def run(db):
    """Matches and publishes, as the worker does."""
    return lambda: carry_out(db, matching.start_run(db, time.time()))


@pytest.fixture
async def server(aiohttp_server, path, db):
    return await aiohttp_server(create_app(path, schedule=None))


@pytest.fixture
async def connect(server):
    sessions = []

    def connect(**options):
        sessions.append(ClientSession(server.make_url(""), cookie_jar=CookieJar(unsafe=True), **options))
        return sessions[-1]

    yield connect
    for session in sessions:
        await session.close()


@pytest.fixture
def enter(connect, db, stamp):
    """A new browser, signed in if a role is given."""

    async def enter(role=None, key=None):
        browser, token = Browser(connect()), access.new_token()
        if role == "coordinator":
            token = access.invite(db, "boss@example.edu", stamp)
        elif role:
            access.issue_link(db, Identity(role, key), token, stamp)
        if role:
            await browser.post(f"/enter/{token}")
        return browser

    return enter


@pytest.fixture
async def api(connect, db, stamp):
    return connect(headers={"Authorization": f"Bearer {access.issue_api_token(db, stamp)}"})


@pytest.fixture
def answers():
    return {"id": "new", "name": "New One", "email": "new@example.edu", "courses": ["ST", ""], "timeslots": ["tue"]}

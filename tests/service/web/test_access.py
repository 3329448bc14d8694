import re
import time

import pytest
from aiohttp import FormData

from service.actions import access
from service.store import events, records
from service.web.app import ROUTES, create_app
from service.web.routing import Audience


def address(route):
    """Of several choices in a path, the first."""
    return re.sub(r"\{\w+(?::([\w.-]+))?[^}]*\}", lambda found: found[1] or "1", route.path)


def test_only_these_routes_are_open_to_anyone():
    public = {address(route) for route in ROUTES if route.audience == Audience.ANYONE}
    forms = {"/request", "/request/hints", "/offer", "/offer/hints", "/week/hints"}
    assert public == {
        "/",
        "/timetable",
        "/courses",
        "/healthz",
        "/enter/1",
        "/sign-out",
        "/language",
        "/chat",
        "/campus",
        "/campus/1",
        "/api/v1/openapi.json",
        "/zone",
        "/sign-in",
        "/sign-in/code",
        "/sign-on/1",
        "/sign-on/1/back",
        "/calendar/1.ics",
        *forms,
    }


@pytest.mark.parametrize(
    ("role", "key", "own"),
    [
        (None, None, None),
        ("student", "s1", Audience.PERSON),
        ("lecturer", "l1", Audience.PERSON),
        ("coordinator", None, Audience.COORDINATOR),
    ],
)
async def test_every_route_turns_away_other_roles(enter, run, role, key, own):
    run()
    browser = await enter(role, key)
    hidden = await browser.hidden("/request")
    for route in ROUTES:
        if route.audience not in (Audience.ANYONE, own):
            response = await browser.session.request(route.method, address(route), data=hidden)
            assert response.status == (401 if route.audience == Audience.API else 403), route


async def test_api_token_opens_no_page_and_a_link_is_no_api_token(api, connect, db, stamp):
    assert (await api.get("/coordinator")).status == 403
    link = access.invite(db, "boss@example.edu", stamp)
    assert (await connect().get("/api/v1/students/s1", headers={"Authorization": f"Bearer {link}"})).status == 401


async def test_every_form_needs_this_browsers_token(enter, db):
    browser, other = await enter("coordinator"), await enter()
    own, foreign, revision = await browser.hidden("/request"), await other.hidden("/request"), events.latest(db)
    for route in ROUTES:
        if route.upload:
            form = FormData({"csrf": foreign["csrf"]}, default_to_multipart=True)
            assert (await browser.session.post(address(route), data=form)).status == 403
        elif route.method == "POST" and route.audience != Audience.API:
            await browser.post(address(route), hidden=foreign, status=403)
            response = await browser.session.post(address(route), data=own, headers={"Sec-Fetch-Site": "same-site"})
            assert response.status == 403
    assert events.latest(db) == revision


async def test_knowing_an_id_and_address_gives_no_access(enter, answers, db):
    before, claim = records.get(db, "students", "s1"), answers | {"id": "s1", "email": "s1@example.edu"}
    stranger = await enter()
    assert "Name of s1" not in await stranger.post("/request", claim, status=422)
    await stranger.get("/me", status=403)
    await (await enter("student", "s2")).post("/request", claim, status=409)
    assert records.get(db, "students", "s1") == before


async def test_each_role_sees_only_its_own_students(enter, run):
    run()

    async def named(browser, *paths):
        return {key for path in paths for key in re.findall(r"Name of (s\d)", await browser.get(path))}

    assert await named(await enter(), "/", "/timetable", "/courses", "/request", "/offer", "/healthz") == set()
    assert await named(await enter("student", "s1"), "/me", "/timetable") == {"s1"}
    assert await named(await enter("lecturer", "l1"), "/me") == {"s1", "s2"}


async def test_opening_a_link_changes_nothing_and_the_link_is_stored_only_hashed(enter, answers, db):
    link = re.search(r"/enter/([\w-]+)", await (await enter()).post("/request", answers))
    before, scanner = list(db.conn.iterdump()), await enter()
    await scanner.get(link[0])
    assert (await scanner.session.head(link[0])).status == 200
    await scanner.get("/me", status=403)
    assert list(db.conn.iterdump()) == before and link[1] not in "".join(before)
    assert "New One" in await scanner.post(link[0])


async def test_new_private_link_ends_the_old_sessions(enter):
    student, coordinator = await enter("student", "s1"), await enter("coordinator")
    page = await coordinator.post("/coordinator/students/s1/link", page="/coordinator/students/s1")
    await student.get("/me", status=403)
    assert "Name of s1" in await student.post(re.search(r"/enter/[\w-]+", page)[0])


@pytest.mark.parametrize(("form", "table"), [("/request", "students"), ("/offer", "lecturers")])
async def test_whoever_took_an_id_first_does_not_inherit_its_owners_entry(enter, api, answers, form, table):
    squatter = await enter()
    await squatter.post(form, answers)
    await api.put(f"/api/v1/{table}/new", json={"email": "owner@example.edu", "courses": ["DB"], "timeslots": "any"})
    await squatter.get("/me", status=403)


async def test_signing_out_ends_the_session_on_the_server(enter, connect):
    student = await enter("student", "s1")
    copied = connect(cookies={cookie.key: cookie.value for cookie in student.session.cookie_jar})
    assert (await copied.get("/me")).status == 200
    await student.post("/sign-out", page="/me")
    assert (await copied.get("/me")).status == 403


async def test_invitation_expires(enter, db, stamp):
    old = access.invite(db, "boss@example.edu", stamp._replace(at=time.time() - access.INVITATION_LIFE - 1))
    await (await enter()).get(f"/enter/{old}", status=404)


async def test_behind_https_cookies_are_secure_and_pages_allow_nothing_inline(aiohttp_client, path, db):
    response = await (await aiohttp_client(create_app(path, None, "https://courses.example.edu"))).get("/request")
    assert all(flag in response.headers["Set-Cookie"] for flag in ("HttpOnly", "SameSite=Lax", "Secure"))
    assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert (response.headers["Referrer-Policy"], response.headers["Cache-Control"]) == ("no-referrer", "no-store")

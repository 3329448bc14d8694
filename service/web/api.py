"""The JSON API, for a university's own systems."""

import json
from typing import Any

from aiohttp import web

from matcher.model import Record
from service.actions import matching, programme
from service.actions.errors import Missing
from service.programme.problems import Invalid, Problem
from service.programme.tables import TABLES, Name, named, to_json
from service.programme.validator import parse
from service.store import records, releases
from service.translations.translate import _
from service.web.openapi import description
from service.web.pages import RESULT_FILE, download
from service.web.routing import KEY, Audience, Rejected, Route
from service.web.visit import Visit

_PERSON = f"/api/v1/{{table:students|lecturers}}/{KEY}"


def get_person(visit: Visit) -> web.Response:
    record = records.get(visit.db, named(visit.request.match_info["table"]), visit.key)
    if record is None:
        raise Missing
    return web.json_response(to_json(record))


def put_person(visit: Visit) -> web.Response:
    table = named(visit.request.match_info["table"])
    record, added = programme.save(visit.db, table, _cells(visit, table), visit.stamp)
    return web.json_response(to_json(record), status=201 if added else 200)


def delete_person(visit: Visit) -> web.Response:
    programme.remove(visit.db, visit.request.match_info["table"], visit.key, visit.stamp)
    return web.Response(status=204)


def request_run(visit: Visit) -> web.Response:
    matching.request_run(visit.db, visit.stamp)
    return web.json_response({"status": "requested"}, status=202)


def get_release(visit: Visit) -> web.Response:
    if visit.report is None:
        raise Rejected(404, _("Nothing has been published yet."))
    release = visit.report.release
    about: dict[str, Any] = {"release": release.number, "phase": visit.settings.phase, "version": release.version}
    if small := releases.small_classes(visit.db, release.number):
        about["small_classes"] = small
    return web.json_response({**release.summary, **about, "pending": bool(matching.backlog(visit.db).change)})


def _cells(visit: Visit, table: Name[Record]) -> dict[str, Any]:
    """A misspelt field is an error: ignoring it would silently drop a limit."""
    try:
        body = json.loads(visit.body)
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise Rejected(400, _("The body must be a JSON object."))
    columns = [column.name for column in TABLES[table].columns]
    fix = _("The fields are %(fields)s.") % {"fields": ", ".join(columns)}
    problems = [Problem(_("There is no such field."), name[:80], fix=fix) for name in body if name not in columns]
    if body.get("id", visit.key) != visit.key:
        problems.append(Problem(_("This differs from the id in the address."), "id", fix=_("Leave it out.")))
    nested = [name for name, value in body.items() if name in columns and _is_nested(value)]
    problems += [Problem(_("A field holds a plain value, or a list of them."), name) for name in nested]
    cells = {**body, **dict.fromkeys(nested, ""), "id": visit.key}
    if problems:
        try:
            parse(table, cells, programme.choices(visit.db, records.get(visit.db, table, visit.key)))
        except Invalid as error:
            problems += error.problems
        raise Invalid(problems)
    return cells


def _is_nested(value: object) -> bool:
    return any(isinstance(item, list | dict) for item in (value if isinstance(value, list) else [value]))


ROUTES = [
    Route("GET", "/api/v1/openapi.json", Audience.ANYONE, lambda _visit: web.json_response(description())),
    Route("GET", _PERSON, Audience.API, get_person),
    Route("PUT", _PERSON, Audience.API, put_person),
    Route("DELETE", _PERSON, Audience.API, delete_person),
    Route("POST", "/api/v1/runs", Audience.API, request_run),
    Route("GET", "/api/v1/release", Audience.API, get_release),
    Route("GET", f"/api/v1/release/{RESULT_FILE}", Audience.API, download),
]

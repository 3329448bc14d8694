"""The JSON API, for a university's own systems."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from aiohttp import web

from matcher.model import Quota, Record
from service.actions import homes, matching, programme, quotas, removing
from service.actions.errors import Missing
from service.programme.problems import Invalid, Problem
from service.programme.tables import PEOPLE, TABLES, Name, named, to_json
from service.programme.validator import parse
from service.store import records, releases, universities
from service.translations.translate import _
from service.web.openapi import QUOTA_FIELDS, RECORDS, description
from service.web.pages import RESULT_FILE, download
from service.web.routing import KEY, Audience, Rejected, Route
from service.web.visit import Visit

_RECORD = f"/api/v1/{{table:{'|'.join(RECORDS)}}}/{KEY}"
_SECRET = ("seed", "stamp")  # both give away the lottery
_QUOTAS = f"/api/v1/courses/{KEY}/quotas"


def get_record(visit: Visit) -> web.Response:
    record = records.get(visit.db, named(visit.request.match_info["table"]), _key(visit))
    if record is None:
        raise Missing
    return web.json_response(to_json(record))


def put_record(visit: Visit) -> web.Response:
    table = named(visit.request.match_info["table"])
    record, added = programme.save(visit.db, table, _cells(visit, table), visit.stamp)
    return web.json_response(to_json(record), status=201 if added else 200)


def delete_record(visit: Visit) -> web.Response:
    removing.remove(visit.db, visit.request.match_info["table"], _key(visit), visit.stamp)
    return web.Response(status=204)


def _key(visit: Visit) -> str:
    """A number means the person of the university that is asked for, or else of the token's."""
    table, university = visit.request.match_info["table"], visit.request.query.get("university", "")
    if table not in PEOPLE.values():
        return visit.key
    if not (found := universities.find(visit.db, university)):
        if university:
            raise Missing
        return homes.held(visit.db, table, visit.key) or visit.key
    key = homes.held(visit.db, table, universities.number_of(visit.db, visit.key), found.name)
    if not key:
        raise Missing
    return key


def get_quotas(visit: Visit) -> web.Response:
    if visit.key not in visit.programme.courses:
        raise Missing
    return _listed(quotas.of_course(visit.db, visit.key))


def put_quotas(visit: Visit) -> web.Response:
    body = json_body(visit)
    rows = body.get("quotas")
    if len(body) > 1 or not (isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
        raise Invalid([Problem(_("The body has one field, which lists the quotas as objects."), "quotas")])
    if problems := [
        replace(problem, column=f"{problem.column}-{n}")
        for n, row in enumerate(rows, 1)
        for problem in misfits(row, QUOTA_FIELDS)
    ]:
        raise Invalid(problems)
    return _listed(quotas.set_quotas(visit.db, visit.key, rows, visit.stamp))


def _listed(own: Sequence[Quota]) -> web.Response:
    return web.json_response({"quotas": [{name: getattr(quota, name) for name in QUOTA_FIELDS} for quota in own]})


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
    summary = {name: value for name, value in release.summary.items() if not (visit.university and name in _SECRET)}
    return web.json_response({**summary, **about, "pending": bool(matching.backlog(visit.db).change)})


def json_body(visit: Visit) -> dict[str, Any]:
    try:
        body = json.loads(visit.body)
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise Rejected(400, _("The body must be a JSON object."))
    return body


def misfits(body: dict[str, Any], columns: Sequence[str]) -> list[Problem]:
    """A misspelt field is an error: ignoring it would silently drop a limit."""
    fix = _("The fields are %(fields)s.") % {"fields": ", ".join(columns)}
    problems = [Problem(_("There is no such field."), name[:80], fix=fix) for name in body if name not in columns]
    nested = [name for name, value in body.items() if name in columns and _is_nested(value)]
    return problems + [Problem(_("A field holds a plain value, or a list of them."), name) for name in nested]


def _cells(visit: Visit, table: Name[Record]) -> dict[str, Any]:
    body = json_body(visit)
    problems = misfits(body, [column.name for column in TABLES[table].columns])
    key = body.get("id", visit.key)
    if key != visit.key and not (isinstance(key, str) and universities.number_of(visit.db, key) == visit.key):
        key = visit.key
        problems.append(Problem(_("This differs from the id in the address."), "id", fix=_("Leave it out.")))
    cells = {name: "" if _is_nested(value) else value for name, value in body.items()} | {"id": key}
    if table in PEOPLE.values() and not cells.get("university") and "university" in visit.request.query:
        asked = visit.request.query["university"]
        cells["university"] = getattr(universities.find(visit.db, asked), "name", asked)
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
    Route("GET", _RECORD, Audience.API, get_record),
    Route("PUT", _RECORD, Audience.API, put_record),
    Route("DELETE", _RECORD, Audience.API, delete_record),
    Route("GET", _QUOTAS, Audience.API, get_quotas),
    Route("PUT", _QUOTAS, Audience.API, put_quotas),
    Route("POST", "/api/v1/runs", Audience.API, request_run),
    Route("GET", "/api/v1/release", Audience.API, get_release),
    Route("GET", f"/api/v1/release/{RESULT_FILE}", Audience.API, download),
]

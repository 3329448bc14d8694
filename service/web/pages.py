"""Responses: rendered templates, redirects and result files."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

from aiohttp import web

from service.actions import advice
from service.actions.errors import Missing
from service.sheets import result_csv
from service.store import releases, runs, scope
from service.web import cookies
from service.web.visit import Visit
from service.wording import spelling
from service.wording.progress import described
from service.wording.templating import templates

RESULT_FILE = "{name:classes|roster|unserved|advice|proof}.csv"
_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def render(visit: Visit, template: str, status: int = 200, own_zone: bool = False, **context: Any) -> web.Response:
    """Timeslots are shown in the programme's zone, or with `own_zone` in the reader's."""
    if visit.holds_writer:
        raise RuntimeError(f"{template} would hold up every write. Return its view instead.")
    errors = defaultdict(list)
    for problem in visit.problems:
        errors[problem.column].append(problem)
    zone = visit.zone if own_zone else visit.settings.zone
    context |= {"visit": visit, "settings": visit.settings, "errors": dict(errors), "zone": zone, "own_zone": own_zone}
    context["first_run"] = partial(_first_run, visit)
    with spelling.viewing(zone, visit.settings, visit.now):
        text = templates.get_template(template).render(context)
    body = text.encode(errors="replace")
    response = web.Response(body=body, status=422 if errors else status, content_type="text/html", charset="utf-8")
    if visit.request.cookies.get(cookies.BROWSER) != visit.secret:
        visit.set_cookie(response, cookies.BROWSER, visit.secret)
    return response


def _first_run(visit: Visit) -> tuple[str, float] | None:
    """How far it is, which anyone may know. What it has found so far is not published yet."""
    db = scope.whole(visit.db)
    run = None if visit.report else runs.running(db)
    if run is None or run.draft:
        return None
    return described(runs.progress(db, run)._replace(best=None), visit.now - run.started)


def redirect(path: str, done: str = "") -> web.Response:
    """`done` names the notice that the next page shows."""
    return web.Response(status=303, headers={"Location": f"{path}?done={done}" if done else path})


def download(visit: Visit) -> web.Response:
    name = visit.request.match_info["name"]
    if visit.report is None or (name == "proof" and not visit.report.release.has_proof):
        raise Missing
    result = releases.result(visit.db, visit.report.release)
    result = replace(result, advice=advice.current(visit.db, visit.report.release.number))
    response = attachment(f"{name}.csv", result_csv(name, result).encode())
    response.headers["Sekelas-Release"] = str(visit.report.release.number)
    return response


def attachment(name: str, body: bytes) -> web.Response:
    """The name must be one of ours."""
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Type": _TYPES[name.rpartition(".")[2]]}
    return web.Response(body=body, headers=headers)

"""Responses: rendered templates, redirects and result files."""

from collections import defaultdict
from typing import Any
from urllib.parse import quote

import jinja2
from aiohttp import web

from service.actions.errors import Missing
from service.language import translate
from service.resources import TEMPLATES
from service.sheets import result_csv
from service.store import releases
from service.tables import DAYS, clock
from service.web import cookies, wording
from service.web.visit import Visit

RESULT_FILE = "{name:classes|roster|unserved|advice}.csv"

_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES),
    extensions=["jinja2.ext.i18n"],
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.install_gettext_callables(translate._, translate.ngettext, newstyle=True)  # type: ignore[attr-defined]
_templates.policies["ext.i18n.trimmed"] = True
_templates.globals["DAYS"] = DAYS
_templates.filters.update(wording.FILTERS, clock=clock, segment=lambda key: quote(key, safe=""))


def render(visit: Visit, template: str, status: int = 200, **context: Any) -> web.Response:
    errors = defaultdict(list)
    for problem in visit.problems:
        errors[problem.column].append(problem)
    text = _templates.get_template(template).render(
        visit=visit, settings=visit.settings, errors=dict(errors), **context
    )
    body = text.encode(errors="replace")
    response = web.Response(body=body, status=422 if errors else status, content_type="text/html", charset="utf-8")
    if visit.request.cookies.get(cookies.BROWSER) != visit.secret:
        visit.set_cookie(response, cookies.BROWSER, visit.secret)
    return response


def redirect(path: str, done: str = "") -> web.Response:
    """`done` names the notice that the next page shows."""
    return web.Response(status=303, headers={"Location": f"{path}?done={done}" if done else path})


def download(visit: Visit) -> web.Response:
    if visit.report is None:
        raise Missing
    name = visit.request.match_info["name"]
    text = result_csv(name, releases.result(visit.db, visit.report.release))
    headers = {
        "Content-Disposition": f'attachment; filename="{name}.csv"',
        "Sekelas-Release": str(visit.report.release.number),
    }
    return web.Response(text=text, content_type="text/csv", headers=headers)

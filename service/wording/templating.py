"""The one Jinja2 environment, for pages, mails and printable files. Only .txt templates go unescaped."""

import json
from functools import cache
from urllib.parse import quote

import jinja2
from jinja2.nodes import EvalContext
from markupsafe import Markup

from service.programme import stand_ins
from service.programme.tables import DAYS, clock
from service.resources import TEMPLATES
from service.translations import translate
from service.wording import admission, conditions, draw, reasons, spelling, week


@jinja2.pass_eval_context
def _translated(context: EvalContext, message: str, /, **values: object) -> str:
    """As Jinja's own `_`, which takes a fifth of a page's time."""
    text = translate._(message)
    if not context.autoescape:
        return text % values
    return Markup(text) % values if values else _whole(text)


@cache
def _whole(text: str) -> Markup:
    return Markup(text % {})


templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES),
    extensions=["jinja2.ext.i18n"],
    autoescape=jinja2.select_autoescape(disabled_extensions=("txt",), default=True),
    undefined=jinja2.StrictUndefined,
    lstrip_blocks=True,
    auto_reload=False,
)
templates.install_gettext_callables(translate._, translate.ngettext, newstyle=True)  # type: ignore[attr-defined]
templates.policies["ext.i18n.trimmed"] = True
templates.globals["_"] = _translated
templates.globals.update(DAYS=DAYS, reasons=reasons, LANGUAGES=translate.LANGUAGES, language=translate.language.get)
templates.globals.update(
    admission=admission, conditions=conditions, draw=draw, week_sheet=week.sheet, ahead=spelling.ahead
)
templates.globals["STAND_IN_PREFIX"] = stand_ins.PREFIX
templates.tests["stand_in"] = stand_ins.is_stand_in
templates.filters.update(spelling.FILTERS, clock=clock, field_name=json.dumps, segment=lambda key: quote(key, safe=""))

"""Turns whatever stopped a request into a page, or JSON for the API."""

import logging
import sqlite3
from collections.abc import Sequence

from aiohttp import web
from aiohttp.typedefs import Handler

from service.actions.errors import Foreign, Missing, Refused, TooOften
from service.programme.problems import Invalid, Problem
from service.translations.translate import _
from service.web.pages import render
from service.web.routing import POOL, Rejected, new_visit

log = logging.getLogger(__name__)


@web.middleware
async def explain_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except Rejected as error:
        return await _explain(request, error.status, str(error))
    except Invalid as error:
        return await _explain(request, 422, _("Some fields are not valid, so nothing was saved."), error.problems)
    except Refused as error:
        return await _explain(request, {TooOften: 429, Foreign: 403}.get(type(error), 409), str(error))
    except (Missing, web.HTTPNotFound):
        return await _explain(request, 404, _("There is nothing at this address."))
    except web.HTTPRequestEntityTooLarge:
        return await _explain(request, 413, _("That is too much to send at once."))
    except web.HTTPMethodNotAllowed as error:
        response = await _explain(request, 405, _("This address cannot be used in that way."))
        response.headers["Allow"] = error.headers["Allow"]
        return response
    except (web.HTTPBadRequest, web.RequestPayloadError, ConnectionResetError):
        return await _explain(request, 400, _("The request could not be read."))
    except sqlite3.OperationalError:
        log.exception("The database is busy, full or unreadable")
        return await _explain(request, 503, _("The service is busy, and nothing was saved. Try again in a moment."))


async def _explain(request: web.Request, status: int, message: str, problems: Sequence[Problem] = ()) -> web.Response:
    if request.path.startswith("/api/"):
        fields = [{"column": p.column, "value": p.value, "message": p.message, "fix": p.fix} for p in problems]
        headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
        return web.json_response({"error": message, "problems": fields}, status=status, headers=headers)
    return await request.app[POOL].read(
        lambda db: render(new_visit(request, db), "error.html", status, code=status, message=message)
    )

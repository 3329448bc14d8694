"""Puts the service together."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from service.mail.postman import Postman
from service.mail.smtp import Smtp
from service.resources import TEMPLATES
from service.running.housekeeping import keep_house
from service.running.scheduler import Schedule, Scheduler
from service.sign_on.discovery import Discovery
from service.store.pool import Pool
from service.web import (
    api,
    calendars,
    campus,
    chat,
    chat_api,
    coordinator,
    courses,
    entry,
    hints,
    me,
    preferences,
    public,
    sessions,
    sign_on,
)
from service.web.coordinator.live import CLOSING
from service.web.errors import explain_errors
from service.web.public import SCHEDULER
from service.web.routing import POOL
from service.web.visit import PUBLIC_URL

log = logging.getLogger(__name__)

_PARTS = (public, courses, sessions, preferences, entry, hints, chat, chat_api, me, calendars, campus, coordinator, api)
ROUTES = [route for part in (*_PARTS, sign_on) for route in part.ROUTES]
POSTMAN = web.AppKey("postman", Postman)
MAX_BODY = 256 * 1024

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


def create_app(
    database: Path, schedule: Schedule | None, public_url: str = "", smtp: Smtp | None = None
) -> web.Application:
    """Serves a database that `opened` has prepared. Without a schedule, nothing is ever matched."""
    app = web.Application(middlewares=[_logged, preferences.as_preferred, explain_errors], client_max_size=MAX_BODY)
    app[POOL], app[PUBLIC_URL] = Pool(database.resolve()), public_url
    app[sign_on.DISCOVERY] = Discovery()
    if schedule:
        app[SCHEDULER] = Scheduler(app[POOL], schedule)
    if smtp:
        app[POSTMAN] = Postman(app[POOL], smtp)
    for route in ROUTES:
        app.router.add_route(route.method, route.path, route.respond)
        if route.method == "GET":
            app.router.add_route("HEAD", route.path, route.respond)
    app.router.add_static("/static", TEMPLATES / "static")
    app.on_response_prepare.append(_add_headers)
    app[CLOSING] = asyncio.Event()
    app.on_shutdown.append(_close_streams)
    app.cleanup_ctx.append(_lifetime)
    return app


async def _lifetime(app: web.Application) -> AsyncIterator[None]:
    scheduler = app.get(SCHEDULER)
    if scheduler:
        await scheduler.start()
    posting = asyncio.create_task(app[POSTMAN].work()) if POSTMAN in app else None
    tidying = asyncio.create_task(keep_house(app[POOL]))
    yield
    tidying.cancel()
    await asyncio.wait([tidying])
    if posting:
        posting.cancel()
        await asyncio.wait([posting])
    if scheduler:
        await scheduler.stop()
    app[POOL].close()


@web.middleware
async def _logged(request: web.Request, handler: Handler) -> web.StreamResponse:
    """By the route's pattern, never its path, which may hold a token or an id."""
    started, response = time.monotonic(), await handler(request)
    if log.isEnabledFor(logging.DEBUG):
        resource = request.match_info.route.resource
        fields = {"method": request.method, "route": resource and resource.canonical, "status": response.status}
        log.debug("Request", extra={"fields": fields | {"ms": round(1000 * (time.monotonic() - started))}})
    return response


async def _close_streams(app: web.Application) -> None:
    app[CLOSING].set()


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)
    response.headers["Cache-Control"] = "no-cache" if request.path.startswith("/static/") else "no-store"

"""Server-sent events: how far a run is, and a mark that changes whenever the dashboard would."""

import asyncio
import json
import time
from contextlib import suppress
from dataclasses import dataclass

from aiohttp import web
from sqlite_utils import Database

from service.store import drafts, mail_pause, releases, runs
from service.web.routing import POOL, Audience, Route
from service.web.visit import Visit
from service.wording.progress import described

CLOSING = web.AppKey("closing", asyncio.Event)

_LOOK_SECONDS = 0.5
_LOOKS = 100  # then the browser connects again, and so is admitted again


def state(db: Database) -> dict[str, object]:
    run, last = runs.running(db), releases.last_number(db)
    shown = drafts.next_waiting(db), drafts.last_reviewed(db, last), drafts.restoring(db)
    recent = [(earlier.id, earlier.status) for earlier in runs.recent(db, 1)]
    mark = f"{last} {recent} {[(draft.id, draft.status) for draft in shown if draft]} {bool(mail_pause.get(db))}"
    if run is None:
        return {"mark": mark, "text": "", "done": 0}
    text, done = described(runs.progress(db, run), time.time() - run.started)
    return {"mark": mark, "text": text, "done": done}


def _now(visit: Visit) -> web.Response:
    return web.json_response(state(visit.db))


@dataclass(frozen=True)
class _Stream(Route):
    """Admits the visitor as any route does, and then keeps talking."""

    async def respond(self, request: web.Request) -> web.StreamResponse:  # type: ignore[override]
        await super().respond(request)
        response = web.StreamResponse(headers={"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"})
        sent: dict[str, object] = {}
        await response.prepare(request)
        with suppress(ConnectionError):
            for _look in range(_LOOKS if request.method == "GET" else 0):
                if (latest := await request.app[POOL].read(state)) != sent:
                    await response.write(f"retry: 1000\ndata: {json.dumps(sent := latest)}\n\n".encode())
                await asyncio.sleep(_LOOK_SECONDS)
                if request.transport is None or request.app[CLOSING].is_set():
                    break
        return response


ROUTES: list[Route] = [_Stream("GET", "/coordinator/live", Audience.COORDINATOR, _now)]

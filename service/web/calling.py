"""A route that waits for another server. No connection to the database is held meanwhile."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any

from aiohttp import web
from sqlite_utils import Database

from service.web.routing import POOL, Route, new_visit
from service.web.visit import Visit

_ANSWER = web.RequestKey[Any]("answer")


@dataclass(frozen=True)
class Calling(Route):
    """A GET. Once the visitor is admitted, `call` reads what it needs and returns what to wait for, if anything.

    The handler then runs as any other, and gets the result from `answer`. A HEAD calls nobody.
    """

    call: Callable[[Visit], Awaitable[object] | None] = field(kw_only=True)

    async def respond(self, request: web.Request) -> web.Response:
        def planned(db: Database) -> Awaitable[object] | None:
            self._admit(visit := new_visit(request, db))
            if request.method == "HEAD":
                raise web.HTTPMethodNotAllowed("HEAD", ["GET"])
            return self.call(visit)

        if not request.raw_path.isascii():
            raise web.HTTPBadRequest
        errand = await request.app[POOL].read(planned)
        request[_ANSWER] = await errand if errand else None
        return await super().respond(request)


def answer(visit: Visit) -> Any:
    return visit.request[_ANSWER]

"""Routes, and the gate in front of every handler. A route cannot be declared without saying whom it is for."""

import hmac
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import partial
from urllib.parse import parse_qsl

from aiohttp import web
from multidict import MultiDict
from sqlite_utils import Database

from service.actions import bounds
from service.actions.access import new_token
from service.actions.consequences import Unagreed, weighed
from service.programme.problems import Invalid, Problem
from service.store import remits, scope
from service.store.pool import Pool
from service.translations.translate import _
from service.web import cookies, questions
from service.web.uploads import read_multipart
from service.web.visit import Visit

POOL = web.AppKey("pool", Pool)
KEY = "{key:[^/]+}"
MAX_FIELDS = 5000

View = Callable[[Visit], web.Response]
Handler = Callable[[Visit], web.Response | View]


class Audience(Enum):
    """The value names the attribute of a visit that must be set."""

    ANYONE = ""
    PERSON = "person"
    COORDINATOR = "coordinator"
    API = "client"


class Rejected(Exception):
    """Ends a request with this status and a sentence for the reader."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Route:
    """A GET runs on a connection that cannot write. `retry` shows the form again when a field is bad.

    No page is rendered while the writer is held: to answer with one, a handler returns its `View`, for a reader to run.
    `prepare` does slow reading before the writer is taken. An `upload` is read only once its sender is admitted.
    After a route that `erases`, the database's file and log are scrubbed too.
    Every change made with authority is `weighed`: a coordinator is asked about its harm, and the API raises an alert.
    A university's coordinator or token gets a database that is narrowed to it. A route that `speaks_for_people` has no
    authority: it can do only what they could.
    """

    method: str
    path: str
    audience: Audience
    handler: Handler
    retry: View | None = None
    prepare: Callable[[Visit], object] | None = None
    upload: bool = False
    erases: bool = False
    speaks_for_people: bool = False

    async def respond(self, request: web.Request) -> web.Response:
        pool, reading = request.app[POOL], self.method == "GET"
        if not request.raw_path.isascii():
            raise web.HTTPBadRequest
        is_form = not reading and self.audience != Audience.API
        body, files, prepared = b"", dict[str, bytes](), None
        if self.upload:
            await pool.read(lambda db: self._admit(new_visit(request, db)))
            form, files = await read_multipart(request)
        else:
            body = b"" if reading else await request.read()
            form = _form(body) if is_form else MultiDict()

        def admitted(db: Database) -> Visit:
            visit = new_visit(request, db, body, form)
            visit.files, visit.prepared = files, prepared
            self._admit(visit)
            if is_form:
                _require_own_page(visit)
            return visit

        def handled(db: Database) -> web.Response | View:
            visit = admitted(db)
            visit.holds_writer = not reading
            if reading or self.erases or not self._has_authority:
                return self.handler(visit)
            answer = questions.answer(visit) if is_form else None
            with weighed(db, visit.stamp, answer), bounds.kept(db, visit.university):
                return self.handler(visit)

        problems: Sequence[Problem] = ()
        try:
            if prepare := self.prepare:
                prepared = await pool.read(lambda db: prepare(admitted(db)))
            answer = await (pool.read if reading else pool.write)(handled)
            if self.erases:
                await pool.scrub()
        except Unagreed as question:
            answer = partial(questions.ask, question=question)
        except Invalid as error:
            if not self.retry:
                raise
            answer, problems = self.retry, error.problems
        if isinstance(answer, web.Response):
            return answer

        def shown(db: Database) -> web.Response:
            visit = new_visit(request, db, body, form)
            visit.problems = problems
            self._narrow(visit)
            return answer(visit)

        return await pool.read(shown)

    @property
    def _has_authority(self) -> bool:
        return self.audience in (Audience.COORDINATOR, Audience.API) and not self.speaks_for_people

    def _narrow(self, visit: Visit) -> None:
        if self._has_authority:
            if not (holder := getattr(visit, self.audience.value)):
                raise Rejected(403, _("This page is for coordinators. Open your sign-in link to see it."))
            visit.db = scope.within(visit.db, remits.of(visit.db, holder))
            if not visit.may(visit.request.path):
                raise Rejected(403, _("Only the programme’s coordinators can do this."))

    def _admit(self, visit: Visit) -> None:
        if self.audience == Audience.ANYONE or getattr(visit, self.audience.value):
            self._narrow(visit)
            return
        if self.audience == Audience.API:
            raise Rejected(401, _("Send a valid API token in the header “Authorization: Bearer TOKEN”."))
        if self.audience == Audience.PERSON:
            raise Rejected(403, _("Open your private link to see this page. The coordinator can give you a new one."))
        raise Rejected(403, _("This page is for coordinators. Open your sign-in link to see it."))


def new_visit(request: web.Request, db: Database, body: bytes = b"", form: MultiDict[str] | None = None) -> Visit:
    secret = request.cookies.get(cookies.BROWSER) or new_token()
    return Visit(request, db, time.time(), secret, body, form or MultiDict())


def _form(body: bytes) -> MultiDict[str]:
    try:
        return MultiDict(parse_qsl(body.decode(), keep_blank_values=True, errors="strict", max_num_fields=MAX_FIELDS))
    except ValueError as error:
        raise web.HTTPBadRequest from error


def _require_own_page(visit: Visit) -> None:
    """The token shows that the form came from a page we gave this browser; the header also stops sibling sites."""
    foreign = visit.request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if foreign or not hmac.compare_digest(visit.form.get("csrf", "").encode(), visit.csrf_token.encode()):
        raise Rejected(403, _("This form has expired, or cookies are off. Go back, reload the page and send it again."))

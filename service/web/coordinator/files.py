"""Uploading spreadsheets, and downloading the programme and empty templates."""

import json
from typing import Any

from aiohttp import web

from matcher.model import Programme
from service.actions import uploads
from service.actions.uploads import Preview
from service.sheets.books import archive, workbook
from service.sheets.headers import meanings
from service.sheets.programme import programme_files, programme_sheets
from service.store import events, records
from service.store import uploads as stored
from service.store.paging import Query, page_of
from service.tables import CAMPUS, TABLES, to_json
from service.web.pages import attachment, redirect, render
from service.web.routing import Audience, Route
from service.web.uploads import MAX_UPLOAD
from service.web.visit import Visit, serial

_FILES = "/coordinator/files"
_UPLOAD = f"{_FILES}/{{key:[0-9]+}}"


def start(visit: Visit) -> web.Response:
    return render(visit, "coordinator/files.html", megabytes=MAX_UPLOAD // 2**20)


def receive(visit: Visit) -> web.Response:
    key = serial(visit.request.match_info.get("key", ""))
    return redirect(
        f"{_FILES}/{uploads.receive(visit.db, key, visit.files, visit.form.getall('remove', []), visit.now)}"
    )


def _preview(visit: Visit) -> Preview:
    return uploads.preview(visit.db, serial(visit.key), visit.now)


def show(visit: Visit) -> web.Response:
    shown, query = _preview(visit), visit.query
    rows = [(table, before, row) for table, own in shown.plan.rows.items() for before, row in own.values()]
    rows.sort(key=lambda row: row[1] is None)
    return render(
        visit,
        "coordinator/upload.html",
        found=shown.found,
        plan=shown.plan,
        names=stored.names(visit.db, serial(visit.key)),
        problems=page_of(shown.found.problems, query),
        page=page_of(rows, Query(page=query.page, size=20)),
        tables={table: meanings(table) for table in TABLES if table not in CAMPUS},
        to_json=to_json,
    )


def amend(visit: Visit) -> web.Response:
    """Each field is named by a JSON list: what it is, its sheet, and then its row and column if it is a cell."""
    changes: dict[str, dict[str, Any]] = {}
    try:
        for name, value in visit.form.items():
            if not name.startswith("["):
                continue
            kind, place, *where = json.loads(name)
            change = changes.setdefault(str(place), {})
            if kind == "table":  # the columns shown were those of the table before
                columns = visit.form.getall(json.dumps(["columns", place]), []) if value == where[0] else None
                change |= {"table": value, "columns": columns}
            elif kind in ("cell", "skip"):
                cells, row = change.setdefault("cells", {}), str(int(where[0]))
                is_skipped = kind == "skip" or cells.get(row, {}) is None
                cells[row] = None if is_skipped else {**cells.get(row, {}), str(where[1]): value}
    except (ValueError, TypeError, IndexError, OverflowError, RecursionError) as error:
        raise web.HTTPBadRequest from error
    uploads.amend(visit.db, serial(visit.key), changes, visit.now)
    return redirect(f"{_FILES}/{serial(visit.key)}")


def apply(visit: Visit) -> web.Response:
    if uploads.apply(visit.db, serial(visit.key), visit.prepared, visit.form.get("digest", ""), visit.stamp):
        return redirect("/coordinator", "imported")
    return redirect(f"{_FILES}/{serial(visit.key)}", "stale")


def discard(visit: Visit) -> web.Response:
    uploads.discard(visit.db, serial(visit.key))
    return redirect(_FILES)


def download(visit: Visit) -> web.Response:
    name, ending = visit.request.match_info["name"], visit.request.match_info["ending"]
    programme = records.snapshot(visit.db, events.latest(visit.db)) if name == "programme" else Programme()
    body = workbook(programme_sheets(programme)) if ending == "xlsx" else archive(programme_files(programme))
    return attachment(f"{name}.{ending}", body)


ROUTES = [
    Route("GET", _FILES, Audience.COORDINATOR, start),
    Route("POST", _FILES, Audience.COORDINATOR, receive, retry=start, upload=True),
    Route("GET", f"{_FILES}/{{name:programme|template}}.{{ending:xlsx|zip}}", Audience.COORDINATOR, download),
    Route("GET", _UPLOAD, Audience.COORDINATOR, show),
    Route("POST", _UPLOAD, Audience.COORDINATOR, receive, retry=show, upload=True),
    Route("POST", f"{_UPLOAD}/amend", Audience.COORDINATOR, amend),
    Route("POST", f"{_UPLOAD}/apply", Audience.COORDINATOR, apply, prepare=_preview),
    Route("POST", f"{_UPLOAD}/discard", Audience.COORDINATOR, discard),
]

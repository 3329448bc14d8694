"""Uploading spreadsheets, and downloading the programme and empty templates."""

import json
from collections import defaultdict
from typing import Any

from aiohttp import web

from matcher.model import Programme
from service.actions import uploads
from service.actions.uploads import Preview
from service.programme.tables import to_json
from service.sheets.programme import programme_files, programme_sheets
from service.sheets.writing.blank import blank_workbook
from service.sheets.writing.books import archive, workbook
from service.store import events, records
from service.store import uploads as stored
from service.store.paging import Query, page_of
from service.web.coordinator.upload_view import UploadView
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
    rows = [(table, before, row) for table, own in shown.plan.rows.items() for before, row in own.values() if before]
    return render(
        visit,
        "coordinator/upload.html",
        upload=UploadView(shown),
        plan=shown.plan,
        names=stored.names(visit.db, serial(visit.key)),
        page=page_of(rows, Query(page=query.page, size=20)),
        to_json=to_json,
    )


def amend(visit: Visit) -> web.Response:
    """Each field is named by a JSON list: what it is, its sheet, and then a topic and what was shown, or a cell."""
    changes: dict[str, dict[str, Any]] = defaultdict(lambda: {"answers": {}, "cells": {}})
    try:
        for name, value in visit.form.items():
            kind, place, *where = json.loads(name) if name.startswith("[") else ("", "")
            if kind == "answer" and value != where[1]:
                changes[str(place)]["answers"][str(where[0])] = value
            elif kind in ("cell", "skip"):
                cells, row = changes[str(place)]["cells"], str(int(where[0]))
                is_skipped = kind == "skip" or cells.get(row, {}) is None
                cells[row] = None if is_skipped else {**cells.get(row, {}), str(where[1]): value}
    except (ValueError, TypeError, IndexError, OverflowError, RecursionError) as error:
        raise web.HTTPBadRequest from error
    if "undo" in visit.form:
        uploads.start_over(visit.db, serial(visit.key), visit.now)
    else:
        uploads.amend(visit.db, serial(visit.key), changes, visit.now)
    return redirect(f"{_FILES}/{serial(visit.key)}")


def apply(visit: Visit) -> web.Response:
    key, digest = serial(visit.key), visit.form.get("digest", "")
    if uploads.apply(visit.db, key, visit.prepared, digest, visit.stamp, visit.form.get("unnamed") == "run"):
        return redirect("/coordinator", "imported")
    return redirect(f"{_FILES}/{key}", "stale")


def discard(visit: Visit) -> web.Response:
    uploads.discard(visit.db, serial(visit.key))
    return redirect(_FILES)


def download(visit: Visit) -> web.Response:
    name, ending = visit.request.match_info["name"], visit.request.match_info["ending"]
    programme = records.snapshot(visit.db, events.latest(visit.db)) if name == "programme" else Programme()
    if ending == "zip":
        return attachment(f"{name}.zip", archive(programme_files(programme)))
    return attachment(f"{name}.xlsx", workbook(programme_sheets(programme, every_rule=name == "template")))


def blank(visit: Visit) -> web.Response:
    return attachment("blank.xlsx", blank_workbook())


ROUTES = [
    Route("GET", _FILES, Audience.COORDINATOR, start),
    Route("POST", _FILES, Audience.COORDINATOR, receive, retry=start, upload=True),
    Route("GET", f"{_FILES}/{{name:programme|template}}.{{ending:xlsx|zip}}", Audience.COORDINATOR, download),
    Route("GET", f"{_FILES}/blank.xlsx", Audience.COORDINATOR, blank),
    Route("GET", _UPLOAD, Audience.COORDINATOR, show),
    Route("POST", _UPLOAD, Audience.COORDINATOR, receive, retry=show, upload=True),
    Route("POST", f"{_UPLOAD}/amend", Audience.COORDINATOR, amend),
    Route("POST", f"{_UPLOAD}/apply", Audience.COORDINATOR, apply, prepare=_preview),
    Route("POST", f"{_UPLOAD}/discard", Audience.COORDINATOR, discard),
]

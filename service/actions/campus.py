"""A campus timetable in the service: uploading it, keeping what the worker finds, publishing and removing it."""

import io
import zipfile
from collections.abc import Mapping, Sequence

from sqlite_utils import Database

from matcher.campus.result import Timetable
from matcher.campus.verify import verify_timetable
from service.actions.errors import Missing
from service.actions.publishing import Unverified, require_running
from service.actions.review import require_ready
from service.campus.busy import busy_in
from service.campus.plan import plan_of, result_files
from service.campus.reading import read_campus
from service.campus.source import Source
from service.sheets.writing.books import archive
from service.store import drafts, events, runs, timetables
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.packed import pack
from service.store.runs import Run
from service.store.timetables import Stored


def upload(db: Database, name: str, files: Mapping[str, bytes], notices: Sequence[str], stamp: Stamp) -> int:
    """Queues files that have been read without a problem. It replaces an unpublished timetable of that name."""
    with transaction(db):
        revision = events.add(db, stamp, "upload_campus", "timetables", name)
        for earlier in timetables.kept(db):
            if earlier.name == name and earlier.status != "published":
                _drop(db, earlier.id, revision)
        key = drafts.add(db, 0, revision, stamp.at, "campus")
        timetables.add(db, key, name, notices, archive(files))
        return key


def source_of(db: Database, key: int) -> Source:
    with zipfile.ZipFile(io.BytesIO(timetables.part(db, key, "source"))) as packed:
        return read_campus({file.filename: packed.read(file) for file in packed.infolist()})


def keep(db: Database, run: Run, source: Source, found: Timetable, at: float) -> None:
    assert run.draft
    if violations := verify_timetable(source.programme, found):
        raise Unverified(violations[:5])
    plan = plan_of(source, found)
    parts = pack(busy_in(plan)), pack(plan), archive(result_files(source, found, plan))
    with transaction(db):
        require_running(db, run)
        timetables.finish(db, run.draft, *parts)
        drafts.mark(db, run.draft, "ready")
        runs.finish(db, run, "drafted", at)


def find(db: Database, key: int) -> Stored:
    for stored in timetables.kept(db):
        if stored.id == key:
            return stored
    raise Missing


def publish(db: Database, key: int, stamp: Stamp) -> None:
    """It takes the place of the published one of its name, and the next run treats its meetings as busy time."""
    with transaction(db):
        stored = find(db, key)
        if stored.status == "published":
            return
        require_ready(stored.status)
        revision = events.add(db, stamp, "publish_campus", "timetables", stored.name, urgency=Urgency.SOON)
        for earlier in timetables.kept(db):
            if (earlier.name, earlier.status) == (stored.name, "published"):
                _drop(db, earlier.id, revision)
        timetables.publish(db, key, revision)


def remove(db: Database, key: int, stamp: Stamp) -> None:
    with transaction(db):
        stored = find(db, key)
        urgency = Urgency.SOON if stored.status == "published" else Urgency.NONE
        _drop(db, key, events.add(db, stamp, "remove", "timetables", stored.name, urgency=urgency))


def _drop(db: Database, key: int, revision: int) -> None:
    timetables.remove(db, key, revision)
    drafts.mark(db, key, "discarded")

"""Asking for runs, and starting and ending them."""

from dataclasses import dataclass, replace

from sqlite_utils import Database

from service.actions.review import obstacle
from service.actions.term import require_not_closed
from service.actions.vacancies import keep_classes
from service.programme.tables import STUDENTS
from service.store import drafts, events, records, releases, runs, settings
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.runs import Run, Status

SCHEDULER = "scheduler"


@dataclass(frozen=True)
class Backlog:
    """The revisions of the last change and the last request for a run that no release or draft covers, or 0."""

    change: int
    request: int


def backlog(db: Database) -> Backlog:
    """Setting up an empty programme calls for no run: that starts with the first student."""
    release = releases.latest(db)
    reviewed = drafts.last_reviewed(db, release.number if release else 0)
    covered = max(release.revision if release else 0, reviewed.revision if reviewed else 0)
    change, request = (events.latest(db, urgency) for urgency in (Urgency.SOON, Urgency.NOW))
    worth_it = release or request or records.Rows(db, STUDENTS)
    return Backlog(change if change > covered and worth_it else 0, request if request > covered else 0)


def request_run(db: Database, stamp: Stamp) -> None:
    with transaction(db):
        require_not_closed(db)
        events.add(db, stamp, "request_run", urgency=Urgency.NOW)


def start_run(db: Database, at: float) -> Run:
    with transaction(db):
        _end_abandoned(db, at)
        keep_classes(db, Stamp(SCHEDULER, at))
        return runs.add(db, events.latest(db), settings.load(db), None, at)


def start_draft(db: Database, at: float) -> Run | None:
    """A run for the next draft. Advice is tried under the settings of the release it is compared with."""
    with transaction(db):
        while (draft := drafts.next_waiting(db)) and draft.status == "approved" and obstacle(db, draft):
            drafts.mark(db, draft.id, "discarded")
        if draft is None:
            return None
        _end_abandoned(db, at)
        is_afresh = (draft.purpose, draft.status) == ("restore", "approved")
        return runs.add(db, events.latest(db) if is_afresh else draft.revision, _rules(db, draft), draft.id, at)


def _rules(db: Database, draft: drafts.Draft) -> settings.Settings | Run:
    """A reviewed run is published with the settings that it was made under."""
    now = settings.load(db)
    if draft.purpose == "review":
        return runs.kept_for_review(db, draft.revision) or now
    if draft.purpose == "advice" and (base := releases.get(db, draft.release)):
        return replace(now, prefer=base.prefer, exchange=base.exchange, policy=base.policy, seed=base.summary["seed"])
    return replace(now, policy=draft.policy or now.policy)


def end_run(db: Database, run: Run, status: Status, detail: str, at: float) -> None:
    """Records why a run published nothing. One that has ended already stays as it is."""
    with transaction(db):
        if runs.running(db) == run:
            runs.finish(db, run, status, at, detail)
            if run.draft and status != "interrupted":
                drafts.fail(db, run.draft)
            events.add(db, Stamp(SCHEDULER, at), "end_run", "runs", str(run.id), detail={"status": status})


def _end_abandoned(db: Database, at: float) -> None:
    """A run still marked as running was left by a server that died."""
    if abandoned := runs.running(db):
        runs.finish(db, abandoned, "interrupted", at)

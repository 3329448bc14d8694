"""Review mode, and deciding on drafts: publishing a run that waits, or restoring an earlier release."""

from sqlite_utils import Database

from service.actions.errors import Missing, Refused
from service.actions.term import require_not_closed
from service.store import drafts, events, releases, settings
from service.store.connection import transaction
from service.store.drafts import Draft
from service.store.events import Stamp, Urgency
from service.translations.translate import _


def set_mode(db: Database, review: bool, stamp: Stamp) -> None:
    """Turning it off lets a run publish whatever was waiting."""
    with transaction(db):
        if settings.load(db).review != review:
            settings.put(db, review=review)
            is_owed = not review and drafts.last_reviewed(db, releases.last_number(db))
            events.add(
                db, stamp, "configure", urgency=Urgency.NOW if is_owed else Urgency.NONE, detail={"review": review}
            )


def restore(db: Database, number: int, stamp: Stamp) -> int:
    """Queues a draft that brings back the seats of this release, and returns its id."""
    with transaction(db):
        require_not_closed(db)
        if releases.get(db, number) is None:
            raise Missing
        last = releases.last_number(db)
        if earlier := drafts.restoring(db):
            if earlier.status == "approved" or (earlier.source, earlier.status) == (number, "waiting"):
                return earlier.id
            drafts.mark(db, earlier.id, "discarded")
        revision = events.add(db, stamp, "preview_restore", "releases", str(number))
        return drafts.add(db, last, revision, stamp.at, "restore", source=number)


def find(db: Database, key: int) -> Draft:
    draft = drafts.get(db, key)
    if draft is None or draft.purpose not in ("review", "restore"):
        raise Missing
    return draft


def obstacle(db: Database, draft: Draft) -> str:
    """Why a finished draft cannot be published, if so. A restore is worked out afresh, so it does not go stale."""
    now = settings.load(db)
    phase = now.phase
    if draft.purpose == "restore":
        return _("This programme is closed, so nothing can be changed.") if phase == "closed" else ""
    if draft.release != releases.last_number(db):
        return _("Other rosters have been published since this run.")
    if (draft.phase == "open") != (phase == "open"):
        return _("The phase has changed since this run. Run again, and review that.")
    made = draft.outcome.summary if draft.outcome else None
    if made and (made.get("policy", "most"), made["seed"]) != (now.policy, now.seed):
        return _("The policy or the seed has changed since this run. Review the next one.")
    return ""


def approve(db: Database, key: int, stamp: Stamp) -> None:
    """Hands the draft to the worker, which publishes it."""
    with transaction(db):
        draft = find(db, key)
        if draft.status in ("approved", "applied"):
            return
        require_ready(draft.status)
        if reason := obstacle(db, draft):
            raise Refused(reason)
        drafts.mark(db, key, "approved")
        events.add(db, stamp, "approve_draft", "drafts", str(key))


def discard(db: Database, key: int, stamp: Stamp) -> None:
    with transaction(db):
        draft = find(db, key)
        if draft.status in ("approved", "applied"):
            raise Refused(_("This draft has been published. Restore an earlier release instead."))
        drop(db, draft, stamp)


def drop(db: Database, draft: Draft, stamp: Stamp) -> None:
    """Within a transaction, for a draft of any kind."""
    if draft.status != "discarded":
        drafts.mark(db, draft.id, "discarded")
        events.add(db, stamp, "discard", "drafts", str(draft.id))


def require_ready(status: str) -> None:
    if status != "ready":
        raise Refused(_("This draft is not finished, or has been discarded."))

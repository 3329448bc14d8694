"""What needs a coordinator, and putting aside what does not."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from urllib.parse import quote

from sqlite_utils import Database

from service.actions import registration, stand_ins, vacancies
from service.actions.errors import Missing
from service.outcomes import losses
from service.programme.obstacles import obstacles
from service.programme.stand_ins import PREFIX
from service.store import (
    approvals,
    attention,
    changes,
    drafts,
    duplicates,
    events,
    mail_pause,
    outbox,
    records,
    releases,
    runs,
    settings,
)
from service.store.changes import Change
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.settings import Settings
from service.translations.translate import _
from service.wording.attention import in_words, why_paused

_MOST_NOTES = 5


@dataclass(frozen=True)
class Item:
    """`text` is a whole sentence in the language being spoken, and `action` names what is done at `path`.

    `kind` never changes with the wording. `notes` may quote what people typed.
    """

    kind: str
    count: int
    text: str
    path: str
    action: str
    notes: Sequence[str] = ()


def items(db: Database, at: float) -> list[Item]:
    """The most pressing first, and at most one of each kind."""
    rules = settings.load(db)
    found = [item for part in (_promises, _failures, _decisions, _people) for item in part(db, rules)]
    found.append(_item("flood", registration.flood(db, rules, at), "students?status=unproven"))
    return [item for item in found if item.count]


def alerts(db: Database) -> list[int]:
    """The revisions of those that were neither dismissed nor undone, the newest first."""
    seen = attention.dismissed(db, "events")
    return [key for key in attention.costly(db, "alert") if key not in seen and standing_change(db, key)]


def standing_change(db: Database, revision: int) -> Change | None:
    """The one that this event is part of, unless it has been undone."""
    change = changes.around(db, revision)
    return None if change is None or changes.is_undone(db, change) else change


def dismiss(db: Database, raised: Iterable[int], release: int, stamp: Stamp) -> None:
    """Takes these alerts off the list, and the seats lost up to this release. Later ones show again."""
    with transaction(db):
        if release > releases.last_number(db):
            raise Missing
        for revision in sorted(set(raised) & set(alerts(db))):
            events.add(db, stamp, "dismiss", "events", str(revision))
        if any(seat.release <= release for seat in losses.undismissed(db)):
            events.add(db, stamp, "dismiss", "releases", str(release))


def tell_apart(db: Database, digests: Container[str], stamp: Stamp) -> None:
    """Records that these groups are of different people. One that has changed since it was shown stays listed."""
    with transaction(db):
        chosen = (entry for group in duplicates.alike(db) if group.digest in digests for entry in group.entries)
        for kind, key in dict.fromkeys(chosen):
            events.add(db, stamp, "tell_apart", kind, key)


def _item(kind: str, count: int, path: str, notes: Sequence[str] = ()) -> Item:
    text, action = in_words(kind, count)
    return Item(kind, count, text, f"/coordinator/{path}", action, notes)


def _promises(db: Database, rules: Settings) -> Iterator[Item]:
    vacant = len(vacancies.waiting(db))
    yield _item("vacant", vacant, "substitutes")
    yield _item("lost", len(losses.undismissed(db)), "losses")
    yield _item("alerts", len(alerts(db)), "losses")
    yield _item("untaught", len(stand_ins.untaught(db)) if rules.phase != "closed" else 0, "classes")
    yield _item("unnamed", records.to_be_announced(db) - vacant, f"classes?q={PREFIX}")


def _failures(db: Database, rules: Settings) -> Iterator[Item]:
    for run in runs.recent(db, 1):
        if run.status in ("failed", "killed", "overran"):
            notes = _("What was published before still stands. The run will be tried again."), run.detail
            yield _item("run_failed", 1, "history", list(filter(None, notes)))
    if rules.remains:
        yield _item("erasure", 1, "erase")
    if rules.mail:
        if pause := mail_pause.get(db):
            yield _item("mail_paused", 1, "mail", [why_paused(pause.cause)])
        yield _item("mail_failed", outbox.counts(db)[1], "mail")


def _decisions(db: Database, rules: Settings) -> Iterator[Item]:
    last = releases.last_number(db)
    for kind, draft in (("review", drafts.last_reviewed(db, last)), ("restore", drafts.restoring(db))):
        if draft and draft.status in ("ready", "failed"):
            yield _item(kind if draft.status == "ready" else f"{kind}_failed", 1, f"review/{draft.id}")
    if rules.phase != "closed":
        yield _item("approvals", approvals.count(db, approvals.Filter("waiting")), "approvals")
        notes = [] if registration.can_prove(db, rules) else [_("Mail is off, so nobody could prove an address.")]
        yield _item("unproven", approvals.count(db, approvals.Filter("unproven")), "approvals?state=unproven", notes)
        yield _item("offers", len(records.Rows(db, records.WAITING)), "lecturers?status=waiting")
        yield _item("small", len(releases.small_classes(db, last)), "small-classes")
        if found := obstacles(records.view(db), partial(records.values_of, db, "students"), ""):
            notes = [f"{one.problem.message} {one.problem.fix}" for one in found[:_MOST_NOTES]]
            yield _item("rules", len(found), f"courses/{quote(found[0].course, safe='')}", notes)


def _people(db: Database, rules: Settings) -> Iterator[Item]:
    if rules.mail:
        yield _item("unreachable", len(attention.unreachable(db)), "unreachable")
    if rules.phase != "closed":
        yield _item("duplicates", len(duplicates.alike(db)), "duplicates")

"""Who gets a seat: the policy, a comparison of the two, and the seed of the draw."""

import re

from sqlite_utils import Database

from matcher import POLICIES
from service.actions.term import require_not_closed
from service.programme.problems import Invalid, Problem
from service.store import drafts, events, releases, settings
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.translations.translate import _


def set_policy(db: Database, policy: str, stamp: Stamp) -> None:
    if policy not in POLICIES:
        raise Invalid([Problem(_("Choose one of the two policies."), "policy")])
    _set(db, "policy", policy, stamp)


def set_seed(db: Database, text: str, stamp: Stamp) -> None:
    """Draws every ticket again: from this number, or if it is blank from a random one."""
    if not re.fullmatch(r"[0-9]{0,16}", text := text.strip()) or int(text or 0) >= settings.SEEDS:
        fix = _("Give a whole number below %(most)d, or leave it blank.") % {"most": settings.SEEDS}
        raise Invalid([Problem(_("This cannot be a seed."), "seed", fix=fix)])
    with transaction(db):
        if _set(db, "seed", int(text) if text else settings.new_seed(), stamp):
            drafts.drop_comparison(db)


def compare(db: Database, stamp: Stamp) -> None:
    """Queues a draft under each policy, of the programme as it stands."""
    with transaction(db):
        require_not_closed(db)
        if all(draft.status != "waiting" for draft in drafts.comparison(db)):
            drafts.drop_comparison(db)
            revision = events.add(db, stamp, "compare_policies")
            for policy in POLICIES:
                drafts.add(db, releases.last_number(db), revision, stamp.at, "policy", policy=policy)


def _set(db: Database, name: str, value: object, stamp: Stamp) -> bool:
    with transaction(db):
        require_not_closed(db)
        if is_new := getattr(settings.load(db), name) != value:
            settings.put(db, **{name: value})
            events.add(db, stamp, "configure", urgency=Urgency.SOON, detail={name: value})
        return bool(is_new)

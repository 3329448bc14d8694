"""A home university's decisions on its students' requests, and letting an unproven entry count."""

from collections.abc import Iterable

from sqlite_utils import Database

from service.actions.term import require_not_closed
from service.programme.problems import Invalid, Problem
from service.store import admissions, approvals, events
from service.store.admissions import ENTRY, Admission, Claim
from service.store.approvals import Filter
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.translations.translate import _

LONGEST_REASON = 300


def approve(db: Database, wanted: Filter, among: Iterable[Claim] | None, stamp: Stamp) -> int:
    """All that the filter finds, or those of them `among` some. Returns how many."""
    if wanted.state == "unproven":
        return _decide(db, wanted, among, None, "let_count", stamp)
    if wanted.state == "approved":
        return 0
    return _decide(db, wanted, among, Admission("approved"), "approve_request", stamp)


def refuse(db: Database, wanted: Filter, among: Iterable[Claim] | None, reason: str, stamp: Stamp) -> int:
    """As `approve`. The students read the reason."""
    reason = " ".join(reason.split())
    if not reason:
        raise Invalid([Problem(_("Give the students a reason."), "reason")])
    if len(reason) > LONGEST_REASON or not reason.isprintable():
        fix = _("Use at most %(most)d characters.") % {"most": LONGEST_REASON}
        raise Invalid([Problem(_("This is not one short line of text."), "reason", fix=fix)])
    if wanted.state == "unproven":
        return 0
    return _decide(db, wanted, among, Admission("refused", reason), "refuse_request", stamp)


def let_in(db: Database, student: str, course: str, stamp: Stamp) -> None:
    """Whatever keeps this course of theirs from counting ends, as when a coordinator places them in it."""
    for key, own in admissions.of(db, student).items():
        if key in (ENTRY, course):
            approve(db, Filter(own.state), [(student, key)], stamp)


def _decide(
    db: Database, wanted: Filter, among: Iterable[Claim] | None, decision: Admission | None, action: str, stamp: Stamp
) -> int:
    with transaction(db):
        require_not_closed(db)
        if claims := approvals.claims(db, wanted, among):
            students, courses = ({claim[n] for claim in claims} for n in (0, 1))
            about = ("students", *students) if len(students) == 1 else ("", "")
            detail = {"courses": sorted(courses)} if len(courses) <= 10 and ENTRY not in courses else {}
            counts = {"students": len(students)} if len(students) > 1 else {}
            revision = events.add(db, stamp, action, about[0], about[1], urgency=Urgency.SOON, detail=detail | counts)
            admissions.put(db, dict.fromkeys(claims, decision), revision)
        return len(claims)

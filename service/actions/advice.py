"""Following advice: previewing it as a draft, asking the lecturer where need be, and applying it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from sqlite_utils import Database

from matcher import Advice, Class, Programme
from service.actions import review
from service.actions.errors import Missing, Refused
from service.actions.listing import Listing, listing
from service.actions.programme import store
from service.actions.term import require_not_closed
from service.actions.vacancies import make_room
from service.programme.problems import Invalid, Problem
from service.programme.stand_ins import without_stand_ins
from service.store import attention, drafts, events, outbox, proposals, records, releases, settings
from service.store.connection import transaction
from service.store.drafts import Draft
from service.store.events import Stamp
from service.store.proposals import Answer, Proposal
from service.store.tokens import Identity
from service.translations.translate import _


def preview(db: Database, number: int, place: int, lecturer: str, stamp: Stamp) -> int:
    """Queues a draft of release `number` with its advice at `place`, from 1, followed. Returns the draft's id."""
    with transaction(db):
        require_not_closed(db)
        release, pieces = releases.get(db, number), current(db, number)
        if release is None or not 1 <= place <= len(pieces) or pieces[place - 1].action == "free_reserved":
            raise Missing
        advice, released = pieces[place - 1], releases.classes(db, number)
        programme = records.view(db, release.revision)
        action: Literal["open", "add_seats"] = "open" if advice.action == "open" else "add_seats"
        if action == "open":
            class_ = _new_class(programme, advice, f"{advice.course[:40]}-A{number}.{place}", lecturer)
        else:
            running = next(class_ for class_ in released if class_.id == advice.class_id)
            class_ = replace(running, capacity=programme.capacity(running) + advice.seats)
        if earlier := proposals.same(db, number, class_):
            return earlier.draft
        draft = drafts.add(db, number, release.revision, stamp.at)
        proposal = Proposal(draft, action, advice.seats, advice.gain, "", class_)
        listing(programme, released, proposal)
        if action == "open":
            _require_not_withdrawn(db, class_.lecturer)
        proposals.add(db, proposal)
        events.add(db, stamp, "preview", "drafts", str(draft))
        return draft


def free_reserved(db: Database, course: str, group: str, keep: int, stamp: Stamp) -> None:
    """Lowers the seats reserved for a group to `keep`. That takes no seat from anyone, so it needs no preview."""
    with transaction(db):
        require_not_closed(db)
        if (quota := records.view(db).quotas.get((course, group))) is None:
            raise Refused(_("This quota has been removed."))
        store(db, "quotas", replace(quota, reserved=min(quota.reserved, keep)), "follow_advice", stamp)


def find(db: Database, key: int) -> tuple[Draft, Proposal]:
    draft, proposal = drafts.get(db, key), proposals.get(db, key)
    if draft is None or proposal is None:
        raise Missing
    return draft, proposal


def as_things_stand(db: Database, proposal: Proposal) -> Listing:
    """What applying it now would change. Raises Refused if it no longer fits."""
    return listing(records.view(db), releases.classes(db, releases.last_number(db)), proposal)


def apply(db: Database, key: int, stamp: Stamp) -> None:
    with transaction(db):
        draft, proposal = find(db, key)
        if draft.status != "applied":
            change = _ready(db, draft, proposal)
            if change.needs_yes:
                raise Refused(_("This class is outside the lecturer’s offer or limits, so ask them first."))
            _list(db, key, change, stamp)


def ask(db: Database, key: int, stamp: Stamp) -> None:
    """Puts the class before its lecturer."""
    with transaction(db):
        draft, proposal = find(db, key)
        if not proposal.answer:
            _ready(db, draft, proposal)
            if proposal.action == "add_seats":
                raise Refused(_("Adding seats needs nobody’s yes."))
            _record(db, key, "asked", stamp)
            if settings.load(db).mail:
                outbox.add(db, "ask", Identity("lecturer", proposal.class_.lecturer), stamp.at)


def answer(db: Database, key: int, lecturer: Identity, accepted: bool, at: float) -> None:
    """A yes lists the class at once, on top of the lecturer's load."""
    given: Answer = "accepted" if accepted else "declined"
    stamp = Stamp(str(lecturer), at)
    with transaction(db):
        require_not_closed(db)
        draft, proposal = find(db, key)
        if not proposal.answer or lecturer != Identity("lecturer", proposal.class_.lecturer):
            raise Missing
        if proposal.answer == given:
            return
        if (proposal.answer, draft.status) != ("asked", "ready"):
            raise Refused(_("This question is no longer open. Ask the coordinator if you need a change."))
        _record(db, key, given, stamp)
        if accepted:
            _list(db, key, as_things_stand(db, proposal), stamp)


def discard(db: Database, key: int, stamp: Stamp) -> None:
    """Also takes back the question to the lecturer."""
    with transaction(db):
        draft, _proposal = find(db, key)
        if draft.status == "applied":
            raise Refused(_("This draft has been applied. Change or remove the listed class instead."))
        review.drop(db, draft, stamp)


def carry_out(db: Database, change: Listing, action: Literal["follow_advice", "substitute"], stamp: Stamp) -> None:
    """Within a transaction. It ends the question to anyone else who was asked."""
    if action == "substitute":
        make_room(db, [change.class_], stamp)
    store(db, "lecturers", change.lecturer, action, stamp)
    store(db, "classes", change.class_, action, stamp)
    proposals.discard_for(db, "class", change.class_.id)


def current(db: Database, release: int) -> tuple[Advice, ...]:
    """A release's advice. Among those to ask is no stand-in, and nobody who has left or withdrawn."""
    people = may_be_asked(db)
    pieces = releases.advice(db, release)
    return tuple(piece._replace(lecturers=tuple(filter(people, piece.lecturers))) for piece in pieces)


def may_be_asked(db: Database) -> Callable[[str], bool]:
    people, withdrawn = without_stand_ins(records.view(db)).lecturers, attention.withdrawn_lecturers(db)
    return lambda key: key in people and people[key].active and key not in withdrawn


def _new_class(programme: Programme, advice: Advice, key: str, lecturer: str) -> Class:
    """Its id is the same whoever is asked, so that only one of them can take it."""
    people = without_stand_ins(programme).lecturers
    teacher = people.get(lecturer or next((one for one in advice.lecturers if one in people), ""))
    if teacher is None:
        fix = _("Give the name or id of an approved lecturer.")
        raise Invalid([Problem(_("A new class needs someone to teach it."), "lecturer", lecturer, fix)])
    return Class(key, advice.course, advice.timeslot, advice.seats, teacher.university, teacher.id)


def _ready(db: Database, draft: Draft, proposal: Proposal) -> Listing:
    require_not_closed(db)
    review.require_ready(draft.status)
    if proposal.answer == "declined":
        raise Refused(_("The lecturer has declined this class."))
    if proposal.action != "add_seats":
        _require_not_withdrawn(db, proposal.class_.lecturer)
    return as_things_stand(db, proposal)


def _require_not_withdrawn(db: Database, lecturer: str) -> None:
    if lecturer in attention.withdrawn_lecturers(db):
        raise Refused(_("This lecturer has withdrawn."))


def _record(db: Database, key: int, given: Answer, stamp: Stamp) -> None:
    proposals.record_answer(db, key, given)
    events.add(db, stamp, "ask", "drafts", str(key), detail={"answer": given})


def _list(db: Database, key: int, change: Listing, stamp: Stamp) -> None:
    drafts.mark(db, key, "applied")
    carry_out(db, change, "substitute" if find(db, key)[1].action == "substitute" else "follow_advice", stamp)
    events.add(db, stamp, "apply", "drafts", str(key))

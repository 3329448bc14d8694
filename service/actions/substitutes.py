"""Finding a lecturer for a class that has a stand-in. Asking one is a proposal, which they answer as they do advice."""

from collections.abc import Iterable
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Class
from service.actions import advice, vacancies
from service.actions.errors import Missing, Refused
from service.actions.term import require_not_closed
from service.outcomes.substitutes import Candidate, candidates
from service.programme.problems import Invalid, Problem
from service.programme.tables import CLASSES
from service.store import attention, drafts, events, proposals, records, releases, seats
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.proposals import Proposal
from service.translations.translate import _


def find(db: Database, key: str) -> Class:
    if (class_ := records.get(db, CLASSES, key)) is None:
        raise Missing
    return class_


def who_could(db: Database, class_: Class) -> list[Candidate]:
    """Never the lecturer that it had, nor one who has withdrawn."""
    programme = vacancies.with_campus_times_out(db)
    taught = vacancies.still_standing(db, programme)
    taught |= {key: listed for key, listed in programme.classes.items() if listed.lecturer}
    out = {*attention.withdrawn_lecturers(db), vacancies.waiting(db).get(class_.id, "")}
    return candidates(programme, taught.values(), class_, out)


def name(db: Database, key: str, lecturer: str, stamp: Stamp) -> None:
    """For one whose offer and limits already cover the class."""
    with transaction(db):
        if find(db, key).lecturer == lecturer:
            return
        class_, (one,) = _chosen(db, key, [lecturer])
        if one.needs_yes:
            raise Refused(_("This class is outside the lecturer’s offer or limits, so ask them first."))
        advice.carry_out(db, advice.as_things_stand(db, _proposal(db, class_, lecturer)), "substitute", stamp)


def ask(db: Database, key: str, lecturers: Iterable[str], stamp: Stamp) -> None:
    """The first yes takes it. Those who have the question already are not asked twice."""
    with transaction(db):
        class_, chosen = _chosen(db, key, lecturers)
        answers = proposals.substitutes_asked(db, key)
        for lecturer in (one.lecturer.id for one in chosen if answers.get(one.lecturer.id) != "asked"):
            draft = drafts.add(db, releases.last_number(db), events.latest(db), stamp.at, "substitute")
            drafts.mark(db, draft, "ready")
            proposals.add(db, replace(_proposal(db, class_, lecturer), draft=draft))
            advice.ask(db, draft, stamp)


def _chosen(db: Database, key: str, lecturers: Iterable[str]) -> tuple[Class, list[Candidate]]:
    require_not_closed(db)
    class_, keys = find(db, key), dict.fromkeys(lecturers)
    if not records.is_stand_in(db, class_.lecturer):
        raise Refused(_("This class has a lecturer again."))
    if not keys:
        raise Invalid([Problem(_("Choose at least one lecturer to ask."), "lecturer")])
    able = {one.lecturer.id: one for one in who_could(db, class_)}
    if unable := [one for one in keys if one not in able]:
        message = _("“%(id)s” can no longer take this class.") % {"id": unable[0][:80]}
        raise Invalid([Problem(message, "lecturer", fix=_("Choose another."))])
    return class_, [able[one] for one in keys]


def _proposal(db: Database, class_: Class, lecturer: str) -> Proposal:
    students, size = seats.enrolment(db, releases.last_number(db)).get(class_.id, 0), records.view(db).capacity(class_)
    return Proposal(0, "substitute", size, students, "", replace(class_, lecturer=lecturer, capacity=size))

"""What coordinators decide about who teaches: limits, competence scores and the criteria."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from sqlite_utils import Database

from matcher.staffing.criteria import CRITERIA, NO_PREFERENCE
from service.actions.errors import Missing
from service.actions.programme import choices, store
from service.actions.term import require_not_closed
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import COMPETENCE, LECTURERS, LIMITS, to_json
from service.programme.validator import parse
from service.store import events, records, settings
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.translations.translate import _

PLACES = tuple(str(n + 1) for n in range(len(CRITERIA)))


def set_limits(db: Database, key: str, cells: Mapping[str, str], active: bool, stamp: Stamp) -> None:
    """Leaves the offer as it is."""
    with transaction(db):
        require_not_closed(db)
        before = records.get(db, LECTURERS, key)
        if before is None:
            raise Missing
        row = {**to_json(before), **{name: cells.get(name) for name in LIMITS}, "active": active}
        store(db, "lecturers", parse(LECTURERS, row, choices(db, before)), "set_limits", stamp)


def set_scores(db: Database, key: str, scores: Mapping[str, tuple[str, str]], stamp: Stamp) -> None:
    """`scores` holds a course and its score under the name by which a fault is reported. A blank score is removed."""
    with transaction(db):
        require_not_closed(db)
        if records.get(db, LECTURERS, key) is None or records.is_stand_in(db, key):
            raise Missing
        known, problems = Known.of(records.view(db)), []
        for field, (course, score) in scores.items():
            try:
                if score.strip():
                    row = parse(COMPETENCE, {"lecturer": key, "course": course, "score": score}, known)
                    store(db, "competence", row, "save", stamp)
                elif before := records.Rows(db, COMPETENCE).get((key, course)):
                    pair = records.key_of("competence", before)
                    revision = events.add(db, stamp, "remove", "competence", pair, urgency=Urgency.SOON)
                    records.remove(db, "competence", [pair], revision)
            except Invalid as error:
                problems += [replace(p, column=field) if course else _no_course(field) for p in error.problems]
        if problems:
            raise Invalid(problems)


def set_criteria(db: Database, places: Mapping[str, str], exchange: bool, stamp: Stamp) -> None:
    """Criteria given the same place weigh equally, and one with no place is not used."""
    levels = defaultdict(list)
    for name in CRITERIA:
        if place := places.get(name, ""):
            if place not in PLACES:
                raise Invalid([Problem(_("Choose a place from the list."), name)])
            levels[place].append(name)
    prefer = ",".join("+".join(levels[place]) for place in sorted(levels)) or NO_PREFERENCE
    with transaction(db):
        require_not_closed(db)
        before = settings.load(db)
        if (before.prefer, before.exchange) != (prefer, exchange):
            settings.put(db, prefer=prefer, exchange=exchange)
            events.add(db, stamp, "configure", urgency=Urgency.SOON, detail={"prefer": prefer, "exchange": exchange})


def _no_course(field: str) -> Problem:
    return Problem(_("Choose the course that this score is for."), field)

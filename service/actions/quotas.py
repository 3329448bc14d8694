"""A course's quotas, which are set together because their order matters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Quota
from service.actions import homes, programme
from service.actions.errors import Missing
from service.actions.term import require_not_closed
from service.programme.problems import Invalid, Problem
from service.programme.tables import COURSES, QUOTAS
from service.programme.validator import parse
from service.store import events, records
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.translations.translate import _

MOST_QUOTAS = 200  # set at once

Cells = Mapping[str, object]


def of_course(db: Database, course: str) -> list[Quota]:
    """In the order in which they count."""
    return sorted(records.referring(db, QUOTAS, "course", course), key=lambda quota: quota.order)


def set_quotas(db: Database, course: str, rows: Sequence[Cells], stamp: Stamp) -> list[Quota]:
    """Replaces them all. A problem's column ends in the number of its row, as `most-2`."""
    with transaction(db):
        require_not_closed(db)
        if records.get(db, COURSES, course) is None:
            raise Missing
        wanted = _parsed(db, course, rows)
        for key in (records.key_of("quotas", old) for old in of_course(db, course) if old.group not in wanted):
            records.remove(db, "quotas", [key], events.add(db, stamp, "remove", "quotas", key, urgency=Urgency.SOON))
        for quota in wanted.values():
            programme.store(db, "quotas", quota, "save", stamp)
        return of_course(db, course)


def save_course(db: Database, cells: Cells, rows: Sequence[Cells] | None, stamp: Stamp, *, new: bool = False) -> None:
    """With its quotas, unless `rows` is None."""
    with transaction(db):
        course, _added = programme.save(db, COURSES, cells, stamp, new=new)
        if rows is not None:
            set_quotas(db, course.id, rows, stamp)


def _parsed(db: Database, course: str, rows: Sequence[Cells]) -> dict[str, Quota]:
    if len(rows) > MOST_QUOTAS:
        raise Invalid([Problem(_("This list is too long."), fix=_("List at most %(most)d.") % {"most": MOST_QUOTAS})])
    known, spellings = programme.choices(db), homes.spellings(db)
    found, problems = dict[str, Quota](), list[Problem]()
    for order, row in enumerate(rows):
        try:
            quota = spellings.apply(parse(QUOTAS, {**row, "course": course, "order": order}, known))
            if found.setdefault(quota.group, quota) is not quota:
                message = _("This group has a quota already.")
                raise Invalid([Problem(message, "group", quota.group, _("Keep one of the two rows."))])
        except Invalid as error:
            problems += (replace(problem, column=f"{problem.column}-{order + 1}") for problem in error.problems)
    if problems:
        raise Invalid(problems)
    return found

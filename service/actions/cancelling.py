"""Cancelling a whole course, and bringing it back."""

from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Class
from matcher.opening.offers import not_on_offer, offered_classes
from service.actions.errors import Missing
from service.actions.programme import store
from service.actions.term import require_not_closed
from service.outcomes.promises import standing
from service.programme.tables import CLASSES, COURSES, LECTURERS
from service.store import records, releases
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.scope import whole


def set_running(db: Database, key: str, runs: bool, stamp: Stamp) -> None:
    """Its requests, offers and listed classes stay either way."""
    with transaction(db):
        require_not_closed(db)
        if (course := records.get(db, COURSES, key)) is None:
            raise Missing
        store(db, "courses", replace(course, active=runs), "restore_course" if runs else "cancel_course", stamp)


def successors(db: Database, class_: Class) -> list[Class]:
    """If it is the last class of its course, the others that lecturers' offers could open in its place."""
    programme = records.view(db)
    released = (c for c in releases.classes(whole(db), releases.last_number(db)) if c.course == class_.course)
    listed = records.referring(whole(db), CLASSES, "course", class_.course)
    others = {*standing(records.view(whole(db)), released), *(other.id for other in listed)}
    without = replace(programme, classes={key: c for key, c in programme.classes.items() if key != class_.id})
    if others != {class_.id} or class_.course in not_on_offer(without):
        return []
    return [
        other
        for lecturer in records.referring(db, LECTURERS, "courses", class_.course)
        for other in offered_classes(without, replace(lecturer, courses=(class_.course,)))
        if (other.lecturer, other.timeslot) != (class_.lecturer, class_.timeslot)
    ]

"""What is taught and by whom, without the students: few enough rows to keep in memory."""

from sqlite_utils import Database

from matcher.model import Programme
from service.programme.tables import CLASSES, LECTURERS, QUOTAS
from service.store import records

_MARK = """SELECT (SELECT stamp FROM catalogue), max(since), max(until) FROM records
           WHERE kind IN ('lecturers', 'classes', 'quotas')"""


def mark(db: Database) -> tuple[object, ...]:
    """It differs between databases, and changes whenever `load` would."""
    return tuple(db.execute(_MARK).fetchone())


def load(db: Database) -> Programme:
    """Timeslots, courses, approved lecturers, listed classes and quotas. It is good on any thread."""
    known = records.view(db)
    return Programme(
        known.timeslots,
        known.courses,
        lecturers=dict(records.Rows(db, LECTURERS)),
        classes=dict(records.Rows(db, CLASSES)),
        quotas=dict(records.Rows(db, QUOTAS)),
    )

"""A university's coordinator or token changes only what is that university's."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from sqlite_utils import Database

from matcher.model import Class, Competence, Course, Lecturer, Pin, Quota, Record, Student
from service.actions.access import ROLES
from service.actions.errors import Foreign
from service.programme.hosts import host_of
from service.programme.problems import Invalid
from service.programme.stand_ins import is_stand_in
from service.programme.tables import LECTURERS, TABLES, named
from service.programme.validator import check_programme
from service.store import changes, events, records, releases, universities
from service.store.changes import Change, Edit
from service.store.connection import transaction
from service.translations.translate import _

_OFFERED_BY = re.compile(r"(?<!-)-((?:[^-~]|--)+)~*$")  # the end of an opened class's id


@contextmanager
def kept(db: Database, university: str) -> Iterator[None]:
    """Around any actions, on the whole database. They are taken back if they wrote or named another's row."""
    with transaction(db):
        start = events.latest(db)
        yield
        if not university or events.latest(db) == start:
            return
        change = Change(start + 1, events.latest(db))
        edits = changes.edits(db, change)
        untouched = changes.subjects(db, change) - {edit[:2] for edit in edits}
        edits += filter(None, (_as_it_is(db, kind, key) for kind, key in untouched))
        for edit in edits:
            rows = ((edit.before or _last_holder(db, edit, start), start), (edit.after, change.last))
            if not _only_follows(db, edit) and any(row and owner(db, row, at) != university for row, at in rows):
                raise foreign()
            if edit.kind in ROLES and not edit.before and _is_anothers_id(db, edit.key, university):
                raise foreign()
            if isinstance(edit.after, Class) and not _names_own_lecturer(db, edit, university):
                raise foreign()
        if any(edit.kind != "students" for edit in edits) and (problems := check_programme(records.view(db))):
            raise Invalid(problems[:10])


def _last_holder(db: Database, edit: Edit, revision: int) -> Record | None:
    """Whoever had a new person's id: they may wait for approval, or be gone and have left a past."""
    return changes.last_person(db, edit.kind, edit.key, revision) if edit.kind in ROLES else None


def _is_anothers_id(db: Database, key: str, university: str) -> bool:
    """One that ends in a university's code is kept for its people."""
    is_qualified = universities.number_of(db, key) != key
    return is_qualified and key.rpartition("@")[2] not in getattr(universities.get(db, university), "codes", ())


def foreign() -> Foreign:
    return Foreign(_("Nothing was saved, as this would change something that is not your university’s."))


def _names_own_lecturer(db: Database, edit: Edit, university: str) -> bool:
    """Or the one that the class had."""
    had = {getattr(row, "lecturer", "") for row in (edit.before, releases.last_of(db, edit.key))}
    lecturer = records.get(db, LECTURERS, getattr(edit.after, "lecturer", ""))
    return lecturer is None or lecturer.id in had or is_stand_in(lecturer) or lecturer.university == university


def owner(db: Database, row: Record, revision: int) -> str:
    """A blank is the programme."""
    programme = records.view(db, revision)
    match row:
        case Student() | Lecturer() | Course():
            return row.university
        case Class():
            return host_of(programme, row)
        case Competence():
            return getattr(programme.lecturers.get(row.lecturer), "university", "")
        case Quota():
            return programme.courses[row.course].university
        case Pin() if class_ := programme.classes.get(row.class_id) or releases.last_of(db, row.class_id):
            return host_of(programme, class_)
        case Pin() if offered := _OFFERED_BY.search(row.class_id):
            return getattr(programme.lecturers.get(offered[1].replace("--", "-")), "university", "")
    return ""


def _as_it_is(db: Database, kind: str, key: str) -> Edit | None:
    """What an event names without changing it, such as someone who is given a link."""
    row = records.get(db, named(kind), key) if kind in (*TABLES, records.WAITING) else None
    row = row or (releases.last_of(db, key) if kind == "classes" else None)
    return Edit(kind, key, None, row) if row else None


def _only_follows(db: Database, edit: Edit) -> bool:
    """Stand-ins come and go with their classes, and what mentions a removed person goes with them."""
    old, new = edit.before, edit.after
    if edit.kind == LECTURERS and all(isinstance(row, Lecturer) and is_stand_in(row) for row in (old, new) if row):
        return True
    if isinstance(old, Pin) and new is None and old.student:
        return not records.exists(db, "students", old.student)
    if isinstance(old, Student) and isinstance(new, Student):
        return {*new.lecturers} < {*old.lecturers} and replace(new, lecturers=old.lecturers) == old
    return False

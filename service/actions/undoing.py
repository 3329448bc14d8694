"""Taking a change back. Whatever has been changed since stays, field by field."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import fields, replace
from itertools import groupby
from typing import Any

from sqlite_utils import Database

from matcher.model import JOIN, Pin, Record
from service.actions import admission, term
from service.actions.availability import follow_timeslots
from service.actions.bounds import foreign
from service.actions.errors import Missing, Refused
from service.actions.parting import end_doubtful_access
from service.actions.removing import take_out
from service.actions.stand_ins import drop_unused
from service.programme.availability import Week
from service.programme.contradictions import contradictions
from service.programme.tables import TABLES, Person, named
from service.programme.validator import check_programme
from service.store import admissions, changes, events, history, people, records, respelling, settings
from service.store.changes import Edit
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.scope import university_of, whole
from service.translations.translate import _

# Fields that mean something only together.
_BUNDLES = ({"courses", "max_courses"}, {"timeslots", "hours"}, {"days", "start", "end"}, {"reserved", "most"})
_ORDER = (*TABLES, records.WAITING)  # a row refers only to those before it
_TWINS = {"lecturers": records.WAITING, records.WAITING: "lecturers"}


def undo(db: Database, revision: int, stamp: Stamp) -> int:
    """Returns how many rows stay, whole or in part, because they were changed or came to be needed since.

    The next run gives back the confirmed seats that the change had cost.
    """
    if not history.is_in_log(db, revision):
        raise Missing
    asker, db = db, whole(db)
    with transaction(db):
        term.require_not_closed(db)
        change = changes.around(db, revision)
        if change is None or not history.can_be_undone(db, change):
            raise Missing
        if changes.is_undone(db, change):
            return 0
        edits = sorted(changes.edits(db, change), key=lambda edit: _ORDER.index(edit.kind))
        decided = admissions.written(db, *change)
        _require_own(asker, {student for student, _course in decided})
        own = defaultdict(list)
        for kind, key, row in changes.own_versions(db, change.last, events.latest(db)):
            own[kind, key].append(row)
        revision = events.add(db, stamp, "undo", "events", str(change.first), urgency=Urgency.SOON)
        if earlier := history.settings_before(db, change):
            now = vars(settings.load(db))
            term.configure(db, now | earlier | {"name": earlier.get("name") or now["name"]}, stamp)
            revision = events.add(db, stamp, "import", urgency=Urgency.SOON) if edits else revision
        odd = _put_all_back(db, edits, own, revision, stamp)
        follow_timeslots(db, [edit.key for edit in edits if edit.kind == "timeslots"], revision)
        kept = sum(not _take_away(db, edit, revision, stamp) for edit in reversed(edits) if not edit.before)
        kept += sum(records.get(db, named(edit.kind), edit.key) != edit.before for edit in odd)
        standing = {claim: before for claim, (before, after, now) in decided.items() if before and now == after}
        admission.put_back(db, standing, events.latest(db))
        kept += sum(bool(before and after) and now not in (before, after) for before, after, now in decided.values())
        drop_unused(db, stamp)
        respelling.follow(db, stamp)
        programme = records.view(db)
        if problems := check_programme(programme) or [found.problem for found in contradictions(programme)]:
            raise Refused(_("This cannot be undone as things now stand. %(cause)s") % {"cause": problems[0].message})
        return kept


def _require_own(db: Database, students: Set[str]) -> None:
    if university_of(db) and not students <= set(people.keys(db, people.Filter("student"), students)):
        raise foreign()


def _put_all_back(
    db: Database, edits: Sequence[Edit], own: Mapping[tuple[str, str], Sequence[Record]], revision: int, stamp: Stamp
) -> list[Edit]:
    """Table by table. Returns those whose row is not as it was."""
    odd = []
    for kind, some in groupby((edit for edit in edits if edit.before), lambda edit: edit.kind):
        rows, twins = list[Record](), list[str]()
        odd += [edit for edit in some if not _put_back(db, edit, own.get(edit[:2], ()), rows, twins, stamp)]
        records.remove(db, _TWINS.get(kind, ""), twins, revision)
        records.put(db, kind, rows, revision)
    return odd


def _put_back(
    db: Database, edit: Edit, own: Sequence[Record], rows: list[Record], twins: list[str], stamp: Stamp
) -> bool:
    """Adds to the `rows` to write and the `twins` to remove. Says whether the row will be as it was."""
    now = records.get(db, named(edit.kind), edit.key)
    assert edit.before
    if (now is None) != (edit.after is None):
        return now == edit.before
    if now is None and (twin := _TWINS.get(edit.kind)) and (other := records.get(db, named(twin), edit.key)):
        if other != edit.before:
            return False
        twins.append(edit.key)
    row = _merged(edit.before, edit.after, now, own) if now and edit.after else edit.before
    if (possible := _without_dangling(db, edit.kind, row)) and possible != now:
        if isinstance(possible, Person) and possible.hours:
            week = Week(records.view(db).timeslots.values())
            possible = replace(possible, timeslots=week.within(possible.hours, possible.timeslots or ()))
        if now:
            end_doubtful_access(db, edit.kind, possible, now, stamp)
        rows.append(possible)
    return possible == edit.before


def _merged(before: Record, after: Record, now: Record, own: Sequence[Record]) -> Record:
    """`own` are the versions that the person has sent since: what they changed and changed back is theirs too."""
    names = [field.name for field in fields(now)]
    since = {name for row in (now, *own) for name in names if getattr(row, name) != getattr(after, name)}
    if getattr(now, "hours", "") and "hours" not in since:
        since.discard("timeslots")  # they only followed the hours
    since = since.union(*(bundle for bundle in _BUNDLES if bundle & since))
    values: dict[str, Any] = {name: getattr(before, name) for name in names if name not in since}
    return replace(now, **values)


def _without_dangling(db: Database, kind: str, row: Record) -> Record | None:
    """Lists lose what has been removed since. A row that needs such a thing cannot come back."""
    values: dict[str, Any] = {}
    for name, table in _references(kind, row):
        value = getattr(row, name)
        keys = value.split(JOIN) if isinstance(value, str) else value
        there = tuple(key for key in keys if records.exists(db, table, key))
        if len(there) < len(keys):
            if isinstance(value, str):
                return None
            values[name] = there
    return replace(row, **values)


def _references(kind: str, row: Record) -> Iterator[tuple[str, str]]:
    """Each field that names something, with its table."""
    tables: Mapping[str, str] = {c.name: c.refers for c in TABLES[records.table_of(named(kind))].columns if c.refers}
    if isinstance(row, Pin):
        tables = {"student": "students"} | ({"class_id": "classes"} if row.kind == "in" else {})
    return ((name, table) for name, table in tables.items() if getattr(row, name))


def _take_away(db: Database, edit: Edit, revision: int, stamp: Stamp) -> bool:
    """Says whether the row is gone."""
    now = records.get(db, named(edit.kind), edit.key)
    if now != edit.after:
        return now is None
    try:
        with transaction(db):
            take_out(db, edit.kind, edit.key, stamp, revision)
    except Refused:
        return False
    return True

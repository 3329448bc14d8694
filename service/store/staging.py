"""Writes the next release's rows a few at a time, so that intake never waits long for the write lock.

Staged rows carry a release number that does not exist yet, so no reader sees them until `releases.add`.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlite_utils import Database

from matcher.model import Class, Programme
from matcher.result import Result
from service.programme.stand_ins import is_stand_in
from service.store.paging import searchable
from service.store.releases import CLASS_COLUMNS, IN_RELEASE
from service.store.reports import through_the_week

_BATCH_ROWS = 2000
_KEYS = {"classes": ("id",), "outcomes": ("student", "course", "part")}
_VALUES = {
    "classes": (*CLASS_COLUMNS[1:], "enrolled", "small", "position", "search"),
    "outcomes": ("class", "reason"),
}


class Batch(NamedTuple):
    statement: str
    rows: Sequence[tuple[Any, ...]]

    def write(self, db: Database) -> None:
        db.conn.executemany(self.statement, self.rows)


def batches(db: Database, number: int, programme: Programme, result: Result) -> Iterator[Batch]:
    """What turns release `number` - 1 into `result`, after undoing whatever an unfinished run left staged."""
    enrolled = Counter(seat.class_id for seat in result.seats)
    parts, small = {class_.id: class_.part for class_ in result.classes}, set(result.small_classes)
    wanted: dict[str, set[tuple[Any, ...]]] = {
        "classes": {_class_row(programme, c, enrolled[c.id], c.id in small) for c in result.classes},
        "outcomes": {(s, c, parts[key], key, None) for s, c, key in result.seats}
        | {(s, c, "", None, why) for s, c, why in result.misses},
    }
    for table, new in wanted.items():
        key, columns = ", ".join(_KEYS[table]), (*_KEYS[table], *_VALUES[table])
        names, marks = ", ".join(columns), ", ".join("?" * len(columns))
        same = " AND ".join(f"{column} = ?" for column in _KEYS[table])
        old = set(db.execute(f"SELECT {names} FROM {table} WHERE {IN_RELEASE}", {"release": number - 1}))
        steps = {
            f"DELETE FROM {table} WHERE {same} AND since = {number:d}": db.execute(
                f"SELECT {key} FROM {table} WHERE since = ?", (number,)
            ).fetchall(),
            f"UPDATE {table} SET until = NULL WHERE {same} AND until = {number:d}": db.execute(
                f"SELECT {key} FROM {table} WHERE until = ?", (number,)
            ).fetchall(),
            f"UPDATE {table} SET until = {number:d} WHERE {same} AND until IS NULL": [
                row[: len(_KEYS[table])] for row in old - new
            ],
            f"INSERT INTO {table} ({names}, since) VALUES ({marks}, {number:d})": list(new - old),
        }
        for statement, rows in steps.items():
            rows.sort()
            yield from (Batch(statement, rows[n : n + _BATCH_ROWS]) for n in range(0, len(rows), _BATCH_ROWS))


def _class_row(programme: Programme, class_: Class, enrolled: int, is_small: bool) -> tuple[Any, ...]:
    """`position` sorts classes through the week, those without a time last."""
    time = min(programme.times(class_.timeslot), key=through_the_week, default=None)
    lecturer = programme.lecturers.get(class_.lecturer)
    position = f"{''.join(map(str, time.days))} {time.start:04} {time.end:04}" if time else "~"
    teacher = (lecturer.name or lecturer.id) if lecturer and not is_stand_in(lecturer) else ""
    words = (class_.id, class_.course, programme.courses[class_.course].name, teacher, class_.university)
    search = searchable(*words, *filter(None, (class_.option, class_.part)))
    facts = (class_.id, class_.course, class_.timeslot, programme.capacity(class_), class_.university, class_.lecturer)
    return (*facts, class_.option, class_.part, class_.parent, enrolled, is_small, position, search)

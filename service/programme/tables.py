"""The programme's tables and columns, and a record's clean spelling as JSON or as a row of cells."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import groupby
from typing import Any, Generic, Literal, TypeVar, cast

from matcher.model import (
    Blocked,
    Class,
    Cohort,
    Competence,
    Course,
    Lecturer,
    Meeting,
    Pin,
    Programme,
    Quota,
    Record,
    Room,
    Student,
    Timeslot,
)
from service.language.hours import DAYS as DAYS
from service.language.hours import clock as clock

ANY = "any"

Kind = Literal[
    "id",
    "text",
    "email",
    "count",
    "flag",
    "days",
    "time",
    "reference",
    "list",
    "times",
    "words",
    "codes",
    "weeks",
    "meetings",
    "prose",
    "hours",
]

Person = Student | Lecturer
R = TypeVar("R", bound=Record)
R_co = TypeVar("R_co", bound=Record, covariant=True)


class Name(str, Generic[R_co]):
    """A table's name, which tells the type checker what its records are."""

    __slots__ = ()


TIMESLOTS: Name[Timeslot] = Name("timeslots")
COURSES: Name[Course] = Name("courses")
LECTURERS: Name[Lecturer] = Name("lecturers")
STUDENTS: Name[Student] = Name("students")
CLASSES: Name[Class] = Name("classes")
COMPETENCE: Name[Competence] = Name("competence")
PINS: Name[Pin] = Name("pins")
QUOTAS: Name[Quota] = Name("quotas")
PEOPLE: Mapping[str, Name[Person]] = {"student": STUDENTS, "lecturer": LECTURERS}  # by role


def named(table: str) -> Name[Record]:
    """A table that is only known as the program runs."""
    return Name(table)


@dataclass(frozen=True)
class Column:
    """`refers` names the table that a reference, list or times column points into."""

    name: str
    kind: Kind
    required: bool = False
    refers: str = ""
    most: int = 1_000_000


@dataclass(frozen=True)
class Table:
    """`key` names the columns that tell one row from another.

    `rules` are further columns, which most programmes do without. They are shown and exported only where they are used,
    and input that leaves one out keeps its stored value.
    """

    record: type[Record]
    basics: tuple[Column, ...]
    rules: tuple[Column, ...] = ()
    key: tuple[str, ...] = ("id",)

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return self.basics + self.rules

    @cached_property
    def unset(self) -> Mapping[str, Any]:
        """By the name of each rule, its value where it is not used."""
        names = {column.name for column in self.rules}
        return {field.name: field.default for field in fields(self.record) if field.name in names}


_ID = Column("id", "id", required=True, most=64)
_PERSON = (_ID, Column("name", "text"), Column("email", "email"), Column("university", "text"))
_HOURS = Column("hours", "hours", most=3000)
LIMITS = ("min_classes", "max_classes", "min_credits", "max_credits", "max_courses", "max_classes_per_course")

# A table refers only to those above it.
TABLES = {
    "timeslots": Table(
        Timeslot,
        (
            _ID,
            Column("days", "days", required=True),
            Column("start", "time", required=True),
            Column("end", "time", required=True),
        ),
        (Column("weeks", "weeks"),),
    ),
    "courses": Table(
        Course,
        (
            _ID,
            Column("name", "text"),
            Column("credits", "count", most=100),
            Column("class_size", "count"),
            Column("max_lecturers", "count"),
        ),
        (
            Column("description", "prose"),
            Column("university", "text"),
            Column("min_size", "count"),
            Column("open_to", "words"),
            Column("requires", "codes"),
            Column("active", "flag"),
        ),
    ),
    "lecturers": Table(
        Lecturer,
        (
            *_PERSON,
            Column("courses", "list", refers="courses"),
            Column("timeslots", "times", refers="timeslots"),
            Column("active", "flag"),
            *(Column(limit, "count") for limit in LIMITS),
        ),
        (_HOURS,),
    ),
    "students": Table(
        Student,
        (
            *_PERSON,
            Column("courses", "list", required=True, refers="courses", most=100),
            Column("timeslots", "times", required=True, refers="timeslots"),
            Column("max_courses", "count"),
            Column("lecturers", "list", refers="lecturers", most=50),
        ),
        (
            Column("groups", "words"),
            Column("passed", "codes"),
            Column("max_credits", "count"),
            Column("priority", "count", most=9),
            _HOURS,
        ),
    ),
    "classes": Table(
        Class,
        (
            Column("id", "id", required=True),  # an opened class's id joins three others
            Column("course", "reference", required=True, refers="courses"),
            Column("timeslot", "meetings", refers="timeslots"),
            Column("capacity", "count"),
            Column("university", "text"),
            Column("lecturer", "reference", refers="lecturers"),
        ),
        (
            Column("option", "text"),
            Column("part", "text"),
            Column("parent", "id"),
        ),
    ),
    "competence": Table(
        Competence,
        (
            Column("lecturer", "reference", required=True, refers="lecturers"),
            Column("course", "reference", required=True, refers="courses"),
            Column("score", "count", required=True, most=100),
        ),
        key=("lecturer", "course"),
    ),
    "pins": Table(
        Pin,
        (Column("class_id", "id", required=True), Column("student", "id", most=64), Column("kind", "text")),
        key=("class_id", "student"),
    ),
    "quotas": Table(
        Quota,
        (
            Column("course", "reference", required=True, refers="courses"),
            Column("group", "id", required=True),
            Column("reserved", "count"),
            Column("most", "count"),
        ),
        (Column("order", "count"),),  # among its course's; in a file, that of the rows
        key=("course", "group"),
    ),
    "rooms": Table(Room, (_ID, Column("capacity", "count"))),
    "cohorts": Table(Cohort, (_ID, Column("semester", "text"), Column("max_parallel", "count"))),
    "meetings": Table(
        Meeting,
        (
            _ID,
            Column("course", "reference", required=True, refers="courses"),
            Column("periods", "count", required=True, most=100),
            Column("lecturers", "list", refers="lecturers"),
            Column("cohorts", "list", refers="cohorts"),
            Column("size", "count"),
            Column("rooms", "list", refers="rooms"),
        ),
    ),
    "blocked": Table(
        Blocked,
        (Column("kind", "text", required=True), _ID, Column("timeslots", "list", required=True, refers="timeslots")),
        key=("kind", "id"),
    ),
}
CAMPUS = ("rooms", "cohorts", "meetings", "blocked")
_COLUMNS: dict[type, tuple[Column, ...]] = {table.record: table.columns for table in TABLES.values()}
_FREE_LISTS = {c.name for columns in _COLUMNS.values() for c in columns if c.kind in ("words", "codes")}


def week_spans(weeks: Sequence[int]) -> list[str]:
    """Weeks in order, as 1-7 and 9."""
    runs = [[week for _n, week in run] for _gap, run in groupby(enumerate(weeks), lambda pair: pair[1] - pair[0])]
    return [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]


def weeks_in(spans: Iterable[str]) -> tuple[int, ...]:
    ends = [[int(number) for number in span.split("-")] for span in spans]
    return tuple(sorted({week for own in ends for week in range(own[0], own[-1] + 1)}))


def records(programme: Programme) -> Iterator[tuple[str, Record]]:
    """Every record, with the name of its table."""
    for name in TABLES:
        for record in getattr(programme, name).values():
            yield name, record


def to_json(record: Record) -> dict[str, Any]:
    row = {}
    for column in _COLUMNS[type(record)]:
        value = getattr(record, column.name)
        if column.kind == "days":
            value = [DAYS[day] for day in value]
        elif column.kind == "time":
            value = clock(value)
        elif column.kind == "weeks":
            value = week_spans(value)
        elif column.kind in ("list", "times", "words", "codes"):
            value = ANY if value is None else list(value)
        row[column.name] = value
    return row


def build(table: Name[R], values: Mapping[str, Any]) -> R:
    return cast(R, TABLES[table].record(**values))


def from_json(table: Name[R], row: Mapping[str, Any]) -> R:
    """The record that `to_json` wrote. Nothing is checked: other input goes through `validator.parse`."""
    values = dict(row)
    for column in TABLES[table].columns:
        value = values.get(column.name)
        if value is None:
            continue
        if column.kind == "days":
            values[column.name] = tuple(map(DAYS.index, value))
        elif column.kind == "time":
            values[column.name] = int(value[:2]) * 60 + int(value[3:])
        elif column.kind == "weeks":
            values[column.name] = weeks_in(value)
        elif column.kind in ("list", "times", "words", "codes"):
            values[column.name] = None if value == ANY else tuple(value)
    return build(table, values)


def rules_in(table: str, rows: Collection[Record]) -> list[str]:
    """The rules that any of these records uses."""
    return [name for name, unset in TABLES[table].unset.items() if any(getattr(row, name) != unset for row in rows)]


def to_cells(record: Record, columns: Iterable[str]) -> list[str]:
    row = to_json(record)
    return [_cell(row[name], name in _FREE_LISTS) for name in columns]


def joined(entries: Sequence[str]) -> str:
    """A list in one cell. A semicolon at the end keeps a comma from parting a lone entry."""
    return ";".join(entries) + ";" * (len(entries) == 1 and "," in entries[0])


def _cell(value: object, is_free: bool) -> str:
    if isinstance(value, list):
        return joined(value) if is_free else ";".join(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)

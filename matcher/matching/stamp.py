"""A digest of an input together with its result.

Where a result is not provably best, a second search might find a slightly better one and move people for it,
though nothing had changed. The stamp lets a re-run recognise that case and leave everyone where they are.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from matcher.model import Programme
from matcher.result import Assignment, Price
from matcher.ways.catalogue import has_rules


def stamp(programme: Programme, assignment: Assignment, settings: str, bound: int) -> str:
    """It carries integer programming's bound, which still holds while it matches.

    Row order, names and addresses make no difference.
    """
    tables = (
        *_offers(programme),
        (
            (s.id, s.courses, s.timeslots and sorted(s.timeslots), s.wants, s.lecturers, s.priority)
            for s in programme.students.values()
        ),
        map(_row, programme.classes.values()),
        map(_row, programme.competence.values()),
        map(_row, programme.pins.values()),
        (
            (s.id, s.university, s.groups, s.passed, s.max_credits)
            for s in (programme.students.values() if has_rules(programme) else ())
        ),
        programme.quotas_by_course().values(),
        ((c.id, c.course, c.timeslot, c.lecturer) for c in assignment.classes),
    )
    digest = hashlib.sha256(f"{settings} {bound}".encode())
    for rows in (*(map(repr, table) for table in tables), map(";".join, assignment.seats)):
        digest.update("\n".join([*sorted(rows), ""]).encode())
    return f"{digest.hexdigest()[:32]}-{bound}"


def seal(proof: Iterable[Price]) -> str:
    """The part of a stamp that shows whether a proof is still the one that the search gave."""
    return f"p{hashlib.sha256(repr(sorted(map(tuple, proof))).encode()).hexdigest()[:12]}:"


def offers_seal(programme: Programme, settings: str) -> str:
    """The part of a stamp that shows whether anything but the students has changed."""
    others = programme.classes, programme.competence, programme.pins, programme.quotas
    tables = *_offers(programme), *(map(_row, table.values()) for table in others)
    text = repr([settings, *(sorted(map(repr, table)) for table in tables)])
    return f"o{hashlib.sha256(text.encode()).hexdigest()[:12]}:"


def _offers(programme: Programme) -> tuple[Iterable[object], ...]:
    return (
        map(_row, programme.timeslots.values()),
        (
            (c.id, c.credits, c.class_size, c.max_lecturers, c.min_size, c.open_to, c.requires, c.active)
            for c in programme.courses.values()
        ),
        ((lecturer.id, *_row(lecturer)[3:-1]) for lecturer in programme.lecturers.values()),
    )


def unchanged_bound(programme: Programme, previous: Assignment, settings: str) -> int | None:
    """The previous bound, if that result is for this very input and these settings."""
    known = previous.stamp.rpartition(":")[2]
    bound = known.rpartition("-")[2][:12]
    return int(bound) if bound.isdecimal() and known == stamp(programme, previous, settings, int(bound)) else None


def _row(record: Any) -> tuple[object, ...]:
    """As `dataclasses.astuple`, without its deep copy."""
    return tuple(getattr(record, field.name) for field in fields(record))

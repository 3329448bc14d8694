"""A class's students as its lecturer gets them: the seats of the last release, with the details of today."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from sqlite_utils import Database

from matcher.model import Student
from service.store import contacts, records, settings
from service.store.reports import Report
from service.store.tokens import Identity


class Member(NamedTuple):
    """An `unproven` address was typed in, and may be a stranger's. Without mail none can be proven, or is called so."""

    student: Student
    unproven: bool


def members(db: Database, report: Report, class_id: str) -> list[Member]:
    """Someone who has been removed since has no address."""
    seated, current, has_mail = report.roster(class_id), records.view(db).students, settings.load(db).mail
    records.fetch(current, (student.id for student in seated))
    found = []
    for student in (current.get(one.id) or replace(one, email="") for one in seated):
        typed = contacts.of(db, Identity("student", student.id)).unproven if has_mail else ""
        found.append(Member(student, bool(typed) and typed == student.email.casefold()))
    return found


def addresses(found: Iterable[Member]) -> list[str]:
    """Those that are safe to write to, each once."""
    usable = (one.student.email for one in found if one.student.email and not one.unproven)
    return list({address.casefold(): address for address in usable}.values())

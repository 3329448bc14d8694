"""Moodle's files for uploading courses and users. A course at one host is a Moodle course, and its classes are groups.

Moodle would keep an apostrophe put in front of a value, so values lose whatever could start a formula instead.
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from hashlib import sha256
from typing import NamedTuple

from service.outcomes.exports import Enrolment, Export
from service.outcomes.places import Person, Taught
from service.sheets.writing.output import Sheet

_ROLES = {"student": "student", "lecturer": "editingteacher"}
_ACTIVE, _SUSPENDED = "0", "1"
_USER = ("username", "firstname", "lastname", "email", "idnumber", "institution")
_ENROLMENT = ("course", "role", "group", "enrolstatus")
_LONGEST_NAME, _LONGEST_TEXT, _LONGEST_ID = 100, 254, 64
_BREAKS, _FORMULA = re.compile(r"[\s;\x00-\x1f]+"), "=+-@'\" "
_ODD, _ODD_IN_USERNAME = re.compile(r"^[^A-Za-z0-9]+|[^A-Za-z0-9.-]+"), re.compile(r"[^a-z0-9.-]+")


class Task(NamedTuple):
    """What the users' file cannot do. The `reason` is a person's lack, `odd_address` or `old_group`."""

    person: Person
    class_: Taught
    reason: str


def courses_csv(export: Export) -> str:
    rules, tag = export.settings, term_tag(export)
    dates = {"startdate": rules.first_day, "enddate": rules.first_day and rules.last_day}
    dates = {name: day for name, day in dates.items() if day}  # Moodle refuses an end with no start
    rows = []
    for class_ in export.courses:
        about = ", ".join(filter(None, (class_.host if export.several else "", rules.name)))
        title = _plain(class_.title) or _plain(class_.course)
        rows.append((short_name(class_, tag), _plain(f"{title} ({about})" if about else title), *dates.values()))
    return _csv(("shortname", "fullname", *dates), rows)


def users_csv(export: Export) -> str:
    """A row for each person. One that only suspends has no address, so it can never make an account."""
    tag, cells = term_tag(export), defaultdict[Person, list[str]](list)
    names = cache(lambda class_: (short_name(class_, tag), group_name(class_)))
    for who, now, before in export.hosted:
        if not now:
            cells[who] += names(before[0])[0], _ROLES[who.role], "", _SUSPENDED
        for course, group in map(names, now if not _lack(who) else ()):
            cells[who] += course, _ROLES[who.role], group, _ACTIVE
    width = max(map(len, cells.values()), default=len(_ENROLMENT))
    header = [*_USER, *(f"{name}{n + 1}" for n in range(width // len(_ENROLMENT)) for name in _ENROLMENT)]
    rows = ((*_user(who, export, _ACTIVE in own), *own, *[""] * (width - len(own))) for who, own in cells.items())
    return _csv(header, sorted(rows))


def tasks(export: Export) -> list[Task]:
    if export.since:
        return [task for one in export.hosted if one.now for task in _tasks(one)]
    lacks = cache(_lack)  # in a whole release nobody has moved, which spares sorting them into courses
    return [Task(who, class_, lack) for who, class_ in export.now.hosted if who and (lack := lacks(who))]


def tasks_sheet(export: Export) -> Sheet:
    tag = term_tag(export)
    rows = (
        (reason, username(who), who.name, who.university, _ROLES[who.role], short_name(class_, tag), group_name(class_))
        for who, class_, reason in tasks(export)
    )
    return Sheet(("reason", "username", "name", "university", "role", "course", "group"), sorted(rows))


def term_tag(export: Export) -> str:
    """Not the term's name or dates: correcting those would cut later files off from the courses already made."""
    at = export.first.at
    return f"{datetime.fromtimestamp(at, UTC):%Y-%m}-{_digest(f'{export.settings.id} {at}')[:4]}"


def short_name(class_: Taught, tag: str) -> str:
    return "_".join(filter(None, (_slug(class_.course, _ODD), class_.code, tag)))


def group_name(class_: Taught) -> str:
    """Moodle takes a bare number for a group's id."""
    return f"Class {_slug(class_.id, _ODD)}"


def username(person: Person) -> str:
    """A student and a lecturer may have one number, and so may the people of two universities."""
    number = _slug(person.number.lower(), _ODD_IN_USERNAME)
    return f"{person.role[0]}{'-' * bool(person.code)}{person.code.lower()}.{number}"


def _tasks(enrolment: Enrolment) -> Iterator[Task]:
    who = enrolment.person
    if lack := _lack(who):
        yield from (Task(who, class_, lack) for class_ in enrolment.now)
    yield from (Task(who, class_, "old_group") for class_ in enrolment.left)


def _lack(person: Person) -> str:
    """An address cannot be made plain, as it would then be somebody else's."""
    return person.lack or ("odd_address" if _plain(person.email, _LONGEST_NAME) != person.email else "")


def _user(who: Person, export: Export, is_active: bool) -> tuple[str, ...]:
    """Moodle needs two names, so a single one is repeated. A guest's number must not pass for one of the host's own."""
    first, _space, last = (_plain(who.name) or _plain(who.number)).rpartition(" ")
    last = _plain(last, _LONGEST_NAME) or first[:_LONGEST_NAME]
    is_own = not (export.several and who.code) or who.university == export.university
    number = _plain(who.number if is_own else f"{who.number}@{who.code}")
    email = who.email if is_active else ""
    return username(who), first[:_LONGEST_NAME] or last, last, email, number, _plain(who.university)


def _plain(text: str, longest: int = _LONGEST_TEXT) -> str:
    return _BREAKS.sub(" ", text).lstrip(_FORMULA)[:longest].rstrip()


def _slug(key: str, odd: re.Pattern[str]) -> str:
    """Ids that differ stay different: one that loses anything gets a digest, after a mark that no other has."""
    kept = odd.sub("", key)[:_LONGEST_ID]
    return key if kept == key else f"{kept}_{_digest(key)[:10]}"


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()


def _csv(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([header, *rows])
    return text.getvalue()

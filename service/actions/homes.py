"""Which university a person or row belongs to, and so which id a number stands for."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, cast

from sqlite_utils import Database

from matcher.model import Class, Course, Record, Student
from service.programme.numbers import Homes, Who, may_be_same
from service.programme.problems import Problem
from service.programme.spellings import Spellings
from service.programme.tables import PEOPLE, Person, R, to_json
from service.store import records, respelling, universities
from service.store.events import Stamp
from service.store.scope import university_of, whole
from service.translations.translate import _


def of(db: Database) -> Homes:
    own = university_of(db)
    return Homes(universities.directory(db), own, partial(universities.unseen, whole(db), own))


def spellings(db: Database) -> Spellings:
    return Spellings.of(records.view(db), universities.directory(db))


def learn(db: Database, record: Record, stamp: Stamp) -> None:
    """Within a transaction, as the programme's authority names a university."""
    if not university_of(db) and universities.add_named(db, [getattr(record, "university", "")]):
        respelling.follow(db, stamp)


def placed(homes: Homes, record: R) -> R:
    """With its university spelled as the record. A person with none gets the acting one, or that of their address."""
    row: Record = record
    if not isinstance(row, Person | Class | Course):
        return record
    home = homes.directory.name_of(row.university)
    if not home and isinstance(row, Person) and (row.name or row.email or row.courses):
        home = homes.of_given(Who(row.id, email=row.email))
    return record if home == row.university else cast(R, replace(row, university=home))


def with_id(
    db: Database, table: str, cells: Mapping[str, Any], is_same: Callable[[Who, Who], bool] = may_be_same
) -> Mapping[str, Any]:
    """The cells, with the id under which the person that they give or name is stored, or will be."""
    if table == "classes" and university_of(db) and isinstance(lecturer := cells.get("lecturer"), str):
        return {**cells, "lecturer": held(db, "lecturers", lecturer) or lecturer}
    if table not in PEOPLE.values() or not (who := Who.of(cells)).id:
        return cells
    if not (holders := universities.holders(whole(db), table, who.id)):
        return cells
    homes = of(db)
    if is_same is may_be_same:
        homes = replace(homes, directory=homes.directory.knowing([who.university]))
    key = homes.id_for(who, holders, is_same)
    return cells if key == who.id else {**cells, "id": key}


def held(db: Database, table: str, number: str, university: str = "") -> str:
    """The id of the person with this number at this university, or else at the acting one. Blank if there is none."""
    return of(db).held(Who(number, university), universities.holders(whole(db), table, number))


def as_claimed(db: Database, cells: Mapping[str, Any], before: Person | None) -> Mapping[str, Any]:
    """What someone says of themselves. Their address settles their university, unless they name another on the list."""
    known, who = universities.directory(db), Who.of({**(to_json(before) if before else {}), **cells})
    if before and (before.university, before.email) == (who.university, who.email):
        return cells
    named = known.find(who.university) if len(known.by_name) > 1 else known.spelled(who.university)
    found = named or known.of_address(who.email)
    return {**cells, "university": found.name} if found else cells


def against_address(db: Database, record: Person, before: Person | None) -> Iterator[Problem]:
    """What a coordinator gave stands for as long as they change neither."""
    if before and (before.university, before.email.casefold()) == (record.university, record.email.casefold()):
        return
    claimed, home = universities.get(db, record.university), universities.of_address(db, record.email)
    if home and home != claimed:
        message = _("Your email address belongs to %(university)s.") % {"university": home.name}
        yield Problem(message, "university", fix=_("Choose that university, or give another address."))
    elif claimed and claimed.domains and not home and isinstance(record, Student):
        message = _("Students of %(university)s register with its own addresses.") % {"university": claimed.name}
        fix = _("Use an address that ends in %(domains)s.") % {"domains": ", ".join(claimed.domains)}
        yield Problem(message, "email", record.email, fix)


def against_number(db: Database, table: str, record: Person, before: Person | None) -> Iterator[Problem]:
    """Nobody moves to a university where someone else has their number."""
    moves = before and record.university not in ("", before.university) and not university_of(db)
    if moves and held(db, table, universities.number_of(db, record.id), record.university) not in ("", record.id):
        yield Problem(_("That university already has an entry with this id."), "university")

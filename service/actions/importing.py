"""Bringing files into the programme, all or nothing. They are read and compared before the write lock is taken."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from sqlite_utils import Database

from matcher.model import Programme, Record
from service.actions import addresses, homes, stand_ins
from service.actions.access import ROLES
from service.actions.availability import follow_timeslots
from service.actions.consequences import weighed
from service.actions.errors import Refused
from service.actions.parting import end_doubtful_access, gives_address, takes_address
from service.actions.removing import take_out
from service.actions.term import require_not_closed
from service.outcomes.harm import Harm
from service.programme.availability import Week
from service.programme.numbers import Homes
from service.programme.problems import Caution, a_few
from service.programme.tables import CAMPUS, PEOPLE, TABLES
from service.programme.universities import University
from service.sheets.understanding import Understanding
from service.store import contacts, events, records, respelling, settings, universities
from service.store.events import Stamp, Urgency
from service.store.tokens import Identity
from service.translations.translate import _


@dataclass(frozen=True)
class Plan:
    """By table and key, each row that differs from the one stored at `revision`: as it was, if at all, and will be."""

    revision: int
    rows: Mapping[str, Mapping[Any, tuple[Record | None, Record]]]
    unchanged: Mapping[str, int]
    unnamed: tuple[str, ...]  # the files' classes that have a time and no lecturer
    retired: tuple[tuple[str, str], ...]  # by table and key, the records of people who now have another id
    vouched: Mapping[Identity, str]  # the unproven addresses that the files give too
    known: Sequence[University]  # as they were stored
    added: Sequence[University]

    @classmethod
    def of(cls, db: Database, revision: int, base: Programme, found: Programme | Understanding) -> "Plan":
        incoming, renamed = (found, {}) if isinstance(found, Programme) else (found.programme, found.renamed)
        stored = homes.of(db)
        known = (None if isinstance(found, Programme) else found.universities) or stored.directory
        known = known if stored.own else known.knowing(_named(base, incoming))
        added = [one for name, one in known.by_name.items() if name not in stored.directory.by_name]
        incoming = _placed(incoming, replace(stored, directory=known))
        rows, unchanged, week = {}, {}, Week({**base.timeslots, **incoming.timeslots}.values())
        for table in (table for table in TABLES if table not in CAMPUS and getattr(incoming, table)):
            before = getattr(base, table)
            after = {key: week.settled(row, before.get(key)) for key, row in getattr(incoming, table).items()}
            rows[table] = {key: (before.get(key), row) for key, row in after.items() if before.get(key) != row}
            unchanged[table] = len(after) - len(rows[table])
        unnamed = tuple(key for key, class_ in incoming.classes.items() if class_.timeslot and not class_.lecturer)
        vouched = dict(_vouched(db, found))
        return cls(revision, rows, unchanged, unnamed, tuple(renamed), vouched, universities.all_of(db), added)

    @property
    def counts(self) -> dict[str, int]:
        return {table: len(rows) for table, rows in self.rows.items() if rows}

    @property
    def cleared(self) -> Counter[tuple[str, str]]:
        """By table and column, how many records lose a value that they have."""
        return Counter(
            (table, field.name)
            for table, rows in self.rows.items()
            for before, after in rows.values()
            for field in (fields(before) if before else ())
            if getattr(after, field.name) == field.default != getattr(before, field.name)
            and field.name not in ("order", "hours")
        )

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(self.rows).encode(errors="replace")).hexdigest()


class Lockout(NamedTuple):
    """Everyone whose links and sessions a plan ends. `twins` are unproven, and it gives their id in another case."""

    people: set[Identity]
    twins: dict[Identity, str]

    @classmethod
    def of(cls, db: Database, plan: Plan) -> "Lockout":
        people = {*plan.vouched, *(Identity(ROLES[table], key) for table, key in plan.retired if table in ROLES)}
        waiting, given = set(records.Rows(db, records.WAITING)), {}
        for table in plan.rows.keys() & ROLES.keys():
            for key, (before, row) in plan.rows[table].items():
                if takes_address(before, row) or (table == "lecturers" and key in waiting):
                    people.add(Identity(ROLES[table], key))
                if gives_address(before, row):
                    given[ROLES[table], key.casefold()] = key
        twins = {
            one: key
            for one in contacts.unproven(db)
            if one not in people and (key := given.get((one.role, one.subject.casefold()))) and key != one.subject
        }
        return cls(people | twins.keys(), twins)

    @property
    def cautions(self) -> Iterator[Caution]:
        if pairs := [f"{twin.subject} → {key}" for twin, key in self.twins.items()]:
            message = _(
                "These people registered under another case of a listed id, and have not proven their address: %(ids)s."
            )
            fix = _("Their requests and offers still count. Copy each to the listed entry, then remove the first.")
            yield Caution(message % {"ids": a_few(pairs, 50)}, fix=fix)


class Imported(NamedTuple):
    """`announced` counts the classes that were let run with the lecturer to be announced.

    `vouched` counts the addresses that no longer need proof.
    """

    counts: dict[str, int]
    cleared: Counter[tuple[str, str]]
    announced: int
    vouched: int
    lockout: Lockout
    harm: Harm = Harm()


def import_(
    db: Database, read: Callable[[Programme], Programme | Understanding], stamp: Stamp, tba: bool = False
) -> Imported:
    """Adds or replaces the records that `read` returns, having checked them against the stored ones it is given."""

    def planned() -> Plan:
        base = records.snapshot(db, revision := events.latest(db))
        return Plan.of(db, revision, base, read(base))

    plan = planned()
    with weighed(db, stamp) as harms:
        done = write(db, plan if still_holds(db, plan) else planned(), stamp, tba)
    return done._replace(harm=harms[0]) if harms else done


def still_holds(db: Database, plan: Plan) -> bool:
    """Other students' requests may have come in meanwhile, but nothing that it replaces or refers to."""
    own = {*plan.rows.get("students", {}), *(key for _table, key in plan.retired)}
    numbers = {universities.number_of(db, key) for key in own}
    return plan.known == universities.all_of(db) and all(
        kind == "students" and universities.number_of(db, key) not in numbers
        for kind, key in records.changed_since(db, plan.revision)
    )


def write(db: Database, plan: Plan, stamp: Stamp, tba: bool = False) -> Imported:
    """Within a transaction."""
    require_not_closed(db)
    if settings.load(db).phase != "open" and any(table == "students" for table, _key in plan.retired):
        raise Refused(_("Confirmed seats go by students’ ids, so those cannot change now. Keep their stored ids."))
    lockout = Lockout.of(db, plan)
    for twin in lockout.twins:
        addresses.end_hold(db, twin)
    if counts := plan.counts:
        revision = events.add(db, stamp, "import", urgency=Urgency.SOON, detail=counts)
        for table, rows in plan.rows.items():
            for before, row in rows.values():
                end_doubtful_access(db, table, row, before, stamp)
            records.put(db, table, (row for _before, row in rows.values()), revision)
        follow_timeslots(db, plan.rows.get("timeslots", {}), revision)
        for table, key in plan.retired:
            take_out(db, table, key, stamp)
        stand_ins.drop_unused(db, stamp)
    for university in plan.added:
        universities.put(db, university)
    if plan.added:
        respelling.follow(db, stamp)
    vouched = sum(addresses.vouch_for(db, person, address, stamp) for person, address in plan.vouched.items())
    announced = len(stand_ins.announce_later(db, plan.unnamed, stamp)) if tba else 0
    return Imported(counts, plan.cleared, announced, vouched, lockout)


def _named(base: Programme, incoming: Programme) -> list[str]:
    """The commonest first. Not those that the files only carry over from a stored row."""
    names = Counter(
        row.university
        for table in ("lecturers", "classes", "courses", "students")
        for key, row in getattr(incoming, table).items()
        if row.university != getattr(getattr(base, table).get(key), "university", "")
    )
    return [name for name, _count in names.most_common()]


def _placed(incoming: Programme, known: Homes) -> Programme:
    tables: dict[str, Any] = {
        table: {key: homes.placed(known, row) for key, row in getattr(incoming, table).items()}
        for table in ("lecturers", "classes", "courses", "students")
    }
    return replace(incoming, **tables)


def _vouched(db: Database, found: Programme | Understanding) -> Iterator[tuple[Identity, str]]:
    incoming, unvouched = (found, ()) if isinstance(found, Programme) else (found.programme, found.unvouched)
    for person, address in contacts.unproven(db).items():
        record = getattr(incoming, table := PEOPLE[person.role]).get(person.subject)
        if record and record.email.casefold() == address and (table, person.subject) not in unvouched:
            yield person, address

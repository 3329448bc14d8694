"""Takes the rows that shapes make through the one validator, and keeps the records."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from operator import attrgetter
from typing import Any, NamedTuple

from matcher.model import JOIN, Programme, Record
from service.programme.contradictions import Finding, contradictions
from service.programme.numbers import Homes
from service.programme.obstacles import obstacles
from service.programme.problems import Caution, Invalid, Option, Problem, Question
from service.programme.references import Known
from service.programme.spellings import Spellings
from service.programme.stand_ins import is_stand_in
from service.programme.tables import PEOPLE, TABLES, named, to_json
from service.programme.validator import check_programme, parse
from service.sheets.answers import Dialogue
from service.sheets.records import identity, persons, quotas
from service.sheets.records.doubts import people_cautions
from service.sheets.records.numbering import Numbering
from service.sheets.records.repeats import combined, latest_only, merged, reconciled
from service.sheets.shapes.shape import Row
from service.translations.translate import _

MAX_PROBLEMS = 5000

_IDS: Mapping[str, Callable[[Sequence[Row], Mapping[str, Any], Dialogue], None]] = {
    "timeslots": identity.for_timeslots,
    "courses": identity.for_courses,
    "lecturers": persons.for_people,
    "students": persons.for_people,
    "classes": identity.for_classes,
}
_REFERRED = ("timeslots", "courses", "lecturers", "rooms", "cohorts")
_UNSAID = {"students": {"courses": "", "timeslots": ""}}  # required of a record, but not of a sheet


class Made(NamedTuple):
    """What a row of a sheet became, or went into."""

    number: int
    table: str
    key: Any


class _Everything(dict[str, Any]):
    """Stands in for the ids of a table that could not be read, so that one fault is reported once."""

    def __contains__(self, key: object) -> bool:
        return True

    def __bool__(self) -> bool:
        return True


class Ledger:
    """`tables` has only the files' records. `made` says, by place, which rows they came from.

    `renamed` has, by table and made id, the real ids that stored people get.
    """

    def __init__(self, base: Programme, zone: str, dialogue: Dialogue, merge: bool, homes: Homes | None = None) -> None:
        self._stored, self._base, self._zone, self._dialogue, self._merge = base, base, zone, dialogue, merge
        self.renamed: dict[tuple[str, str], str] = {}
        self.tables: dict[str, dict[Any, Any]] = {name: {} for name in TABLES}
        self.made: dict[str, list[Made]] = defaultdict(list)
        self.unreadable: set[str] = set()
        self._rows: dict[str, dict[Any, list[Row]]] = {name: {} for name in TABLES}
        self._bad: dict[str, dict[str, None]] = defaultdict(dict)
        courses, students = (ChainMap(self.tables[name], dict(getattr(base, name))) for name in ("courses", "students"))
        self._spellings = Spellings(base, courses, students)
        self.numbering = Numbering(homes, dialogue)

    def known(self) -> Known:
        tables: dict[str, Any] = {name: self._bad[name] | self._all(name) for name in _REFERRED}
        tables |= {name: _Everything(tables[name]) for name in self.unreadable & tables.keys()}
        return Known(**tables, zone=self._zone, odd_addresses=_Everything())

    def add(self, rows: Sequence[Row]) -> None:
        self.numbering.learn(rows)
        self._spellings.universities = self.numbering.spelling
        for table in TABLES:
            if not (own := sorted((row for row in rows if row.table == table), key=lambda row: row.implied)):
                continue
            for row in own:
                for name, links in (row.links or {}).items():
                    row.cells[name] = JOIN.join(dict.fromkeys(link.cells.get("id", "") for link in links))
            self.numbering.refer(table, own, vars(self._base))
            bare = identity.lacking(own) if (are_people := table in PEOPLE.values()) else []
            if are_people:
                self.numbering.qualify(table, own, self._all(table))
                self._rename(table, own)
            if table in _IDS:
                _IDS[table](own, self._all(table), self._dialogue)
            if bare:
                self.numbering.qualify(table, bare, self._all(table))
            self._validate(table, latest_only(own, self._dialogue), self.known())

    def programme(self) -> Programme:
        """When merging, and from any sheet that is not a whole table, what a row does not say stays as stored.

        So, always, does a rule for which the sheet has no column.
        """
        tables = {name: dict(records) for name, records in self.tables.items()}
        for table, records in tables.items():
            stored, rows = getattr(self._base, table), self._rows[table]
            kept = [
                key for key in records if key in stored and (self._merge or not any(row.whole for row in rows[key]))
            ]
            clearing = self._clearing(table, kept)
            for key in kept:
                said = {n for row in rows[key] for n, cell in row.cells.items() if cell != "" or row.place in clearing}
                own = {n: getattr(records[key], n) for n in said if hasattr(stored[key], n)}
                records[key] = replace(stored[key], **own)
            for key in records.keys() & stored.keys() - set(kept) if TABLES[table].rules else ():
                absent = (n for n in TABLES[table].unset if not any(n in row.cells for row in rows[key]))
                records[key] = replace(records[key], **{n: getattr(stored[key], n) for n in absent})
            for key, record in records.items():
                if defaults := rows[key][0].defaults:
                    records[key] = self._reread(
                        table, record, {n: c for n, c in defaults.items() if getattr(record, n) == ()}
                    )
            for key in kept if table in ("lecturers", "quotas") else ():
                self._reread(table, records[key], {})
        for table, records in tables.items() if self.renamed else ():
            stored = getattr(self._stored, table)
            records |= {
                key: own
                for key, own in getattr(self._base, table).items()
                if key not in records and stored.get(key) != own
            }
        for table in ("courses", "students"):
            tables[table] |= dict(self._spellings.changed({**getattr(self._base, table), **tables[table]}))
        orders = {key: quota.order for key, quota in self.tables["quotas"].items()}
        read = {key: replace(quota, order=orders[key]) for key, quota in tables["quotas"].items()}
        return replace(Programme(**tables), quotas=quotas.in_order(self._base, read))

    def check(self, programme: Programme) -> None:
        """That the lecturers whom classes name can teach them all, and that the rules agree, with the stored ones."""
        taught = ("timeslots", "courses", "lecturers", "classes", "students", "quotas")
        whole = Programme(**{name: {**getattr(self._base, name), **getattr(programme, name)} for name in taught})
        for problem in check_programme(whole):
            own = [c.id for c in programme.classes.values() if problem.value in (c.lecturer, c.course)]
            own = [key for key in own if key in self._rows["classes"]]
            row = self._rows["classes"][own[-1]][0] if own else Row("", "", 0, {})
            self._dialogue.problems.append(replace(problem, file=row.place, row=row.number))
        found = contradictions(whole)
        self._dialogue.problems += map(self._placed, found[:MAX_PROBLEMS])
        self._dialogue.notices += () if found else map(self._placed, obstacles(whole))

    def unvouched(self, programme: Programme) -> Iterator[tuple[str, str]]:
        """The people whose rows give no address, or only repeat their stored entry, as those of an export do."""
        for table in PEOPLE.values():
            stored, records = getattr(self._stored, table), getattr(programme, table)
            for key in records.keys() & stored.keys():
                said = set(_said(*self._rows[table].get(key, ())))
                if "email" not in said or (said & {"courses", "timeslots"} and records[key] == stored[key]):
                    yield table, key

    def cautions(self) -> Iterator[Caution]:
        for table in PEOPLE.values():
            for key, message in people_cautions(getattr(self._base, table), self.tables[table]):
                row = self._rows[table][key][0]
                yield Caution(message, file=row.place, row=row.number)

    def _placed(self, finding: Finding) -> Problem:
        """At the row that gave its record, if the files have one."""
        if not (rows := self._rows[finding.table].get(finding.key)):
            return replace(finding.problem, column="")
        row = next((row for row in rows if row.cells.get(finding.problem.column)), rows[0])
        return replace(finding.problem, file=row.place, row=row.number)

    def _rename(self, table: str, rows: Sequence[Row]) -> None:
        if ids := persons.renamed(rows, getattr(self._base, table), self._dialogue, "" if self._merge else "both"):
            self._base = persons.with_ids(self._base, table, ids)
            self.renamed |= {(table, old): new for old, new in ids.items()}

    def _all(self, table: str) -> dict[str, Any]:
        return {**getattr(self._base, table), **self.tables[table]}

    def _validate(self, table: str, rows: Sequence[Row], known: Known) -> None:
        columns, records, problems = TABLES[table].key, self.tables[table], self._dialogue.problems
        unsaid, sources = _UNSAID.get(table, {}), self._rows[table]
        counts: Counter[Any] = Counter()
        for row in rows:
            if len(problems) >= MAX_PROBLEMS:
                problems.append(
                    Problem(_("There are too many problems to check further."), file=row.place, row=row.number)
                )
                break
            try:
                record = parse(named(table), unsaid | row.cells, known)
            except Invalid as error:
                problems += error.at(row.place, row.number)
                self._bad[table][row.cells.get("id", "")] = None
                continue
            record = self._spellings.apply(record) if table == "quotas" else record
            key = attrgetter(*columns)(record)
            self.made[row.place].append(Made(row.number, table, key))
            if key not in records:
                records[key], sources[key] = record, [row]
                continue
            first = sources[key][0]
            both: Record | None
            records[key], record = reconciled(records[key], record)
            if row.implied:
                both = self._filled_in(records[key], record, sources[key], row)
            elif row.place == first.place:
                both = merged(records[key], record, 1 + counts[key])
            else:
                both = combined(records[key], record, set(_said(*sources[key])) & set(_said(row)))
            if both is None:
                problems.append(_repeated(row, first, columns))
                continue
            counts[key] += both != records[key]
            records[key] = both
            sources[key] += [row] if set(_said(row)) - set(_said(*sources[key])) or row.whole else []

    def _filled_in(self, first: Record, later: Record, sources: Sequence[Row], row: Row) -> Record:
        """A mention adds what no row has said yet. Of a course's credits, as for its lecture and its lab, the most."""
        said = set(_said(*sources))
        values = {name: getattr(later, name) for name in _said(row) if name not in said}
        for name in ("name", "credits") if row.table == "courses" else ():
            old, new = getattr(first, name), getattr(later, name)
            if name in said and row.cells.get(name) and str(old).casefold() != str(new).casefold():
                values[name] = max(old, new) if name == "credits" and sources[0].implied else old
                facts = {"id": getattr(first, "id", ""), "value": new, "old": old, "kept": values[name]}
                message = _("%(id)s has “%(value)s” here and “%(old)s” elsewhere. It keeps “%(kept)s”.") % facts
                self._dialogue.notices.append(Problem(message, name, file=row.place, row=row.number))
        return replace(first, **values)

    def _clearing(self, table: str, keys: Sequence[Any]) -> set[str]:
        """The sheets whose blank cells are to clear stored values. Unless someone says so, none."""
        stored, examples = getattr(self._base, table), defaultdict(list)
        defaults = {field.name: field.default for field in fields(TABLES[table].record)}
        for key in keys:
            rows = [row for row in self._rows[table][key] if not row.implied]
            said = set(_said(*self._rows[table][key]))
            for row in rows:
                for name in row.cells.keys() & defaults.keys() - said:
                    if getattr(stored[key], name) != defaults[name] and not self._is_stand_in(stored[key], name):
                        examples[row.place].append((stored[key], name))
        return {place for place, own in examples.items() if self._dialogue.ask(_blanks(place, own), "keep") == "clear"}

    def _is_stand_in(self, record: Record, name: str) -> bool:
        lecturer = self._base.lecturers.get(getattr(record, name)) if name == "lecturer" else None
        return bool(lecturer and is_stand_in(lecturer))

    def _reread(self, table: str, record: Record, cells: Mapping[str, Any]) -> Record:
        """A merged record must still be one that the validator takes."""
        everything: dict[str, Any] = dict.fromkeys(_REFERRED, _Everything())
        try:
            return parse(named(table), {**to_json(record), **cells}, Known(**everything, odd_addresses=_Everything()))
        except Invalid as error:
            row = self._rows[table][attrgetter(*TABLES[table].key)(record)][0]
            self._dialogue.problems += error.at(row.place, row.number)
            return record


def _said(*rows: Row) -> Iterator[str]:
    return (name for row in rows for name, cell in row.cells.items() if cell != "")


def _repeated(row: Row, first: Row, columns: Sequence[str]) -> Problem:
    value = ", ".join(row.cells[column] for column in columns)
    facts = {"value": value, "row": first.number, "place": first.place}
    message = (
        _("“%(value)s” is also on row %(row)d.")
        if first.place == row.place
        else _("“%(value)s” is also on row %(row)d of %(place)s, and the two differ.")
    )
    return Problem(message % facts, columns[0], value, _("Keep one of the two rows."), row.place, row.number)


def _blanks(place: str, own: Sequence[tuple[Record, str]]) -> Question:
    shown = [(f"{next(iter(to_json(old).values()))}, {name}", to_json(old)[name]) for old, name in own[:3]]
    kept = tuple(f"{what}: {', '.join(value) if isinstance(value, list) else value}" for what, value in shown)
    options = (
        Option("keep", _("Leave the stored values alone"), kept),
        Option("clear", _("Clear the stored values"), tuple(f"{what}: –" for what, _value in shown)),
    )
    message = _("Cells that are blank here but have a stored value: %(count)d. What should happen to those?")
    return Question(message % {"count": len(own)}, file=place, topic="blanks", options=options)

"""Ids for people who came without one: a stored person's, found by address or name, or else their address or name."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from matcher.model import Lecturer, Programme, Student
from service.programme import tables
from service.programme.problems import Option, Problem, Question
from service.sheets.answers import Dialogue
from service.sheets.cells.names import name_key
from service.sheets.records.identity import free_id, lacking
from service.sheets.shapes.shape import Row
from service.translations.translate import _

_MOST_COMPARED = 2000  # names; beyond that, only equal ones are found


class _Person(NamedTuple):
    id: str
    name: str
    email: str

    @property
    def is_made(self) -> bool:
        return self.id in (self.email.casefold(), name_key(self.name))


class _Register:
    def __init__(self, stored: Mapping[str, Student | Lecturer]) -> None:
        self.people: dict[str, _Person] = {}
        self.by_email: dict[str, list[_Person]] = defaultdict(list)
        self.by_name: dict[str, list[_Person]] = defaultdict(list)
        for one in stored.values():
            self.add(_Person(one.id, one.name, one.email))

    def add(self, person: _Person) -> None:
        self.people.setdefault(person.id, person)
        for index, key in (
            (self.by_email, person.email.casefold()),
            (self.by_name, name_key(person.name or person.id)),
        ):
            if key and all(other.id != person.id for other in index[key]):
                index[key].append(person)

    def find(self, name: str, email: str) -> list[_Person]:
        """By address; or by name, where no two addresses disagree. A real id goes before a made one."""
        found = self.by_email.get(email.casefold(), [])
        if len(found) > 1:
            found = [one for one in found if name_key(one.name) == name_key(name)] or found
        found = found or [one for one in self.by_name.get(name_key(name), ()) if not (email and one.email)]
        found = found or ([self.people[name]] if name in self.people else [])
        return [one for one in found if not one.is_made] or found


def for_people(rows: Sequence[Row], stored: Mapping[str, Student | Lecturer], dialogue: Dialogue) -> None:
    bare = [row for row in lacking(rows) if row.cells.get("name") or row.cells.get("email")]
    if not (bare or any(row.implied for row in rows)):
        return
    register = _Register(stored)
    for row in rows:
        if row.cells.get("id"):
            row.cells["id"] = _as_known(row.cells["id"], register) if row.implied else row.cells["id"]
            register.add(_person(row))
    strangers = [row for row in bare if not _recognise(row, register, dialogue)]
    absent = {key: register.people[key] for key in stored.keys() - {row.cells.get("id") for row in rows}}
    _ask_about_lookalikes(strangers, absent, register, dialogue)
    for row in sorted(lacking(strangers), key=lambda row: not row.cells.get("email")):
        if not _recognise(row, register, dialogue):
            person = _person(row)
            row.cells["id"] = free_id(person.email.casefold() or name_key(person.name), register.people)
            register.add(_person(row))
    for place in dict.fromkeys(row.place for row in strangers if not row.implied):
        message = _("People with no id were given one, from their email address or else their name.")
        dialogue.notices.append(Problem(message, file=place))


def renamed(
    rows: Sequence[Row], stored: Mapping[str, Student | Lecturer], dialogue: Dialogue, default: str
) -> dict[str, str]:
    """By their made id, the real one that these rows bring for stored people."""
    new = [row for row in rows if row.cells.get("id") and row.cells["id"] not in stored]
    made = {key: one for key, one in stored.items() if new and _Person(key, one.name, one.email).is_made}
    register, listed = _Register(made), {row.cells.get("id") for row in rows}
    pairs: dict[str, list[tuple[Row, _Person]]] = defaultdict(list)
    for row in new if made else ():
        if len(found := register.find(*_person(row)[1:])) == 1 and found[0].id not in listed:
            pairs[row.place].append((row, found[0]))
    ids: dict[str, str] = {}
    for place, own in pairs.items():
        shown = list(dict.fromkeys((old.name or old.id, old.id, row.cells["id"]) for row, old in own))[:8]
        options = (
            Option("new", _("The same people: give them these ids"), tuple(f"{who}: {a} → {b}" for who, a, b in shown)),
            Option("stored", _("The same people: keep their stored ids"), tuple(f"{who}: {a}" for who, a, _b in shown)),
            Option("both", _("Different people"), tuple(f"{who}: {a} + {b}" for who, a, b in shown)),
        )
        message = _("This sheet has ids for people who were stored without one. Are they the same?")
        answer = dialogue.ask(Question(message, file=place, topic="ids", options=options), default)
        for row, old in own if answer != "both" else ():
            if answer == "stored":
                row.cells["id"] = old.id
            else:
                ids.setdefault(old.id, row.cells["id"])
    return ids


def with_ids(programme: Programme, table: str, ids: Mapping[str, str]) -> Programme:
    """The programme with these people under their new ids, wherever they are named."""
    records = []
    for name, record in tables.records(programme):
        for column in tables.TABLES[name].columns:
            if column.refers == table or (name, column.name) in (
                (table, "id"),
                *[("pins", "student")] * (table == "students"),
            ):
                value = getattr(record, column.name)
                new: Any = tuple(ids.get(k, k) for k in value) if isinstance(value, tuple) else ids.get(value, value)
                record = replace(record, **{column.name: new})
        records.append(record)
    return Programme.of(records)


def _person(row: Row) -> _Person:
    return _Person(*(row.cells.get(field, "") for field in _Person._fields))


def _as_known(key: str, register: _Register) -> str:
    """A number that is only mentioned may have lost its zeros."""
    if key in register.people or not key.isdigit():
        return key
    return next((known for known in register.people if known.lstrip("0") == key.lstrip("0")), key)


def _recognise(row: Row, register: _Register, dialogue: Dialogue) -> bool:
    """A name that only served to find someone does not replace their fuller one."""
    person = _person(row)
    if not (found := register.find(person.name, person.email)):
        return False
    if len(found) > 1:
        message = _("“%(value)s” could be any of these people: %(ids)s.")
        facts = {"value": person.name or person.email, "ids": ", ".join(one.id for one in found[:5])}
        fix = _("Write their id in place of the name.")
        dialogue.problems.append(Problem(message % facts, "name", person.name, fix, row.place, row.number))
    row.cells["id"] = found[0].id
    is_same = name_key(person.name) == name_key(found[0].name) or person.name == found[0].id
    if is_same and (not found[0].is_made or len(person.name) < len(found[0].name)):
        row.cells.pop("name", "")
    return True


def _ask_about_lookalikes(
    rows: Sequence[Row], absent: Mapping[str, _Person], register: _Register, dialogue: Dialogue
) -> None:
    """A stored person whom the file lacks may be in it after all, with a corrected name or another address."""
    names = {key: name_key(one.name) for key, one in absent.items()} if len(absent) <= _MOST_COMPARED else {}
    pairs: dict[str, list[tuple[Row, _Person]]] = defaultdict(list)
    for row in rows if absent else ():
        key = name_key(row.cells.get("name", ""))
        like = [one for one in register.by_name.get(key, ()) if one.id in absent]
        if not like and key and not row.cells.get("email"):
            near = process.extractOne(key, names, scorer=OSA.distance, score_cutoff=(len(key) > 7) + (len(key) > 15))
            like = [absent[near[2]]] if near else []
        if len(like) == 1:
            pairs[row.place].append((row, like[0]))
    for place, own in pairs.items():
        shown = list(dict.fromkeys((_shown(_person(row)), _shown(old)) for row, old in own))[:8]
        options = (
            Option("same", _("The same people"), tuple(f"{old} → {new}" for new, old in shown)),
            Option("different", _("Different people"), tuple(f"{old} + {new}" for new, old in shown)),
        )
        message = _("Some people in this sheet are much like stored ones. Are they the same?")
        if dialogue.ask(Question(message, file=place, topic="lookalikes", options=options)) == "same":
            for row, old in own:
                row.cells["id"] = old.id


def _shown(person: _Person) -> str:
    return f"{person.name} <{person.email}>" if person.email else person.name

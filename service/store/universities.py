"""The programme's universities. Every connection sees them all."""

import json
from collections.abc import Iterable
from functools import lru_cache

from sqlite_utils import Database

from service.programme.numbers import Who
from service.programme.tables import named, to_json
from service.programme.universities import Directory
from service.programme.universities import University as University
from service.store import contacts, records
from service.store.tokens import Identity

_KINDS = {"students": ("students",), "lecturers": ("lecturers", "waiting")}


def directory(db: Database) -> Directory:
    """For many look-ups at once."""
    select = "SELECT name, code, spellings, domains, zone, merged_codes FROM universities ORDER BY name COLLATE NOCASE"
    return _decoded(tuple(db.execute(select)))


def all_of(db: Database) -> list[University]:
    return list(directory(db).by_name.values())


def get(db: Database, name: str) -> University | None:
    return directory(db).by_name.get(name)


def find(db: Database, text: str) -> University | None:
    """By name, spelling or code, whatever the case, spaces and punctuation."""
    return directory(db).find(text)


def of_address(db: Database, email: str) -> University | None:
    return directory(db).of_address(email)


def are_several(db: Database) -> bool:
    return bool(db.execute("SELECT 1 FROM universities LIMIT 1 OFFSET 1").fetchone())


def number_of(db: Database, person_id: str) -> str:
    """The student or staff number, as their own university writes it."""
    return directory(db).number_of(person_id) if "@" in person_id else person_id


def holders(db: Database, table: str, number: str) -> list[Who]:
    """The students or lecturers who have this number, in any case, at any university."""
    select = "SELECT key FROM records WHERE kind = ? AND key > ?2 || '@' AND key < ?2 || 'A' AND until IS NULL"
    found = []
    for kind in _KINDS[table] if number.isprintable() else ():
        qualified = (key for (key,) in db.execute(select, (kind, number)).fetchall() if number_of(db, key) == number)
        for key in (*records.ids_like(db, kind, number), *qualified):
            if record := records.get(db, named(kind), key):
                found.append(Who.of(to_json(record)))
    return found


def unseen(db: Database, university: str, table: str) -> list[Who]:
    """Whom its list of this table lacks: waiting offers, and with a university everyone of the others."""
    select = """SELECT key, university, iif(:own = '', name, '') FROM people WHERE role || 's' = :table
                AND (kind = 'waiting' OR (:own <> '' AND university <> :own COLLATE BINARY))"""
    return [Who(*row) for row in db.execute(select, {"own": university, "table": table})]


def zone_of(db: Database, person: Identity) -> str:
    """Their own, or else their university's. Blank if neither has one."""
    select = """SELECT zone FROM universities
                WHERE name = (SELECT university FROM people WHERE role = ? AND key = ?) COLLATE BINARY"""
    return contacts.of(db, person).zone or str((db.execute(select, person).fetchone() or [""])[0])


def put(db: Database, university: University) -> None:
    """Adds it, or replaces the one with its code."""
    lists = map(json.dumps, (university.spellings, university.domains, university.merged_codes))
    db.execute(
        "REPLACE INTO universities (name, code, zone, spellings, domains, merged_codes) VALUES (?, ?, ?, ?, ?, ?)",
        (university.name, university.code, university.zone, *lists),
    )


def remove(db: Database, name: str) -> None:
    db.execute("DELETE FROM universities WHERE name = ?", (name,))


def add_named(db: Database, texts: Iterable[str]) -> list[University]:
    """Makes a record for each that has none, and returns those."""
    known = directory(db)
    added = [one for name, one in known.knowing(texts).by_name.items() if name not in known.by_name]
    for university in added:
        put(db, university)
    return added


def given_names(db: Database) -> list[str]:
    """As the records write them, the commonest first. Not those of waiting offers or unproven students."""
    select = """SELECT json_extract(data, '$.university') AS name FROM records
                WHERE kind IN ('students', 'lecturers', 'classes', 'courses') AND until IS NULL AND name <> ''
                AND NOT (kind = 'students'
                         AND key IN (SELECT subject FROM contacts WHERE role = 'student' AND unproven <> ''))
                GROUP BY name ORDER BY count(*) DESC, name"""
    return [name for (name,) in db.execute(select)]


def uses(db: Database) -> dict[str, dict[str, int]]:
    """By the university that they write, and by role, how many people there are."""
    select = (
        "SELECT university, role, count(*) FROM people WHERE university <> '' GROUP BY university COLLATE BINARY, role"
    )
    found: dict[str, dict[str, int]] = {}
    for text, role, count in db.execute(select):
        found.setdefault(text, {})[role] = count
    return found


@lru_cache(8)
def _decoded(rows: tuple[tuple[str, ...], ...]) -> Directory:
    return Directory(
        University(name, code, tuple(json.loads(spellings)), tuple(json.loads(domains)), zone, tuple(json.loads(old)))
        for name, code, spellings, domains, zone, old in rows
    )

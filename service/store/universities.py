"""The programme's universities. Every connection sees them all."""

import json
from collections.abc import Iterable
from functools import lru_cache

from sqlite_utils import Database

from service.programme.universities import Directory, University

__all__ = ["University"]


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


@lru_cache(8)
def _decoded(rows: tuple[tuple[str, ...], ...]) -> Directory:
    return Directory(
        University(name, code, tuple(json.loads(spellings)), tuple(json.loads(domains)), zone, tuple(json.loads(old)))
        for name, code, spellings, domains, zone, old in rows
    )

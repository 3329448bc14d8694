"""Takes one person out of every table, past versions included. An alias takes their place, so old figures add up."""

import json
import re
from itertools import chain, repeat
from typing import Any
from urllib.parse import unquote

from sqlite_utils import Database

from matcher.result import Price
from service.programme.tables import TABLES
from service.store import conversations, records, settings
from service.store.packed import mentions, pack, unpack
from service.store.tokens import Identity

# By kind of record, the fields that hold a student's or a lecturer's id.
_NAMING = {
    "student": {"students": "id", "pins": "student"},
    "lecturer": {
        "lecturers": "id",
        records.WAITING: "id",
        "students": "lecturers",
        "classes": "lecturer",
        "competence": "lecturer",
    },
}
_CLASS_IDS = {"classes": "id", "pins": "class_id"}
# By kind of row in a proof, what each part of its id names.
_PROOF_IDS = {"tip": ("student",), "given": ("class", "lecturer"), "class": ("class",)}


def versions(db: Database, person: Identity) -> list[dict[str, Any]]:
    select = "SELECT data FROM records WHERE kind IN (SELECT value FROM json_each(?)) AND key = ?"
    return [json.loads(data) for (data,) in db.execute(select, (_own_kinds(person), person.subject))]


def ids_like(db: Database, person: Identity) -> list[str]:
    """The ids, past ones included, that are this one in any case."""
    select = "SELECT DISTINCT key FROM records WHERE kind IN (SELECT value FROM json_each(?)) AND instr(search, ?) = 1"
    folded = person.subject.casefold()
    return sorted(key for (key,) in db.execute(select, (_own_kinds(person), folded)) if key.casefold() == folded)


def _own_kinds(person: Identity) -> str:
    return json.dumps([kind for kind, field in _NAMING[person.role].items() if field == "id"])


class Erasure:
    def __init__(self, db: Database, person: Identity, alias: str) -> None:
        self._db, self._person, self._alias = db, person, alias
        self._in_class_id = person.subject.replace("-", "--")
        self._emails = {version["email"].casefold() for version in versions(db, person)}
        self._names = {version["name"].casefold() for version in versions(db, person)} - {""}

    def carry_out(self) -> None:
        db, (role, key) = self._db, self._person
        self._records()
        self._events()
        self._proofs()
        if role == "student":
            db.execute("UPDATE outcomes SET student = ? WHERE student = ?", (self._alias, key))
            db.execute("UPDATE admissions SET student = ?, reason = '' WHERE student = ?", (self._alias, key))
        else:
            self._teaching()
        for table in ("conversations", "contacts", "outbox", "tokens", "declines", "accounts", "newcomers"):
            db.execute(f"DELETE FROM {table} WHERE role = ? AND subject = ?", self._person)
        for address in filter(None, self._emails):
            db.execute("DELETE FROM conversations WHERE instr(lower(data), ?)", (address,))
        self._chats_by_name()
        self._arrivals()
        self._messages()
        db.execute("DELETE FROM uploads")
        settings.put(db, remains="file")
        db.execute("UPDATE runs SET detail = '' WHERE detail <> ''")
        db.execute("""UPDATE drafts SET status = iif(status = 'applied', status, 'discarded'),
                      outcome = NULL, changes = NULL, result = NULL WHERE purpose <> 'campus'""")

    def _chats_by_name(self) -> None:
        """One with another id is a namesake's."""
        if not self._names:
            return
        name = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, self._names))})(?!\w)")
        select = """SELECT browser, atom FROM conversations, json_tree(data)
                    WHERE lower(subject) IN ('', lower(?)) AND type = 'text'"""
        texts = self._db.execute(select, (self._person.subject,))
        for browser in {browser for browser, text in texts if name.search(text.casefold())}:
            conversations.forget(self._db, browser)

    def _arrivals(self) -> None:
        """A namesake only has to sign on again."""
        key = self._person.subject.casefold()
        marks = {*self._names, *self._emails, key, key.partition("@")[0]} - {""}
        for browser, *given in self._db.execute("SELECT browser, name, email, number FROM arrivals").fetchall():
            if marks.intersection(map(str.casefold, given)):
                self._db.execute("DELETE FROM arrivals WHERE browser = ?", (browser,))

    def _messages(self) -> None:
        """Those that are still on their way to others."""
        marks = sorted(filter(None, (*self._names, *self._emails, self._person.subject)), key=len, reverse=True)
        mark = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, marks))})(?!\w)", re.IGNORECASE)
        for key, *words in self._db.execute("SELECT id, title, text FROM messages WHERE text <> ''").fetchall():
            cleared = (mark.sub("…", one) for one in words)
            self._db.execute("UPDATE messages SET title = ?, text = ? WHERE id = ?", (*cleared, key))

    def _class_id(self, key: str) -> str:
        """An opened class's id ends in its lecturer's."""
        ending = rf"(?<=-){re.escape(self._in_class_id)}(?=~*$)"
        return re.sub(ending, self._alias, key) if self._person.role == "lecturer" else key

    def _renamed(self, kind: str, row: dict[str, Any]) -> dict[str, Any]:
        row, key = dict(row), self._person.subject
        if (field := _NAMING[self._person.role].get(kind, "")) in row:
            if row[field] == key:
                row |= {field: self._alias} | dict.fromkeys(("name", "email", "university") * (field == "id"), "")
                row |= {name: [] for name in ("groups", "passed") if name in row}
            elif isinstance(row[field], list):
                row[field] = [self._alias if other == key else other for other in row[field]]
        if (field := _CLASS_IDS.get(kind, "")) in row:
            row[field] = self._class_id(row[field])
        return row

    def _records(self) -> None:
        spelled = (json.dumps(text, ensure_ascii=False)[1:-1] for text in (self._person.subject, self._in_class_id))
        select = "SELECT kind, key, since, data FROM records WHERE instr(data, ?) OR instr(data, ?)"
        for kind, key, since, data in self._db.execute(select, tuple(spelled)).fetchall():
            if (row := self._renamed(kind, before := json.loads(data))) != before:
                records.rewrite(self._db, kind, key, since, row)

    def _events(self) -> None:
        db, (role, subject) = self._db, self._person
        db.execute("UPDATE events SET actor = ? WHERE actor = ?", (f"{role}:{self._alias}", str(self._person)))
        select = "SELECT revision, kind, key FROM events WHERE instr(key, ?) OR instr(key, ?)"
        for revision, kind, key in db.execute(select, (subject, self._in_class_id)).fetchall():
            row = dict(zip(TABLES[kind].key if kind in TABLES else ("id",), key.split(";"), strict=False))
            renamed = self._renamed(kind, row)
            if renamed != row:
                db.execute(
                    "UPDATE events SET key = ? WHERE revision = ?", (";".join(map(renamed.__getitem__, row)), revision)
                )

    def _proofs(self) -> None:
        """The alias takes their prices too, so each proof still holds."""
        db, clue = self._db, max(re.split("[-%]", self._person.subject), key=len)  # a row may escape those two
        for (number,) in db.execute("SELECT number FROM releases WHERE proof IS NOT NULL").fetchall():
            (packed,) = db.execute("SELECT proof FROM releases WHERE number = ?", (number,)).fetchone()
            rows = unpack(packed) if mentions(packed, clue) else []
            if (renamed := [[kind, self._proof_id(kind, key), price] for kind, key, price in rows]) != rows:
                db.execute("UPDATE releases SET proof = ? WHERE number = ?", (pack(renamed), number))

    def _proof_id(self, kind: str, key: str) -> str:
        ids = [unquote(one) for one in key.split(";")] if ";" in key else [key]
        renamed = [
            self._class_id(one) if role == "class" else self._alias if (role, one) == self._person else one
            for one, role in zip(ids, chain(_PROOF_IDS.get(kind, ()), repeat("")), strict=False)
        ]
        return key if renamed == ids else Price.of(kind, *renamed).id

    def _teaching(self) -> None:
        db, key = self._db, self._person.subject
        db.execute("UPDATE classes SET lecturer = ?, search = lower(course) WHERE lecturer = ?", (self._alias, key))
        db.execute("UPDATE proposals SET lecturer = ? WHERE lecturer = ?", (self._alias, key))
        db.execute("UPDATE vacancies SET lecturer = ? WHERE lecturer = ?", (self._alias, key))
        ids = {row[0] for row in db.execute("SELECT id FROM classes WHERE lecturer = ?", (self._alias,))}
        renamed = [(self._class_id(old), old) for old in ids]
        db.conn.executemany("DELETE FROM meeting_links WHERE class = ?", ((old,) for old in ids))
        for table, column in (("classes", "id"), ("outcomes", "class"), ("proposals", "class"), ("vacancies", "class")):
            db.conn.executemany(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", renamed)
        for number, text in db.execute("SELECT number, advice FROM releases").fetchall():
            advice = [
                [*a[:3], self._class_id(a[3]), *a[4:6], [who for who in a[6] if who != key], *a[7:]]
                for a in json.loads(text)
            ]
            if advice != json.loads(text):
                db.execute("UPDATE releases SET advice = ? WHERE number = ?", (json.dumps(advice), number))
        names = {f"id:{key}", *(f"email:{address}" for address in self._emails)}
        for number, packed in db.execute("SELECT id, busy FROM timetables WHERE busy IS NOT NULL").fetchall():
            busy = {f"id:{self._alias}" if name in names else name: spans for name, spans in unpack(packed).items()}
            db.execute("UPDATE timetables SET busy = ? WHERE id = ?", (pack(busy), number))

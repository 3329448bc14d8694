"""What one term hands on to the next."""

from sqlite_utils import Database

from matcher.model import Lecturer
from service.programme.tables import LECTURERS
from service.store import admissions, events, records, sign_on, universities

_IS_THERE = """(role IN ('coordinator', 'api')
                OR EXISTS (SELECT 1 FROM records WHERE kind = role || 's' AND key = subject AND until IS NULL))"""


def carry_access(old: Database, new: Database) -> None:
    """Links, sessions, campus accounts and API tokens go on working, and an unproven address stays unproven."""
    tables = {
        "contacts": ("role, subject, language, zone, unproven", "1"),
        "remits": ("role, subject, university", "1"),
        "accounts": ("role, subject, issuer, account", "1"),
        "tokens": ("hash, purpose, role, subject, created, expires", "purpose IN ('link', 'session', 'api', 'chat')"),
    }
    for table, (columns, condition) in tables.items():
        insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join('?' for _column in columns.split())})"
        new.conn.executemany(insert, old.execute(f"SELECT {columns} FROM {table} WHERE {condition} AND {_IS_THERE}"))
    admissions.carry_unproven(old, new, events.latest(new))
    for provider in sign_on.providers(old):
        sign_on.put(new, provider)
    for university in universities.all_of(old):
        universities.put(new, university)


def last_offer(db: Database, key: str) -> Lecturer | None:
    """Not from before a removal, as the id may be someone else's by now."""
    select = "SELECT since, until, data FROM records WHERE kind = 'lecturers' AND key = ? ORDER BY since DESC"
    later = None
    for since, until, data in db.execute(select, (key,)).fetchall():
        if until != later:
            break
        if (lecturer := records.decode(LECTURERS, data)).courses:
            return lecturer
        later = since
    return None

"""Where each class meets online. Only its members and coordinators may be shown this."""

from sqlite_utils import Database

# An opened class's id has its time in it. So when a run moves it, one class ends and another begins.
_FORERUNNER = """
    WITH own AS (SELECT course, option, part, lecturer, min(since) AS began FROM classes WHERE id = ?),
    kin AS (SELECT id, since, until, began FROM own JOIN classes INDEXED BY classes_by_lecturer
            USING (course, option, part, lecturer) WHERE lecturer <> '' AND since <= began)
    SELECT id FROM kin
    WHERE until = (SELECT max(min(coalesce(until, began), began)) FROM kin WHERE since < began)
      AND id NOT IN (SELECT id FROM kin WHERE until IS NULL OR until > began)
    ORDER BY id NOT IN (SELECT class FROM meeting_links), id LIMIT 1"""


def of_class(db: Database, key: str) -> str:
    """Until it is given its own, a class has the link of the one that it replaced, of the same course and lecturer."""
    if not db.execute("SELECT 1 FROM meeting_links LIMIT 1").fetchone():
        return ""
    seen = set()
    while key not in seen:
        seen.add(key)
        if row := db.execute("SELECT url FROM meeting_links WHERE class = ?", (key,)).fetchone():
            return str(row[0])
        (key,) = db.execute(_FORERUNNER, (key,)).fetchone() or (key,)
    return ""


def put(db: Database, key: str, url: str) -> None:
    db.execute("INSERT OR REPLACE INTO meeting_links VALUES (?, ?)", (key, url))

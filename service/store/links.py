"""Where each class meets online. Only its members and coordinators may be shown this."""

from sqlite_utils import Database


def of_class(db: Database, key: str) -> str:
    row = db.execute("SELECT url FROM meeting_links WHERE class = ?", (key,)).fetchone()
    return str(row[0]) if row else ""


def put(db: Database, key: str, url: str) -> None:
    db.execute("INSERT OR REPLACE INTO meeting_links VALUES (?, ?)", (key, url))

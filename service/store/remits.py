"""Which university a coordinator or an API token acts for. A blank is the whole programme."""

from sqlite_utils import Database

from service.store.tokens import Identity


def of(db: Database, holder: Identity) -> str:
    row = db.execute("SELECT university FROM remits WHERE role = ? AND subject = ?", holder).fetchone()
    return str(row[0]) if row else ""


def put(db: Database, holder: Identity, university: str) -> None:
    db.execute("DELETE FROM remits WHERE role = ? AND subject = ?", holder)
    if university:
        db.execute("INSERT INTO remits VALUES (?, ?, ?)", (*holder, university))

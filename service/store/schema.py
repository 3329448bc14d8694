"""The migrations: the files of migrations/, in order of name.

Append only: a database made by any released version must open for ever.
"""

import time
from pathlib import Path

from sqlite_utils import Database, Migrations

from service.store import events, respelling, universities
from service.store.events import Stamp, Urgency

migrations = Migrations("sekelas")


def _list_universities(db: Database) -> None:
    """SQL cannot tell which spellings are one name. Rows with another spelling get a new version, and no run."""
    universities.add_named(db, universities.given_names(db))
    if respelling.is_due(db):
        events.add(db, stamp := Stamp("command", time.time()), "list_universities")
        respelling.follow(db, stamp, Urgency.NONE)


def _register(script: Path) -> None:
    @migrations(name=script.stem)
    def apply(db: Database) -> None:
        db.executescript(script.read_text(encoding="utf-8"))
        if script.stem == "016_universities":
            _list_universities(db)


for _script in sorted(Path(__file__).with_name("migrations").glob("*.sql")):
    _register(_script)

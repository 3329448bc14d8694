"""The migrations: the files of migrations/, in order of name.

Append only: a database made by any released version must open for ever.
"""

from pathlib import Path

from sqlite_utils import Database, Migrations

from service.store import universities

migrations = Migrations("sekelas")


def _register(script: Path) -> None:
    @migrations(name=script.stem)
    def apply(db: Database) -> None:
        db.executescript(script.read_text(encoding="utf-8"))
        if script.stem == "019_universities":  # SQL cannot tell which spellings are one name
            universities.add_named(db, universities.given_names(db))


for _script in sorted(Path(__file__).with_name("migrations").glob("*.sql")):
    _register(_script)

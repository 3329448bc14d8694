"""The migrations: the files of migrations/, in order of name.

Append only: a database made by any released version must open for ever.
"""

from pathlib import Path

from sqlite_utils import Database, Migrations

migrations = Migrations("sekelas")


def _register(script: Path) -> None:
    @migrations(name=script.stem)
    def apply(db: Database) -> None:
        db.executescript(script.read_text(encoding="utf-8"))


for _script in sorted(Path(__file__).with_name("migrations").glob("*.sql")):
    _register(_script)

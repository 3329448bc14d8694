"""What the coordinator decides about the programme as a whole."""

import json
import secrets
from dataclasses import dataclass, fields
from datetime import datetime
from functools import lru_cache
from typing import Literal
from zoneinfo import ZoneInfo

from sqlite_utils import Database

from matcher.staffing.criteria import DEFAULT_PREFER

Phase = Literal["open", "confirmed", "closed"]

REGISTRATIONS = ("anyone", "proven", "listed")
SEEDS = 2**53  # every reader of JSON keeps a number below this exact


@dataclass(frozen=True)
class Settings:
    """`deadline` is a wall-clock time in `zone`, as 2030-01-31T17:00, or blank.

    `url` and `mail` are where it was last served, and whether with SMTP. `language` is for those who have shown none.
    `remains` is where an erased person may still be readable: in the file's unused space, or only in its log.
    `contact` is one line of plain text that tells anyone how to reach the coordinator.
    `registration` is blank until a coordinator chooses; `usual_registration` is settled on first serving with mail.
    """

    name: str = ""
    zone: str = "UTC"
    deadline: str = ""
    phase: Phase = "open"
    seed: int = 0
    prefer: str = DEFAULT_PREFER
    exchange: bool = True
    review: bool = False
    first_day: str = ""
    last_day: str = ""
    domains: str = ""
    language: str = "en"
    id: str = ""
    mail: bool = False
    url: str = "http://127.0.0.1:8080"
    remains: Literal["", "file", "log"] = ""
    policy: str = "most"
    contact: str = ""
    mails_provisional: bool = False
    home_approval: bool = False
    registration: str = ""
    usual_registration: str = ""

    @property
    def who_may_register(self) -> str:
        """One of `REGISTRATIONS`."""
        return self.registration or self.usual_registration or "anyone"

    @property
    def deadline_at(self) -> float | None:
        if not self.deadline:
            return None
        return datetime.fromisoformat(self.deadline).replace(tzinfo=ZoneInfo(self.zone)).timestamp()

    def past_deadline(self, at: float) -> bool:
        return self.deadline_at is not None and at > self.deadline_at

    def takes_entries(self, at: float) -> bool:
        return self.phase != "closed" and not self.past_deadline(at)


def new_seed() -> int:
    """Nobody can guess it, and so nobody can pick an id with a lucky ticket."""
    return secrets.randbelow(SEEDS)


def load(db: Database) -> Settings:
    return _decoded(db.execute("SELECT json_group_object(name, json(value)) FROM settings").fetchone()[0])


@lru_cache(8)
def _decoded(text: str) -> Settings:
    names = {field.name for field in fields(Settings)}
    return Settings(**{name: value for name, value in json.loads(text).items() if name in names})


def put(db: Database, **values: object) -> None:
    rows = ((name, json.dumps(value)) for name, value in values.items())
    db.conn.executemany("INSERT OR REPLACE INTO settings VALUES (?, ?)", rows)

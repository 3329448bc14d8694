"""The piece of advice that a draft tries out, or the class to take over, and the lecturer's answer if it needs one."""

from dataclasses import astuple, dataclass
from typing import Any, Literal

from sqlite_utils import Database

from matcher.model import Class
from service.store.records import STAND_INS

Answer = Literal["", "asked", "accepted", "declined"]

_SELECT = """SELECT draft, action, seats, gain, answer, class, course, timeslot, capacity, university, lecturer,
             option, part, parent FROM proposals JOIN drafts ON drafts.id = draft"""
# A substitute is wanted while the class has a stand-in, and the time that they were asked about.
_IS_WANTED = f"""(action <> 'substitute' OR EXISTS (SELECT 1 FROM records AS listed
                 WHERE listed.kind = 'classes' AND listed.key = class AND listed.until IS NULL
                 AND json_extract(listed.data, '$.timeslot') = timeslot
                 AND json_extract(listed.data, '$.lecturer') IN ({STAND_INS})))"""


@dataclass(frozen=True)
class Proposal:
    """`class_` is the class as it would be listed. A substitute's `gain` is the students that it has."""

    draft: int
    action: Literal["open", "add_seats", "substitute"]
    seats: int
    gain: int
    answer: Answer
    class_: Class


def add(db: Database, proposal: Proposal) -> None:
    *facts, class_ = astuple(proposal)
    db.execute("INSERT INTO proposals VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", (*facts, *class_))


def get(db: Database, draft: int) -> Proposal | None:
    return next(iter(_where(db, "draft = ?", draft)), None)


def same(db: Database, release: int, class_: Class) -> Proposal | None:
    """An earlier preview of this very change, unless it came to nothing."""
    condition = "release = ? AND class = ? AND lecturer = ? AND status NOT IN ('failed', 'discarded')"
    return next(iter(_where(db, condition, release, class_.id, class_.lecturer)), None)


def recent(db: Database, count: int) -> list[Proposal]:
    """The latest that were not discarded, and all that wait for a lecturer."""
    latest = "SELECT id FROM drafts WHERE purpose = 'advice' AND status <> 'discarded' ORDER BY id DESC LIMIT ?"
    is_shown = f"purpose = 'advice' AND status <> 'discarded' AND (answer = 'asked' OR draft IN ({latest}))"
    return _where(db, is_shown, count)


def asked_of(db: Database, lecturer: str) -> list[Proposal]:
    return _where(db, f"lecturer = ? AND answer = 'asked' AND status = 'ready' AND {_IS_WANTED}", lecturer)


def substitutes_asked(db: Database, class_id: str) -> dict[str, Answer]:
    """By lecturer, how the last question to take over this class stands."""
    found = _where(db, "class = ? AND action = 'substitute' AND status = 'ready'", class_id)
    return {proposal.class_.lecturer: proposal.answer for proposal in reversed(found)}


def record_answer(db: Database, draft: int, answer: Answer) -> None:
    db.execute("UPDATE proposals SET answer = ? WHERE draft = ?", (answer, draft))


def discard_for(db: Database, column: Literal["class", "lecturer"], key: str) -> None:
    """Discards the drafts that name this id and are not yet applied or declined."""
    named = f"SELECT draft FROM proposals WHERE {column} = ? AND answer <> 'declined'"
    db.execute(f"UPDATE drafts SET status = 'discarded' WHERE status <> 'applied' AND id IN ({named})", (key,))


def _where(db: Database, condition: str, *values: object) -> list[Proposal]:
    rows: Any = db.execute(f"{_SELECT} WHERE {condition} ORDER BY draft DESC", values)
    return [Proposal(draft, action, seats, gain, answer, Class(*c)) for draft, action, seats, gain, answer, *c in rows]

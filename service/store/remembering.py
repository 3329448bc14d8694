"""Answers that take a pass over a whole table, kept in memory until what they rest on changes."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TypeVar

from sqlite_utils import Database

from service.store.scope import university_of

T = TypeVar("T")
_Question = Callable[[Database], T]


def remembered(state: Callable[[Database], Hashable]) -> Callable[[_Question[T]], _Question[T]]:
    """Keeps each university's last answer, which must not be changed, while the database and `state` are the same."""

    def decorate(question: _Question[T]) -> _Question[T]:
        last: dict[str, tuple[Hashable, T]] = {}

        @wraps(question)
        def ask(db: Database) -> T:
            key = db.execute("SELECT stamp FROM catalogue").fetchone()[0], state(db)
            if (known := last.get(university_of(db))) is None or known[0] != key:
                known = last[university_of(db)] = key, question(db)
            return known[1]

        return ask

    return decorate


def last_event(db: Database) -> Hashable:
    """With its time, as the revision of a change that was taken back is used again."""
    return tuple(db.execute("SELECT max(revision), at FROM events").fetchone())

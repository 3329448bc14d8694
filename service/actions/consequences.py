"""No change costs anyone a seat or an entry unnoticed, and none is saved over a newer one."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from sqlite_utils import Database

from service.outcomes.harm import Harm
from service.store import changes, events, history
from service.store.changes import Change
from service.store.connection import transaction
from service.store.events import Stamp


class Answer(NamedTuple):
    """What a coordinator has been shown: the programme at revision `seen`, and the harm whose digest is `agreed`."""

    seen: int | None = None
    agreed: str = ""


class Unagreed(Exception):
    """Nothing was saved. `newer` are others' changes to the same rows, since the page was shown."""

    def __init__(self, harm: Harm, newer: Sequence[history.Entry]) -> None:
        super().__init__()
        self.harm, self.newer = harm, newer


@contextmanager
def weighed(db: Database, stamp: Stamp, answer: Answer | None = None) -> Iterator[list[Harm]]:
    """Around any actions. If they do harm, it is recorded as agreed, or else they are taken back.

    With no `answer` there is nobody to ask, so they stand and raise an alert. The harm is then put in the list.
    """
    with transaction(db):
        start, found = events.latest(db), list[Harm]()
        yield found
        change = Change(start + 1, events.latest(db))
        if change.last < change.first:
            return
        harm = Harm.of(db, change, changes.edits(db, change))
        newer = history.overwritten(db, change, answer.seen) if answer and answer.seen is not None else []
        if answer and (newer or (harm and answer.agreed != harm.digest)):
            raise Unagreed(harm, newer)
        if harm:
            events.add(db, stamp, "agree" if answer else "alert", detail=harm.counts)
            found.append(harm)

"""The outbox's changes: who is owed a mail, and what became of each try."""

from collections.abc import Sequence

from sqlite_utils import Database

from service.store import contacts, events, outbox, releases
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.outbox import Letter

FIRST_WAIT, LONGEST_WAIT = 30, 4 * 60 * 60
MOST_TRIES = {"sign_in": 5, "ask": 16, "result": 16}


def owed_for(db: Database, letter: Letter) -> list[tuple[str, str]]:
    """Those who may have news from a release. Confirming is news to everyone."""
    number = int(letter.person.subject)
    phases = [release.phase for release in releases.between(db, number - 1, number)]
    return outbox.affected(db, number, everyone=phases[0] == "open" != phases[-1])


def owe_results(db: Database, people: Sequence[tuple[str, str]], at: float) -> None:
    with transaction(db):
        outbox.add_all(db, "result", ((*person, at) for person in people))


def settle(db: Database, letters: Sequence[tuple[Letter, float | None]]) -> None:
    """Each letter waits until then, or is not needed."""
    with transaction(db):
        for letter, until in letters:
            if until:
                outbox.postpone(db, letter, until)
            else:
                outbox.remove(db, letter)


def sent(db: Database, letter: Letter, told: str, at: float) -> None:
    with transaction(db):
        outbox.remove(db, letter)
        if told:
            contacts.put(db, letter.person, told=told, told_at=at)


def failed(db: Database, letters: Sequence[Letter], error: str, is_final: bool, at: float) -> None:
    """The wait doubles with each try."""
    with transaction(db):
        for letter in letters:
            is_over = is_final or letter.tries + 1 >= MOST_TRIES[letter.kind]
            outbox.postpone(
                db, letter, None if is_over else at + min(FIRST_WAIT * 2**letter.tries, LONGEST_WAIT), error
            )


def retry(db: Database, stamp: Stamp) -> None:
    with transaction(db):
        outbox.retry_all(db, stamp.at)
        events.add(db, stamp, "retry_mail")

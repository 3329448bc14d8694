"""The outbox's changes: who is owed a mail, and what became of each try."""

from collections.abc import Sequence

from sqlite_utils import Database

from service.store import contacts, events, mail_pause, outbox, releases
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.mail_pause import Cause, Pause
from service.store.outbox import Doubt, Letter

FIRST_WAIT, LONGEST_WAIT, LONGEST_PAUSE = 30, 4 * 60 * 60, 30 * 60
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
        resume(db)
        if told:
            contacts.put(db, letter.person, told=told, told_at=at)


def failed(db: Database, letter: Letter, error: str, is_final: bool, at: float) -> None:
    """For a failure of this letter alone. The wait doubles with each try."""
    is_over = is_final or letter.tries + 1 >= MOST_TRIES[letter.kind]
    with transaction(db):
        outbox.postpone(db, letter, None if is_over else at + min(FIRST_WAIT * 2**letter.tries, LONGEST_WAIT), error)


def pause(db: Database, cause: Cause, answer: str, doubted: Letter | None, at: float) -> None:
    """All mail waits, twice as long each time, and no letter uses up a try. The `doubted` one goes after the others."""
    with transaction(db):
        before = mail_pause.get(db)
        since, tries = (before.since, before.tries) if before else (at, 0)
        mail_pause.put(db, Pause(cause, answer, since, at + min(FIRST_WAIT * 2**tries, LONGEST_PAUSE), tries + 1))
        outbox.change_doubts(db, Doubt.PASSED, Doubt.NONE)
        if doubted:
            outbox.doubt(db, doubted, at)


def resume(db: Database) -> None:
    with transaction(db):
        if mail_pause.get(db):
            mail_pause.end(db)
            outbox.change_doubts(db, Doubt.PAUSED, Doubt.PASSED)


def cut_pause_short(db: Database, at: float) -> None:
    with transaction(db):
        mail_pause.shorten(db, at)


def retry(db: Database, stamp: Stamp) -> None:
    with transaction(db):
        outbox.retry_all(db, stamp.at)
        mail_pause.shorten(db, stamp.at)
        events.add(db, stamp, "retry_mail")

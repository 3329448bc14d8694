"""The outbox's changes: who is owed a mail, and what became of each try."""

import math
from collections.abc import Mapping, Sequence

from sqlite_utils import Database

from service.actions import addresses
from service.actions.writing import LONGEST_TEXT, plain
from service.store import contacts, events, mail_pause, messages, outbox, recipients, releases, settings
from service.store.connection import transaction
from service.store.contacts import Told
from service.store.events import Stamp
from service.store.mail_pause import Cause, Pause
from service.store.messages import Message
from service.store.outbox import Doubt, Letter
from service.store.tokens import Identity

FIRST_WAIT, LONGEST_WAIT, LONGEST_PAUSE = 30, 4 * 60 * 60, 30 * 60
MOST_TRIES, MOST_SIGN_IN_TRIES = 16, 5


def owed_for(db: Database, letter: Letter) -> list[tuple[str, str]]:
    """Those who may have news from a release. Confirming is news to everyone."""
    number = int(letter.person.subject)
    before, release = releases.get(db, number - 1), releases.get(db, number)
    assert release
    is_open = release.phase == "open"
    if is_open and not (settings.load(db).mails_provisional or contacts.told_since(db, 0)):
        return []
    if before is None or letter.person[0] == str(outbox.EVERYONE) or (before.phase == "open" and not is_open):
        return recipients.in_release(db, number, with_idle=not is_open)
    return recipients.affected(db, before, release)


def start_provisional(db: Database, stamp: Stamp, is_on: bool = True) -> None:
    """Provisional results are mailed from now on, beginning with those that stand; or no longer."""
    with transaction(db):
        if (rules := settings.load(db)).mails_provisional != is_on:
            settings.put(db, mails_provisional=is_on)
            events.add(db, stamp, "start_provisional" if is_on else "stop_provisional")
            if is_on and rules.mail and (number := releases.last_number(db)):
                outbox.add_release(db, number, stamp.at, for_everyone=True)


def tell_declined(db: Database, lecturer: Identity, reason: str, stamp: Stamp) -> None:
    """Before their waiting offer is removed."""
    with transaction(db):
        if settings.load(db).mail and (address := addresses.address_of(db, lecturer)):
            message = messages.add(db, Message("", plain(reason)[:LONGEST_TEXT], address))
            outbox.add_all(db, "declined", [(*lecturer, stamp.at)], message)


def owe_results(db: Database, people: Sequence[tuple[str, str]], at: float) -> None:
    with transaction(db):
        outbox.add_all(db, "result", ((*person, at) for person in people))


def owe_digests(db: Database, owed: Sequence[Identity], settled: Mapping[Identity, str], at: float) -> None:
    """`settled` is what is left of what each coordinator was last told."""
    with transaction(db):
        for person, told in settled.items():
            if contacts.get(db, person):
                contacts.put(db, person, told=told)
        outbox.add_all(db, "digest", ((*person, at) for person in owed))


def settle(db: Database, letters: Sequence[tuple[Letter, float | None]]) -> None:
    """Each letter waits until then, or for ever is held, or is not needed."""
    with transaction(db):
        for letter, until in letters:
            if until:
                outbox.postpone(db, letter, until if until < math.inf else None)
            else:
                outbox.remove(db, letter)


def sent(db: Database, letter: Letter, told: Told | None, at: float) -> None:
    with transaction(db):
        outbox.remove(db, letter)
        resume(db)
        if told and (letter.kind != "digest" or contacts.get(db, letter.person)):
            contacts.put(db, letter.person, told=told.digest, told_at=at, told_release=told.release)
        if letter.kind == "resend":
            outbox.drop_result(db, letter.person, letter)


def failed(db: Database, letter: Letter, error: str, is_final: bool, at: float) -> None:
    """For a failure of this letter alone. The wait doubles with each try."""
    is_over = is_final or letter.tries + 1 >= (MOST_SIGN_IN_TRIES if letter.kind == "sign_in" else MOST_TRIES)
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

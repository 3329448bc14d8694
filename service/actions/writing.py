"""A coordinator writes to people: a message, an invitation, a reminder, or their result once more."""

import hashlib
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from sqlite_utils import Database

from service.actions.errors import Refused
from service.programme.problems import Invalid, Problem
from service.store import events, messages, outbox, recipients, releases, settings
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.messages import Message
from service.store.outbox import Kind
from service.store.recipients import Recipient
from service.store.tokens import Identity
from service.translations.translate import _

KINDS: dict[str, Kind] = {"message": "message", "invite": "invite", "remind": "remind", "result": "resend"}
LONGEST_TITLE, LONGEST_TEXT = 150, 5000


class Readers(NamedTuple):
    """Those `spared` have answered and need no reminder, or have no result to be sent."""

    reached: list[Recipient]
    unreached: list[Recipient]
    spared: int


def readers(db: Database, kind: Kind, people: Sequence[Identity]) -> Readers:
    wanted = found = recipients.among(db, people)
    if kind == "remind":
        wanted = [one for one in found if not one.has_answered]
    elif kind == "resend":
        release = releases.latest(db)
        with_result = set(recipients.in_release(db, release.number, release.phase != "open") if release else ())
        wanted = [one for one in found if one.person in with_result]
    reached = [one for one in wanted if one.is_reachable]
    return Readers(reached, [one for one in wanted if not one.is_reachable], len(found) - len(wanted))


def digest(to: Readers, message: Message) -> str:
    """A yes counts only for the very words and people that the preview showed."""
    shown = message, [one.person[:] for one in to.reached]
    return hashlib.sha256(repr(shown).encode(errors="replace")).hexdigest()[:24]


def checked(kind: Kind, title: str, text: str) -> Message:
    """Only a message needs words of its own. The others may carry a note."""
    title, text = " ".join(plain(title).split()), plain(text)
    problems = []
    if kind == "message" and not title:
        problems.append(Problem(_("Enter a subject."), "title"))
    if kind == "message" and not text:
        problems.append(Problem(_("Enter your message."), "text"))
    for column, words, most in (("title", title, LONGEST_TITLE), ("text", text, LONGEST_TEXT)):
        if len(words) > most:
            problems.append(Problem(_("This is longer than %(most)s characters.") % {"most": most}, column))
    if problems:
        raise Invalid(problems)
    return Message(title, text)


def plain(text: str) -> str:
    """Lines of text, with no control characters."""
    lines = "\n".join(text.expandtabs(4).splitlines())
    return "".join(c for c in lines if c == "\n" or unicodedata.category(c) not in ("Cc", "Cs")).strip()


def _require_possible(db: Database, kind: Kind, at: float) -> None:
    rules = settings.load(db)
    if not rules.mail:
        raise Refused(_("To write to people, start the service with --smtp and --mail-from."))
    if kind == "remind" and not rules.takes_entries(at):
        raise Refused(_("Move the deadline in the settings before reminding them."))


def send(db: Database, kind: Kind, to: Readers, message: Message, form: str, stamp: Stamp) -> None:
    """Once for each `form`."""
    with transaction(db):
        _require_possible(db, kind, stamp.at)
        if to.reached and not messages.came_by(db, form):
            key = messages.add(db, message, form)
            rows = ((*one.person, stamp.at) for one in to.reached)
            outbox.add_all(db, kind, rows, 0 if kind == "resend" else key)
            events.add(db, stamp, f"mail_{kind}", detail={"people": len(to.reached)})

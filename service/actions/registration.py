"""Who may register, and how many new entries are taken."""

from sqlite_utils import Database

from service.actions.errors import Refused, TooOften
from service.programme.addresses import mailbox
from service.store import admissions, events, newcomers, sign_on
from service.store.admissions import ENTRY, Admission
from service.store.settings import Settings
from service.store.tokens import Identity
from service.translations.translate import _
from service.wording.admission import only_listed

# Of an hour's entries that stay unproven. None goes by network address, which a whole campus may share.
OF_A_MAILBOX, OF_A_BROWSER, OF_ALL, UNUSUAL = 10, 60, 100_000, 5000


def can_prove(db: Database, rules: Settings) -> bool:
    return rules.mail or bool(sign_on.providers(db))


def require_open_to_strangers(rules: Settings, role: str) -> None:
    """It comes before anything is looked up, so the answer is the same whoever is listed."""
    if role == "student" and rules.who_may_register == "listed":
        raise Refused(only_listed())


def receive(db: Database, rules: Settings, person: Identity, address: str, browser: str | None, at: float) -> None:
    """Within a transaction, straight after a first entry is stored.

    With mail off every entry stays unproven, so a browser that a whole queue uses in turn is not counted.
    `browser` is None for someone who has signed on with a campus account, and so is no stranger.
    """
    if browser is None:
        return
    of_mailbox, of_browser, at_most = newcomers.add(db, person, mailbox(address), browser if rules.mail else "", at)
    if of_mailbox > OF_A_MAILBOX or of_browser > OF_A_BROWSER:
        raise TooOften(_("Many entries have come from this address or browser. Try again in an hour."))
    if at_most > OF_ALL and newcomers.count(db, at) > OF_ALL:
        raise TooOften(_("Too many new entries are coming in. Try again in an hour."))
    if person.role == "student" and rules.who_may_register != "anyone":
        admissions.put(db, {(person.subject, ENTRY): Admission("unproven")}, events.latest(db))


def flood(db: Database, rules: Settings, at: float) -> int:
    """The last hour's unproven entries, if a limit was reached or they are unusually many; or else 0."""
    count = newcomers.count(db, at)
    is_unusual = count >= (UNUSUAL if rules.mail else OF_ALL)
    return count if is_unusual or newcomers.has_crowd(db, OF_A_MAILBOX, OF_A_BROWSER, at) else 0

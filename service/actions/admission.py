"""The two settings that keep a request from counting: home approval, and who may register."""

from collections.abc import Mapping

from sqlite_utils import Database

from service.actions.registration import can_prove
from service.programme.problems import Invalid, Problem
from service.programme.tables import STUDENTS
from service.store import admissions, contacts, records, settings
from service.store.admissions import ENTRY, Admission, Claim
from service.store.settings import REGISTRATIONS, Settings
from service.store.tokens import Identity
from service.translations.translate import _

SETTINGS = {"home_approval", "registration"}


def chosen(db: Database, before: Settings, cells: Mapping[str, object]) -> dict[str, object]:
    """One that the cells leave out keeps its value."""
    who = cells.get("registration", before.registration)
    if who == before.who_may_register:
        who = before.registration
    if who not in ("", *REGISTRATIONS):
        raise Invalid([Problem(_("Choose one from the list."), "registration")])
    if who == "proven" != before.who_may_register and not can_prove(db, before):
        raise Invalid([Problem(_("Mail is off, so nobody could prove an address."), "registration")])
    return {"registration": who, "home_approval": cells.get("home_approval", before.home_approval) in (True, "yes")}


def settle_default(db: Database) -> None:
    """On first serving with mail. A programme that students have begun to use stays open to anyone."""
    if (rules := settings.load(db)).mail and not rules.usual_registration:
        settings.put(db, usual_registration="anyone" if admissions.has_own_entries(db) else "proven")


def follow(db: Database, before: Settings, existing_wait: bool, revision: int) -> None:
    """Within a transaction, once the settings have changed."""
    now = settings.load(db)
    if now.home_approval and not before.home_approval:
        admissions.start_approval(db, "waiting" if existing_wait else "approved", revision)
    elif before.home_approval and not now.home_approval:
        admissions.end_approval(db, revision)
    if before.who_may_register == "anyone" != now.who_may_register:
        admissions.start_proof(db, revision)
    elif now.who_may_register == "anyone" != before.who_may_register:
        admissions.end_proof(db, revision)


def put_back(db: Database, earlier: Mapping[Claim, Admission], revision: int) -> None:
    """Within an undoing: as far as the settings still ask for it, and the students still ask for those courses."""
    rules, students = settings.load(db), records.Rows(db, STUDENTS)
    students.fetch({student for student, _course in earlier})

    def applies(key: str, course: str) -> bool:
        if course == ENTRY:
            return rules.who_may_register != "anyone" and bool(contacts.of(db, Identity("student", key)).unproven)
        return rules.home_approval and key in students and course in students[key].courses

    admissions.put(db, {claim: row for claim, row in earlier.items() if applies(*claim)}, revision)

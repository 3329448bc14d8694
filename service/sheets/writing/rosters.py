"""One class's roster, for its lecturer."""

from collections.abc import Sequence

from service.outcomes.members import Member
from service.sheets.writing.output import Sheet
from service.translations.translate import _


def roster_sheet(members: Sequence[Member]) -> Sheet:
    """An unproven address has a column of its own, so that mailing the column of addresses reaches no stranger."""
    has_unproven = any(one.unproven for one in members)
    header = [_("Student"), _("Id"), _("University"), _("Email"), *[_("Unproven address")] * has_unproven]
    rows = [
        (student.name, student.id, student.university, *(("", student.email) if unproven else (student.email, "")))
        for student, unproven in members
    ]
    return Sheet(header, [row[: len(header)] for row in rows])

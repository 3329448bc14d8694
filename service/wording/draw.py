"""What students are told of how seats are given, in the words that the form, the receipt, the chat and /me share."""

from service.outcomes.standing import Standing
from service.store.reports import Report
from service.store.settings import Settings
from service.translations.translate import _, ngettext
from service.wording import spelling


def how_seats_are_given(settings: Settings, report: Report | None, at: float) -> str:
    """Two sentences, or none once the programme is closed. Priority is named only where somebody has one."""
    if settings.phase == "closed":
        return ""
    if settings.phase == "confirmed":
        return _("The rosters are confirmed, so those who have a seat keep it. A freed seat goes to someone waiting.")
    has_priority = bool(report and report.release.summary.get("priority"))
    if settings.policy == "draft":
        rule = (
            _("Students take turns, by priority and then by lottery, each getting their best course that still fits.")
            if has_priority
            else _("Students take turns in an order drawn by lottery, each getting their best course that still fits.")
        )
    elif has_priority:
        rule = _("Seats are given to serve the most requests, then by priority and even shares, with ties by lottery.")
    else:
        rule = _("Seats are given to serve the most requests and to share them evenly, with ties settled by lottery.")
    if settings.past_deadline(at):
        return f"{rule} {_('Seats can still change until the coordinator confirms them.')}"
    if settings.deadline:
        calm = _("Seats can still change until they are confirmed, and before the deadline there is no need to hurry.")
        return f"{rule} {calm}"
    calm = _("Seats can still change until the coordinator confirms them, and until then there is no need to hurry.")
    return f"{rule} {calm}"


def line(one: Standing, settings: Settings, report: Report | None) -> str:
    """For a student who missed a full course. Mail leaves it out, as the count changes from run to run."""
    if not (report and one.reason == "full" and one.course.active and settings.phase != "closed"):
        return ""
    if not (others := report.waiting_for(one.course.id) - 1):
        return _("You stay in line, and nobody else is waiting.")
    text = ngettext("You stay in line, with %(count)s other.", "You stay in line, with %(count)s others.", others)
    return text % {"count": spelling.number(others)}

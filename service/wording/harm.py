"""What a change costs people, in words."""

from collections.abc import Mapping

from service.translations.translate import _, ngettext
from service.wording import spelling


def harm_in_words(counts: Mapping[str, int]) -> list[str]:
    seats, classes, entries = (counts.get(name, 0) for name in ("seats", "classes", "entries"))
    said = (
        (
            seats,
            ngettext("%(count)s confirmed seat is lost or moved", "%(count)s confirmed seats are lost or moved", seats),
        ),
        (classes, ngettext("%(count)s class loses its lecturer", "%(count)s classes lose their lecturer", classes)),
        (entries, ngettext("%(count)s request or offer is wiped", "%(count)s requests or offers are wiped", entries)),
    )
    return [text % {"count": spelling.number(count)} for count, text in said if count]


def threat_in_words(why: str) -> str:
    return {
        "cancelled": _("Their class no longer runs."),
        "new_time": _("Their class moves to another time."),
        "not_requested": _("They no longer ask for the course."),
        "not_approved": _("Their request for the course is refused, or waits for approval."),
        "unproven": _("Their address is not proven, so their entry no longer counts."),
        "cannot_attend": _("They cannot attend at their class’s time."),
        "student_clash": _("Two of their classes overlap, so this one moves to another class, or is lost."),
        "not_eligible": _("They may no longer take the course."),
        "over_capacity": _("Their class has fewer seats than students."),
        "over_quota": _("The quotas leave fewer seats than are held."),
        "too_many_courses": _("They hold more courses than they want."),
        "too_many_credits": _("They hold more credits than their cap."),
        "gives_way": _("They got a freed seat, which goes back to its holder."),
    }.get(why, _("They cannot stay in their class."))

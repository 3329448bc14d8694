"""Why a request, an offer or a meeting came to nothing, in the words that pages, chat, mail and workbooks share."""

from collections.abc import Container

from matcher.model import Student
from service.outcomes.standing import HELD_BACK, Standing
from service.programme.availability import gave_no_times
from service.programme.stand_ins import is_stand_in
from service.store.reports import ClassDetails
from service.translations.translate import _
from service.wording import admission, conditions, spelling

_COMMON = ("no_class", "no_common_time", "full", "clash")
_RARE = ("not_eligible", "quota", "credits", "pinned_out")


def shown(counted: Container[str]) -> list[str]:
    """The reasons that a report has columns for: those of rules only where they occur."""
    return [*_COMMON, *(reason for reason in _RARE if reason in counted)]


def name(reason: str) -> str:
    return {
        "no_class": _("No class"),
        "no_common_time": _("No common time"),
        "full": _("Full"),
        "clash": _("Clash"),
        "not_eligible": _("Not eligible"),
        "quota": _("Quota"),
        "credits": _("Credit cap"),
        "pinned_out": _("Kept out"),
    }[reason]


def meaning(reason: str) -> str:
    return {
        "no_class": _("No class of the course runs."),
        "no_common_time": _("No class runs at a time that they gave."),
        "full": _("Every class at their times is full."),
        "clash": _("The free seats overlap another class held."),
        "not_eligible": _("The course is for other groups, or requires a course that has not been passed."),
        "quota": _("The free seats are reserved for others, or the group has all that it may take."),
        "credits": _("The course would go over the credit cap."),
        "pinned_out": _("A coordinator has ruled out the class that has a free seat."),
    }[reason]


def of_miss(reason: str, student: Student) -> str:
    return _("They gave no times.") if reason == "no_common_time" and gave_no_times(student) else meaning(reason)


def for_student(reason: str) -> str:
    """With what they can do about it."""
    return {
        "no_class": _("No class of this course is running. You could choose another course."),
        "no_common_time": _("This course runs only at times you cannot attend. Adding times may help."),
        "full": _("Every class you could attend is full. If a seat comes free you may get it, without asking again."),
        "clash": _("The classes with a free seat overlap another of your classes. Adding times may help."),
        "not_eligible": _("Your record does not show that. If it is wrong, ask the coordinator."),
        "quota": _(
            "The seats that your group may take are gone. If one comes free you may get it, without asking again."
        ),
        "credits": _("This course would take you over your credit cap. Dropping another course would make room."),
        "pinned_out": _("A coordinator has kept you out of the class that has a free seat. Ask them why."),
    }[reason]


def standing(one: Standing, can_change: bool) -> str:
    if one.classes:
        return " ".join(map(seat, one.classes))
    if not one.course.active:
        return _("This course has been cancelled.")
    if one.state in HELD_BACK:
        return admission.held_back(one)
    if one.reason == "not_eligible":
        return f"{conditions.needs(one.lack)} {for_student(one.reason) if can_change else ''}".strip()
    if one.reason == "no_common_time" and one.has_no_times:
        return (
            _("You gave no times, so no class can fit. Add the times when you are free.")
            if can_change
            else _("No times were given, so no class can fit.")
        )
    if one.reason:
        is_futile = one.has_any_time and one.reason in ("clash", "no_common_time")  # there are no times to add
        return for_student(one.reason) if can_change and not is_futile else meaning(one.reason)
    if one.state == "spare":
        return _("Enough other courses were given.")
    return _("Approved. The result is not in yet.") if one.is_approved else _("Received. The result is not in yet.")


def seat(class_: ClassDetails) -> str:
    time, part = spelling.when(class_.times), spelling.part(class_)
    facts = {"time": f"{part}, {time}" if part else time}
    if class_.lecturer is None:
        return _("You have a seat: %(time)s.") % facts
    if is_stand_in(class_.lecturer):
        return _("You have a seat: %(time)s. The lecturer is to be announced.") % facts
    return _("You have a seat: %(time)s, with %(name)s.") % {**facts, "name": spelling.name(class_.lecturer)}


def for_no_class(state: str) -> tuple[str, str]:
    """A title and a sentence, for a lecturer."""
    return {
        "withdrawn": (_("You have no offer"), _("Once you offer courses and times, your classes appear here.")),
        "waiting": (
            _("Your offer is waiting for approval"),
            _("A coordinator approves each first offer. You need do nothing more."),
        ),
        "inactive": (_("You are marked as not teaching this term"), _("Ask the coordinator if that is a mistake.")),
        "pending": (_("Your offer is approved"), _("Classes are being worked out. You need do nothing more.")),
        "matched": (
            _("No class was formed from your offer"),
            _("Offering more times or courses may reach more students."),
        ),
    }[state]


def for_meeting(cause: str) -> str:
    """Why a campus meeting has no place."""
    return {
        "no_room": _("No allowed room is large enough."),
        "too_long": _("It is longer than any day."),
        "no_free_time": _("At every time, one of its people, its course or its rooms is blocked."),
        "overbooked": _("One of its people has more periods than free time."),
        "clash": _("At every time, one of its people has another meeting."),
        "max_parallel": _("Whenever its people are free, their semester is at its cap."),
        "rooms_full": _("Whenever its people are free, its rooms are taken."),
    }[cause]

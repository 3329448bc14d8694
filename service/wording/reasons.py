"""Why a request, an offer or a meeting came to nothing, in the words that pages, chat, mail and workbooks share."""

from service.outcomes.standing import Standing
from service.programme.stand_ins import is_stand_in
from service.translations.translate import _
from service.wording import spelling


def name(reason: str) -> str:
    return {
        "no_class": _("No class"),
        "no_common_time": _("No common time"),
        "full": _("Full"),
        "clash": _("Clash"),
        "pinned_out": _("Kept out"),
    }[reason]


def meaning(reason: str) -> str:
    return {
        "no_class": _("No class of the course runs."),
        "no_common_time": _("No class runs at a time that was ticked."),
        "full": _("Every class at the ticked times is full."),
        "clash": _("The free seats overlap another class held."),
        "pinned_out": _("A coordinator has ruled out the class that has a free seat."),
    }[reason]


def for_student(reason: str) -> str:
    """With what they can do about it."""
    return {
        "no_class": _("No class of this course is running. You could choose another course."),
        "no_common_time": _("This course runs only at times you cannot attend. Adding times may help."),
        "full": _("Every class you could attend is full. If a seat comes free you may get it, without asking again."),
        "clash": _("The classes with a free seat overlap another of your classes. Adding times may help."),
        "pinned_out": _("A coordinator has kept you out of the class that has a free seat. Ask them why."),
    }[reason]


def standing(one: Standing, can_change: bool) -> str:
    if one.class_ and one.class_.timeslot and one.class_.lecturer:
        facts = {"time": spelling.when(one.class_.timeslot), "name": spelling.name(one.class_.lecturer)}
        if is_stand_in(one.class_.lecturer):
            return _("You have a seat: %(time)s. The lecturer is to be announced.") % facts
        return _("You have a seat: %(time)s, with %(name)s.") % facts
    if one.class_ and one.class_.timeslot:
        return _("You have a seat: %(time)s.") % {"time": spelling.when(one.class_.timeslot)}
    if one.reason:
        return for_student(one.reason) if can_change else meaning(one.reason)
    if one.state == "spare":
        return _("Enough other courses were given.")
    return _("Received. The next release will have the result.")


def for_no_class(state: str) -> tuple[str, str]:
    """A title and a sentence, for a lecturer."""
    return {
        "withdrawn": (_("You have no offer"), _("Once you offer courses and times, your classes appear here.")),
        "waiting": (
            _("Your offer is waiting for approval"),
            _("A coordinator approves each first offer. You need do nothing more."),
        ),
        "inactive": (_("You are marked as not teaching this term"), _("Ask the coordinator if that is a mistake.")),
        "pending": (_("Your offer is pending"), _("The next release will have the result.")),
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

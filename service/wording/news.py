"""What has changed for someone, as a mail's subject and as its sentences."""

from collections.abc import Sequence

from service.outcomes.news import News
from service.programme.stand_ins import is_stand_in
from service.translations.translate import _
from service.wording import spelling


def subject(news: Sequence[News], role: str) -> str:
    """It names the gravest."""
    is_student, first = role == "student", news[0]
    words = {
        "course_cancelled": _("%(course)s is cancelled"),
        "class_cancelled": _("Your class of %(course)s is cancelled"),
        "lost": _("You no longer have a seat in %(course)s") if is_student else _("You lose a class of %(course)s"),
        "unasked": _("%(course)s was taken off your request"),
        "moved": _("Your class of %(course)s has moved"),
        "new_time": _("%(course)s has a new time"),
        "vacant": _("%(course)s goes on, and a substitute is being sought"),
        "lecturer": _("%(course)s has a new lecturer"),
        "gained": _("You have a seat in %(course)s") if is_student else _("You have a new class of %(course)s"),
        "back": _("%(course)s is no longer cancelled"),
    }[first.kind] % {"course": spelling.name(first.course)}
    return _("%(news)s, and other changes") % {"news": words} if news[1:] else words


def sentence(news: News, role: str) -> str:
    is_student, class_ = role == "student", news.after or news.before
    teacher = news.after and news.after.lecturer
    facts = {
        "course": spelling.class_label(class_) if class_ else spelling.label(news.course),
        "before": spelling.when(news.before.times) if news.before else "",
        "after": spelling.when(news.after.times) if news.after else "",
        "name": spelling.name(teacher) if teacher else "",
    }
    is_named = teacher and not is_stand_in(teacher)
    return {
        "course_cancelled": _("%(course)s is cancelled, so your class on %(before)s does not take place.")
        if news.before
        else _("%(course)s, which you were waiting for, is cancelled."),
        "class_cancelled": _("Your class of %(course)s on %(before)s is cancelled."),
        "lost": _("You no longer have your seat in %(course)s on %(before)s.")
        if is_student
        else _("You no longer teach %(course)s on %(before)s."),
        "unasked": _("You are no longer waiting for %(course)s: it was taken off your request."),
        "moved": _("For %(course)s you are now in the class on %(after)s, and no longer in that on %(before)s.")
        if is_student
        else _("Your class of %(course)s now meets on %(after)s, and no longer on %(before)s."),
        "new_time": _("Your class of %(course)s now meets on %(after)s, and no longer on %(before)s."),
        "vacant": _("The lecturer of %(course)s has left it. Your class goes on, and a substitute is being sought."),
        "lecturer": _("%(name)s now teaches your class of %(course)s.")
        if is_named
        else _("Your class of %(course)s has a new lecturer."),
        "gained": _("You now have a seat in %(course)s.")
        if is_student
        else _("You now teach %(course)s on %(after)s."),
        "back": _("%(course)s is no longer cancelled, and your request for it counts again."),
    }[news.kind] % facts

"""The confirmed seats or classes that sending a draft would give up."""

from service.chat.draft import Answers, Facts
from service.translations.translate import _
from service.wording import spelling


def warning(answers: Answers, facts: Facts) -> list[str]:
    if not facts.saved or (outcome := facts.outcome()).provisional:
        return []
    seats = [one.classes for one in outcome.standings if one.classes]
    held = seats or [(class_,) for class_ in outcome.classes]
    names = [spelling.label(own[0].course) + " · " + spelling.when([t for c in own for t in c.times]) for own in held]
    fitting = [
        n
        for n, own in enumerate(held)
        if own[0].course.id in answers.courses
        and (answers.timeslots is None or all(time.id in answers.timeslots for c in own for time in c.times))
    ]
    lines = []
    if lost := [name for n, name in enumerate(names) if n not in fitting]:
        lines.append("\n".join([_("With these answers you cannot keep:"), *lost]))
    if 0 < answers.count < len(fitting):
        line = _("With these answers you can keep only %(count)s of these:") % {"count": answers.count}
        lines.append("\n".join([line, *(names[n] for n in fitting)]))
    if lines and seats:
        lines.append(_("Your seat goes to someone who is waiting. You get another class only if one has room."))
    elif lines:
        lines.append(_("Its students keep their seats, and the coordinator looks for a substitute."))
    return lines

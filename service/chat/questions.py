"""The next thing to ask: a doubt, then the first answer that is missing, then whether to send it all."""

from dataclasses import replace

from service.chat import losses, phrasing
from service.chat.draft import DETAILS, Answers, Choice, Doubt, Draft, Facts, Order, Reply
from service.outcomes.offered import Gap, gaps
from service.translations.translate import _
from service.wording import conditions, spelling

MISSES = 2  # before buttons and the form are offered
_MOST_BUTTONS = 12


def next_topic(draft: Draft, facts: Facts) -> str:
    """The role comes first. If that question or the count is passed over, it waits until the rest is in."""
    answers, saved = draft.answers, facts.saved
    if draft.doubts:
        return "choice"
    if draft.owed and facts.is_open:
        return draft.owed
    if not facts.is_open or (answers == saved and answers.courses):
        return "idle"
    has_choice = answers.role == "lecturer" or len(answers.courses) > 1
    missing = {
        "role": "role" not in draft.settled,
        "courses": not answers.courses,
        "times": answers.timeslots == (),
        "count": "count" not in draft.settled and has_choice,
        **dict.fromkeys(_missing_details(answers, facts), True),
        "university": not answers.university and "university" not in draft.settled,
    }
    topics = [topic for topic, is_missing in missing.items() if is_missing]
    return min(topics, key=lambda topic: (topic == "university", topic in draft.put_off), default="confirm")


def ask(draft: Draft, reply: Reply, facts: Facts, topic: str = "", is_news: bool = True) -> tuple[Draft, Reply]:
    """Ends the reply with a question. A summary that has just been shown is not repeated, unless it `is_news`."""
    topic, answers = topic or next_topic(draft, facts), draft.answers
    with spelling.shifted(facts.ahead):
        line, choices = _doubt(draft.doubts[0], facts) if topic == "choice" else _question(topic, answers, facts)
        if topic == "confirm" and (is_news or draft.asking != topic):
            reply.lines += [
                *_warnings(answers, facts),
                _("Here is what I have:") + "\n" + phrasing.summary(answers, facts),
                *losses.warning(answers, facts),
            ]
    if draft.misses >= MISSES and facts.is_open and topic != "choice":
        reply.lines.append(_("You can also tap your answers, or carry on in the form. What you told me is kept."))
        choices = [*(_course_buttons(answers, facts) if topic == "courses" else ()), *choices, form_link(answers)]
    reply.grid = topic == "times" or (reply.grid and topic not in ("choice", "withdraw"))
    reply.lines += [line] if line else []
    reply.choices = choices if topic == "choice" else list(dict.fromkeys(choices + reply.choices))
    return replace(draft, asking=topic), reply


def _goes_by_group(answers: Answers, facts: Facts) -> bool:
    limited = {course for course, _group in facts.programme.quotas}
    return answers.role == "student" and any(
        k in limited or facts.programme.courses[k].open_to for k in answers.courses
    )


def form_link(answers: Answers) -> Choice:
    return Choice(_("Use the form"), "/request" if answers.role == "student" else "/offer")


def _question(topic: str, answers: Answers, facts: Facts) -> tuple[str, list[Choice]]:
    is_student = answers.role == "student"
    labels = {
        "name": _("full name"),
        "id": _("student id") if is_student else _("staff id"),
        "email": _("email address"),
    }
    if topic == "courses" and not answers.courses:
        return (
            _("Which courses would you like to take? Put the one you want most first.")
            if is_student
            else _("Which courses can you teach? Put your favourite first."),
            [Choice(_("Show the courses"), "catalogue")],
        )
    if topic == "name" and len(missing := _missing_details(answers, facts)) > 1 and not answers.name:
        wanted = spelling.listed([labels[name] for name in missing])
        return _("Nearly there. Please tell me your %(details)s, in one message if you like.") % {"details": wanted}, []
    if topic in DETAILS:
        keep = [Choice(_("Keep %(value)s") % {"value": old}, "keep")] if (old := getattr(answers, topic)) else []
        return _("What is your %(detail)s?") % {"detail": labels[topic]}, keep
    change = Choice(_("Change something"), "change")
    return {
        "role": (
            _("Are you a student, or a lecturer who wants to teach?"),
            [Choice(_("I am a student"), "role:student"), Choice(_("I am a lecturer"), "role:lecturer")],
        ),
        "times": (
            _times_question(is_student, facts.has_week),
            [Choice(_("Any time"), "any"), *([] if answers.timeslots == () else [Choice(_("Keep my times"), "keep")])],
        ),
        "count": (
            _("How many of these courses do you want to take? The rest are fall-backs.")
            if is_student
            else _("How many classes will you teach at most?"),
            [Choice(str(n), f"count:{n}") for n in range(1, 1 + (min(6, len(answers.courses)) if is_student else 4))],
        ),
        "university": (
            _("Which university are you from? Seats in a course that you chose go by that.")
            if _goes_by_group(answers, facts)
            else _("Which university are you from?"),
            [
                *(
                    Choice(name, f"university:{name}")
                    for name in facts.universities[: _MOST_BUTTONS * (len(facts.universities) <= 8)]
                ),
                Choice(_("Skip"), "skip"),
            ],
        ),
        "confirm": (
            _("Shall I send it?"),
            [Choice(_("Send my request") if is_student else _("Send my offer"), "yes"), change],
        ),
        "change": (
            _("What should change? You can also just tell me, as in “not Monday, Tuesday”."),
            [
                Choice(_("Courses"), "edit:courses"),
                Choice(_("Times"), "edit:times"),
                Choice(_("Number of courses") if is_student else _("Most classes"), "edit:count"),
                Choice(_("Full name"), "edit:name"),
                *([] if facts.saved else [Choice(_("Id"), "edit:id")]),
                Choice(_("Email"), "edit:email"),
                Choice(_("University"), "edit:university"),
                *([] if facts.saved else [Choice(_("Student or lecturer"), "edit:role")]),
            ],
        ),
        "courses": (
            _("Name a course to add it, or tap one to drop it. To reorder, say “put … first”."),
            [
                Choice(_("Drop %(course)s") % {"course": spelling.name(facts.programme.courses[key])}, f"remove:{key}")
                for key in answers.courses[:_MOST_BUTTONS]
            ],
        ),
        "withdraw": (
            _("Withdraw from all your courses? Any seat or class you have goes to someone else."),
            [Choice(_("Yes, withdraw"), "yes"), Choice(_("No, keep them"), "no")],
        ),
        "idle": (
            "",
            [
                Choice(_("Did I get in?") if is_student else _("My classes"), "result"),
                *([change] if facts.is_open else []),
                *([Choice(_("Withdraw"), "withdraw")] if answers.courses else []),
            ]
            if facts.saved
            else [],
        ),
    }[topic]


def _times_question(is_student: bool, has_week: bool) -> str:
    if is_student and has_week:
        return _("When can you attend? Type it, or tap the times below.")
    if is_student:
        return _("When can you attend? Type it, such as “Mon 8-12, Wed afternoon”.")
    if has_week:
        return _("When can you teach? Type it, or tap the times below. More times add no load.")
    return _("When can you teach? Type it, such as “Mon 8-12, Wed afternoon”. More times add no load.")


def _doubt(doubt: Doubt, facts: Facts) -> tuple[str, list[Choice]]:
    """The last button declines."""
    words, is_single = {"words": doubt.words}, len(doubt.options) == 1
    line, neither = _("Shall I do this?") if is_single else _("Which shall I do?"), _("No")
    if doubt.topic == "course":
        line = (_("Do you mean this by “%(words)s”?") if is_single else _("Which do you mean by “%(words)s”?")) % words
        neither = neither if is_single else _("None of these")
    elif doubt.topic == "detail" and is_single:
        line = _("Is this right?")
    elif doubt.topic == "times":
        neither = _("No, let me pick")
        line = _("Are these your times?") if is_single else _("I can read those times in two ways. Which is right?")
        if doubt.words and is_single:
            line = _("I am not sure about “%(words)s”. Leaving that aside, are these your times?") % words
    labels = [" + ".join(_label(order, doubt, facts) for order in option) for option in doubt.options]
    return line, [*(Choice(label, f"option:{n}") for n, label in enumerate(labels)), Choice(neither, "no")]


def _label(order: Order, doubt: Doubt, facts: Facts) -> str:
    verb, value, others = order
    courses = facts.programme.courses
    if verb == "times":
        return phrasing.week(value, others, facts)
    if verb == "role":
        return _("I am a lecturer")
    if doubt.topic == "detail":
        return f"{phrasing.fields(Answers(), facts)[verb][0]}: {value}"
    course = {"course": spelling.label(courses[value])}
    if doubt.topic == "course":
        return course["course"]
    if verb == "instead" and others[0] in courses:
        return _("%(course)s instead of %(old)s") % (course | {"old": spelling.name(courses[others[0]])})
    return (_("Drop %(course)s") if verb == "remove" else _("Add %(course)s")) % course


def _missing_details(answers: Answers, facts: Facts) -> list[str]:
    """Someone who was imported without a name or address is not made to give one."""
    return [name for name in DETAILS if not getattr(answers, name) and (not facts.saved or getattr(facts.saved, name))]


def _course_buttons(answers: Answers, facts: Facts) -> list[Choice]:
    courses = sorted(facts.courses, key=spelling.name)
    return [Choice(spelling.name(c), f"add:{c.id}") for c in courses if c.id not in answers.courses][:_MOST_BUTTONS]


def _warnings(answers: Answers, facts: Facts) -> list[str]:
    if answers.role != "student":
        return []
    found = gaps(answers.courses, answers.timeslots, facts.offered(answers.courses), facts.programme)
    notes = conditions.of_request(facts.asker(answers), answers.courses, facts.programme)
    return [*notes, *(_gap(gap, facts) for gap in found[:3])]


def _gap(gap: Gap, facts: Facts) -> str:
    words = {"course": spelling.name(gap.course), "times": phrasing.ways(gap.ways, facts.programme.timeslots)}
    if not gap.ways:
        return _("Nobody offers %(course)s yet. You can still ask for it.") % words
    if len(gap.ways[0]) > 1:
        return _("%(course)s meets more than once, and you must be free each time, such as %(times)s.") % words
    return _("So far %(course)s is offered only at other times: %(times)s.") % words

"""One turn of the conversation."""

import re
from collections.abc import Sequence
from dataclasses import replace

from service.chat import asides, cues, phrasing
from service.chat.courses import applied
from service.chat.draft import MAX_MESSAGE, Answers, Draft, Facts, Message, Reply
from service.chat.hearing import hear, with_detail
from service.chat.questions import ask, form_link, next_topic
from service.programme.problems import Problem
from service.translations.translate import _
from service.wording import spelling

_MOST_STEPS_BACK = 10
_ORDINALS = {word: n % 3 for n, word in enumerate(["first", "second", "third", "pertama", "kedua", "ketiga"])}


def opening(answers: Answers, facts: Facts) -> tuple[Draft, Reply]:
    """The first thing said, to someone new, someone who returns, or someone who comes from the form."""
    has_sent = bool(facts.saved and facts.saved.courses)
    if facts.saved and has_sent:
        lines = [_("Welcome back. This is what you sent:") + "\n" + phrasing.summary(facts.saved, facts)]
    elif answers != (facts.saved or Answers(answers.role)):
        lines = [_("Let us carry on from what you have so far.")]
    else:
        lines = [_("Hello! Tell me your courses and times in your own words, in English or Indonesian.")]
    if not facts.is_open:
        lines = [*lines[:has_sent], facts.deadline]
    return ask(Draft(answers), Reply(lines), facts)


def step(draft: Draft, message: Message, facts: Facts) -> tuple[Draft, Reply]:
    """Nothing is stored here. When the person confirms a summary, the reply names the deed."""
    reply, start = Reply(), draft.answers
    if len(message.text) > MAX_MESSAGE:
        reply.lines.append(
            _("That is too long for me. Please use at most %(most)d characters.") % {"most": MAX_MESSAGE}
        )
        return ask(draft, reply, facts)
    text, topic, is_understood = message.text.replace("’", "'").strip(), "", True
    draft = _with_ticks(draft, message.ticks, facts)
    if command := message.tap or _command(text, draft):
        if command == "yes" and draft.asking in ("confirm", "withdraw") and draft.answers == start:
            return draft, Reply(deed="submit" if draft.asking == "confirm" else "withdraw")
        draft, topic = _obey(draft, command, reply, facts)
    elif text:
        draft, is_understood = hear(draft, text, reply, facts)
    draft = _without_cancelled(draft, start, reply, facts)
    if not (is_understood or reply.lines):
        reply.lines.append(_("Sorry, I did not understand that.") if facts.is_open else facts.deadline)
    if draft.answers != start and command != "back":
        draft = replace(draft, earlier=(*draft.earlier, start)[-_MOST_STEPS_BACK:])
    draft = replace(draft, misses=0 if is_understood else draft.misses + 1)
    if (topic or next_topic(draft, facts)) != "confirm":
        reply.lines[:0] = _read_back(start, draft.answers, facts)
    reply.grid |= draft.answers.timeslots not in ((), start.timeslots)
    return ask(draft, reply, facts, topic, is_news=draft.answers != start)


def done(deed: str, facts: Facts) -> tuple[Draft, Reply]:
    """After a deed, with the entry as it is now saved."""
    assert facts.saved
    if deed == "withdraw":
        line = _("You have withdrawn. To come back, just tell me which courses you want.")
    elif facts.saved.role == "student":
        line = _("Your request is in. Classes are matched again shortly, so ask me “did I get in?” in a moment.")
        line = f"{line}\n{facts.how_seats_are_given}".strip()
    else:
        line = _("Your offer is in. A coordinator approves each first offer, and then classes are matched.")
    return ask(Draft(facts.saved), Reply([line]), facts, "idle")


def refused(draft: Draft, problems: Sequence[Problem], facts: Facts) -> tuple[Draft, Reply]:
    """After a deed that did nothing. The first field at fault is asked for again."""
    topics = {"timeslots": "times", "courses": "edit", draft.answers.limit_column: "limit"}
    topics |= {name: name for name in ("id", "name", "email", "university")}
    lines = [f"{problem.message} {problem.fix}".strip() for problem in problems[:3]]
    return ask(draft, Reply([_("Nothing was saved yet."), *lines]), facts, topics.get(problems[0].column, ""))


def _without_cancelled(draft: Draft, before: Answers, reply: Reply, facts: Facts) -> Draft:
    """One that was on their list already stays until they drop it."""
    answers, known = draft.answers, facts.programme.courses
    gone = [key for key in answers.courses if key not in before.courses and not known[key].active]
    reply.lines += [_("%(course)s has been cancelled.") % {"course": spelling.name(known[key])} for key in gone]
    return replace(draft, answers=replace(answers, courses=tuple(key for key in answers.courses if key not in gone)))


def _with_ticks(draft: Draft, ticks: tuple[str, ...] | None, facts: Facts) -> Draft:
    """Ticks give no order, so the times that stay keep theirs."""
    slots, ticked = facts.programme.timeslots, draft.answers.timeslots
    before = tuple(slots) if ticked is None else ticked
    if ticks is None or set(ticks) == set(before):
        return draft
    times = tuple(key for key in dict.fromkeys((*before, *ticks)) if key in ticks and key in slots)
    return replace(draft, answers=replace(draft.answers, timeslots=times))


def _command(text: str, draft: Draft) -> str:
    plain = " ".join(re.sub(r"[.,!?;:]", " ", text).split())
    if draft.asking == "doubt" and (place := re.fullmatch(r"(?i)(?:the|yang|no|nomor)? ?(\w+)(?: one)?", plain)):
        number = int(place[1]) - 1 if re.fullmatch("[1-9]", place[1]) else _ORDINALS.get(place[1].casefold())
        if number is not None:
            return f"option:{number}"
    return next((name for name, pattern in cues.COMMANDS.items() if pattern.fullmatch(plain)), "")


def _obey(draft: Draft, command: str, reply: Reply, facts: Facts) -> tuple[Draft, str]:
    """A tap, or a message that is one. Returns the topic to ask about, if not simply the next."""
    name, _colon, value = command.partition(":")
    answers, fresh = draft.answers, facts.saved or Answers(draft.answers.role)
    if draft.asking == "doubt" and draft.doubts and name in ("option", "yes", "no"):
        return _settle(draft, name, value)
    if name in ("role", "limit"):
        return with_detail(draft, name, value, reply, facts), ""
    if name in ("add", "drop") and value in facts.programme.courses:
        return replace(draft, answers=replace(answers, courses=applied(answers.courses, name, value))), ""
    if name in ("any", "times"):
        times = tuple(key for key in value.split(";") if key in facts.programme.timeslots)
        return replace(draft, answers=replace(answers, timeslots=times if value else None)), ""
    if name == "back" and (draft.doubts or draft.earlier):
        reply.lines.append(_("I have taken that back."))
        if draft.doubts:
            return replace(draft, doubts=()), ""
        return replace(draft, answers=draft.earlier[-1], earlier=draft.earlier[:-1]), ""
    if draft.asking == "withdraw" and name in ("no", "cancel", "back"):
        reply.lines.append(_("Nothing has changed."))
    elif name == "withdraw" and facts.saved and facts.saved.courses:
        return draft, "withdraw"
    elif name in ("restart", "cancel", "withdraw"):
        reply.lines.append(
            _("I have dropped those changes.") if facts.saved else _("I have cleared your answers. Nothing was sent.")
        )
        return replace(draft, answers=fresh, doubts=()), ""
    elif facts.is_open and (name == "change" or (name == "no" and draft.asking == "confirm")):
        return draft, {"courses": "edit", "": "change"}.get(value, value)
    elif name == "form":
        reply.choices.append(form_link(answers))
    else:
        reply.lines += _small_talk(name, facts)
    return draft, ""


def _settle(draft: Draft, name: str, value: str) -> tuple[Draft, str]:
    doubt, answers = draft.doubts[0], draft.answers
    settled = replace(draft, doubts=draft.doubts[1:])
    if name == "no":
        return settled, "times" if doubt.topic == "times" and not settled.doubts else ""
    number = int(value) if name == "option" else 0 if len(doubt.options) == 1 else len(doubt.options)
    if number >= len(doubt.options):
        return draft, ""
    option = doubt.options[number]
    if doubt.topic == "times":
        return replace(settled, answers=replace(answers, timeslots=option)), ""
    return replace(settled, answers=replace(answers, courses=applied(answers.courses, doubt.verb, option[0]))), ""


def _small_talk(name: str, facts: Facts) -> list[str]:
    if name == "catalogue":
        return [asides.catalogue(facts)]
    if name == "result":
        return list(asides.result(facts, explained=False))
    advice = _(
        "Name courses and times as you would to a friend. Correct me at any point, as in “not Monday, Tuesday”, "
        "“back” or “start over”. You can ask “what’s on Friday?”, “when is the deadline?” or “did I get in?”."
    )
    lines = {
        "help": advice,
        "hello": _("Hello!"),
        "thanks": _("You are welcome."),
        "back": _("There is nothing to take back."),
    }
    return [lines.get(name, _("All right."))]


def _read_back(before: Answers, after: Answers, facts: Facts) -> list[str]:
    rows = []
    if after.role != before.role:
        rows.append(
            _("You are registering as a student.") if after.role == "student" else _("You are offering to teach.")
        )
    said = {
        "courses": (_("Courses"), phrasing.courses(after.courses, facts)),
        "timeslots": (
            _("Times (%(zone)s)") % {"zone": facts.zone},
            phrasing.times(after.timeslots, facts.programme.timeslots),
        ),
        "limit": (_("Courses wanted") if after.role == "student" else _("Most classes"), after.limit),
        "name": (_("Full name"), after.name),
        "id": (_("Id"), after.id),
        "email": (_("Email"), after.email),
        "university": (_("University"), after.university),
    }
    if after != Answers(after.role):
        rows += [
            f"{label}: {text or '–'}"
            for name, (label, text) in said.items()
            if getattr(before, name) != getattr(after, name)
        ]
    return ["\n".join(rows)] if rows else []

"""One turn of the conversation."""

import re
from collections.abc import Sequence
from dataclasses import replace

from service.chat import asides, commands, losses, phrasing
from service.chat.draft import DETAILS, MAX_MESSAGE, Answers, Choice, Draft, Facts, Message, Order, Reply
from service.chat.hearing import hear
from service.chat.orders import carried_out
from service.chat.questions import ask, form_link, next_topic
from service.chat.readings import Scene
from service.chat.times import any_time
from service.chat.words import Text
from service.language import hours
from service.programme.problems import Problem
from service.translations.translate import _
from service.wording import spelling

FIELDS = ("role", "courses", "count", "times", "name", "id", "email", "university")
_MOST_STEPS_BACK = 10
_CARD_TAP = re.compile(rf"(?:remove|up|add):(.+)|edit:(?:{'|'.join(FIELDS)})|send", re.DOTALL)


def is_card_tap(tap: str, facts: Facts) -> bool:
    """These are good at any time, whichever buttons are shown."""
    found = _CARD_TAP.fullmatch(tap)
    return found is not None and (found[1] is None or found[1] in facts.programme.courses)


def missing_course(tap: str, facts: Facts) -> str:
    """The id in a tap on a course that the programme does not have."""
    found = _CARD_TAP.fullmatch(tap)
    return found[1] if found and found[1] and found[1] not in facts.programme.courses else ""


def opening(answers: Answers, facts: Facts) -> tuple[Draft, Reply]:
    """The first thing said, to someone new, someone who returns, or someone who comes from the form."""
    has_sent = bool(facts.saved and facts.saved.courses)
    if facts.saved and has_sent:
        with spelling.shifted(facts.ahead):
            lines = [_("Welcome back. This is what you sent:") + "\n" + phrasing.summary(facts.saved, facts)]
    elif answers != (facts.saved or Answers(answers.role)):
        lines = [_("Let us carry on from what you have so far.")]
    else:
        lines = [_("Hello! Tell me your courses and times in your own words, in English or Indonesian.")]
    if not facts.is_open:
        lines = [*lines[:has_sent], facts.deadline]
    return ask(_begun(answers, facts), Reply(lines), facts)


def _begun(answers: Answers, facts: Facts) -> Draft:
    settled = {
        "role": facts.saved or answers != Answers(),
        "count": (facts.saved and facts.saved.courses) or answers.limit,
        "university": facts.saved,
    }
    return Draft(answers, settled=tuple(topic for topic, is_settled in settled.items() if is_settled))


def step(draft: Draft, message: Message, facts: Facts) -> tuple[Draft, Reply]:
    """Nothing is stored here. When the person confirms a summary, the reply names the deed."""
    reply, start, facts = Reply(), draft, facts.seen_by(draft)
    if len(message.text) > MAX_MESSAGE:
        reply.lines.append(
            _("That is too long for me. Please use at most %(most)d characters.") % {"most": MAX_MESSAGE}
        )
        return ask(draft, reply, facts)
    text, topic, is_heard = Text(message.text.replace("’", "'").strip()), "", True
    draft = _with_week(draft, message, reply, facts)
    with spelling.shifted(facts.ahead):
        scene = Scene(text, draft, _asked(draft, facts), facts)
        command = message.tap or commands.command_in(scene)
        if text.words and not command:
            if draft.asking in ("confirm", "choice", "withdraw") and commands.is_plain_yes(text):
                is_heard = False
            else:
                draft, is_heard = hear(scene, reply)
                is_same = draft.answers == start.answers and next_topic(draft, facts) == start.asking == "confirm"
                is_heard &= not is_same or bool(reply.lines)
            command = "" if is_heard else commands.answer_in(text, draft.asking)
        if deed := _deed(command, draft, start, facts):
            is_unwarned = draft.asking != "confirm" or draft.answers != start.answers
            if deed == "submit" and is_unwarned and losses.warning(draft.answers, facts):
                return ask(replace(draft, doubts=()), reply, facts)
            return draft, Reply(deed="submit" if deed == "submit" else "withdraw")
        if command:
            draft, topic = _obey(draft, command, reply, facts)
    is_miss = not (command or (is_heard and (draft != start or not reply.lines or "?" in message.text)))
    if not (is_heard or command):
        reply.lines.append(_("All right. I have not changed anything.") if facts.is_open else facts.deadline)
    has_changed = draft.answers != start.answers
    if start.asking in DETAILS and not (command or has_changed or draft.doubts) and facts.is_open:
        old = getattr(draft.answers, start.asking)
        topic = "" if old.casefold() in message.text.casefold() else start.asking  # its new value is still to come
    if has_changed and command != "back":
        draft = replace(draft, earlier=(*draft.earlier, start.answers)[-_MOST_STEPS_BACK:])
    is_passed_over = start.asking in ("role", "count") and start.asking not in (*draft.settled, *draft.put_off)
    if has_changed and is_passed_over and start.earlier and not is_card_tap(message.tap, facts):
        draft = replace(draft, put_off=(*draft.put_off, start.asking))
    draft, facts = replace(draft, misses=draft.misses + 1 if is_miss else 0), facts.seen_by(draft)
    if (topic or next_topic(draft, facts)) != "confirm":
        with spelling.shifted(facts.ahead):
            reply.lines[:0] = phrasing.changes(start.answers, draft.answers, facts)
    reply.grid |= draft.answers.timeslots not in ((), start.answers.timeslots)
    return ask(draft, reply, facts, topic, is_news=has_changed or draft.zone != start.zone)


def _asked(draft: Draft, facts: Facts) -> str:
    """Under a choice lies the question that it interrupted."""
    if draft.asking != "choice":
        return draft.asking
    is_about_times = draft.doubts[0].topic == "times" and draft.answers.timeslots == ()
    return "times" if is_about_times else next_topic(replace(draft, doubts=()), facts)


def _deed(command: str, draft: Draft, start: Draft, facts: Facts) -> str:
    """A yes counts only for the summary that was shown."""
    if command == "yes" and draft.answers == start.answers:
        return {"confirm": "submit", "withdraw": "withdraw"}.get(draft.asking, "")
    return "submit" if command == "send" and next_topic(draft.with_firm_doubts(), facts) == "confirm" else ""


def done(deed: str, facts: Facts, zone: str = "") -> tuple[Draft, Reply]:
    """After a deed, with the entry as it is now saved."""
    assert facts.saved
    if deed == "withdraw":
        line = _("You have withdrawn. To come back, just tell me which courses you want.")
    elif facts.saved.role == "student":
        line = (
            _("Your request is in. Classes are matched again shortly, and your result will appear here.")
            if facts.has_week
            else _("Your request is in. Classes are matched again shortly, so ask me “did I get in?” in a moment.")
        )
        line = f"{line}\n{facts.how_seats_are_given}".strip()
    else:
        line = _("Your offer is in. A coordinator approves each first offer, and then classes are matched.")
    return ask(replace(_begun(facts.saved, facts), zone=zone), Reply([line]), facts, "idle")


def refused(draft: Draft, problems: Sequence[Problem], facts: Facts) -> tuple[Draft, Reply]:
    """After a deed that did nothing. The first field at fault is asked for again."""
    column = problems[0].column
    topic = {"timeslots": "times", "hours": "times", draft.answers.limit_column: "count"}.get(column, column)
    lines = [f"{problem.message} {problem.fix}".strip() for problem in problems[:3]]
    return ask(draft, Reply([_("Nothing was saved yet."), *lines]), facts.seen_by(draft), topic * (topic in FIELDS))


def _with_week(draft: Draft, message: Message, reply: Reply, facts: Facts) -> Draft:
    """A week that is sent back as it was shown changes nothing. It gives no order, so times that stay keep theirs."""
    slots, answers = facts.programme.timeslots, draft.answers
    before = tuple(slots) if answers.timeslots is None else answers.timeslots
    if message.hours is not None:
        shown = hours.read(answers.hours) or hours.covering(slots[key] for key in before)
        if message.hours == shown or (answers.timeslots is None and message.hours == hours.EVERY_HOUR):
            return draft
        written, chosen = hours.written(message.hours), hours.within(message.hours, slots.values())
        if written and not chosen:
            reply.lines.append(phrasing.no_fit(message.hours, facts))
    elif message.ticks is None or (set(message.ticks) == set(before) and draft.asking != "times"):
        return draft
    else:
        written, chosen = "", message.ticks
    if set(chosen) == set(before) and not written:
        return replace(draft, owed="") if draft.owed == "times" else draft
    times = tuple(key for key in dict.fromkeys((*before, *chosen)) if key in chosen and key in slots)
    return carried_out(draft, Order("times", written, times), reply, facts)


def _obey(draft: Draft, command: str, reply: Reply, facts: Facts) -> tuple[Draft, str]:
    """A tap, or a message that is one. Returns the topic to ask about, if not simply the next."""
    name, _colon, value = command.partition(":")
    answers = draft.answers
    if draft.asking == "choice" and draft.doubts and name in ("option", "yes", "no"):
        return _settle(draft, name, value, reply, facts), ""
    if order := _order(name, value, facts):
        return carried_out(draft.with_firm_doubts(), order, reply, facts), ""
    if name == "back" and (draft.doubts or draft.earlier):
        reply.lines.append(_("I have taken that back."))
        if draft.doubts:
            return replace(draft, doubts=()), ""
        before = draft.earlier[-1]
        draft = draft.settling("count", False) if answers.limit != before.limit and not facts.saved else draft
        return replace(draft, answers=before, earlier=draft.earlier[:-1], owed=""), ""
    if draft.asking == "withdraw" and name in ("no", "cancel", "back"):
        reply.lines.append(_("Nothing has changed."))
    elif name == "withdraw" and facts.saved and facts.saved.courses:
        return draft, "withdraw"
    elif name == "withdraw":
        _nothing_to_withdraw(draft, reply, facts)
    elif name in ("restart", "cancel"):
        reply.lines.append(
            _("I have dropped those changes.") if facts.saved else _("I have cleared your answers. Nothing was sent.")
        )
        return replace(_begun(facts.saved or Answers(), facts), earlier=draft.earlier), ""
    elif name == "edit" and facts.saved and value in ("role", "id"):
        return carried_out(draft, Order(value), reply, facts), ""
    elif facts.is_open and (name in ("change", "edit") or (name == "no" and draft.asking == "confirm")):
        return draft, value if value in FIELDS else "change"
    elif name in ("catalogue", "more"):
        return _listing(draft, reply, facts, draft.listed if name == "more" else 0), ""
    elif name == "keep":
        return replace(draft, owed=""), ""
    elif name == "form":
        reply.choices.append(form_link(answers))
    elif name == "send":
        is_done = next_topic(draft, facts) == "idle"
        reply.lines.append(
            _("I need a little more before I can send it.")
            if not is_done
            else _("Nothing has changed.")
            if facts.is_open
            else facts.deadline
        )
    else:
        reply.lines += _small_talk(name, draft, facts)
    return draft, ""


def _nothing_to_withdraw(draft: Draft, reply: Reply, facts: Facts) -> None:
    """They may have meant a step back, or to give up the draft. Either takes a tap."""
    reply.lines.append(
        _("You have nothing to withdraw.")
        if facts.saved
        else _(
            "Nothing was sent from here, so there is nothing to withdraw. "
            "If you sent it earlier, open your private link first."
        )
    )
    if draft.answers != (facts.saved or Answers()):
        reply.choices += [Choice(_("Take back my last answer"), "back")] * bool(draft.earlier)
        reply.choices.append(Choice(_("Clear my answers"), "restart"))


def _order(name: str, value: str, facts: Facts) -> Order | None:
    if not facts.is_open:
        return None
    if name == "hours":
        return Order("times", value, hours.within(hours.read(value), facts.programme.timeslots.values()))
    if name in ("role", "count", "university", "add", "remove", "up"):
        return Order(name, value)
    return {"any": any_time(facts), "skip": Order("university")}.get(name)


def _settle(draft: Draft, name: str, value: str, reply: Reply, facts: Facts) -> Draft:
    doubt, settled = draft.doubts[0], replace(draft, doubts=draft.doubts[1:])
    if name == "no":
        return replace(settled, owed="times") if doubt.topic == "times" and draft.answers.timeslots != () else settled
    is_single = len(doubt.options) == 1 or len(doubt.options[0]) > 1
    number = int(value) if name == "option" else 0 if is_single else len(doubt.options)
    if number >= len(doubt.options):
        return draft
    for order in doubt.options[number]:
        settled = carried_out(settled, order, reply, facts)
    return settled.settling("count") if doubt.topic == "course" and "count" in draft.settled else settled


def _listing(draft: Draft, reply: Reply, facts: Facts, start: int) -> Draft:
    reply.lines.append(asides.catalogue(facts, start))
    if start + asides.PAGE < len(facts.courses):
        reply.choices.append(Choice(_("Show more courses"), "more"))
    return replace(draft, listed=start + asides.PAGE)


def _small_talk(name: str, draft: Draft, facts: Facts) -> list[str]:
    if name in ("yes", "no") and draft.asking in FIELDS and draft.asking == next_topic(draft, facts):
        return [
            _("I need a number here, such as 1 or 2.")
            if draft.asking == "count"
            else _("I still need your answer to this:")
        ]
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

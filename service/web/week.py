"""Reads the fields of the week in macros/week.html, and serves its reading for a script to keep fresh."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from aiohttp import web
from multidict import MultiDict, MultiMapping

from service.actions import term
from service.chat.corrections import corrected
from service.chat.draft import Draft, Facts
from service.chat.readings import Scene
from service.chat.words import Text, cue
from service.language.hours import DAY, DAYS, between, covering, later, read_range, within, written
from service.language.times import Meaning, read_times
from service.programme.problems import Invalid, Problem
from service.programme.tables import ANY
from service.translations.translate import _
from service.web.pages import render
from service.web.visit import Visit
from service.wording import spelling

_IN_FULL = re.compile(r"\s*[0-9]{2}[:.][0-9]{2}\s*[-–]\s*[0-9]{2}[:.][0-9]{2}\s*")
_MOST_KEPT = 500
_ONLY = cue("(?<!not )(?<!bukan )(?<!tidak )(?:only|just|hanya)|(?<!kapan )(?<!apa )saja")


class Painted(NamedTuple):
    """`hours` are in the programme's zone, and blank for any time or for timeslots that were given as ids.

    `unread` has the text of each field that has a problem.
    """

    timeslots: list[str] | str
    hours: str = ""
    problems: tuple[Problem, ...] = ()
    unread: Mapping[str, str] = {}

    @property
    def cells(self) -> dict[str, Any]:
        return {"timeslots": self.timeslots, "hours": self.hours}


def painted(visit: Visit, fields: MultiMapping[str]) -> Painted:
    """From a form or a query. Timeslots that were shown as hours stay as they were, unless the hours were changed."""
    if ids := fields.getall("timeslots", []):
        return Painted(ANY if ANY in ids else list(dict.fromkeys(ids)))
    slots, zone = visit.programme.timeslots, zone_of(visit, fields)
    hours, problems, typed = 0, list[Problem](), fields.get("hours_typed", "").strip()
    unread = {}
    for day in range(7):
        try:
            hours |= _of_day(visit, zone, day, fields.get(f"hours_{day}", ""))
        except Invalid as error:
            problems += error.problems
            unread[f"hours_{day}"] = fields[f"hours_{day}"][:_MOST_KEPT]
    try:
        if typed:
            hours = _with_typed(visit, zone, hours, typed)
    except Invalid as error:
        problems += error.problems
        unread["hours_typed"] = typed[:_MOST_KEPT]
    if added := slots.get(fields.get("check", "").partition("add:")[2]):
        hours |= covering([added])
    kept = [key for key in fields.get("hours_kept", "").split(";") if key in slots]
    if hours == covering(slots[key] for key in kept) and not (typed or added):
        return Painted(kept, "", tuple(problems), unread=unread)
    return Painted(list(within(hours, slots.values())), written(hours), tuple(problems), unread)


def left_unread(visit: Visit, fields: Mapping[str, str]) -> Painted:
    """For fields that a draft kept: what is wrong with them, in today's language."""
    return painted(visit, MultiDict(fields))


def zone_of(visit: Visit, fields: MultiMapping[str]) -> str:
    """The one in which the week was shown, though another may have been chosen since."""
    return zone if (zone := fields.get("hours_zone", "")) in term.zones() else visit.zone


def _with_typed(visit: Visit, zone: str, hours: int, typed: str) -> int:
    """Free times are added and busy ones taken away. With "only", they narrow or replace as they do in the chat."""
    said, text = _meaning(visit, zone, typed, typed), Text(typed)
    if not hours:
        return said.hours
    if said.free_hours and text.first(_ONLY):
        facts = Facts(visit.programme, ahead=spelling.ahead(zone, visit.settings, visit.now))
        return corrected(Scene(text, Draft(), "", facts), hours, Meaning(free_hours=said.hours))
    return (hours | said.free_hours) & ~said.busy_hours


def _of_day(visit: Visit, zone: str, day: int, text: str) -> int:
    """Ranges that are written in full are taken at their word. Anything else is for the reader of times."""
    ahead, parts = spelling.ahead(zone, visit.settings, visit.now), list(filter(str.strip, re.split("[,;]", text)))
    ranges = [found for part in parts if _IN_FULL.fullmatch(part) and (found := read_range(part))]
    if len(ranges) < len(parts):
        meaning = _meaning(visit, zone, f"{DAYS[day]} {text}", f"{spelling.days([day], 'wide')} {text}")
        return meaning.hours & later(between([day], 0, DAY), -ahead)
    hours = 0
    for start, end in ranges:
        hours |= between([day], start, end)
    return later(hours, -ahead)


def _meaning(visit: Visit, zone: str, text: str, shown: str) -> Meaning:
    settings, slots = visit.settings, visit.programme.timeslots.values()
    ahead, offset = spelling.ahead(zone, settings, visit.now), -spelling.ahead("UTC", settings, visit.now)
    reading = read_times(text, slots, spelling.abbreviation(settings.zone, visit.now), ahead=ahead, offset=offset)
    if reading.doubt in ("", "no_fit") and reading.meanings:
        return reading.meanings[0]
    fix = _("Write the day and the hours, such as “Mon 08:00-12:00” or “not Friday”.")
    if reading.unknown:
        fix = _("These words were not understood: %(words)s.") % {"words": ", ".join(reading.unknown[:5])} + " " + fix
    is_double = reading.doubt == "two_readings"
    message = _("“%(value)s” can be read in two ways.") if is_double else _("“%(value)s” cannot be read as times.")
    raise Invalid([Problem(message % {"value": shown[:80]}, "hours", fix=fix)])


def reading(visit: Visit) -> web.Response:
    found = painted(visit, visit.request.query)
    visit.zone = zone_of(visit, visit.request.query)
    return render(visit, "hints/week.html", own_zone=True, found=found)

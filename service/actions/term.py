"""The programme's name, zone, deadline and phase."""

import re
from collections.abc import Mapping
from datetime import date, datetime
from functools import cache
from zoneinfo import available_timezones

from sqlite_utils import Database

from service.actions import admission
from service.actions.availability import follow_zone
from service.actions.errors import Refused
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import COURSES
from service.programme.validator import parse
from service.store import events, releases, runs, settings
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.translations.translate import LANGUAGES, _
from service.wording import spelling

_STEPS = {("open", "confirmed"), ("confirmed", "closed"), ("closed", "confirmed"), ("confirmed", "open")}
_LONGEST_CONTACT = 200


@cache
def zones() -> list[str]:
    return ["UTC", *sorted(zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/"))]


def require_not_closed(db: Database) -> None:
    if settings.load(db).phase == "closed":
        raise Refused(_("This programme is closed, so nothing can be changed."))


def configure(db: Database, cells: Mapping[str, str], stamp: Stamp) -> None:
    """Sets the name, time zone, deadline, dates of teaching, language, contact, allowed email domains and admission."""
    values: dict[str, object] = {**_parse(cells)}
    with transaction(db):
        require_not_closed(db)
        before = settings.load(db)
        values |= admission.chosen(db, before, cells)
        if changed := {name: value for name, value in values.items() if getattr(before, name) != value}:
            settings.put(db, **changed)
            urgency = Urgency.SOON if changed.keys() & admission.SETTINGS else Urgency.NONE
            revision = events.add(db, stamp, "configure", urgency=urgency, detail=changed)
            admission.follow(db, before, cells.get("existing") == "waiting", revision)
            if "zone" in changed:
                follow_zone(db, spelling.ahead(str(changed["zone"]), before, stamp.at), stamp)


def remember_serving(db: Database, url: str, mail: bool) -> None:
    """Lets commands print links that lead to the running service, and the worker know whether mail is owed."""
    with transaction(db):
        settings.put(db, url=url, mail=mail)
        admission.settle_default(db)


def is_a_step(before: str, after: str) -> bool:
    return (before, after) in _STEPS


def move_to(db: Database, phase: str, seen_release: str, stamp: Stamp) -> None:
    """Goes one phase on or back. Confirming holds for the release that the coordinator was looking at."""
    with transaction(db):
        now, release = settings.load(db), releases.latest(db)
        before = now.phase
        if phase == before:
            return
        if not is_a_step(before, phase):
            raise Refused(_("A programme goes from open to confirmed to closed, one step at a time."))
        if phase == "closed" and now.review and release and events.latest(db, Urgency.SOON) > release.revision:
            raise Refused(_("Some changes are not in the rosters yet. Publish a run that has them, then close."))
        confirming = before == "open"
        if confirming:
            if release is None:
                raise Refused(_("There are no rosters to confirm yet."))
            if seen_release != str(release.number):
                raise Refused(_("Newer rosters were published meanwhile. Look at them, then confirm again."))
            if (release.policy, release.summary["seed"]) != (now.policy, now.seed):
                raise Refused(_("The policy or the seed has changed since these rosters. Wait for the next ones."))
            if run := runs.running(db):  # it was not told to keep the seats now promised
                runs.finish(db, run, "superseded", stamp.at)
        settings.put(db, phase=phase)
        events.add(db, stamp, "move", urgency=Urgency.NOW if confirming else Urgency.NONE, detail={"phase": phase})


def _parse(cells: Mapping[str, str]) -> dict[str, str]:
    name, zone, deadline = (cells.get(field, "").strip() for field in ("name", "zone", "deadline"))
    problems = [] if name else [Problem(_("Give the programme a name."), "name")]
    try:
        name = parse(COURSES, {"id": "programme", "name": name}, Known()).name
    except Invalid as error:
        problems += error.problems
    if zone not in zones():
        problems.append(Problem(_("Choose a time zone from the list."), "zone"))
    if deadline:
        try:
            if not re.fullmatch(r"2[0-9-]{9}[T ][0-9:]{5,8}", deadline):
                raise ValueError(deadline)
            deadline = datetime.fromisoformat(deadline).isoformat(timespec="minutes")
        except ValueError:
            fix = _("Write it like 2030-01-31 17:00.")
            problems.append(Problem(_("This is not a date and time."), "deadline", fix=fix))
    domains = cells.get("domains", "").casefold().replace(",", " ").replace(";", " ").replace("@", " ").split()
    if len(domains) > 100 or not all(re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*", domain) for domain in domains):
        problems.append(Problem(_("These are not domains."), "domains", fix=_("Write them like example.edu, ac.id.")))
    contact = " ".join(cells.get("contact", "").split())
    if len(contact) > _LONGEST_CONTACT or not contact.isprintable():
        fix = _("Use at most %(most)d characters.") % {"most": _LONGEST_CONTACT}
        problems.append(Problem(_("This is not one short line of text."), "contact", fix=fix))
    days = _teaching_days(cells, problems)
    if problems:
        raise Invalid(problems)
    language = cells.get("language", "") if cells.get("language") in LANGUAGES else "en"
    values = {"name": name, "zone": zone, "deadline": deadline, "domains": " ".join(domains), "language": language}
    return values | {"contact": contact} | days


def _teaching_days(cells: Mapping[str, str], problems: list[Problem]) -> dict[str, str]:
    """Both or neither."""
    days = {name: cells.get(name, "").strip() for name in ("first_day", "last_day")}
    for name, text in days.items() if any(days.values()) else ():
        try:
            days[name] = date.fromisoformat(text if text.startswith("2") else "").isoformat()
        except ValueError:
            problems.append(Problem(_("This is not a date."), name, fix=_("Write it like 2030-01-31.")))
            return days
    if days["last_day"] < days["first_day"]:
        problems.append(Problem(_("The end is not after the start."), "last_day"))
    return days

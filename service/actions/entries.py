"""What students and lecturers do with their own entry: a request or an offer."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sqlite_utils import Database

from matcher.model import JOIN, Student
from service.actions import addresses, homes, registration
from service.actions.access import entry_of, is_taken, kind_of, start_session
from service.actions.errors import Missing, Refused
from service.actions.parting import end_doubtful_access
from service.actions.programme import choices, store
from service.actions.term import require_not_closed
from service.language import hours
from service.programme.numbers import has_same_address
from service.programme.problems import Invalid, Problem
from service.programme.spellings import named_groups
from service.programme.tables import PEOPLE, TABLES, Person, to_json
from service.programme.validator import parse
from service.store import records, settings, tokens, universities
from service.store.connection import transaction
from service.store.events import Stamp
from service.store.settings import Settings
from service.store.tokens import Identity, Role
from service.translations.translate import _


def register(
    db: Database, role: Role, cells: Mapping[str, object], link: str, at: float, browser: str | None = ""
) -> tuple[Identity, str]:
    """A first entry, which `link` opens from now on. Returns its owner and a session token.

    Sending it again with the same link changes that entry and makes no other.
    """
    with transaction(db):
        rules = _require_taking_entries(db, at)
        registration.require_open_to_strangers(rules, role)
        record = _parse(db, role, _their_own(cells), ("name", "email"))
        number, holder = universities.number_of(db, record.id), tokens.holder(db, link, "link", at)
        key = homes.with_id(db, PEOPLE[role], to_json(record) | {"id": number}, has_same_address)["id"]
        if holder and holder.role == role and universities.number_of(db, holder.subject) == number:
            key = holder.subject
        record, person = replace(record, id=key), Identity(role, key)
        kind = kind_of(db, person)
        if holder not in (None, person):
            raise Refused(_("This form was already sent for someone else. Sign out, then open it again."))
        if not holder:
            addresses.require_allowed(rules, record.email)  # first, so that an outsider learns nothing about ids
        if not (kind and holder) and is_taken(db, person):
            fix = _("If it is yours, open your private link, or ask the coordinator for one.")
            if rules.mail:
                fix = _("If it is yours, choose “Sign in” and you will get a link by mail.")
            raise Invalid([Problem(_("There is already an entry with this id."), "id", number, fix)])
        if kind:
            revise(db, person, cells, at)
        else:
            tokens.add(db, link, "link", person, at)
            addresses.claim(db, rules, person, "", record.email, at)
            store(db, "students" if role == "student" else records.WAITING, record, "submit", Stamp(str(person), at))
            registration.receive(db, rules, person, record.email, browser, at)
        return person, start_session(db, person, at)


def revise(db: Database, person: Identity, cells: Mapping[str, object], at: float) -> None:
    """Changes the fields given, and keeps the rest."""
    with transaction(db):
        rules, (kind, before) = _require_taking_entries(db, at), entry_of(db, person)
        record = _revised(db, person.role, before, _their_own(cells))
        addresses.claim(db, rules, person, before.email, record.email, at)
        store(db, kind, record, "submit", Stamp(str(person), at))


def enter_for(db: Database, role: Role, key: str, cells: Mapping[str, Any], stamp: Stamp) -> Person:
    """A coordinator changes the fields given of this person's entry, or with no `key` adds someone."""
    with transaction(db):
        require_not_closed(db)
        kind, before = entry_of(db, Identity(role, key)) if key else (PEOPLE[role], None)
        given = cells if key else homes.with_id(db, PEOPLE[role], cells)
        record = homes.placed(homes.of(db), _read(db, role, given, before))
        if problems := list(homes.against_number(db, PEOPLE[role], record, before)):
            raise Invalid(problems)
        if not key and is_taken(db, Identity(role, record.id)) and records.get(db, kind, record.id) != record:
            raise Invalid([Problem(_("There is already an entry with this id."), "id", record.id)])
        end_doubtful_access(db, kind, record, before, stamp)
        store(db, kind, record, "save", stamp)
        if not before or before.university != record.university:
            homes.learn(db, record, stamp)
        return record


def widen(db: Database, person: Identity, course: str, timeslot: str, at: float) -> None:
    """Adds times, joined, to a student's request, or a course as a fall-back: they still want as many as before."""
    with transaction(db):
        _require_taking_entries(db, at)
        _kind, before = entry_of(db, person)
        if not isinstance(before, Student):
            raise Missing
        if not (course or timeslot):
            raise Invalid([Problem(_("Choose a course or a time to add."))])
        if not before.courses:
            raise Refused(_("You have withdrawn. Send a new request to come back."))
        cells: dict[str, object] = {}
        if course and course not in before.courses:
            cells |= {"courses": [*before.courses, course], "max_courses": before.wants}
        if timeslot and before.hours and (programme := records.view(db)).has_times(timeslot):
            cells["hours"] = hours.written(hours.read(before.hours) | hours.covering(programme.times(timeslot)))
        elif timeslot and not before.can_attend(timeslot):
            cells |= {"timeslots": list(dict.fromkeys([*(before.timeslots or ()), *timeslot.split(JOIN)]))}
        store(db, "students", _revised(db, person.role, before, cells), "submit", Stamp(str(person), at))


def withdraw(db: Database, person: Identity, at: float) -> None:
    """Clears their courses, even after the deadline. They keep their id and link, and so can come back."""
    with transaction(db):
        require_not_closed(db)
        kind, record = entry_of(db, person)
        store(db, kind, replace(record, courses=()), "withdraw", Stamp(str(person), at))


def _require_taking_entries(db: Database, at: float) -> Settings:
    if not (rules := settings.load(db)).takes_entries(at):
        require_not_closed(db)
        raise Refused(_("The deadline has passed. Ask the coordinator if you still need a change."))
    return rules


def _their_own(cells: Mapping[str, object]) -> dict[str, object]:
    """Groups, passes, priority and a credit cap are a university's to set."""
    return {name: cell for name, cell in cells.items() if name == "hours" or name not in TABLES["students"].unset}


def _revised(db: Database, role: Role, before: Person, cells: Mapping[str, Any]) -> Person:
    needs = tuple(column for column in ("name", "email") if getattr(before, column))
    return _parse(db, role, cells, needs, before)


def _over(before: Person | None, cells: Mapping[str, Any]) -> dict[str, Any]:
    """The fields given, over the stored ones. To clear the timeslots is to clear the hours."""
    if before is None:
        return dict(cells)
    cleared = {"hours": ""} if before.timeslots and not cells.get("timeslots", True) else {}
    return {**to_json(before), **cleared, **cells, "id": before.id}


def _read(db: Database, role: Role, cells: Mapping[str, Any], before: Person | None) -> Person:
    """Hours that are given decide the timeslots, which then only rank them."""
    known, whole = choices(db, before), _over(before, cells)
    if cells.get("hours"):
        whole.pop("timeslots", None)
    record = known.week.settled(parse(PEOPLE[role], whole, known), before)
    if not record.timeslots:
        return record
    # Ticks and hours give no order: after the favourites, the earlier one stands.
    given = cells.get("timeslots") if isinstance(cells.get("timeslots"), list | tuple) else ()
    ranked = (*cells.get("favourites", ()), *((before and before.timeslots) or ()), *(given or ()))
    place = {key: n for n, key in enumerate(dict.fromkeys(ranked))}
    return replace(record, timeslots=tuple(sorted(record.timeslots, key=lambda key: place.get(key, len(place)))))


def _parse(
    db: Database, role: Role, cells: Mapping[str, object], needs: tuple[str, ...], before: Person | None = None
) -> Person:
    problems = list(_left_blank(_over(before, cells), needs))
    try:
        record = homes.spellings(db).apply(_read(db, role, homes.as_claimed(db, cells, before), before))
    except Invalid as error:
        told = {problem.column for problem in problems}
        found = [_in_own_terms(problem) for problem in error.problems if problem.column not in told]
        raise Invalid(problems + found) from error
    problems += _against_rules(db, record, before)
    problems += homes.against_address(db, record, before)
    problems += homes.against_number(db, PEOPLE[role], record, before)
    if record.hours and not record.timeslots and not (before and before.hours == record.hours):
        fix = _("A class must lie wholly within them. Give longer or other hours.")
        problems.append(Problem(_("No class time fits these hours."), "timeslots", fix=fix))
    limit = "max_courses" if role == "student" else "max_classes"
    if getattr(record, limit) == 0:
        problems.append(Problem(_("This must be at least 1."), limit, "0"))
    if problems:
        raise Invalid(problems)
    return record


def _against_rules(db: Database, record: Person, before: Person | None) -> Iterator[Problem]:
    """A student's university is one of their groups, so where a rule goes by it they cannot swap it for another.

    Nor can they join a group such as a year by giving that as their university.
    """
    programme = records.view(db)
    for key in record.courses:
        if not programme.courses[key].active and not (before and key in before.courses):
            message = _("%(course)s has been cancelled.") % {"course": programme.courses[key].name or key}
            yield Problem(message, "courses", fix=_("Choose another."))
    old = before.university if before else ""
    if not isinstance(record, Student) or record.university == old:
        return
    named = set(named_groups(programme))
    if old and {old, record.university} & named:
        message = _("Seats go by your university, so only the coordinator can change it.")
        yield Problem(message, "university", fix=_("Enter “%(value)s” again.") % {"value": old})
    elif record.university in named and _is_only_a_group(db, record.university):
        message = _("“%(value)s” is a group that the coordinator assigns, not a university.")
        yield Problem(message % {"value": record.university}, "university", fix=_("Enter your university’s name."))


def _is_only_a_group(db: Database, name: str) -> bool:
    if universities.get(db, name):
        return False
    return not records.is_used(db, "students", "university", name) and records.is_used(db, "students", "groups", name)


def _in_own_terms(problem: Problem) -> Problem:
    """A lecturer's minimum is not on their form."""
    if problem.column != "min_classes":
        return problem
    message = _("The coordinator has set your minimum at %(least)s.") % {"least": problem.value}
    return Problem(message, "max_classes", fix=_("Enter at least that, or ask them to lower it."))


def _left_blank(cells: Mapping[str, object], needs: tuple[str, ...]) -> Iterator[Problem]:
    """A file may list someone who has not answered yet, but an answer of their own must be whole."""
    messages = {
        "name": _("Enter your name."),
        "id": _("Enter your id."),
        "email": _("Enter your email address."),
        "courses": _("Choose at least one course."),
        "timeslots": _("Choose at least one time."),
    }
    for column, message in messages.items():
        cell = cells.get(column) or (column == "timeslots" and cells.get("hours"))
        if column in (*needs, "id", "courses", "timeslots") and not (cell.strip() if isinstance(cell, str) else cell):
            yield Problem(message, column)

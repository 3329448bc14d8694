"""A coordinator's hand on one class: pinning, resizing or cancelling it, its meeting link, and who sits in it.

A pinned class is a listed class that names its lecturer. Every run then keeps it, under the id that it had.
"""

import re
from dataclasses import replace
from urllib.parse import urlsplit

from sqlite_utils import Database

from matcher.checking.pins import Pinned, pinned_seats
from matcher.checking.rules import offers
from matcher.checking.ways import TooManyWays
from matcher.model import Class, Pin, Programme
from matcher.opening.offers import opened
from service.actions.errors import Missing, Refused
from service.actions.programme import store
from service.actions.removing import require_no_children
from service.actions.stand_ins import drop_unused
from service.actions.term import require_not_closed
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.stand_ins import without_stand_ins
from service.programme.tables import CLASSES, PINS, STUDENTS, to_json
from service.programme.validator import parse
from service.store import events, links, proposals, records, releases, settings, vacancies
from service.store.connection import transaction
from service.store.events import Stamp, Urgency
from service.store.reports import Report
from service.translations.translate import _

MAX_LINK = 1000

_BARE_ADDRESS = re.compile(r"(?:[\w-]+\.)+[A-Za-z]{2,}(?::[0-9]+)?(?:[/?#]|$)")


def find_class(db: Database, key: str) -> Class:
    """As it is listed, with the lecturer that the last release gave it if it names none; or else as it was opened."""
    listed = records.get(db, CLASSES, key)
    released = releases.class_(db, releases.last_number(db), key)
    if listed:
        is_same = released and (released.course, released.timeslot) == (listed.course, listed.timeslot)
        return replace(listed, lecturer=listed.lecturer or (released.lecturer if released and is_same else ""))
    if released is None:
        raise Missing
    return replace(released, capacity=None)


def offer_id(programme: Programme, class_: Class) -> str:
    """The id under which its lecturer's offer would open a class like this one, or a blank."""
    people = without_stand_ins(programme).lecturers
    if class_.lecturer not in people or class_.course not in programme.courses or len(class_.timeslots) != 1:
        return ""
    if class_.option or class_.part:
        return ""
    return opened(replace(programme, classes={}), people[class_.lecturer], class_.course, class_.timeslot).id


def pinned(programme: Programme, *then: Pin) -> Pinned:
    """With too many ways no run takes place, which the overview says. Until then no pin is judged."""
    try:
        return pinned_seats(programme, then)
    except TooManyWays:
        return Pinned({}, {})


def why_idle(rule: str) -> str:
    return {
        "not_listed": _("The class is no longer listed with a lecturer."),
        "not_requested": _("The student has not asked for this course."),
        "cannot_attend": _("The student cannot attend at this time."),
        "course_twice": _("The student is pinned into another class of this course."),
        "student_clash": _("The class overlaps another that the student is pinned into."),
        "too_many_courses": _("The student is already pinned into as many courses as they want."),
        "no_way": _("No pinned class of the course’s other parts goes with this one. Pin those classes first."),
        "not_eligible": _(
            "The student is not in a group that the course is open to, or has not passed what it requires."
        ),
        "over_quota": _("Pins already take every seat that the student’s group may have."),
        "too_many_credits": _("With their other pins, the student would go over their credit cap."),
        "over_capacity": _("Every seat of the class is pinned already."),
    }[rule]


def pin_class(db: Database, key: str, stamp: Stamp) -> None:
    with transaction(db):
        require_not_closed(db)
        _list(db, find_class(db, key), "pin", stamp)


def unpin_class(db: Database, key: str, stamp: Stamp) -> None:
    """Hands a class that came from an offer back to the matcher."""
    with transaction(db):
        require_not_closed(db)
        if (listed := records.get(db, CLASSES, key)) is None:
            return
        if offer_id(records.view(db), listed) != key:
            raise Refused(_("A university listed this class. Change or remove it under “Classes”."))
        if any(pin.kind == "in" for pin in records.referring(db, PINS, "class_id", key)):
            raise Refused(_("Students are pinned into this class. Unpin them first."))
        records.remove(db, "classes", [key], events.add(db, stamp, "unpin", "classes", key, urgency=Urgency.SOON))


def resize(db: Database, key: str, capacity: str, stamp: Stamp) -> None:
    with transaction(db):
        require_not_closed(db)
        class_, programme = find_class(db, key), records.view(db)
        resized = parse(CLASSES, to_json(class_) | {"capacity": capacity}, Known.of(programme))
        taken = sum(held.id == key for own in pinned(programme).held.values() for held in own)
        if programme.capacity(resized) < taken:
            message = _("More students than that are pinned into this class.")
            raise Invalid([Problem(message, "capacity", capacity, _("Unpin some of them first."))])
        if listed := programme.classes.get(key):
            store(db, "classes", replace(listed, capacity=resized.capacity), "resize", stamp)
        elif programme.capacity(resized) != programme.capacity(class_):
            _list(db, resized, "resize", stamp)


def cancel(db: Database, key: str, stamp: Stamp) -> None:
    """Takes it off the list, and stops its lecturer's offer from opening it again."""
    with transaction(db):
        require_not_closed(db)
        class_, programme = find_class(db, key), records.view(db)
        if programme.is_out(key) and key not in programme.classes:
            return
        require_no_children(db, key)
        revision = events.add(db, stamp, "cancel", "classes", key, urgency=Urgency.SOON)
        pins = records.referring(db, PINS, "class_id", key)
        records.remove(db, "pins", [records.key_of("pins", pin) for pin in pins], revision)
        records.remove(db, "classes", [key], revision)
        proposals.discard_for(db, "class", key)
        former = vacancies.former_lecturers(db).get(key, "") if records.is_stand_in(db, class_.lecturer) else ""
        if offered := offer_id(programme, replace(class_, lecturer=former or class_.lecturer)):
            records.put(db, "pins", [Pin(offered, "", "out")], revision)
        drop_unused(db, stamp)


def pin_student(db: Database, key: str, student: str, kind: str, stamp: Stamp, add_seat: bool = False) -> None:
    """Pinning a student in also pins the class. With `add_seat`, one that is full of confirmed seats grows for them."""
    with transaction(db):
        require_not_closed(db)
        class_, pin = find_class(db, key), Pin(key, student, "out" if kind == "out" else "in")
        if records.get(db, STUDENTS, student) is None:
            message = _("There is no student “%(value)s”.") % {"value": student[:80]}
            raise Invalid([Problem(message, "student", student, _("Try part of their name, or their id."))])
        if pin.kind == "in":
            _list(db, class_, "pin", stamp)
            _require_seat(db, pin, stamp if add_seat else None)
        store(db, "pins", pin, "pin", stamp)


def unpin(db: Database, key: str, student: str, stamp: Stamp) -> None:
    """With no student, a cancelled class may open again."""
    with transaction(db):
        require_not_closed(db)
        if records.get(db, PINS, name := records.key_of("pins", Pin(key, student))):
            records.remove(db, "pins", [name], events.add(db, stamp, "unpin", "pins", name, urgency=Urgency.SOON))


def set_link(db: Database, key: str, url: str, stamp: Stamp) -> None:
    """It shows at once, with no run, and can be changed after the programme has closed."""
    url = url.strip()
    url = f"https://{url}" if _BARE_ADDRESS.match(url) else url
    if url and not _is_web_address(url):
        raise Invalid([Problem(_("This is not a web address."), "link", url, _("Paste it whole, from https:// on."))])
    with transaction(db):
        find_class(db, key)
        if links.of_class(db, key) != url:
            links.put(db, key, url)
            events.add(db, stamp, "set_link", "classes", key)


def _list(db: Database, class_: Class, action: str, stamp: Stamp) -> None:
    if records.get(db, CLASSES, class_.id) == class_ and class_.lecturer:
        return
    if not class_.lecturer:
        raise Refused(_("This class has no lecturer yet."))
    programme = records.view(db)
    lecturer = programme.lecturers.get(class_.lecturer)
    if lecturer is None or not offers(lecturer, class_):
        raise Refused(_("The lecturer no longer offers this class."))
    if programme.is_out(class_.id):
        raise Refused(_("This class has been cancelled. Undo that under “Pins” first."))
    if listed := programme.classes.get(class_.id):
        class_ = replace(class_, option=listed.option, part=listed.part, parent=listed.parent)
    store(db, "classes", class_, action, stamp)


def _require_seat(db: Database, pin: Pin, growing: Stamp | None) -> None:
    programme, name = records.view(db), (pin.class_id, pin.student)
    others = replace(programme, pins={key: other for key, other in programme.pins.items() if key != name})
    held, idle = pinned(others, pin)
    if rule := idle.get(name):
        raise Invalid([Problem(why_idle(rule), "student", pin.student)])
    release, course = releases.latest(db), programme.classes[pin.class_id].course
    if release is None or settings.load(db).phase == "open":
        return
    for class_ in (class_ for class_ in held.get(pin.student, ()) if class_.course == course):
        owed = {student.id for student in Report(db, release).roster(class_.id)} | {pin.student}
        owed |= {student for key, student in others.pins if key == class_.id}
        staying = [key for key in owed if key in programme.students and not others.is_out(class_.id, key)]
        needed = sum(course in programme.students[key].courses for key in staying)
        if needed > programme.capacity(class_) and growing:
            store(db, "classes", replace(class_, capacity=programme.capacity(class_) + 1), "resize", growing)
        elif needed > programme.capacity(class_):
            message, fix = _("The class is full, and its seats are confirmed."), _("Choose “Add a seat and pin in”.")
            where = "" if class_.id == pin.class_id else f"{class_.part} ({class_.id}): "
            raise Invalid([Problem(where + message, "student", pin.student, fix)])


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    is_plain = url.isprintable() and " " not in url and len(url) <= MAX_LINK
    return is_plain and parts.scheme in ("http", "https") and bool(parts.hostname)

"""Reads a file of the FET timetabling program as a campus, and counts the rules in it that are not applied."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from matcher.model import Blocked, Cohort, Course, Lecturer, Meeting, Programme, Record, Room
from service.campus.fet_week import week_of
from service.campus.source import Source
from service.programme.problems import Invalid, Problem
from service.sheets.formats.encoding import decode
from service.translations.translate import _

T = TypeVar("T")
V = TypeVar("V")

MAX_BYTES, MAX_DAYS, MAX_HOURS = 64 * 2**20, 100, 100

_UNAVAILABLE = {
    "TeacherNotAvailableTimes": ("lecturer", "Teacher"),
    "StudentsSetNotAvailableTimes": ("cohort", "Students"),
    "RoomNotAvailableTimes": ("room", "Room"),
}
# What each kind of room rule selects activities by. A home room counts only for one with no preferred room.
_PREFERRED = {
    "ActivityPreferredRoom": ("Activity_Id",),
    "SubjectPreferredRoom": ("Subject",),
    "ActivityTagPreferredRoom": ("Activity_Tag",),
    "SubjectActivityTagPreferredRoom": ("Subject", "Activity_Tag"),
    "TeacherHomeRoom": ("Teacher",),
    "StudentsSetHomeRoom": ("Students",),
}


def read_fet(file: str, data: bytes) -> Source:
    """Raises Invalid. A document type, and so any entity, is refused."""
    if len(data) > MAX_BYTES:
        raise Invalid([Problem(_("The file is larger than %(most)d MB.") % {"most": MAX_BYTES // 2**20}, file=file)])
    text = re.sub(r"(?i)<!DOCTYPE fet>", "", decode(data, file), count=1).lstrip()  # FET 5 wrote that empty one
    try:
        root = ElementTree.fromstring(text, forbid_dtd=True)
    except (ParseError, ValueError) as error:
        row = error.position[0] if isinstance(error, ParseError) else 0
        raise Invalid(
            [Problem(_("This is not a FET file."), fix=_("Save it from FET."), file=file, row=row)]
        ) from error
    return _Reader(file, root).source()


def _texts(element: Element, *tags: str) -> list[str]:
    """Some tags have another name in other versions of FET."""
    return [child.text or "" for tag in tags for child in element.findall(tag)]


def _text(element: Element, *tags: str) -> str:
    return next(iter(_texts(element, *tags)), "")


def _is_active(element: Element) -> bool:
    return _text(element, "Active").strip().casefold() not in ("false", "no", "0")


def _ids(names: list[str]) -> dict[str, str]:
    """Each name as an id that a table could hold."""
    ids, taken = dict[str, str](), set[str]()
    for name in dict.fromkeys(names):
        key = " ".join("".join(c if c.isprintable() and c != ";" else " " for c in name).split())[:56].strip()
        if key in taken or key.casefold() == "any" or not any(map(str.isalnum, key)):
            key = f"{key} #{len(ids) + 1}".strip()
        taken.add(ids.setdefault(name, key))
    return ids


class _Reader:
    def __init__(self, file: str, root: Element) -> None:
        self.file, self.root, self.not_applied = file, root, Counter[str]()
        days = _texts(root, "Days_List/Day/Name", "Days_List/Name")
        hours = _texts(root, "Hours_List/Hour/Name", "Hours_List/Name")
        if not (0 < len(set(days)) == len(days) <= MAX_DAYS and 0 < len(set(hours)) == len(hours) <= MAX_HOURS):
            message = _("A FET file needs from 1 to %(most)d days and hours, each with its own name.")
            raise Invalid([Problem(message % {"most": MAX_DAYS}, file=file)])
        self.week = week_of(days, hours)
        self.teachers = _ids(_texts(root, "Teachers_List/Teacher/Name"))
        self.subjects = _ids(_texts(root, "Subjects_List/Subject/Name"))
        self.rooms = _ids(_texts(root, "Rooms_List/Room/Name"))
        self.virtual = set(_texts(root, "Rooms_List/Room[Virtual='true']/Name"))
        self.sizes, self.cohorts = self._student_sets()
        self.blocked: dict[tuple[str, str], set[str]] = defaultdict(set)
        self.preferred: dict[tuple[str, ...], list[set[str]]] = defaultdict(list)
        self.no_room: dict[object, Room] = {}

    def source(self) -> Source:
        for rule in (*self.root.findall("Time_Constraints_List/*"), *self.root.findall("Space_Constraints_List/*")):
            if _is_active(rule):
                self._apply(rule)
        meetings = [self._meeting(one) for one in self.root.findall("Activities_List/Activity") if _is_active(one)]
        if repeated := [key for key, count in Counter(meeting.id for meeting in meetings).items() if count > 1]:
            raise self._bad(_("Two activities have the id “%(value)s”."), repeated[0])
        if (mode := _text(self.root, "Mode")) not in ("", "Official"):
            self.not_applied[f"Mode {mode[:40]}"] += 1
        slots, counts = self.week.slots, dict(self.not_applied.most_common())
        order = {slot.id: n for n, slot in enumerate(slots.values())}
        records: list[Record] = [
            *slots.values(),
            *(Course(key, " ".join(name.split())[:200]) for name, key in self.subjects.items()),
            *map(Lecturer, self.teachers.values()),
            *map(Cohort, dict.fromkeys(key for keys in self.cohorts.values() for key in keys)),
            *self._rooms(),
            *self.no_room.values(),
            *meetings,
            *(
                Blocked(*who, tuple(sorted(times, key=order.__getitem__)))
                for who, times in self.blocked.items()
                if times
            ),
        ]
        notices = [
            Problem(_("Not applied: %(rule)s (%(count)d)") % {"rule": rule, "count": count}, file=self.file)
            for rule, count in counts.items()
        ]
        hours, no_room = {slot.id: hour for (_day, hour), slot in slots.items()}, {r.id for r in self.no_room.values()}
        return Source(Programme.of(records), notices, self.week.days, hours, no_room, self.week.is_real, counts)

    def _student_sets(self) -> tuple[dict[str, int], dict[str, list[str]]]:
        """Each set's size and cohorts. The cohorts are the smallest sets, which cannot be in two places."""
        sizes, parts = {}, defaultdict[str, list[str]](list)
        for path, inner in (("Year", "Group"), ("Year/Group", "Subgroup"), ("Year/Group/Subgroup", "")):
            for element in self.root.findall(f"Students_List/{path}"):
                sizes[name := _text(element, "Name")] = self._number(element, "Number_of_Students", 0)
                parts[name] += _texts(element, f"{inner}/Name") if inner else []

        def smallest(name: str, depth: int) -> list[str]:
            return (
                [leaf for part in parts[name] for leaf in smallest(part, depth - 1)]
                if depth and parts[name]
                else [name]
            )

        ids = _ids(list(sizes))
        return sizes, {name: [ids[leaf] for leaf in dict.fromkeys(smallest(name, 2))] for name in sizes}

    def _rooms(self) -> Iterator[Room]:
        for room in self.root.findall("Rooms_List/Room"):
            yield Room(self._find(self.rooms, _text(room, "Name")), self._number(room, "Capacity", 10**6))

    def _apply(self, rule: Element) -> None:
        kind = rule.tag.removeprefix("Constraint")[:80]
        by = _PREFERRED.get(kind.removesuffix("s"))
        if kind.startswith("BasicCompulsory"):
            return
        if not (by or kind in _UNAVAILABLE or kind == "BreakTimes"):
            self.not_applied[rule.tag[:80]] += 1
        elif not re.fullmatch(r"100(\.0*)?", _text(rule, "Weight_Percentage").strip() or "100"):
            self.not_applied[f"{rule.tag} below 100%"] += 1
        elif by and self.virtual.intersection(_texts(rule, "Room", "Preferred_Room")):
            self.not_applied[f"{rule.tag} with a virtual room"] += 1
        elif by:
            rooms = {self._find(self.rooms, name) for name in _texts(rule, "Room", "Preferred_Room")}
            self.preferred[(*by, *(_text(rule, tag, f"{tag}_Name") for tag in by))].append(rooms)
        else:
            times = [*rule.findall("Not_Available_Time"), *rule.findall("Break_Time")]
            periods = {self._find(self.week.slots, (_text(time, "Day"), _text(time, "Hour"))).id for time in times}
            for who in self._blocked_by(rule, kind):
                self.blocked[who] |= periods

    def _blocked_by(self, rule: Element, kind: str) -> list[tuple[str, str]]:
        if kind == "BreakTimes":
            return [("course", key) for key in self.subjects.values()]
        who, tag = _UNAVAILABLE[kind]
        name = _text(rule, tag, f"{tag}_Name")
        if who == "cohort":
            return [(who, key) for key in self._find(self.cohorts, name)]
        return [(who, self._find(self.teachers if who == "lecturer" else self.rooms, name))]

    def _meeting(self, activity: Element) -> Meeting:
        key, sets = str(self._number(activity, "Id", 0)), _texts(activity, "Students")
        team = tuple(dict.fromkeys(self._find(self.teachers, name) for name in _texts(activity, "Teacher")))
        cohorts = tuple(dict.fromkeys(cohort for name in sets for cohort in self._find(self.cohorts, name)))
        size = self._number(activity, "Number_Of_Students", sum(self.sizes[name] for name in sets))
        rooms = self._allowed(activity, key)
        if (
            rooms is None
        ):  # FET gives it no room. It gets a stand-in, shared only with meetings that it clashes with anyway
            owner = ("cohort", cohorts[0]) if cohorts else ("lecturer", team[0]) if team else key
            rooms = {self.no_room.setdefault(owner, Room(f"(no room {len(self.no_room) + 1})")).id}
        elif not rooms:  # its rules contradict each other
            rooms, size = {self.no_room.setdefault(None, Room("(no room allowed)", 0)).id}, max(1, size)
        course, periods = self._find(self.subjects, _text(activity, "Subject")), self._number(activity, "Duration", 1)
        return Meeting(key, course, max(1, periods), team, cohorts, size, tuple(sorted(rooms)))

    def _allowed(self, activity: Element, key: str) -> set[str] | None:
        subject, tags = _text(activity, "Subject"), _texts(activity, "Activity_Tag")
        preferred: list[tuple[str, ...]] = [("Activity_Id", key), ("Subject", subject)]
        preferred += [
            rule for tag in tags for rule in (("Activity_Tag", tag), ("Subject", "Activity_Tag", subject, tag))
        ]
        homes = [(tag, *names) for tag in ("Teacher", "Students") if len(names := _texts(activity, tag)) == 1]
        for rules in (preferred, homes):
            if sets := [rooms for rule in rules for rooms in self.preferred.get(rule, ())]:
                return set.intersection(*sets)
        return None

    def _number(self, element: Element, tag: str, default: int) -> int:
        text = _text(element, tag).strip()
        if text and not re.fullmatch(r"[0-9]{1,9}", text):
            raise self._bad(_("“%(value)s” is not an allowed number."), text, tag)
        return int(text or default)

    def _find(self, table: Mapping[T, V], name: T) -> V:
        if name not in table:
            written = " ".join(name) if isinstance(name, tuple) else str(name)
            raise self._bad(_("“%(value)s” is used, but is in none of the file’s lists."), written)
        return table[name]

    def _bad(self, message: str, value: str, tag: str = "") -> Invalid:
        return Invalid([Problem(message % {"value": value[:80]}, tag, value[:80], _("Save it from FET."), self.file)])

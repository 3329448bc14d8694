"""What a row may refer to, and how to find it from what was written."""

import re
from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from rapidfuzz import process

from matcher.model import Cohort, Course, Lecturer, Programme, Room, Timeslot
from service.language.courses import CourseFinder, Found
from service.language.times import Reading, read_times
from service.programme.availability import Week

_MOST_GUESSES = 1000


@dataclass(frozen=True)
class Known:
    """Records by id. An id whose own row was bad has None. `zone` is the time zone's abbreviation.

    `odd_addresses` are let through though they are not plain.
    """

    timeslots: Mapping[str, Timeslot | None] = field(default_factory=dict)
    courses: Mapping[str, Course | None] = field(default_factory=dict)
    lecturers: Mapping[str, Lecturer | None] = field(default_factory=dict)
    rooms: Mapping[str, Room | None] = field(default_factory=dict)
    cohorts: Mapping[str, Cohort | None] = field(default_factory=dict)
    zone: str = "WIB"
    odd_addresses: Container[str] = ()
    _guesses: dict[tuple[str, str], str] = field(default_factory=dict, compare=False)
    _mentions: dict[str, Found] = field(default_factory=dict, compare=False)
    _readings: dict[tuple[str, bool], Reading] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, programme: Programme) -> "Known":
        return cls(programme.timeslots, programme.courses, programme.lecturers, programme.rooms, programme.cohorts)

    def find(self, table: str, text: str) -> str | None:
        """The id as written; or the only one that differs in case or leading zeros, or is a lecturer of that name.

        A course's code may also differ in its spaces, or be its number alone.
        """
        if text in getattr(self, table):
            return text
        found = self._folded.get((table, text.casefold()), [])
        if not found and table == "courses":
            found = self._codes.get(re.sub(r"[ .-]", "", text.casefold()), [])
        return found[0] if len(found) == 1 else None

    def lists_ids(self, table: str, text: str) -> bool:
        ids = getattr(self, table)
        items = (item.strip() for part in text.split(";") if part not in ids for item in re.split(r"[,\n]", part))
        return all(self.find(table, item) for item in items if item)

    def nearest(self, table: str, text: str) -> str:
        if (table, text) not in self._guesses and len(self._guesses) < _MOST_GUESSES:
            records = getattr(self, table)
            names = {key: getattr(record, "name", "") for key, record in records.items()}
            by_id = process.extractOne(text, list(records), processor=str.casefold, score_cutoff=60)
            by_name = process.extractOne(text, names, processor=str.casefold, score_cutoff=75)
            self._guesses[table, text] = by_name[0] if by_name else by_id[0] if by_id else ""
        return self._guesses.get((table, text), "")

    def courses_in(self, text: str) -> Found:
        if text not in self._mentions:
            self._mentions[text] = self._finder.find(text)
        return self._mentions[text]

    def times_in(self, text: str, busy: bool = False) -> Reading:
        if (text, busy) not in self._readings:
            self._readings[text, busy] = read_times(text, list(filter(None, self.timeslots.values())), self.zone, busy)
        return self._readings[text, busy]

    @cached_property
    def week(self) -> Week:
        return Week(filter(None, self.timeslots.values()))

    @cached_property
    def _finder(self) -> CourseFinder:
        return CourseFinder(filter(None, self.courses.values()))

    @cached_property
    def _codes(self) -> dict[str, list[str]]:
        codes = defaultdict(list)
        for key in self.courses:
            code = re.sub(r"[ .-]", "", key.casefold())
            for spelling in {code, *re.findall(r"^[a-z]+([0-9]{3,}[a-z]?)$", code)}:
                codes[spelling].append(key)
        return codes

    @cached_property
    def _folded(self) -> dict[tuple[str, str], list[str]]:
        folded = defaultdict(list)
        for table in ("timeslots", "courses", "lecturers", "rooms", "cohorts"):
            for key, record in getattr(self, table).items():
                name = record.name if record and table == "lecturers" else key
                for spelling in {key.casefold(), name.casefold(), key.lstrip("0") if key.isdigit() else key.casefold()}:
                    folded[table, spelling].append(key)
        return folded

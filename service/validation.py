"""The one validator: a row from a file, a form or the API becomes a record, or a list of what is wrong with it."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from matcher.model import Class, Programme
from matcher.rules import lecturer_violations
from service.known import Known
from service.language.times import Reading, read_days
from service.language.translate import _
from service.tables import ANY, DAYS, TABLES, Column

__all__ = ["Invalid", "Known", "Problem", "check_programme", "parse"]

MAX_TEXT = 200

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "ya", "aktif"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0", "tidak", "tidak aktif", "nonaktif"), False)
_BLOCKED = {kind: kind for kind in ("lecturer", "cohort", "room", "course")}
_BLOCKED |= {"dosen": "lecturer", "rombel": "cohort", "ruang": "room", "ruangan": "room", "mata kuliah": "course"}
_TIME = re.compile(r"([0-9]{1,2})(?:[:.]([0-5][0-9])(?::00)?)?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)
_COUNT = re.compile(r"([0-9]{1,12})(?:[.,]00?)?")
_IDS = re.compile(
    r"[\s;,]*(?:(?:[^\W\d]++[0-9]\w*+|[0-9]++)(?:[;,\n]\s*+|\s*+$))++"
)  # Mon9 is a mistyped id, not a phrase
_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+\.[^@\s,;<>.]+")


@dataclass(frozen=True)
class Problem:
    """What is wrong, where, and a likely fix. Rows count from 1, as a spreadsheet shows them."""

    message: str
    column: str = ""
    value: str = ""
    fix: str = ""
    file: str = ""
    row: int = 0

    @property
    def place(self) -> str:
        row = _("row %(row)d") % {"row": self.row} if self.row else ""
        column = _("column %(column)s") % {"column": self.column} if self.column else ""
        return ", ".join(filter(None, (self.file, row, column)))

    def __str__(self) -> str:
        return f"{self.place}{': ' if self.place else ''}{self.message} {self.fix}".strip()


class Invalid(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def parse(table: str, cells: Mapping[str, object], known: Known) -> Any:
    """The record for a row of `table`. Raises Invalid, naming every bad field.

    A required list may be empty: that is a person who has not answered yet.
    """
    values: dict[str, Any] = {}
    problems: list[Problem] = []
    for column in TABLES[table].columns:
        cell = cells.get(column.name)
        try:
            if cell is not None and not (isinstance(cell, str) and not cell.strip()):
                values[column.name] = _READERS[column.kind](cell, column, known)
            elif column.required and (cell is None or column.kind not in ("list", "times")):
                raise _bad(column, "", _("This is required."), _("Fill it in."))
        except Invalid as error:
            problems += error.problems
    problems += _out_of_order(values)
    if table == "pins" and not problems:
        values |= _pin(values.get("kind", "in"), "student" in values)
    if table == "blocked" and not problems:
        values |= _blocked(values["kind"], values["id"], known)
    if problems:
        raise Invalid(problems)
    return TABLES[table].record(**values)


def check_programme(programme: Programme) -> list[Problem]:
    """Listed classes whose named lecturer cannot teach them all. Each problem's value is the lecturer's id."""
    named: list[Class] = [class_ for class_ in programme.classes.values() if class_.lecturer]
    messages = {
        "inactive": _("%(who)s is not active, but is named for %(classes)s."),
        "lecturer_clash": _("%(who)s is named for classes that overlap: %(classes)s."),
        "max_lecturers": _("%(who)s has more named lecturers than its max_lecturers allows: %(classes)s."),
    }
    over = _("%(who)s is named for more than their %(limit)s allows: %(classes)s.")
    return [
        Problem(
            messages.get(found.rule, over) % {"who": found.who, "classes": ", ".join(found.what), "limit": found.rule},
            column="lecturer",
            value=found.who,
            fix=_("Change one of those classes, or leave its lecturer blank."),
        )
        for found in lecturer_violations(programme, named)
    ]


def _bad(column: Column, value: object, message: str, fix: str = "") -> Invalid:
    shown = str(value)[:80].encode(errors="replace").decode()
    return Invalid([Problem(message % {"value": shown}, column.name, shown, fix)])


def _out_of_order(values: Mapping[str, Any]) -> Iterator[Problem]:
    if "start" in values and "end" in values and values["end"] <= values["start"]:
        yield Problem(_("The end is not after the start."), "end", fix=_("Use the 24-hour clock, as in 13:40."))
    if values.get("periods") == 0:
        yield Problem(_("This must be at least 1."), "periods", "0")
    for low, high in (("min_classes", "max_classes"), ("min_credits", "max_credits")):
        if low in values and high in values and values[low] > values[high]:
            yield Problem(_("The minimum is above the maximum."), low, str(values[low]), _("Lower it, or clear it."))


def _pin(kind: str, has_student: bool) -> dict[str, str]:
    if kind.casefold() not in (("in", "out") if has_student else ("out",)):
        fix = _("Write in or out for a student. With no student, write out to stop the class from opening.")
        raise _bad(Column("kind", "text"), kind, _("“%(value)s” is not a kind of pin here."), fix)
    return {"kind": kind.casefold()}


def _blocked(kind: str, key: str, known: Known) -> dict[str, str]:
    """The kind says which table the id is from."""
    if not (meant := _BLOCKED.get(kind.casefold())):
        fix = _("Write lecturer, cohort, room or course.")
        raise _bad(Column("kind", "text"), kind, _("“%(value)s” cannot be blocked."), fix)
    return {"kind": meant, "id": _reference(key, Column("id", "reference", refers=f"{meant}s"), known)}


def _text(cell: object, column: Column, known: Known) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int):
        raise _bad(column, cell, _("“%(value)s” is not text."))
    text = " ".join(str(cell).split())
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\u200b", "").replace("\ufeff", "")).strip()
    most = min(column.most, MAX_TEXT) if column.kind == "id" else MAX_TEXT
    if len(text) > most:
        raise _bad(column, text, _("This is too long."), _("Use at most %(most)d characters.") % {"most": most})
    if not text.isprintable() and any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise _bad(column, ascii(text), _("%(value)s contains a control character."), _("Type it again."))
    return text


def _id(cell: object, column: Column, known: Known) -> str:
    text = _text(cell, column, known)
    if re.fullmatch(r"[0-9][.,][0-9]+E\+[0-9]+", text):
        fix = _("Format the column as text in the spreadsheet, and save it again.")
        raise _bad(column, text, _("“%(value)s” has lost its last digits."), fix)
    if ";" in text or text.casefold() == ANY or not any(map(str.isalnum, text)):
        fix = _("An id has a letter or digit and no semicolon, and is not the word “any”.")
        raise _bad(column, text, _("“%(value)s” cannot be an id."), fix)
    return text


def _email(cell: object, column: Column, known: Known) -> str:
    text = _text(cell, column, known)
    if not _EMAIL.fullmatch(text):
        raise _bad(column, text, _("“%(value)s” is not an email address."), _("Write it like name@example.edu."))
    return text


def _count(cell: object, column: Column, known: Known) -> int:
    text = str(cell).strip()
    if re.fullmatch(r"[0-9](\.[0-9]{1,15})?[eE]\+?0?[0-6]", text):
        text = f"{float(text):.7f}".rstrip("0").rstrip(".")
    found = _COUNT.fullmatch(text)
    if not found or int(found[1]) > column.most:
        fix = _("Write a whole number from 0 to %(most)d, in digits only.") % {"most": column.most}
        raise _bad(column, cell, _("“%(value)s” is not an allowed number."), fix)
    return int(found[1])


def _flag(cell: object, column: Column, known: Known) -> bool:
    flag = _FLAGS.get(str(cell).strip().casefold())
    if flag is None:
        raise _bad(column, cell, _("“%(value)s” is neither yes nor no."), _("Write yes or no."))
    return flag


def _time(cell: object, column: Column, known: Known) -> int:
    found = _TIME.fullmatch(str(cell).strip())
    if found and (found[2] or found[3]):
        hour, half = int(found[1]), (found[3] or "").lower()
        minutes = 60 * (hour % 12 + 12 * (half == "p") if half else hour) + int(found[2] or 0)
        if minutes <= 24 * 60 and (hour <= 12 or not half):
            return minutes
    raise _bad(column, cell, _("“%(value)s” is not a time."), _("Write it like 08:00 or 13:40."))


def _items(cell: object, column: Column, known: Known) -> list[str]:
    """A list's entries. Commas and line breaks also separate them, except inside a known id."""
    if isinstance(cell, list | tuple):
        items = [_text(item, column, known) for item in cell]
    elif isinstance(cell, str):
        ids = getattr(known, column.refers) if column.refers else ()
        parts = cell.split(";")
        items = [item for part in parts for item in ([part] if part in ids else re.split(r"[,\n]", part))]
        items = [item if item in ids else _text(item, column, known) for item in items]
    else:
        raise _bad(column, cell, _("“%(value)s” is not a list."))
    return [item for item in items if item]


def _days(cell: object, column: Column, known: Known) -> tuple[int, ...]:
    text = ",".join(_items(cell, column, known))
    if days := read_days(text):
        return days
    fix = _("Use %(days)s, joined with a semicolon.") % {"days": ", ".join(DAYS)}
    raise _bad(column, text, _("“%(value)s” is not a day."), fix)


def _reference(cell: object, column: Column, known: Known) -> str:
    text = _text(cell, column, known)
    if found := known.find(column.refers, text):
        return found
    if column.name == "course" and len(named := _courses_named(text, column, known)) == 1:
        return named[0]
    message, fix = {
        "timeslots": (_("There is no timeslot “%(value)s”."), _("Add it to the timeslots, or remove it here.")),
        "courses": (_("There is no course “%(value)s”."), _("Add it to the courses, or remove it here.")),
        "lecturers": (_("There is no lecturer “%(value)s”."), _("Add them to the lecturers, or remove them here.")),
        "rooms": (_("There is no room “%(value)s”."), _("Add it to the rooms, or remove it here.")),
        "cohorts": (_("There is no cohort “%(value)s”."), _("Add it to the cohorts, or remove it here.")),
    }[column.refers]
    if column.name == "timeslot" and len(times := known.times_in(text).timeslots) == 1:
        return times[0]
    guess = known.nearest(column.refers, text)
    raise _bad(column, text, message, _("Did you mean “%(guess)s”?") % {"guess": guess} if guess else fix)


def _courses_named(text: str, column: Column, known: Known) -> tuple[str, ...]:
    """The courses in a cell written with names, or none if any part of it would be a guess."""
    found = known.courses_in(text)
    for mention in found.mentions:
        if len(mention.ids) > 1 and not found.other_words:
            fix = _("Write one of these codes: %(codes)s.") % {"codes": ", ".join(mention.ids[:8])}
            raise _bad(column, mention.text, _("“%(value)s” could be more than one course."), fix)
    is_clear = not found.other_words and all(mention.sure for mention in found.mentions)
    return tuple(dict.fromkeys(mention.ids[0] for mention in found.mentions)) if is_clear else ()


def _doubted(cell: str, column: Column, reading: Reading) -> Invalid:
    message = {
        "two_readings": _("“%(value)s” can be read in two ways."),
        "no_fit": _("No timeslot lies wholly within “%(value)s”."),
    }.get(reading.doubt, _("“%(value)s” cannot be read as times."))
    fix = _("Ask what was meant, and write it like “Mon 08:00-12:00, Wed afternoon”, or list the timeslots’ ids.")
    if reading.unknown:
        fix = _("These words were not understood: %(words)s.") % {"words": ", ".join(reading.unknown[:5])} + " " + fix
    return _bad(column, " ".join(cell.split()), message, fix)


def _list(cell: object, column: Column, known: Known) -> tuple[str, ...]:
    """Ids, or words that name them. An entry that is listed twice keeps its first place."""
    ids = getattr(known, column.refers)
    if isinstance(cell, str) and not known.lists_ids(column.refers, cell):
        if column.refers == "courses" and 0 < len(named := _courses_named(cell, column, known)) <= column.most:
            return named
        if column.refers == "timeslots" and _IDS.fullmatch(cell) is None:
            reading = known.times_in(cell)
            if reading.doubt:
                raise _doubted(cell, column, reading)
            return reading.timeslots
    items = _items(cell, column, known)
    if len(items) > column.most:
        raise _bad(column, "", _("This list is too long."), _("List at most %(most)d.") % {"most": column.most})
    found, problems = [], []
    for item in items:
        try:
            found.append(item if item in ids else _reference(item, column, known))
        except Invalid as error:
            problems += error.problems
    if problems:
        raise Invalid(problems)
    return tuple(dict.fromkeys(found))


def _times(cell: object, column: Column, known: Known) -> tuple[str, ...] | None:
    is_any = cell == [ANY] or (isinstance(cell, str) and cell.strip().casefold() == ANY)
    return None if is_any else _list(cell, column, known)


_READERS = {
    "id": _id,
    "text": _text,
    "email": _email,
    "count": _count,
    "flag": _flag,
    "days": _days,
    "time": _time,
    "reference": _reference,
    "list": _list,
    "times": _times,
}

"""Reads one cell, by the kind of its column. Each reader raises Invalid with a likely fix."""

import re
import unicodedata

from matcher.model import JOIN
from service.language import hours
from service.language.times import Reading, read_days
from service.programme.addresses import is_plain
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import ANY, DAYS, Column
from service.programme.weeks import read_weeks
from service.translations.translate import _

MAX_TEXT, MAX_PROSE, MOST_WORDS = 200, 2000, 500

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "ya", "aktif", "active"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0", "tidak", "tidak aktif", "nonaktif", "inactive"), False)
_FLAGS |= dict.fromkeys(("cancelled", "canceled", "batal", "dibatalkan"), False)
_NOTHING = ("-", "–", "—", "none", "n/a", "tidak ada")
_TIME = re.compile(r"([0-9]{1,2})(?:[:.]([0-5][0-9])(?::00)?)?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)
_COUNT = re.compile(r"([0-9]{1,12})(?:[.,]00?)?")
_IDS = re.compile(
    r"[\s;,]*(?:(?:[^\W\d]++[0-9]\w*+|[0-9]++)(?:[;,\n]\s*+|\s*+$))++"
)  # Mon9 is a mistyped id, not a phrase
_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+\.[^@\s,;<>.]+")


def bad(column: Column, value: object, message: str, fix: str = "") -> Invalid:
    shown = str(value)[:80].encode(errors="replace").decode()
    return Invalid([Problem(message % {"value": shown}, column.name, shown, fix)])


def is_ids(cell: str) -> bool:
    return _IDS.fullmatch(cell) is not None


def _text(cell: object, column: Column, known: Known) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int):
        raise bad(column, cell, _("“%(value)s” is not text."))
    text = " ".join(str(cell).split())
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\u200b", "").replace("\ufeff", "")).strip()
    most = {"id": min(column.most, MAX_TEXT), "prose": MAX_PROSE}.get(column.kind, MAX_TEXT)
    if len(text) > most:
        raise bad(column, text, _("This is too long."), _("Use at most %(most)d characters.") % {"most": most})
    if not text.isprintable() and any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise bad(column, ascii(text), _("%(value)s contains a control character."), _("Type it again."))
    return text


def _id(cell: object, column: Column, known: Known) -> str:
    text = _text(cell, column, known)
    if re.fullmatch(r"[0-9][.,][0-9]+[eE]\+[0-9]+", text):
        fix = _("Format the column as text in the spreadsheet, and save it again.")
        raise bad(column, text, _("“%(value)s” has lost its last digits."), fix)
    if ";" in text or text.casefold() == ANY or not any(map(str.isalnum, text)):
        fix = _("An id has a letter or digit and no semicolon, and is not the word “any”.")
        raise bad(column, text, _("“%(value)s” cannot be an id."), fix)
    return text


def _email(cell: object, column: Column, known: Known) -> str:
    text = _text(cell, column, known)
    if not (is_plain(text) or (text in known.odd_addresses and _EMAIL.fullmatch(text))):
        raise bad(column, text, _("“%(value)s” is not an email address."), _("Write it like name@example.edu."))
    return text


def _count(cell: object, column: Column, known: Known) -> int:
    text = str(cell).strip()
    if re.fullmatch(r"[0-9](\.[0-9]{1,15})?[eE]\+?0?[0-6]", text):
        text = f"{float(text):.7f}".rstrip("0").rstrip(".")
    found = _COUNT.fullmatch(text)
    if not found or int(found[1]) > column.most:
        fix = _("Write a whole number from 0 to %(most)d, in digits only.") % {"most": column.most}
        raise bad(column, cell, _("“%(value)s” is not an allowed number."), fix)
    return int(found[1])


def _flag(cell: object, column: Column, known: Known) -> bool:
    flag = _FLAGS.get(str(cell).strip().casefold())
    if flag is None:
        raise bad(column, cell, _("“%(value)s” is neither yes nor no."), _("Write yes or no."))
    return flag


def _time(cell: object, column: Column, known: Known) -> int:
    found = _TIME.fullmatch(str(cell).strip())
    if found and (found[2] or found[3]):
        hour, half = int(found[1]), (found[3] or "").lower()
        minutes = 60 * (hour % 12 + 12 * (half == "p") if half else hour) + int(found[2] or 0)
        if minutes <= 24 * 60 and (hour <= 12 or not half):
            return minutes
    raise bad(column, cell, _("“%(value)s” is not a time."), _("Write it like 08:00 or 13:40."))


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
        raise bad(column, cell, _("“%(value)s” is not a list."))
    return [item for item in items if item]


def _days(cell: object, column: Column, known: Known) -> tuple[int, ...]:
    text = ",".join(_items(cell, column, known))
    if days := read_days(text):
        return days
    fix = _("Use %(days)s, joined with a semicolon.") % {"days": ", ".join(DAYS)}
    raise bad(column, text, _("“%(value)s” is not a day."), fix)


def reference(cell: object, column: Column, known: Known) -> str:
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
    raise bad(column, text, message, _("Did you mean “%(guess)s”?") % {"guess": guess} if guess else fix)


def _courses_named(text: str, column: Column, known: Known) -> tuple[str, ...]:
    """The courses in a cell written with names, or none if any part of it would be a guess."""
    found = known.courses_in(text)
    for mention in found.mentions:
        if len(mention.ids) > 1 and not found.other_words:
            fix = _("Write one of these codes: %(codes)s.") % {"codes": ", ".join(mention.ids[:8])}
            raise bad(column, mention.text, _("“%(value)s” could be more than one course."), fix)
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
    return bad(column, " ".join(cell.split()), message, fix)


def _list(cell: object, column: Column, known: Known) -> tuple[str, ...]:
    """Ids, or words that name them. An entry that is listed twice keeps its first place."""
    ids = getattr(known, column.refers)
    if isinstance(cell, str) and not known.lists_ids(column.refers, cell):
        if column.refers == "courses" and 0 < len(named := _courses_named(cell, column, known)) <= column.most:
            return named
        if column.refers == "timeslots" and not is_ids(cell):
            reading = known.times_in(cell)
            if reading.doubt:
                raise _doubted(cell, column, reading)
            return reading.timeslots
    items = _items(cell, column, known)
    if len(items) > column.most:
        raise bad(column, "", _("This list is too long."), _("List at most %(most)d.") % {"most": column.most})
    found, problems = [], []
    for item in items:
        try:
            found.append(item if item in ids else reference(item, column, known))
        except Invalid as error:
            problems += error.problems
    if problems:
        raise Invalid(problems)
    return tuple(dict.fromkeys(found))


def _times(cell: object, column: Column, known: Known) -> tuple[str, ...] | None:
    is_any = cell == [ANY] or (isinstance(cell, str) and cell.strip().casefold() == ANY)
    return None if is_any else _list(cell, column, known)


def free_times(cell: object, known: Known, may_be_none: bool = False) -> tuple[str, ...] | None:
    """As a `timeslots` cell, where None is any time. With `may_be_none`, hours that hold no timeslot are no error."""
    if may_be_none and isinstance(cell, str) and known.times_in(cell).doubt == "no_fit":
        return ()
    return _times(cell, Column("timeslots", "times", refers="timeslots"), known)


def busy_times(cell: str, known: Known) -> tuple[str, ...]:
    """The timeslots that touch the times in a cell of busy ones."""
    column = Column("busy", "list", refers="timeslots")
    if known.lists_ids("timeslots", cell) or is_ids(cell):
        busy = [slot for key in _list(cell, column, known) if (slot := known.timeslots.get(key))]
        return tuple(key for key, slot in known.timeslots.items() if slot and any(map(slot.overlaps, busy)))
    reading = known.times_in(cell, busy=True)
    if reading.doubt not in ("", "no_fit"):
        raise _doubted(cell, column, reading)
    return tuple(key for key in known.timeslots if key not in reading.timeslots)


def _words(cell: object, column: Column, known: Known) -> tuple[str, ...]:
    """Commas part them only in a cell with no semicolon, so that "University of X, North;" is one."""
    items = _items(re.split(r"[;\n]", cell) if isinstance(cell, str) and JOIN in cell else cell, column, known)
    words = [word.strip() for item in items for word in item.split(JOIN)]
    if len(words) > MOST_WORDS:
        raise bad(column, "", _("This list is too long."), _("List at most %(most)d.") % {"most": MOST_WORDS})
    return tuple(dict.fromkeys(word for word in words if word and word.casefold() not in _NOTHING))


def _codes(cell: object, column: Column, known: Known) -> tuple[str, ...]:
    """Courses that need not be in the programme. `Spellings` turns a known one's name into its code."""
    found: list[str] = []
    for word in _words(cell, column, known):
        if isinstance(cell, str) and re.search(r"(?i)\d\w?\)?(?: (?:or|atau) | ?/ ?[a-z]+ ?\d)", word):
            fix = _("List only courses that are all needed, joined with a semicolon.")
            raise bad(column, word, _("“%(value)s” is a choice between courses, which cannot be kept."), fix)
        pieces = re.split(r"(?i),? (?:and|dan|&|\+) |, ?", word) if isinstance(cell, str) else [word]
        found += pieces if all(re.search(r"\d", piece) for piece in pieces) else [word]
    return tuple(dict.fromkeys(found))


def _weeks(cell: object, column: Column, known: Known) -> tuple[int, ...]:
    text = ",".join(_items(str(cell) if isinstance(cell, int) else cell, column, known))
    weeks = read_weeks(text) if text else ()
    if weeks is None:
        raise bad(column, text, _("“%(value)s” cannot be read as weeks."), _("Write them like 1-7;9, or odd, or even."))
    return weeks


def term_weeks(cell: str) -> tuple[int, ...]:
    return _weeks(cell, Column("weeks", "weeks"), Known())


def _meetings(cell: object, column: Column, known: Known) -> str:
    """One timeslot, or several for a class that meets at them all."""
    if isinstance(cell, list | tuple) or (
        isinstance(cell, str) and (JOIN in cell or known.lists_ids("timeslots", cell))
    ):
        return JOIN.join(dict.fromkeys(reference(item, column, known) for item in _items(cell, column, known)))
    return reference(cell, column, known)


def _hours(cell: object, column: Column, known: Known) -> str:
    try:
        text = hours.written(hours.read(str(cell)))
    except ValueError as error:
        fix = _("Write them like Mon 08:00-12:00;Wed 13:00-17:00.")
        raise bad(column, error, _("“%(value)s” cannot be read as times."), fix) from error
    if len(text) > column.most:
        raise bad(column, text, _("This is too long."), _("Use at most %(most)d characters.") % {"most": column.most})
    return text


READERS = {
    "hours": _hours,
    "words": _words,
    "codes": _codes,
    "weeks": _weeks,
    "meetings": _meetings,
    "prose": _text,
    "id": _id,
    "text": _text,
    "email": _email,
    "count": _count,
    "flag": _flag,
    "days": _days,
    "time": _time,
    "reference": reference,
    "list": _list,
    "times": _times,
}

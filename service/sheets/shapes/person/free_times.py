"""When a person is free, from one column or many, of free times or of busy ones."""

import re
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

from service.programme.cell_readers import busy_times, free_times, is_ids
from service.programme.problems import Caution, Invalid, Option, Question, a_few
from service.programme.references import Known
from service.programme.tables import ANY, DAYS
from service.sheets.answers import Dialogue
from service.sheets.cells.marks import mark_of
from service.sheets.cells.when import When, when_in
from service.sheets.layouts.layout import Layout, Line, letter
from service.sheets.layouts.vocabulary import parts, words
from service.sheets.shapes.shape import Context, refusal
from service.translations.translate import _

BUSY = (
    r"cannot|\b(can|don|doesn|won) t\b|unavailab|\b(not|tidak|tdk|gak|nggak)\b(?! tetap)|unable|\bbusy\b|conflict|clash"
    r"|\bavoid|commitments?|blocked|blackout|halangan|sibuk|bentrok|hindari|terisi"
)
FREE = (
    r"(?<!not )(?<!not be )(?<!tidak )\b(availab\w*|free|can(?!( \w+)? ?no?t\b| t\b)|bisa|luang|kosong|\w*sedia\w*)\b"
)
_EITHER = (
    r"(class|teaching|work|current|existing|my|your) (schedule|timetable|hours)|jadwal (kuliah|kerja|mengajar)"
    r"|\b(have|ada|in) (other )?(class|classes|lectures|work|kuliah|kelas|kerja)\b"
    r"|\byou (work|teach|working|teaching)\b"
)
_NOT_BUSY = r"\b(not|no|tidak|don t)\b.*\b(have|ada|busy|sibuk|conflicts?|clash|bentrok)\b"
_DAY = 24 * 60


def within(spans: Iterable[When], known: Known) -> list[str]:
    """The timeslots that lie wholly inside these times."""
    free = _minutes(spans)
    return [key for key, own in _timeslots(known) if not own & ~free]


def touching(spans: Iterable[When], known: Known) -> list[str]:
    busy = _minutes(spans)
    return [key for key, own in _timeslots(known) if own & busy]


def settled(layout: Layout, dialogue: Dialogue) -> Layout:
    """Asks about a column of times whose heading does not say whether they are free or busy."""
    fields, answers = {}, dict[str, str]()
    for n in (*layout.columns.get("timeslots", ()), *layout.columns.get("busy", ())):
        heading, cells = words(parts(layout.headings[n])[0]), layout.sample(n)
        is_free, is_busy = bool(re.search(FREE, heading)), bool(re.search(BUSY, heading))
        is_mute = n in layout.guessed and layout.has_header and any(when_in(cell).days for cell in cells)
        is_either = not is_free and not is_busy and (is_mute or re.search(_EITHER, heading))
        is_open = (is_free and is_busy) or is_either or re.search(_NOT_BUSY, heading)
        if is_open and n not in layout.chosen and cells and not (is_free and all(map(mark_of, cells))):
            fields[n] = answers[heading] = answers.get(heading) or dialogue.ask(free_or_busy(layout, n))
    return layout.with_fields({n: field.replace("none", "") for n, field in fields.items()})


def free_or_busy(layout: Layout, column: int) -> Question:
    example = {"times": layout.sample(column)[0][:80]}
    options = (
        Option("timeslots", _("Free times"), (_("Can attend only: %(times)s") % example,)),
        Option("busy", _("Busy times"), (_("Can attend at any time but: %(times)s") % example,)),
        Option("none", _("Neither: leave the column out")),
    )
    message = _("Does “%(heading)s” hold the times when people are free, or when they are busy?")
    return Question(
        message % {"heading": layout.name(column)}, file=layout.place, topic=letter(column), options=options
    )


def require_timeslots(layout: Layout, known: Known) -> None:
    if not known.timeslots:
        fix = _("Add the class list or the timeslots, before this file or together with it.")
        raise refusal(layout, _("This sheet gives people’s times, but the programme has no timeslots yet."), fix)


class FreeTimes:
    """A grid has a column for each day, hour or both. Its cells are ticks, or whatever the heading leaves open."""

    def __init__(self, layout: Layout, lines: Sequence[Line], context: Context) -> None:
        self._layout, self._known, self._dialogue = layout, context.known, context.dialogue
        self._free, self._busy = (layout.columns.get(field, ()) for field in ("timeslots", "busy"))
        self._is_answers = any(layout.headings[n] != "timeslots" for n in self._free)  # not our own column
        self.misfits: list[int] = []
        self._about = {n: self._subject(layout.headings[n]) for n in (*self._free, *self._busy)}
        self._free = sorted(self._free, key=lambda n: ((when := when_in(self._about[n])).days, when.start or 0))
        self._spans = {n: when for n, about in self._about.items() if (when := when_in(about)).is_whole}
        cells = {row[n].strip().casefold() for n in self._about if self._about[n] for _number, row in lines}
        self._ticks = {cell for cell in cells if mark_of(cell) == "yes"}
        if len(self._ticks) > 1 and "x" in self._ticks and self._ticks & {"o", "v", "✓", "✔", "√"}:
            self._ticks.remove("x")  # beside another tick it is a cross
        if maybes := sorted(cell for cell in cells if mark_of(cell) == "maybe"):
            self._ticks |= set(maybes) if self._counts(maybes[0]) else set()
        if any(row[n].strip() not in ("", ANY) for n in self._free for _number, row in lines):
            require_timeslots(layout, self._known)

    def of(self, number: int, row: Sequence[str]) -> str | list[str]:
        """Ids, or words for the validator to read. If they cannot be read, that is reported and the cell is blank."""
        try:
            free = self._given(self._free, row, False)
            if isinstance(free, str) and self._is_answers and self._fits_nothing(free):
                self.misfits.append(number)
                return []
            if not self._busy:
                return free
            busy = self._given(self._busy, row, True)
            barred = busy_times(busy, self._known) if isinstance(busy, str) else busy
            if not barred:
                return free if self._free and free != "" else ANY
            own = free_times(free, self._known) if free != "" else None
            return [key for key in (self._known.timeslots if own is None else own) if key not in barred]
        except Invalid as error:
            self._dialogue.problems += error.at(self._layout.place, number)
            return ""

    def report(self) -> None:
        if self.misfits:
            message = _("No timeslot lies wholly within the free times in row %(rows)s.")
            self._dialogue.notices.append(Caution(message % {"rows": a_few(self.misfits)}, file=self._layout.place))

    def _fits_nothing(self, text: str) -> bool:
        is_words = text.strip() and text != ANY and not self._known.lists_ids("timeslots", text)
        return bool(is_words) and not is_ids(text) and self._known.times_in(text).doubt == "no_fit"

    def _given(self, columns: Sequence[int], row: Sequence[str], is_busy: bool) -> str | list[str]:
        if len(columns) == 1 and not self._about[columns[0]]:
            cell = row[columns[0]]
            return [] if cell.strip() and mark_of(cell) == "no" and not self._known.find("timeslots", cell) else cell
        cells = {n: row[n].strip() for n in columns}
        is_on = {n: cell.casefold() in self._ticks for n, cell in cells.items()}
        if is_busy:  # a busy grid may spell out what a tick means
            is_on |= {
                n: cell.casefold() in ("busy", "sibuk", "unavailable", "tidak bisa") or is_on[n]
                for n, cell in cells.items()
            }
        if columns and all(n in self._spans and mark_of(cell) for n, cell in cells.items()):
            on, off = ([self._spans[n] for n in columns if is_on[n] == state] for state in (True, False))
            again = touching((span for span in off if span in on), self._known)  # the same weekday on another date
            return touching(on, self._known) if is_busy else [k for k in within(on, self._known) if k not in again]
        lines = [
            self._about[n] if is_on[n] else f"{self._about[n]} {cell.replace(';', ',') if self._about[n] else cell}"
            for n, cell in cells.items()
            if is_on[n] or not mark_of(cell) or (not self._about[n] and mark_of(cell) != "no")
        ]
        return "\n".join(map(str.strip, lines)) or ([] if any(cells.values()) else "")

    def _subject(self, heading: str) -> str:
        """What one column of a grid is about: "Monday" in "When can you attend? [Monday]" or "Free on Monday"."""
        if inner := parts(heading)[1]:
            return str(when) if (when := when_in(inner)).is_whole else inner
        when = when_in(heading)
        if when.is_plain or when.is_whole:
            return str(when)
        days = [day for word in words(heading).split() if len(word) > 2 for day in _one_day(word)]
        return " ".join(DAYS[day] for day in days) if days else heading * (heading in self._known.timeslots)

    def _counts(self, example: str) -> bool:
        options = Option("free", _("As free")), Option("busy", _("As busy"))
        message = _("How should answers such as “%(value)s” count?") % {"value": example}
        return (
            self._dialogue.ask(Question(message, file=self._layout.place, topic="maybe", options=options), "free")
            == "free"
        )


def _one_day(word: str) -> tuple[int, ...]:
    return days if len(days := when_in(word).days) == 1 else ()


def _minutes(spans: Iterable[When]) -> int:
    """A bit for each minute of the week."""
    bits = (((1 << (s.end or 0)) - (1 << (s.start or 0))) << _DAY * day for s in spans for day in s.days)
    return reduce(or_, (own for own in bits if own > 0), 0)


def _timeslots(known: Known) -> Iterable[tuple[str, int]]:
    return ((s.id, _minutes([When(s.days, s.start, s.end)])) for s in known.timeslots.values() if s)

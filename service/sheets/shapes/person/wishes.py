"""A person's courses in order: from one cell, from numbered choices, or from a column for each course."""

import re
from collections.abc import Iterator, Sequence

from service.programme.problems import Caution, Option, Problem, Question
from service.programme.references import Known
from service.programme.tables import TABLES
from service.sheets.cells.codes import Named, course_in, is_code
from service.sheets.cells.marks import mark_of, number_in, rating_of
from service.sheets.layouts.layout import Layout, Line
from service.sheets.layouts.vocabulary import PATTERNED, UNKNOWN, Vocabulary, parts, words
from service.sheets.shapes.offer.classes import course_row
from service.sheets.shapes.shape import Context, Row, refusal
from service.translations.translate import _

_BEST, _WORST = (
    r"(most|best|top|first|high|very|paling|sangat|tertinggi|utama)",
    r"(least|not|no|none|low|tidak|kurang)",
)
_LOW_FIRST = (
    rf"\b(rank\w*|order|urut\w*|peringkat|priorit\w*|choice|1st)\b|\b1 (is |being |for |adalah )?(the )?{_BEST}"
)
_HIGH_FIRST = r"\b(interest\w*|rat(e|ing)|scores?|points?|bids?|stars?|skor|\w*minat\w*|\w*tertarik\w*|poin)\b"
_NONE_FIRST = rf"\b[01] (is |being |for |adalah )?(the )?{_WORST}|\b([2-9]|10) (is |being |adalah )?(the )?{_BEST}"
_REFUSED = r"\b1 (is |being |adalah )?(not|no|none|tidak)"


def course_columns(layout: Layout, vocabulary: Vocabulary, known: Known) -> Iterator[int]:
    """The columns that are headed by a course, and hold ticks, ranks or ratings."""
    for n, heading in enumerate(layout.headings):
        doubt, field = vocabulary.claim(heading)
        is_open = doubt == UNKNOWN or (doubt == PATTERNED and (field or course_named(heading, known).code))
        is_barred = re.search(r"already|taken|completed|passed|sudah|pernah|lulus|grade", words(heading))
        if heading and is_open and not is_barred and all(_is_answer(cell) for cell in layout.sample(n)):
            named = course_named(heading, known)
            if named.code in known.courses or (named.code and not known.courses):
                yield n


def course_named(heading: str, known: Known) -> Named:
    """The course at the end of a heading such as "Your interest - GE110 - Map Reading". A known one has its id."""
    pieces = re.split(r"\s[-–—]\s|[:?/]\s|\n", heading[:600])
    endings = [parts(heading)[1]] if parts(heading)[1] else [" - ".join(pieces[n:]) for n in range(len(pieces))]
    for text in endings:
        named = course_in(text, True)
        key = known.find("courses", text.strip()) or (named.code and known.find("courses", named.code))
        if not key and known.courses and not (found := known.courses_in(text)).other_words:
            ids = {key for mention in found.mentions for key in mention.ids}
            key = ids.pop() if len(ids) == 1 and all(mention.sure for mention in found.mentions) else ""
        if key:
            return Named(key)
    codes = {key for word in re.findall(r"[A-Z]+ ?\d{3,}\w?", heading) if (key := known.find("courses", word))}
    if len(codes) == 1:
        return Named(*codes)
    return next((named for text in reversed(endings) if (named := course_in(text, True)).code), Named(name=endings[-1]))


class Wishes:
    def __init__(self, layout: Layout, lines: Sequence[Line], role: str, context: Context) -> None:
        self._layout, self._dialogue, self._known = layout, context.dialogue, context.known
        self._most = next(column.most for column in TABLES[role].columns if column.name == "courses")
        self._columns = list(layout.columns.get("courses", ()))
        cells = {row[n].strip() for n in self._columns for _number, row in lines} - {""}
        self._courses: dict[int, Named] = {}
        if self._is_grid(set(sorted(cells)[:: 1 + len(cells) // 500])):
            self._courses = {n: course_named(layout.headings[n], context.known) for n in self._columns}
            self._require_known()
            self._sign, self._floor = self._scale(lines, cells)
        elif not context.known.courses and any(mark_of(cell) != "no" for cell in cells):
            fix = _("Add the class list or the courses, before this file or together with it.")
            raise refusal(layout, _("This sheet names courses, but the programme has none yet."), fix)
        elif None not in (places := [_place(layout.headings[n]) for n in self._columns]):
            self._columns = [n for _place_, n in sorted(zip(places, self._columns, strict=True))]

    def new_courses(self) -> Iterator[Row]:
        """A programme with no courses yet takes them from the headings."""
        if not self._known.courses:
            yield from (course_row(self._layout.place, self._layout.first, own) for own in self._courses.values())

    def of(self, number: int, row: Sequence[str]) -> str | list[str]:
        cells = [row[n].strip() for n in self._columns]
        if self._courses:
            given = self._ranked(number, cells)
        else:
            given = [self._bare(cell) for cell in cells if cell in self._known.courses or mark_of(cell) != "no"]
        return ";".join(given) or ([] if any(cells) else "")

    def _bare(self, cell: str) -> str:
        """A form's options may add credits or hours in brackets, as in "Statistics (3 SKS)"."""
        if "(" not in cell or not self._known.courses_in(cell).other_words:
            return cell
        return re.sub(r"\s*\((?=[^()]*\d)([^()]*)\)", lambda found: found[0] * is_code(found[1]), cell)

    def _ranked(self, number: int, cells: Sequence[str]) -> list[str]:
        worths = []
        for n, cell in zip(self._columns, cells, strict=True):
            if (value := _value(cell)) is None:
                message = _("“%(value)s” is neither a tick nor a rating.") % {"value": cell[:80]}
                self._dialogue.problems.append(Problem(message, "courses", cell, "", self._layout.place, number))
            elif value > self._floor:
                worths.append((self._sign * value, n))
        if len(worths) > self._most:
            message = _("Only the best %(most)d courses of this row were kept.") % {"most": self._most}
            self._dialogue.notices.append(Caution(message, file=self._layout.place, row=number))
        return [self._courses[n].code or self._courses[n].name for _worth, n in sorted(worths)[: self._most]]

    def _is_grid(self, cells: set[str]) -> bool:
        """Whether the headings name the courses. Then the cells do not."""
        headings = [self._layout.headings[n] for n in self._columns]
        named = [own.code for own in (course_named(heading, self._known) for heading in headings) if own.code]
        if sum(cell in self._known.courses for cell in cells) > len(cells) / 2 and len(named) < len(headings):
            return False
        is_answers = bool(cells) and sum(map(_is_answer, cells)) > len(cells) / 2
        return (is_answers and (bool(named) or len(headings) > 1)) or (not cells and len(named) > 1)

    def _require_known(self) -> None:
        strangers = [one.code or one.name for one in self._courses.values() if one.code not in self._known.courses]
        if strangers and self._known.courses:
            message = _("There is no course “%(value)s”.") % {"value": "”, “".join(strangers[:8])}
            raise refusal(self._layout, message, _("Add it to the courses, or leave its column out."), "courses")

    def _scale(self, lines: Sequence[Line], cells: set[str]) -> tuple[int, int]:
        """1 if low numbers come first and -1 if high ones do, and the value that means no."""
        numbers = {cell for cell in cells if number_in(cell) is not None} - {"0", "1"}
        if not numbers:
            return -1, 0
        first, *others = (words(self._layout.headings[n]).split() for n in self._columns)
        asked = " ".join([*(word for word in first if all(word in own for own in others)), self._layout.caption])
        told = " ".join(words(cell) for cell in numbers)
        rows = [[value for n in self._columns if (value := _value(row[n]))] for _number, row in lines]
        is_ranking = all(sorted(row) == list(range(1, len(row) + 1)) for row in rows)
        if re.search(_NONE_FIRST, f"{asked} {told}"):
            default = "high"
        elif re.search(_LOW_FIRST, asked) or re.search(r"choice|pilihan|\dnd|second|kedua", told):
            default = "low"
        elif re.search(_HIGH_FIRST, asked):
            default = "" if is_ranking and len(rows) > 1 else "high"
        else:
            is_form = all(parts(self._layout.headings[n])[1] for n in self._columns)
            default = "low" if is_ranking or (is_form and all(len(set(row)) == len(row) for row in rows)) else ""
        floor = int(bool(re.search(_REFUSED, f"{asked} {' '.join(map(words, cells))}")))
        return 1 if self._dialogue.ask(self._question(lines), default) == "low" else -1, floor

    def _question(self, lines: Sequence[Line]) -> Question:
        row = max((row for _number, row in lines[:20]), key=lambda row: len({row[n] for n in self._columns}))
        given = sorted((value, n) for n in self._columns if (value := _value(row[n])))
        shown = [f"{self._courses[n].code or self._courses[n].name} ({value:g})" for value, n in given]
        options = (
            Option("high", _("Ratings: the highest number is the first choice"), (", ".join(shown[::-1][:6]),)),
            Option("low", _("Ranks: 1 is the first choice"), (", ".join(shown[:6]),)),
        )
        message = _("Are the numbers under the courses ratings, or ranks?")
        return Question(message, file=self._layout.place, topic="numbers", options=options)


def _is_answer(cell: str) -> bool:
    return len(cell) < 40 and _value(cell) is not None and not course_in(cell).code


def _value(cell: str) -> float | None:
    """0 is no."""
    if mark := mark_of(cell):
        return {"yes": 1, "maybe": 0.5, "no": 0}[mark]
    is_number = re.fullmatch(r"(?i)\d.*|(choice|pilihan|rank|prioritas|priority)\b.*|\w+ choice", cell.strip())
    return number_in(cell) if is_number else rating_of(cell)


def _place(heading: str) -> float | None:
    """2 for "Second choice". A question's own number, as in "4. Choice 1", is not it."""
    return number_in(parts(heading)[1] or re.sub(r"^\s*Q?\d+[.)]\s", "", re.sub(r"(?<=[a-z_])(?=\d)", " ", heading)))

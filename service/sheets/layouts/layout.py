"""Where a sheet's header is, what each column is taken to hold, and the rows under it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from service.programme.problems import Caution, Problem
from service.sheets.answers import Dialogue
from service.sheets.formats.grid import Grid
from service.sheets.layouts.vocabulary import words
from service.sheets.writing.output import unescaped
from service.translations.translate import _

Line = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells

_SAMPLE = 40
_TOTALS = ("total", "jumlah", "grand total", "total sks", "jumlah sks", "count", "totals", "subtotal")
_MACHINERY = re.compile(r'\{"ImportId|\s*Points Possible$')  # rows that survey and course tools put under the header


def letter(column: int) -> str:
    """A column's name in a spreadsheet."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True)
class Layout:
    """The rows under the header start at index `first`. `fields` has a meaning, or a blank, for each heading.

    `guessed` are the columns whose meaning only their cells told, and `chosen` those that a person decided.
    """

    grid: Grid
    first: int
    headings: tuple[str, ...]
    fields: tuple[str, ...]
    guessed: frozenset[int] = frozenset()
    chosen: frozenset[int] = frozenset()

    @property
    def place(self) -> str:
        return self.grid.place

    @property
    def has_header(self) -> bool:
        return any(self.headings)

    @cached_property
    def columns(self) -> Mapping[str, Sequence[int]]:
        """By field."""
        return {own: [n for n, field in enumerate(self.fields) if field == own] for own in self.fields if own}

    @cached_property
    def caption(self) -> str:
        """The words that say what the sheet is: its name, its file's, and the titles above its header."""
        above = (row for row in self.grid.rows[: self.first] if 0 < len(set(filter(str.strip, row))) <= 2)
        titles = [cell for row in above if list(row) != list(self.headings) for cell in row]
        return " ".join(map(words, [self.grid.title, self.grid.stem, *titles]))

    def has(self, *fields: str) -> bool:
        return not self.columns.keys().isdisjoint(fields)

    def group(self, *fields: str) -> list[int]:
        return [n for n, field in enumerate(self.fields) if field in fields]

    def unused(self) -> list[int]:
        """The columns that have no meaning, unless a person decided so."""
        return [n for n, field in enumerate(self.fields) if not field and n not in self.chosen]

    def name(self, column: int) -> str:
        return " ".join(self.headings[column].split())[:80] or letter(column)

    def sample(self, column: int) -> list[str]:
        """The first few cells that are not blank."""
        return [row[column].strip() for row in self._early if column < len(row) and row[column].strip()][:_SAMPLE]

    def cell(self, row: Sequence[str], field: str, joint: str = " ") -> str:
        """What the row has for a field, over all of its columns."""
        if len(own := self.columns.get(field, ())) == 1:
            return row[own[0]].strip()
        return joint.join(dict.fromkeys(filter(None, (row[n].strip() for n in own))))

    def with_fields(self, fields: Mapping[int, str]) -> "Layout":
        return replace(self, fields=tuple(fields.get(n, field) for n, field in enumerate(self.fields)))

    def without(self, *fields: str) -> "Layout":
        return self.with_fields(dict.fromkeys(self.group(*fields), "")) if self.has(*fields) else self

    def lines(self, dialogue: Dialogue, *carried: Sequence[int]) -> Iterator[Line]:
        """The rows as corrected, as wide as the header. What is not data is passed over, and flaws are reported.

        Each group of `carried` columns is written once for several rows, so a row that is left out hands it down.
        """
        left: list[list[str]] = []
        rows, width, end = self.grid.rows, len(self.headings), self._end(dialogue)
        header = rows[self.first - 1] if self.has_header else None
        is_text = not self.place.endswith("]")
        for number, row in enumerate(islice(rows, self.first, end), self.first + 1):
            if not (text := "".join(row)).strip() or row == header or (number < self.first + 3 and _is_aside(row)):
                continue
            fixes = dialogue.corrections.get((self.place, number), {})
            if fixes is None:
                left.insert(0, [*row, *[""] * width])
                dialogue.notices.append(Problem(_("You left this row out."), file=self.place, row=number))
                continue
            if is_text and "".join(row[width:]).strip():
                message = _("This row has more cells than the header.")
                fix = _("Put double quotes around any cell that contains the separator.")
                dialogue.problems.append(Problem(message, fix=fix, file=self.place, row=number))
            row = [*(map(unescaped, row) if "'" in text else row), *[""] * (width - len(row))]
            while left:
                above = left.pop(0)
                for column in (n for group in carried if not any(row[n].strip() for n in group) for n in group):
                    row[column] = above[column]
            if not (fixes or self.grid.flaws) or self._mend(row, number, fixes, dialogue):
                yield number, row

    @cached_property
    def _early(self) -> list[list[str]]:
        rows = self.grid.rows[self.first : self.first + 5 * _SAMPLE]
        header = self.grid.rows[self.first - 1] if self.first and self.has_header else None
        return [row for row in rows if row != header and not _is_aside(row) and not is_total(row)]

    def _mend(self, row: list[str], number: int, fixes: Mapping[str, str], dialogue: Dialogue) -> bool:
        """Applies corrections, which go by a column's letter or field. Says whether the cells in use can be trusted."""
        is_sound = True
        for column, field in enumerate(self.fields):
            fixed = fixes.get(letter(column), fixes.get(field) if self.columns.get(field) == [column] else None)
            flaw = self.grid.flaws.get((number - 1, column))
            if fixed is not None and fixed != row[column]:
                row[column] = fixed
            elif flaw and field and not (fixed and fixed.isdigit()):
                dialogue.problems.append(replace(flaw, column=field, value=row[column], file=self.place, row=number))
                is_sound = False
        return is_sound

    def _end(self, dialogue: Dialogue) -> int:
        """Where the data stop: before a closing total, and before notes or signatures that a blank row sets apart."""
        rows, end = self.grid.rows, len(self.grid.rows)
        for n in range(end - 1, max(self.first, end - 20), -1):
            if not self._is_note(rows[n]):
                break
            if not "".join(rows[n]).strip() and len(self.columns) > 2:
                end = n
        if notes := [n + 1 for n in range(end, len(rows)) if "".join(rows[n]).strip()]:
            text = next(filter(str.strip, rows[notes[0] - 1])).strip()[:60]
            message = _("The rows from here on were taken for notes, and left out: “%(text)s”.") % {"text": text}
            dialogue.notices.append(Caution(message, file=self.place, row=notes[0]))
        last = next((n for n in range(end - 1, self.first - 1, -1) if "".join(rows[n]).strip()), None)
        if last is not None and is_total(rows[last]):
            dialogue.notices.append(Problem(_("This row of totals was left out."), file=self.place, row=last + 1))
            return last
        return end

    def _is_note(self, row: Sequence[str]) -> bool:
        """A row with an id, or with more than two cells, is data."""
        filled = [n for n, cell in enumerate(row) if cell.strip()]
        keys = [row[n].strip() for n in filled if self.fields[n : n + 1] in (("id",), ("code",), ("email",))]
        return len(filled) <= 2 and all(" " in key or key[-1] in ",:" for key in keys)


def is_total(row: Sequence[str]) -> bool:
    return words(next(filter(str.strip, row), "")) in _TOTALS


def _is_aside(row: Sequence[str]) -> bool:
    """Also a row that numbers the columns."""
    cells = [cell.strip(" ()") for cell in row if cell.strip()]
    is_numbering = len(cells) > 3 and cells == [str(n + 1) for n in range(len(cells))]
    return is_numbering or bool(cells and _MACHINERY.match(cells[0]))

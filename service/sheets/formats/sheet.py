"""Builds grids cell by cell for every reader of workbooks, charging the budget before memory is taken."""

from dataclasses import dataclass, field
from pathlib import PurePosixPath

from service.programme.problems import Caution, Problem
from service.sheets.formats.flaws import Cell, Flawed, checked
from service.sheets.formats.grid import MAX_COLUMNS, Grid
from service.sheets.formats.limits import Budget, require_rows
from service.translations.translate import _

SHEET_COST, NOTE_COST = 200, 20  # in cells: the memory of an empty sheet, and of a flaw or a merge


@dataclass
class Book:
    """What has been read of one file."""

    file: str
    budget: Budget
    grids: list[Grid] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)

    @property
    def stem(self) -> str:
        return PurePosixPath(self.file).stem


class Sheet:
    """Rows and columns count from 0. Blank cells at the end of a row, and blank rows at the end, are never built."""

    def __init__(self, book: Book, title: str, *, hidden: bool = False) -> None:
        book.budget.add_cells(SHEET_COST)
        self.book, self.title, self.hidden = book, title, hidden
        self.place = f"{book.file} [{title}]"
        self.rows: list[list[str]] = []
        self.flaws: dict[tuple[int, int], Problem] = {}
        self.merges: list[tuple[int, int, int, int]] = []
        self.overflow = 0  # the first row, from 1, with something past the last column

    def put(self, row: int, column: int, cell: Cell, times: int = 1) -> None:
        """The cell stands `times` side by side."""
        cell = checked(cell) if isinstance(cell, str) else cell
        text = cell.text if isinstance(cell, Flawed) else cell
        if not text.strip():
            return
        if min(row, column, times - 1) < 0:
            raise ValueError("a cell lies outside the sheet")
        if column + times > MAX_COLUMNS:
            self.overflow = self.overflow or row + 1
        for at in range(column, min(column + times, MAX_COLUMNS)):
            self._set(row, at, text, cell.problem if isinstance(cell, Flawed) else None)

    def repeat(self, row: int, times: int) -> None:
        """The last row stands `times` one below the other."""
        if times > 1 and row == len(self.rows) - 1:
            cells = self.rows[row]
            flaws = {at: self.flaws[row, at] for at in range(len(cells)) if (row, at) in self.flaws}
            require_rows(self.place, row + times)
            self.book.budget.add_rows(times - 1)
            self.book.budget.add_cells((times - 1) * (len(cells) + NOTE_COST * len(flaws)))
            self.rows += (cells.copy() for _copy in range(times - 1))
            self.flaws |= {(below, at): flaws[at] for at in flaws for below in range(row + 1, row + times)}

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if (height > 1 or width > 1) and row >= 0 and 0 <= column < MAX_COLUMNS:
            self.book.budget.add_cells(NOTE_COST)
            self.merges.append((row, column, height, width))

    def close(self) -> None:
        """Hands the sheet to its book."""
        if self.hidden:
            if self.rows or self.overflow:
                message, fix = _("This sheet is hidden, so it was not read."), _("Unhide it if it should be.")
                self.book.notices.append(Caution(message, fix=fix, file=self.place))
            return
        if self.overflow:
            self.book.notices.append(too_wide(self.place, self.overflow))
        wide = [span for merge in self.merges for span in self._fill(*merge)]
        self.book.grids.append(Grid(self.place, self.title, self.rows, self.book.stem, sorted(wide), self.flaws))

    def _set(self, row: int, column: int, text: str, flaw: Problem | None) -> None:
        if (missing := row + 1 - len(self.rows)) > 0:
            require_rows(self.place, row + 1)
            self.book.budget.add_rows(missing)
            self.rows += ([] for _blank in range(missing))
        cells = self.rows[row]
        missing = column + 1 - len(cells)
        self.book.budget.add_cells(max(missing, 1) + (NOTE_COST if flaw else 0))
        cells += [""] * missing
        cells[column] = text
        if flaw:
            self.flaws[row, column] = flaw

    def _fill(self, top: int, column: int, height: int, width: int) -> list[tuple[int, int, int]]:
        """Copies a merged cell down the rows that hold anything, and gives its span in each if it is wide."""
        if top >= len(self.rows) or column >= len(self.rows[top]) or not self.rows[top][column]:
            return []
        below = range(top + 1, min(top + height, len(self.rows)))
        self.book.budget.add_cells(len(below) * (NOTE_COST if width > 1 else 1))
        filled = [row for row in below if self.rows[row]]
        for row in filled:
            self._set(row, column, self.rows[top][column], self.flaws.get((top, column)))
        return [(row, column, min(column + width, MAX_COLUMNS) - 1) for row in (top, *filled)] if width > 1 else []


def too_wide(place: str, row: int) -> Caution:
    message = _("Only the first %(most)d columns were read, and there is more beyond them.") % {"most": MAX_COLUMNS}
    return Caution(message, fix=_("Remove the columns that are not needed, or split the sheet."), file=place, row=row)

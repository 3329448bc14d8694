"""Counts what a file unfolds into, so that too much is refused before it is built."""

from dataclasses import dataclass

from service.programme.problems import Invalid, Problem
from service.sheets.formats import grid
from service.translations.translate import _


class TooLarge(Invalid):
    """Ends the reading of a whole file, even when one member of a zip brought it about."""

    def __init__(self, file: str, message: str) -> None:
        super().__init__([Problem(message, file=file)])


def require_rows(place: str, rows: int, sheets: int = 1) -> None:
    if rows > (most := sheets * grid.MAX_ROWS):
        raise TooLarge(place, _("This has more than %(most)d rows.") % {"most": most})


@dataclass
class Budget:
    """One for a file, with all its sheets and members. Together they may have the rows of two full sheets."""

    file: str
    size: int = 0
    rows: int = 0
    cells: int = 0

    def unpack(self, size: int) -> None:
        self.size += size
        if self.size > grid.MAX_BYTES:
            message = _("Once unpacked, the file is larger than %(most)d MB.") % {"most": grid.MAX_BYTES // 2**20}
            raise TooLarge(self.file, message)

    def add_rows(self, rows: int) -> None:
        self.rows += rows
        require_rows(self.file, self.rows, sheets=2)

    def add_cells(self, cells: int) -> None:
        self.cells += cells
        if self.cells > grid.MAX_CELLS:
            message = _("The file has more than %(most)d million cells.") % {"most": grid.MAX_CELLS // 10**6}
            raise TooLarge(self.file, message)

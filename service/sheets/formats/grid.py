"""A sheet as plain text, and the limits on what is read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from service.programme.problems import Invalid, Problem
from service.translations.translate import _

MAX_BYTES = 256 * 2**20  # of a file, and of a workbook or zip once unpacked
MAX_CELLS = 20_000_000  # of a workbook or zip
MAX_ROWS, MAX_COLUMNS = 1_048_576, 500


@dataclass(frozen=True)
class Grid:
    """Rows and columns count from 0. A merged cell fills every row that it spans, but only its first column.

    `place` names the sheet in messages. `title` is its name, and `stem` that of its file without the ending.
    `wide` has the row, first column and last column of each cell that spans columns. `flaws` says, by row and column,
    why a cell's text cannot be trusted. A `packed` sheet came out of a zip.
    """

    place: str
    title: str
    rows: list[list[str]]
    stem: str = ""
    wide: Sequence[tuple[int, int, int]] = ()
    flaws: Mapping[tuple[int, int], Problem] = field(default_factory=dict)
    packed: bool = False


def require_size(file: str, size: int) -> None:
    if size > MAX_BYTES:
        message = _("The file is larger than %(most)d MB.") % {"most": MAX_BYTES // 2**20}
        raise Invalid([Problem(message, file=file)])

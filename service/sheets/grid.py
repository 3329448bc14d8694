"""A sheet as plain text, and the limits on what is read."""

from typing import NamedTuple

from service.language.translate import _
from service.problems import Invalid, Problem

MAX_BYTES = 256 * 2**20  # of a file, and of a workbook once unpacked
MAX_CELLS = 20_000_000  # of a workbook
MAX_ROWS, MAX_COLUMNS = 1_048_576, 500


class Grid(NamedTuple):
    """`place` names it in messages. `title` is the name of the sheet, or of the file without its ending."""

    place: str
    title: str
    rows: list[list[str]]


def require_size(file: str, size: int) -> None:
    if size > MAX_BYTES:
        message = _("The file is larger than %(most)d MB.") % {"most": MAX_BYTES // 2**20}
        raise Invalid([Problem(message, file=file)])

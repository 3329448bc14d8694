"""Any file of tables as grids of text, within stated limits."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import PurePath

from service.language.translate import _
from service.problems import Invalid, Problem
from service.sheets.encoding import decode
from service.sheets.grid import MAX_ROWS, Grid, require_size
from service.sheets.headers import HEADER_WITHIN, is_heading

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods", ".xls")


def read_grids(file: str, data: bytes) -> list[Grid]:
    """The kind of file is told by its content, since people rename them. Raises Invalid if it cannot be read."""
    require_size(file, len(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = _("This is an old or password-protected Excel file.")
        raise Invalid([Problem(message, fix=_("Save it as .xlsx, without a password."), file=file)])
    if data.startswith(b"PK\x03\x04"):
        from service.sheets.workbooks import read_workbook  # slow to load

        return read_workbook(file, data)
    return [Grid(file, PurePath(file).stem, _delimited(file, decode(data, file)))]


def _delimited(file: str, text: str) -> list[list[str]]:
    """The separator is the one under which some early row has the most known headings, or else the most cells."""

    def fit(separator: str) -> tuple[int, int]:
        early = islice(_split(text[:100_000], separator), HEADER_WITHIN)
        return max(
            ((sum(map(is_heading, row)), len(row)) for row in early if not re.match("sep=", "".join(row))),
            default=(0, 0),
        )

    separator, rows = max(",;\t|", key=fit), []
    try:
        for row in _split(text, separator, strict=True):
            rows.append(row)
            if len(rows) > MAX_ROWS:
                raise Invalid([Problem(_("This has more than %(most)d rows.") % {"most": MAX_ROWS}, file=file)])
    except csv.Error as error:
        message = _("This row cannot be read: %(cause)s.") % {"cause": error}
        fix = _("Look for a double quote that is not closed.")
        raise Invalid([Problem(message, fix=fix, file=file, row=len(rows) + 1)]) from error
    return rows


def _split(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)

"""Text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from service.programme.problems import Invalid, Problem
from service.sheets.formats.flaws import Flawed, checked
from service.sheets.formats.grid import MAX_COLUMNS, Grid
from service.sheets.formats.limits import require_rows
from service.sheets.formats.sheet import NOTE_COST, Book, too_wide
from service.translations.translate import _

_HEADER_WITHIN, _SAMPLE = 30, 200  # rows


def read_delimited(book: Book, text: str, is_heading: Callable[[str], bool]) -> None:
    if named := re.match(r'"?sep=([,;\t|])"?[,;\t|]*(?=[\r\n])', text):  # Excel's hint, left as a blank row
        separator, text = named[1], text[named.end() :]
    else:
        separator = max(",;\t|", key=lambda each: _fit(text[:100_000], each, is_heading))
    book.budget.add_cells(text.count(separator))
    rows: list[list[str]] = []
    overflow = 0
    try:
        for row in _split(text, separator, strict=True):
            rows.append(row[:MAX_COLUMNS])
            require_rows(book.file, len(rows))
            if not overflow and len(row) > MAX_COLUMNS and "".join(row[MAX_COLUMNS:]).strip():
                overflow = len(rows)
    except csv.Error as error:
        message = _("This row cannot be read: %(cause)s.") % {"cause": error}
        fix = _("Look for a double quote that is not closed.")
        raise Invalid([Problem(message, fix=fix, file=book.file, row=len(rows) + 1)]) from error
    book.budget.add_rows(len(rows))
    if overflow:
        book.notices.append(too_wide(book.file, overflow))
    flaws = _flaws(book, rows) if re.search(r"#|E\+|Err:", text) else {}
    book.grids.append(Grid(book.file, book.stem, rows, book.stem, flaws=flaws))


def _fit(text: str, separator: str, is_heading: Callable[[str], bool]) -> tuple[int, ...]:
    """Best is a row of known headings, then most rows of one width, then a mark that prose would not hold."""
    rows = [row for row in islice(_split(text, separator), _SAMPLE) if len(row) > 1]
    if not rows:
        return (0, 0)
    headings = max(sum(map(is_heading, row[:MAX_COLUMNS])) for row in rows[:_HEADER_WITHIN])
    alike, width = max((count, width) for width, count in Counter(map(len, rows)).items())
    unspaced = 2 * text.count(f"{separator} ") < text.count(separator)
    return (headings if headings > 1 else 0, alike, headings, separator == "\t", unspaced, width)


def _split(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)


def _flaws(book: Book, rows: list[list[str]]) -> dict[tuple[int, int], Problem]:
    flaws = {}
    for number, row in enumerate(rows):
        for column, cell in enumerate(map(checked, row)):
            if isinstance(cell, Flawed):
                book.budget.add_cells(NOTE_COST)
                flaws[number, column] = cell.problem
    return flaws

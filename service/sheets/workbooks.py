"""Reads xlsx and ods workbooks as the text that a person sees in them. A merged cell fills every row it spans."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse
from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from service.language.translate import _
from service.problems import Invalid, Problem
from service.sheets.grid import MAX_CELLS, MAX_COLUMNS, Grid, require_size

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_MERGED = re.compile(rb"mergeCell ref=\"([A-Z]+[0-9]+:[A-Z]+[0-9]+)\"")

Merge = tuple[int, int, int]  # column, first row and last row, from 0


class _Sheets:
    """Collects a workbook's rows, and refuses too many before they are built."""

    def __init__(self, file: str) -> None:
        self.file, self.cells = file, 0
        self.grids: list[Grid] = []

    def add(self, title: str, rows: Iterable[tuple[list[str], int]], merges: Iterable[Merge]) -> None:
        """Each row comes with how often it repeats. Blank rows at the end are dropped."""
        grid: list[list[str]] = []
        blank = 0
        for row, repeats in rows:
            while row and not row[-1].strip():
                row.pop()
            if row:
                self._count(blank + repeats * len(row))
                grid += [[] for _blank in range(blank)] + [row.copy() for _repeat in range(repeats)]
            blank = 0 if row else blank + repeats
        for column, first, last in merges:
            if first < len(grid) and column < len(grid[first]):
                self._count((min(last, len(grid)) - first) * (column + 1))
                for row in filter(None, grid[first + 1 : last + 1]):
                    row += [""] * (column + 1 - len(row))
                    row[column] = grid[first][column]
        self.grids.append(Grid(f"{self.file} [{title}]", title, grid))

    def _count(self, cells: int) -> None:
        self.cells += max(0, cells)
        if self.cells > MAX_CELLS:
            message = _("The workbook has more than %(most)d million cells.") % {"most": MAX_CELLS // 10**6}
            raise Invalid([Problem(message, file=self.file)])


def read_workbook(file: str, data: bytes) -> list[Grid]:
    sheets = _Sheets(file)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            require_size(file, sum(member.file_size for member in archive.infolist()))
            if "content.xml" in archive.namelist():
                _read_ods(archive, sheets)
            else:
                _read_xlsx(data, archive, sheets)
    except Invalid:
        raise
    except Exception as error:  # a damaged archive can raise nearly anything
        fix = _("Open it in a spreadsheet program, and save it again as .xlsx.")
        raise Invalid([Problem(_("This workbook cannot be read."), fix=fix, file=file)]) from error
    return sheets.grids


def _read_xlsx(data: bytes, archive: zipfile.ZipFile, sheets: _Sheets) -> None:
    book: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs write them wrongly
            ranges: Any = [
                range_boundaries(ref.decode()) for ref in _MERGED.findall(archive.read(sheet._worksheet_path))
            ]
            rows = (([_shown(cell) for cell in row[:MAX_COLUMNS]], 1) for row in sheet.iter_rows())
            sheets.add(sheet.title, rows, [(left - 1, top - 1, bottom - 1) for left, top, _right, bottom in ranges])


def _shown(cell: Any) -> str:
    """A number keeps the zeros that its format shows: 123 as 00123, and 7.3 as 07.30."""
    value = cell.value
    if isinstance(value, datetime) and value.year > 1904:
        return value.isoformat(" ", "seconds")
    if isinstance(value, datetime | time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, int | float) and not isinstance(value, bool):
        zeros = re.fullmatch(r"(0+)(\.00)?", cell.number_format or "")
        if zeros and zeros[2] and value != int(value):
            return f"{value:.2f}"
        if value == int(value):
            return str(int(value)).zfill(len(zeros[1]) if zeros else 0)
    return "" if value is None else str(value)


def _read_ods(archive: zipfile.ZipFile, sheets: _Sheets) -> None:
    rows: list[tuple[list[str], int]] = []
    merges: list[Merge] = []
    number = 0
    for _event, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            row: list[str] = []
            for cell in element:
                if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                    merges.append((len(row), number, number + span - 1))
                repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                row += [_ods_text(cell)] * min(repeats, MAX_COLUMNS - len(row))
            rows.append((row, int(element.get(f"{_TABLE}number-rows-repeated", 1))))
            number += rows[-1][1]
            element.clear()
        elif element.tag == f"{_TABLE}table":
            sheets.add(element.get(f"{_TABLE}name", ""), rows, merges)
            rows, merges, number = [], [], 0


def _ods_text(cell: Element) -> str:
    if clock := re.match(r"PT(\d+)H(\d+)M", cell.get(f"{_OFFICE}time-value", "")):
        return f"{int(clock[1]):02}:{int(clock[2]):02}"
    shown = "\n".join("".join(_pieces(paragraph)) for paragraph in cell.findall(f"{_TEXT}p"))
    number = cell.get(f"{_OFFICE}value", "")
    return cell.get(f"{_OFFICE}date-value") or (shown if shown.isdigit() or not number.isdigit() else number) or number


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}.get(element.tag, "")
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""

"""Excel 97–2003 workbooks. Their container also holds Word documents, and any workbook that has a password."""

import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from service.sheets.formats import flaws, numbers
from service.sheets.formats.flaws import Cell
from service.sheets.formats.kinds import refusal
from service.sheets.formats.sheet import Book, Sheet

_STREAMS = {"EncryptedPackage": "password", "WordDocument": "document", "PowerPoint Document": "slides"}


def read_xls(book: Book, data: bytes) -> None:
    _inspect(book.file, data)
    try:
        source = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise refusal(book.file, "password") from error
        raise
    with source:
        for number in range(source.nsheets):
            _read_sheet(book, source, source.sheet_by_index(number))
            source.unload_sheet(number)


def _inspect(file: str, data: bytes) -> None:
    """Refuses what is not a workbook, and a chain of short sectors that xlrd would follow round for ever."""
    container = CompDoc(data, logfile=io.StringIO())
    for entry in (container.dirlist[number] for number in container.dirlist[0].children):
        if entry.name in _STREAMS:
            raise refusal(file, _STREAMS[entry.name])
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a chain of sectors loops")
                seen.add(sector)
                sector = container.SSAT[sector]


def _read_sheet(book: Book, source: Any, found: Any) -> None:
    sheet = Sheet(book, found.name, hidden=bool(found.visibility))
    book.budget.add_cells(sum(map(found.row_len, range(found.nrows))))  # xlrd builds the blank ones too
    for row in range(found.nrows):
        for column, kind in enumerate(found.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                sheet.put(row, column, _cell(source, found.cell(row, column)))
    for top, below, left, beyond in found.merged_cells:
        sheet.merge(top, left, below - top, beyond - left)
    sheet.close()


def _cell(source: Any, cell: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return flaws.error(xlrd.error_text_from_code.get(cell.value, ""))
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            style = source.format_map.get(source.xf_list[cell.xf_index].format_key)
            shown_as = (style and style.format_str) or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "")
            return numbers.stored(cell.value, shown_as, from_1904=bool(source.datemode))
    return str(cell.value)

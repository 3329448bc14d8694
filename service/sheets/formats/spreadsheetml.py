"""Excel 2003 XML, which campus systems write and name .xls."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element

from service.sheets.formats import flaws, numbers
from service.sheets.formats.elements import elements
from service.sheets.formats.flaws import Cell
from service.sheets.formats.grid import MAX_COLUMNS
from service.sheets.formats.limits import require_rows
from service.sheets.formats.sheet import NOTE_COST, Book, Sheet


def read_spreadsheetml(book: Book, text: str) -> None:
    found = elements(io.StringIO(text.strip()), "Style", "Cell", "Visible")
    styles, worksheet = _preamble(book, found)
    while worksheet is not None:
        sheet = Sheet(book, worksheet.get("Name", ""))
        worksheet = _fill(sheet, found, styles)
        sheet.close()


def _preamble(book: Book, found: Iterator[Element]) -> tuple[dict[str, str], Element | None]:
    """The number format of each style, and the first worksheet."""
    styles: dict[str, str] = {}
    for element in found:
        if element.tag == "Worksheet":
            return styles, element
        if element.tag == "Style":
            book.budget.add_cells(NOTE_COST)
            own = element.find("NumberFormat")
            shown_as = styles.get(element.get("Parent", ""), "") if own is None else own.get("Format", "")
            styles[element.get("ID", "")] = "0.00" if shown_as == "Fixed" else shown_as
    raise ValueError("a workbook has no sheet")


def _fill(sheet: Sheet, found: Iterator[Element], styles: dict[str, str]) -> Element | None:
    """Reads up to the next worksheet, and returns it. A cell with no style has that of its row or column."""
    row = column = spanned = 0  # from 1, as in the file
    row_style, column_styles = "", dict[int, str]()
    for element in found:
        if element.tag == "Cell":
            column = int(element.get("Index", column + 1))
            style = element.get("StyleID") or row_style or column_styles.get(column, "")
            down, across = int(element.get("MergeDown", 0)), int(element.get("MergeAcross", 0))
            sheet.put(row - 1, column - 1, _cell(element, styles.get(style, "")))
            sheet.merge(row - 1, column - 1, down + 1, across + 1)
            column += across
        elif element.tag == "Row":
            row, spanned = int(element.get("Index", row + spanned + 1)), int(element.get("Span", 0))
            column, row_style = 0, element.get("StyleID", "")
            require_rows(sheet.place, row)
        elif element.tag == "Column":
            first = int(element.get("Index", column + 1))
            column = first + int(element.get("Span", 0))
            styled = range(max(first, 1), min(column, MAX_COLUMNS) + 1)
            column_styles |= dict.fromkeys(styled, element.get("StyleID", ""))
        elif element.tag == "Visible":
            sheet.hidden = "Hidden" in (element.text or "")
        elif element.tag == "Worksheet":
            return element
    return None


def _cell(cell: Element, shown_as: str) -> Cell:
    data, formula = cell.find("Data"), cell.get("Formula")
    kind, text = ("", "") if data is None else (data.get("Type"), "".join(data.itertext()))
    if formula and not text and kind != "String":
        return flaws.uncalculated(formula)
    with suppress(ValueError):  # systems mark any text as a number or a date
        match kind:
            case "Number" if not re.fullmatch(r"0\d+", text):
                return numbers.number(float(text), shown_as)
            case "DateTime":
                return numbers.written(text)
            case "Boolean":
                return str(bool(int(text)))
            case "Error":
                return flaws.error(text)
    return text

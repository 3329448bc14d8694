"""OpenDocument spreadsheets, which store each cell's text as it is shown."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from service.sheets.formats import flaws, numbers
from service.sheets.formats.elements import elements
from service.sheets.formats.flaws import MOST_DIGITS, Cell
from service.sheets.formats.kinds import refusal
from service.sheets.formats.sheet import NOTE_COST, Book, Sheet

_CELLS = ("table-cell", "covered-table-cell")
_OTHER_BODIES = {"text": "document", "presentation": "slides"}


def read_ods(book: Book, archive: ZipFile) -> None:
    if "META-INF/manifest.xml" in archive.namelist():
        with archive.open("META-INF/manifest.xml") as source:
            if any(element.tag == "encryption-data" for element in elements(source)):
                raise refusal(book.file, "password")
    with archive.open("content.xml") as source:
        found = elements(source, *_CELLS, "shapes", "dde-links")
        table: Element | None
        hidden, table = _preamble(book, found)
        while table is not None:
            sheet = Sheet(book, table.get("name", ""), hidden=table.get("style-name") in hidden)
            table = _fill(sheet, found)
            sheet.close()


def _preamble(book: Book, found: Iterator[Element]) -> tuple[set[str], Element]:
    """The styles that hide a sheet, and the first table."""
    hidden: set[str] = set()
    style = previous = ""
    for element in found:
        if element.tag == "table":
            return hidden, element
        if previous == "body" and element.tag in _OTHER_BODIES:
            raise refusal(book.file, _OTHER_BODIES[element.tag])
        if element.tag == "style":
            style = element.get("name", "")
        elif element.tag == "table-properties" and element.get("display") == "false":
            book.budget.add_cells(NOTE_COST)
            hidden.add(style)
        previous = element.tag
    raise ValueError("a spreadsheet has no sheet")


def _fill(sheet: Sheet, found: Iterator[Element]) -> Element | None:
    """Reads up to the next table, and returns it."""
    row = column = repeats = 0
    for element in found:
        if element.tag in _CELLS:
            times = int(element.get("number-columns-repeated", 1))
            if cell := _cell(element):
                sheet.put(row, column, cell, times)
                height, width = (int(element.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
                sheet.merge(row, column, height, width)
            column += times
        elif element.tag == "table-row":
            sheet.repeat(row, repeats)
            row, column, repeats = row + repeats, 0, int(element.get("number-rows-repeated", 1))
        elif element.tag == "table":
            sheet.repeat(row, repeats)
            return element
    sheet.repeat(row, repeats)
    return None


def _cell(cell: Element) -> Cell:
    if clock := re.match(r"PT(\d+)H(\d+)M", cell.get("time-value", "")):
        return f"{int(clock[1]):02}:{int(clock[2]):02}"
    paragraphs, number = cell.findall("p"), cell.get("value", "")
    shown = "\n".join("".join(_pieces(paragraph)) for paragraph in paragraphs)
    if cell.get("value-type") == "error":
        return flaws.error(shown)
    if number and abs(float(number)) >= 10**MOST_DIGITS:
        return numbers.number(float(number))
    text = cell.get("date-value") or (shown if shown.isdigit() or not number.isdigit() else number) or number
    stored = cell.get("string-value", cell.get("boolean-value"))
    if not text and not paragraphs and stored is None and (formula := cell.get("formula")):
        return flaws.uncalculated(formula.removeprefix("of:"))
    return text or stored or ""


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or {"s": " ", "tab": " ", "line-break": "\n"}.get(element.tag, "")
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""

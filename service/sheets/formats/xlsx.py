"""Excel workbooks. A cell's formula and its stored value are needed together, so the XML is read directly."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from service.sheets.formats import flaws, numbers
from service.sheets.formats.elements import elements
from service.sheets.formats.flaws import Cell
from service.sheets.formats.limits import require_rows
from service.sheets.formats.sheet import Book, Sheet

# Formats that a workbook names only by number. Of those for dates and times, only the kind matters.
_BUILT_IN = {"1": "0", "2": "0.00", "46": "[h]:mm"} | {
    str(code): "yyyy-mm-dd hh:mm" for code in (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59))
}
_TRUE = ("1", "true")


class _Shared(NamedTuple):
    """What all sheets refer to. A `stale` workbook asks to be calculated when it is opened."""

    strings: list[str]
    styles: list[str]
    from_1904: bool
    stale: bool


def read_xlsx(book: Book, archive: ZipFile) -> None:
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def read(path: str, *whole: str) -> Iterator[Element]:
        """No part is read twice, so the unpacked size bounds the work."""
        with archive.open(parts.pop(path.lower())) as source:
            yield from elements(source, *whole)

    main = "xl/workbook.xml"
    if main not in parts:
        main = _links(book, read("_rels/.rels"), "")["officeDocument"]
    folder, name = posixpath.split(main)
    links = _links(book, read(posixpath.join(folder, "_rels", f"{name}.rels")), folder)
    sheets, settings = [], {}
    for element in read(main):
        if element.tag == "sheet" and (link := element.get("id")):
            hidden = element.get("state", "visible") != "visible"
            sheets.append((Sheet(book, element.get("name", ""), hidden=hidden), links[link]))
        elif element.tag in ("workbookPr", "calcPr"):
            settings.update(element.attrib)
    strings, styles = links.get("sharedStrings", ""), links.get("styles", "")
    shared = _Shared(
        _strings(book, read(strings, "si")) if strings.lower() in parts else [],
        _styles(book, read(styles, "dxf")) if styles.lower() in parts else [],
        from_1904=settings.get("date1904") in _TRUE,
        stale=settings.get("fullCalcOnLoad") in _TRUE,
    )
    for sheet, path in sheets:
        if "chartsheets/" not in path:
            _fill(sheet, read(path, "c"), shared)
            sheet.close()


def _links(book: Book, found: Iterator[Element], folder: str) -> dict[str, str]:
    """The path of each related part, both by its id and by its type."""
    links = {}
    for link in found:
        book.budget.add_cells(20)
        path = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        links[link.get("Id", "")] = links[link.get("Type", "").rpartition("/")[2]] = path
    return links


def _strings(book: Book, found: Iterator[Element]) -> list[str]:
    strings = []
    for element in found:
        if element.tag == "si":
            book.budget.add_cells(1)
            strings.append(_text(element))
    return strings


def _styles(book: Book, found: Iterator[Element]) -> list[str]:
    """The number format of each cell style."""
    formats, styles, of_cells = dict(_BUILT_IN), [], False
    for element in found:
        book.budget.add_cells(1)
        if element.tag == "numFmt":
            formats[element.get("numFmtId", "")] = element.get("formatCode", "")
        elif element.tag in ("cellXfs", "cellStyleXfs"):
            of_cells = element.tag == "cellXfs"
        elif element.tag == "xf" and of_cells:
            styles.append(formats.get(element.get("numFmtId", ""), ""))
    return styles


def _fill(sheet: Sheet, found: Iterator[Element], shared: _Shared) -> None:
    row = column = -1
    for element in found:
        if element.tag == "c":
            row, column = _position(at) if (at := element.get("r")) else (row, column + 1)
            if len(element):
                sheet.put(row, column, _cell(element, shared))
        elif element.tag == "row":
            if sheet.hidden and sheet.rows:
                return
            row, column = int(float(element.get("r", row + 2))) - 1, -1
            require_rows(sheet.place, row + 1)
        elif element.tag == "mergeCell" and ":" in (span := element.get("ref", "")):
            (top, left), (bottom, right) = map(_position, span.split(":"))
            sheet.merge(top, left, bottom - top + 1, right - left + 1)


def _position(reference: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"\$?([A-Z]{1,3})\$?(\d+)", reference.upper())):
        raise ValueError("not a cell reference")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _cell(cell: Element, shared: _Shared) -> Cell:
    kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
    if (inline := cell.find("is")) is not None:
        return _text(inline)
    if formula is not None:
        placeholder = shared.stale and kind == "n" and value == "0"  # XlsxWriter's, for a value it cannot know
        if value is None or placeholder or (not value and kind != "str"):
            return flaws.uncalculated(formula)
    if not value:
        return ""
    match kind:
        case "s":
            return shared.strings[int(value)]
        case "b":
            return str(value in _TRUE)
        case "e":
            return flaws.error(value)
        case "d":
            return numbers.written(value)
        case "n":
            style = int(cell.get("s") or 0)
            shown_as = shared.styles[style] if style < len(shared.styles) else ""
            return numbers.stored(float(value), shown_as, from_1904=shared.from_1904)
    return _unescaped(value)


def _text(string: Element) -> str:
    """Plain or in runs, without any guide to pronunciation."""
    return _unescaped("".join(run.findtext("t", "") for run in (string, *string.findall("r"))))


def _unescaped(text: str) -> str:
    """Excel writes a control character, and an underscore that could be taken for one, as _x000D_."""
    return re.sub("_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)).strip("\0\r"), text)

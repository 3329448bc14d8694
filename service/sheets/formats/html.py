"""The tables of a web page, which campus systems write and name .xls."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from service.sheets.formats.grid import MAX_COLUMNS
from service.sheets.formats.kinds import refusal
from service.sheets.formats.limits import require_rows
from service.sheets.formats.sheet import Book, Sheet

_BREAKS = {"br", "p", "div", "li", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
_GROUPS = {"thead", "tbody", "tfoot"}
_MAX_SPAN, _MAX_DEPTH = 65_534, 100


def read_html(book: Book, text: str) -> None:
    page = _Page(book)
    page.feed(text + "</table>" * _MAX_DEPTH)
    sheets = [sheet for table in page.tables for sheet in table.sheets() if sheet.rows]
    if not sheets:
        raise refusal(book.file, "page")
    for number, sheet in enumerate(sheets, 1):
        sheet.place, sheet.title = f"{book.file} [{number}]", book.stem
        sheet.close()


class _Table:
    """A cell or a row ends where the next begins, as in a browser."""

    def __init__(self, book: Book) -> None:
        self.sheet = Sheet(book, "")
        self.sheet.place = book.file
        self.inner: list[tuple[int, int, _Table]] = []  # with the row and column that each is in
        self.taken: dict[int, int] = {}  # by column, the last row that a cell from above covers
        self.text: list[str] | None = None
        self.row, self.column, self.next_column, self.in_row = -1, 0, 0, False

    def start_row(self) -> None:
        self.end_cell()
        self.row, self.next_column, self.in_row = self.row + 1, 0, True
        require_rows(self.sheet.place, self.row + 1)

    def start_cell(self, height: int, width: int) -> None:
        self.end_cell()
        if not self.in_row:
            self.start_row()
        self.column = self.next_column
        while self.taken.get(self.column, -1) >= self.row:
            self.column += 1
        self.text, self.next_column = [], self.column + width
        self.sheet.merge(self.row, self.column, height, width)
        if height > 1:
            self.taken |= dict.fromkeys(range(self.column, min(self.next_column, MAX_COLUMNS)), self.row + height - 1)

    def end_cell(self) -> None:
        if self.text:
            lines = (" ".join(line.split()) for line in "".join(self.text).split("\n"))
            self.sheet.put(self.row, self.column, "\n".join(filter(None, lines)))
        self.text = None

    def end_row(self) -> None:
        self.end_cell()
        self.in_row = False

    def sheets(self) -> Iterator[Sheet]:
        """Tables in the cells of a larger table are those cells' text. Otherwise the outer one lays the page out."""
        if self._holds_details():
            self._fold()
            yield self.sheet
            return
        if not self.inner or self._is_grid():
            yield self.sheet
        for _row, _column, table in self.inner:
            yield from table.sheets()

    def _size(self) -> int:
        own = sum(map(self._filled, self.sheet.rows))
        return own + sum(table._size() for _row, _column, table in self.inner)

    def _is_grid(self) -> bool:
        return sum(self._filled(row) > 1 for row in self.sheet.rows) > 1

    def _holds_details(self) -> bool:
        if not self.inner or (len(self.inner) == 1 and self.inner[0][2]._is_grid()):
            return False
        own = list(map(self._filled, self.sheet.rows))
        return self.row > 0 and max(own, default=0) > 1 and all(sum(own) > each[2]._size() for each in self.inner)

    def _fold(self) -> None:
        for row, column, table in self.inner:
            table._fold()
            own = self.sheet.rows[row][column : column + 1] if row < len(self.sheet.rows) else []
            lines = (" ".join(filter(None, cells)) for cells in (own, *table.sheet.rows))
            self.sheet.put(row, column, "\n".join(filter(None, lines)))

    @staticmethod
    def _filled(row: list[str]) -> int:
        return len(row) - row.count("")


class _Page(HTMLParser):
    def __init__(self, book: Book) -> None:
        super().__init__()
        self.book, self.in_code = book, False
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.in_code = tag in ("script", "style")
        if tag == "table":
            self._start_table()
        elif self.open and tag == "tr":
            self.open[-1].start_row()
        elif self.open and tag in ("td", "th", "caption"):
            spans = dict(attrs)
            self.open[-1].start_cell(_span(spans.get("rowspan"), zero=_MAX_SPAN), _span(spans.get("colspan"), zero=1))
        elif tag in _BREAKS:
            self._write("\n")

    def handle_endtag(self, tag: str) -> None:
        self.in_code = False
        if not self.open:
            return
        if tag == "table":
            self.open.pop().end_cell()
        elif tag in ("td", "th"):
            self.open[-1].end_cell()
        elif tag in ("tr", "caption") or tag in _GROUPS:
            self.open[-1].end_row()
        elif tag in _BREAKS:
            self._write("\n")

    def handle_data(self, data: str) -> None:
        if not self.in_code:
            self._write(data.replace("\n", " "))

    def _write(self, text: str) -> None:
        if self.open and (cell := self.open[-1].text) is not None:
            cell.append(text)

    def _start_table(self) -> None:
        if self.open and self.open[-1].text is None:  # outside any cell, so the one before was left unclosed
            self.open.pop()
        if len(self.open) == _MAX_DEPTH:
            raise ValueError("tables are nested too deeply")
        table = _Table(self.book)
        if self.open:
            outer = self.open[-1]
            outer.inner.append((outer.row, outer.column, table))
        else:
            self.tables.append(table)
        self.open.append(table)


def _span(value: str | None, zero: int) -> int:
    digits = re.match(r"\s*(\d{1,9})", value or "")
    return min(int(digits[1]) or zero, _MAX_SPAN) if digits else 1

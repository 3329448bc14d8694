"""Writing workbooks. Text is stored as text, so ids keep their zeros and no name can become a formula."""

import io
import zipfile
from collections.abc import Mapping

import xlsxwriter

from service.sheets.writing.output import Sheet

_WIDTHS = 9, 45
_MOST_ROWS = 1_048_575


def workbook(sheets: Mapping[str, Sheet]) -> bytes:
    """Each sheet has a frozen header with filters, and prints one page wide. One too long for Excel goes on in more."""
    with xlsxwriter.Workbook(file := io.BytesIO(), {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bg_color": "#E4F1EE", "bottom": 1})
        text, plain = book.add_format({"num_format": "@"}), book.add_format({"num_format": "0"})
        for title, (header, lines) in sheets.items():
            rows = list(lines)
            for start in range(0, len(rows) or 1, _MOST_ROWS):
                sheet = book.add_worksheet(f"{title} {start // _MOST_ROWS + 1}" if start else title)
                part = rows[start : start + _MOST_ROWS]
                for n, name in enumerate(header):
                    longest = max(len(str(cell)) for cell in (f"{name}  ", *(row[n] for row in part[:500])))
                    sheet.set_column(n, n, min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1]), text)
                    sheet.write_string(0, n, name, bold)
                for number, row in enumerate(part, 1):
                    for n, cell in enumerate(row):
                        if isinstance(cell, int):
                            sheet.write_number(number, n, cell, plain)
                        elif cell:
                            sheet.write_string(number, n, cell)
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, len(part), len(header) - 1)
                sheet.set_landscape()
                sheet.set_paper(9)
                sheet.fit_to_pages(1, 0)
                sheet.repeat_rows(0)
    return file.getvalue()


def archive(files: Mapping[str, str | bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for path, content in files.items():
            packed.writestr(path, content)
    return file.getvalue()

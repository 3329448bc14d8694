"""Small files of each format, and short ways to open them."""

import io
import zipfile

import xlsxwriter
import xlwt

from service.sheets.formats import read_files


def opened(data, name="a.xls", encoding=""):
    data = data.encode() if isinstance(data, str) else data
    return read_files([(name, data)], lambda _file: encoding, lambda cell: cell in ("id", "name", "courses"))


def grid(data, name="a.xls", encoding=""):
    found = opened(data, name, encoding)
    assert found.problems == []
    [only] = found.grids
    return only


def refusal(data, name="a.xls", encoding=""):
    found = opened(data, name, encoding)
    assert found.grids == []
    [problem] = found.problems
    return problem


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def edited(data, part, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})


def xlsx(fill, **options):
    with xlsxwriter.Workbook(data := io.BytesIO(), options) as book:
        fill(book, book.add_worksheet("One"))
    return data.getvalue()


def xls(fill):
    book = xlwt.Workbook()
    fill(book, book.add_sheet("One"))
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows, styles="", more=""):
    table = f'<t:table t:name="One">{rows}</t:table>{more}'
    content = f'<o:document xmlns:o="o" xmlns:t="t">{styles}<o:body><o:spreadsheet>{table}</o:spreadsheet></o:body>'
    return zipped({"content.xml": content + "</o:document>"})


def ods_row(*cells, repeats=1):
    """A cell is its text, or its attributes and text."""
    pairs = (cell if isinstance(cell, tuple) else ("", cell) for cell in cells)
    inner = "".join(f"<t:table-cell {more}>{text and f'<t:p>{text}</t:p>'}</t:table-cell>" for more, text in pairs)
    return f'<t:table-row t:number-rows-repeated="{repeats}">{inner}</t:table-row>'


def xml(rows, options=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return f"""
<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">
<Styles><Style ss:ID="id"><NumberFormat ss:Format="00000"/></Style></Styles>
<Worksheet ss:Name="One"><Table>{rows}</Table>{options}</Worksheet></Workbook>"""


def xml_cell(text, kind="String", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{text}</Data></Cell>'

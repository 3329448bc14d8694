"""Tells the kind of a file by its content, since people rename them, and names the kinds that hold no table."""

import re
from typing import Literal
from zipfile import ZipFile

from service.programme.problems import Invalid, Problem
from service.translations.translate import _

ZIP, COMPOUND = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"

_SIGNATURES = {
    "pdf": rb"\s*%PDF-",
    "document": rb"\{\\rtf",
    "image": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|BM....\0{4}|\0...ftyp(hei|mif1|avif)",
    "packing": rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b\x08",
}
_PARTS = {
    "xl/workbook.bin": "xlsb",
    "word/document.xml": "document",
    "ppt/presentation.xml": "slides",
    "Index/Document.iwa": "numbers",
    "encrypted-package": "password",
}
_PAGE = re.compile(rb"<(!doctype html|!--|(html|head|meta|title|style|link|script|body|div|table|center|h\d|p)[\s>])")


def refusal(file: str, kind: str) -> Invalid:
    original = _("Use the spreadsheet that it was made from, or copy its table into one.")
    save = _("Save or export it as .xlsx.")
    message, fix = {
        "pdf": (_("This is a PDF, not a spreadsheet."), original),
        "document": (_("This is a Word or other text document, not a spreadsheet."), original),
        "slides": (_("This is a presentation, not a spreadsheet."), original),
        "image": (_("This is an image, not a spreadsheet."), original),
        "xml": (_("This is XML, but not a spreadsheet."), original),
        "page": (_("This is a web page with no table in it."), original),
        "numbers": (_("This is an Apple Numbers file."), save),
        "xlsb": (_("This is an Excel binary workbook (.xlsb)."), save),
        "password": (_("This workbook is protected by a password."), _("Save it as .xlsx, without a password.")),
        "zip password": (_("This zip is protected by a password."), _("Unpack it, and use the files inside.")),
        "packing": (_("This archive is not packed as an ordinary zip."), _("Unpack it, and use the files inside.")),
    }[kind]
    return Invalid([Problem(message, fix=fix, file=file)])


def refuse_foreign(file: str, data: bytes) -> None:
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, data[:64], re.DOTALL):
            raise refusal(file, kind)


def of_archive(file: str, archive: ZipFile) -> Literal["xlsx", "ods", "zip"]:
    names = set(archive.namelist())
    for part, kind in _PARTS.items():
        if part in names:
            raise refusal(file, kind)
    if "content.xml" in names:
        return "ods"
    return "xlsx" if names & {"[Content_Types].xml", "xl/workbook.xml"} else "zip"


def of_text(file: str, data: bytes) -> Literal["html", "spreadsheetml", "delimited"]:
    start = data[:65_536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if start.startswith(b"<") and re.search(rb"<(\w+:)?workbook\s", start) and b"<html" not in start:
        return "spreadsheetml"
    if _PAGE.match(start):
        return "html"
    # Some systems print a title before the table. A cell of delimited text may quote a table too.
    marked = start.startswith(b"<") or file.lower().endswith((".xls", ".htm", ".html"))
    if marked and re.search(rb"<(html|table)[\s>]", start):
        return "html"
    if start.startswith(b"<?xml"):
        raise refusal(file, "xml")
    return "delimited"

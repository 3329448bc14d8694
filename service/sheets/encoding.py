"""Bytes to text: Unicode in any form, or the Windows code page that English and Indonesian Excel saves in."""

import codecs
import re

from service.language.translate import _
from service.problems import Invalid, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Latin text has an accent here and there. A run of such bytes is another alphabet, or UTF-8 with a damaged byte.
_NOT_LATIN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")


def decode(data: bytes, file: str) -> str:
    """Raises Invalid, naming the line, rather than guess between code pages and garble people's names."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not marked and b"\0" in data[:4]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    fix = _("Save the file as CSV UTF-8.")
    for encoding in [marked] if marked else ["utf-8"] + ["cp1252"] * (not _NOT_LATIN.search(data)):
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
        except UnicodeDecodeError as error:
            row = data.count(b"\n", 0, error.start) + 1
            continue
        if "\0" not in text:
            return text
        row = text.count("\n", 0, text.index("\0")) + 1
    raise Invalid([Problem(_("This is not text in a known encoding."), fix=fix, file=file, row=row)])

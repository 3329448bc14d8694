"""Bytes to text: Unicode in any form, Windows-1252 where nothing else is likely, or the code page a person chose."""

import codecs
import re
from contextlib import suppress

from service.programme.problems import Invalid, Problem, Question
from service.sheets.formats.code_pages import WESTERN, Readings, label
from service.translations.translate import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ASCII = "a,;\t\r\n+1- \\u0041 ~{"  # reads as itself in a code page, but not in UTF-16 or an escaping codec


def decode(data: bytes, file: str, encoding: str = "") -> str:
    """Raises Invalid, naming the line, rather than guess between code pages and garble people's names."""
    return read_text(data, file, encoding)[0]


def read_text(data: bytes, file: str, answer: str = "", declared: str = "") -> tuple[str, list[Problem]]:
    """The text, and if it was read in a code page, a notice by which to change that. An answer overrules the file."""
    if (text := _unicode(data, file)) is not None:
        return text, []
    if not answer and (codec := _code_page(declared)):
        with suppress(Invalid):  # as in a browser, Latin-1 stands for Windows-1252
            return read_text(data, file, WESTERN if codec == "iso8859-1" else codec)
    readings = Readings(data)
    doubtful = readings.first_doubt()

    def question(message: str, value: str = "", at: int = 0) -> Question:
        fix, options = _("Save the file as CSV UTF-8."), readings.options(value)
        row = 0 if value else _line(data, at)
        return Question(message, value=value, fix=fix, file=file, row=row, topic="encoding", options=options)

    if not answer and doubtful is not None:
        message = _("This file is not in Unicode, and its letters can be read in more than one way.")
        raise Invalid([question(message, at=doubtful)])
    if not (codec := _code_page(answer or WESTERN)):
        message = _("“%(encoding)s” is not an encoding that this file can be in.") % {"encoding": answer}
        raise Invalid([question(message, at=doubtful or 0)])
    try:
        text = data.decode(codec).rstrip("\x1a")
    except UnicodeError as error:
        message = _("This line cannot be read as %(encoding)s.") % {"encoding": label(codec)}
        raise Invalid([question(message, at=getattr(error, "start", 0))]) from error
    return text, [question(_("This file was read as %(encoding)s.") % {"encoding": label(codec)}, codec)]


def declared_in(data: bytes) -> str:
    """The encoding that a web page or an XML file names."""
    match = re.search(rb"""(?i)<(?:meta|\?xml)[^<>]*(?:charset|encoding)\s*=\s*["']?([\w-]+)""", data[:4096])
    return match[1].decode() if match else ""


def _unicode(data: bytes, file: str) -> str | None:
    """None for what may be a code page. Damaged Unicode is refused, and so is anything binary."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not marked and b"\0" in data[:4]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(marked or "utf-8").lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError as error:
        if not marked and b"\0" not in data and not _is_mostly_utf8(data):
            return None
        row = _line(data, error.start)
    else:
        if "\0" not in text:
            return text
        row = text.count("\n", 0, text.index("\0")) + 1
    fix = _("Save the file as CSV UTF-8.")
    raise Invalid([Problem(_("This is not text in a known encoding."), fix=fix, file=file, row=row)])


def _is_mostly_utf8(data: bytes) -> bool:
    """A code page seldom makes valid UTF-8 by chance, and hardly ever a Latin letter or a mark of punctuation."""
    text = data[: 2**22].decode(errors="replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    latin = len(re.findall("[\xa0-\u017f\u1e00-\u1eff\u2010-\u2026]", text))
    return sound > 2 * damaged or (latin > 0 and 2 * latin >= damaged)


def _code_page(name: str) -> str:
    """Python's own name for it, or "" if it is none."""
    try:
        return codecs.lookup(name).name if _ASCII.encode().decode(name) == _ASCII else ""
    except (LookupError, ValueError):
        return ""


def _line(data: bytes, at: int) -> int:
    return (data.count(b"\n", 0, at) or data.count(b"\r", 0, at)) + 1

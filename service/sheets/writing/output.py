"""Writing files: CSV that is safe to open in a spreadsheet, and folders that are never half-written."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from service.programme.problems import Invalid, Problem
from service.translations.translate import _

# A spreadsheet would run a cell that starts like this. An apostrophe goes in front, and comes off on reading.
# One that parts cells at semicolons or tabs ignores our quotes: for it, a cell also starts after those or a new line.
_START, _FORMULA = r"(^|[;\t\r\n])", r"""(?=['" ]*[=+\-@\t\r])"""
_LIVE, _ESCAPED = re.compile(_START + _FORMULA), re.compile(f"{_START}'{_FORMULA}")


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in chain([header], rows):
        if any(isinstance(cell, str) and _LIVE.search(cell) for cell in row):
            cells = [_LIVE.sub(r"\1'", cell) if isinstance(cell, str) else cell for cell in row]
            is_inside = any(isinstance(cell, str) and _LIVE.search(cell, 1) for cell in row)
            (quoting if is_inside else writer).writerow(cells)
        else:
            writer.writerow(row)
    return text.getvalue()


def unescaped(cell: str) -> str:
    return _ESCAPED.sub(r"\1", cell) if "'" in cell else cell


def write_folder(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """All or nothing: a full disk, or a file that Excel holds open on Windows, leaves the old files as they were."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".sekelas-", ignore_cleanup_errors=True) as aside:
            for name, content in files.items():
                (new := Path(aside, "new", name)).parent.mkdir(parents=True, exist_ok=True)
                new.write_bytes(content.encode() if isinstance(content, str) else content)
            moves = [(folder / name, Path(aside, "old", name)) for name in files if (folder / name).is_file()]
            _move_all([*moves, *((Path(aside, "new", name), folder / name) for name in files)])
    except OSError as error:
        message = _("Cannot write here: %(cause)s.") % {"cause": error.strerror}
        fix = _("Close any of its files that are open in another program, or choose another folder.")
        fix = fix if isinstance(error, PermissionError) else _("Choose another folder.")
        raise Invalid([Problem(message, file=str(folder), fix=fix)]) from error


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    with ExitStack() as undo:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()

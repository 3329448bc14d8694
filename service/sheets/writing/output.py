"""Writing files: CSV that is safe to open in a spreadsheet, and folders that are never half-written."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from service.programme.problems import Invalid, Problem
from service.translations.translate import _

# A spreadsheet would run a cell that starts like this. An apostrophe goes in front, and comes off on reading.
FORMULA = re.compile(r"'*[=+\-@\t\r]")


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(["'" + c if isinstance(c, str) and FORMULA.match(c) else c for c in row] for row in rows)
    return text.getvalue()


def unescaped(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell


def write_folder(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Writes every file aside first, so that a full disk leaves the folder's old files as they were."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".sekelas-") as aside:
            for name, content in files.items():
                Path(aside, name).parent.mkdir(exist_ok=True)
                Path(aside, name).write_bytes(content.encode() if isinstance(content, str) else content)
            for name in files:
                (folder / name).parent.mkdir(exist_ok=True)
                Path(aside, name).replace(folder / name)
    except OSError as error:
        message = _("Cannot write here: %(cause)s.") % {"cause": error.strerror}
        raise Invalid([Problem(message, file=str(folder), fix=_("Choose another folder."))]) from error

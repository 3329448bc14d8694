"""Hands each file to the reader of its format, and gathers what comes back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from service.programme.problems import Invalid, Problem
from service.sheets.formats import kinds, zips
from service.sheets.formats.delimited import read_delimited
from service.sheets.formats.encoding import declared_in, read_text
from service.sheets.formats.grid import Grid, require_size
from service.sheets.formats.limits import Budget, TooLarge
from service.sheets.formats.sheet import Book
from service.translations.translate import _

SUFFIXES = (*zips.TABLES, ".zip")


class Opened(NamedTuple):
    grids: list[Grid]
    problems: list[Problem]
    notices: list[Problem]

    def extend(self, other: "Opened") -> None:
        self.grids.extend(other.grids)
        self.problems.extend(other.problems)
        self.notices.extend(other.notices)


def read_files(
    files: Iterable[tuple[str, bytes]], encoding_of: Callable[[str], str], is_heading: Callable[[str], bool]
) -> Opened:
    """Never raises for bad input. `encoding_of` gives a person's answer for a file, by its name in messages, or ""."""
    opened = Opened([], [], [])
    for file, data in files:
        reader = _Reader(encoding_of, is_heading, Budget(file))
        try:
            reader.read(file, data)
            opened.extend(reader.opened)
        except TooLarge as error:
            opened.problems.extend(error.problems)
    return opened


@dataclass
class _Reader:
    """Reads one file and whatever it holds, on one budget."""

    encoding_of: Callable[[str], str]
    is_heading: Callable[[str], bool]
    budget: Budget
    opened: Opened = field(default_factory=lambda: Opened([], [], []))

    def read(self, file: str, data: bytes, *, packed: bool = False) -> None:
        book = Book(file, self.budget)
        try:
            require_size(file, len(data))
            self._fill(book, data, packed)
            self.opened.grids.extend(replace(grid, packed=packed) for grid in book.grids)
        except TooLarge:
            raise
        except Invalid as error:
            self.opened.problems.extend(error.problems)
        except Exception:  # a damaged file can raise nearly anything
            fix = _("Download it again, or open it in a spreadsheet program and save it as .xlsx.")
            self.opened.problems.append(Problem(_("This file is damaged, and cannot be read."), fix=fix, file=file))
        self.opened.notices.extend(book.notices)

    def _fill(self, book: Book, data: bytes, packed: bool) -> None:
        """The readers that are imported here are slow to load."""
        kinds.refuse_foreign(book.file, data)
        if data.startswith(kinds.ZIP):
            self._fill_from_archive(book, data, packed)
        elif data.startswith(kinds.COMPOUND):
            from service.sheets.formats.xls import read_xls

            read_xls(book, data)
        else:
            self._fill_from_text(book, data)

    def _fill_from_archive(self, book: Book, data: bytes, packed: bool) -> None:
        with zips.open_archive(book.file, data) as archive:
            kind = kinds.of_archive(book.file, archive)
            if kind == "xlsx":
                from service.sheets.formats.xlsx import read_xlsx

                zips.admit(book, archive.infolist())
                read_xlsx(book, archive)
            elif kind == "ods":
                from service.sheets.formats.ods import read_ods

                zips.admit(book, archive.infolist())
                read_ods(book, archive)
            elif packed:
                book.notices.append(zips.nested(book.file))
            else:
                for file, content in zips.members(book, archive):
                    self.read(file, content, packed=True)

    def _fill_from_text(self, book: Book, data: bytes) -> None:
        kind = kinds.of_text(book.file, data)
        declared = "" if kind == "delimited" else declared_in(data)
        text, notices = read_text(data, book.file, self.encoding_of(book.file), declared)
        book.notices.extend(notices)
        if kind == "html":
            from service.sheets.formats.html import read_html

            read_html(book, text)
        elif kind == "spreadsheetml":
            from service.sheets.formats.spreadsheetml import read_spreadsheetml

            read_spreadsheetml(book, text)
        else:
            read_delimited(book, text, self.is_heading)

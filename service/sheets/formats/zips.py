"""Zip archives: the limits on unpacking any, and which members of a plain one are read."""

import io
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from service.programme.problems import Caution, Invalid, Problem
from service.sheets.formats.kinds import refusal
from service.sheets.formats.limits import TooLarge
from service.sheets.formats.sheet import Book
from service.translations.translate import _

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods", ".xls", ".html", ".htm")
MAX_MEMBERS = 200
_MAX_ENTRIES = 20_000  # with folders and a workbook's parts: counted before the directory is built


def open_archive(file: str, data: bytes) -> ZipFile:
    if data.count(b"PK\x01\x02") > _MAX_ENTRIES:
        raise _too_many(file)
    return ZipFile(io.BytesIO(data))


def admit(book: Book, wanted: Sequence[ZipInfo]) -> None:
    """Only deflate is unpacked in steps, so only with it does a member stop at the size that it declares."""
    if any(member.flag_bits & 1 for member in wanted):
        raise refusal(book.file, "zip password")
    if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in wanted):
        raise refusal(book.file, "packing")
    book.budget.unpack(sum(member.file_size for member in wanted))


def members(book: Book, archive: ZipFile) -> Iterator[tuple[str, bytes]]:
    """The place and content of each member that may hold tables. The book is told of the others."""
    paths = {member: PurePosixPath(member.filename.replace("\\", "/").lstrip("/")) for member in archive.infolist()}
    paths = {member: path for member, path in paths.items() if not _is_clutter(member, path)}
    if not paths:
        raise Invalid([Problem(_("This zip is empty."), file=book.file)])
    if len(paths) > MAX_MEMBERS:
        raise _too_many(book.file)
    wanted = _chosen(book, paths)
    if not wanted:
        raise Invalid([Problem(_("This zip holds no table to read."), file=book.file)])
    admit(book, wanted)
    for member in wanted:
        with archive.open(member) as source:
            yield f"{book.file}/{paths[member]}", source.read(member.file_size + 1)


def nested(place: str) -> Caution:
    return Caution(_("A zip inside a zip is not read."), fix=_("Unpack it, and use the files inside."), file=place)


def _chosen(book: Book, paths: dict[ZipInfo, PurePosixPath]) -> list[ZipInfo]:
    results = {path.parent for path in paths.values() if path.name == "summary.json"}
    for folder in sorted(results):
        message = _("This folder holds a result, not input, so it was passed over.")
        book.notices.append(Problem(message, file=str(book.file / folder)))
    wanted = []
    for member, path in paths.items():
        place = f"{book.file}/{path}"
        if path.parent in results:
            continue
        if path.name == "README.txt" and path.parent / "published" in results:
            book.notices.append(Problem(_("This describes a release, so it was passed over."), file=place))
        elif path.suffix.lower() in TABLES:
            wanted.append(member)
        elif path.suffix.lower() == ".zip":
            book.notices.append(nested(place))
        else:
            fix = _("If it holds a table, save that as .xlsx or .csv.")
            book.notices.append(Caution(_("This kind of file is not read."), fix=fix, file=place))
    return wanted


def _is_clutter(member: ZipInfo, path: PurePosixPath) -> bool:
    hidden = any(part == "__MACOSX" or (part.startswith((".", "~$")) and part != "..") for part in path.parts)
    return hidden or member.filename.endswith(("/", "\\")) or path.name.lower() in ("thumbs.db", "desktop.ini")


def _too_many(file: str) -> TooLarge:
    return TooLarge(file, _("This zip holds more than %(most)d files.") % {"most": MAX_MEMBERS})

"""The classes in one cell of a timetable."""

import re
from collections.abc import Iterator, Sequence

from service.programme.references import Known
from service.sheets.cells.codes import Named, course_in
from service.sheets.cells.kinds import kind_of_column
from service.sheets.cells.marks import mark_of
from service.sheets.cells.names import has_degree, is_nobody, people_in
from service.sheets.cells.when import When, when_in
from service.sheets.shapes.offer.classes import is_break

ROOM = re.compile(
    r"(?i)(?:ruang(?:an)?|room|rm|lab|hall|gedung|gd|aula|lt|zoom|online|daring|studio|auditorium|theatre)\b.*"
    r"|r[. ]\s*\w.{0,12}|[a-z]{0,4}[ .-]?\d[\d.-]{0,6}[a-z]?|.{1,20}\b(?:hall|lab|building|room)\b.{0,8}"
)


def entries(text: str, known: Known) -> Iterator[tuple[Named, tuple[str, ...], When]]:
    """The classes in one cell: each starts at a course, and goes on with its section, lecturer or room."""
    found: list[list[str]] = []
    for block in re.split(r"\n\s*\n|\n-{2,}\n", text):
        pieces = [piece.strip() for piece in re.split(r"\n|;|\||\s/\s", block) if piece.strip()]
        pieces = [part for piece in pieces for part in _parallel(piece)]
        for n, piece in enumerate(pieces):
            code = course_in(piece).code
            is_next = is_course(piece, known) and not (ROOM.fullmatch(piece) and code not in known.courses)
            is_same = bool(n) and len(found[-1]) == 1 and bool(code) != bool(course_in(found[-1][0]).code)
            is_parallel = bool(n) and code[:2].isalpha() and code[:2] == course_in(found[-1][0]).code[:2]
            if n == 0 or (is_next and not is_same) or is_parallel:
                found.append([])
            found[-1].append(piece)
    for first, *others in found:
        if not (is_break(first) or mark_of(first) == "no"):
            yield _entry(first, others, known)


def _parallel(piece: str) -> list[str]:
    """ "GE110 (A), GE220 (B)" is two classes, and "GE110 (A) - Dr. Ada" a class and its lecturer."""
    parts = [part.strip() for part in re.split(r"[,/]", piece)]
    if len(parts) > 1 and all(course_in(part).code for part in parts):
        return parts
    found = re.fullmatch(r"(.+?\(\w{1,3}\))[\s,–-]+(.+)|(.+?)\s*(?:\s[–-]\s|\()(.+?)\)?", piece)
    if found and found[1] and not course_in(found[1]).code:
        return [found[1], found[2]]
    is_aside = found and found[3] and (has_degree(found[4]) or (ROOM.fullmatch(found[4]) and len(found[4]) > 3))
    return [found[3], found[4]] if found and is_aside and not course_in(found[4]).code else [piece]


def _entry(first: str, others: Sequence[str], known: Known) -> tuple[Named, tuple[str, ...], When]:
    if when_in(first).is_plain and others:
        first, others = others[0], [first, *others[1:]]
    named, lecturers, hours = course_in(first), list[str](), When()
    if has_degree(named.name) and named.code:
        named, lecturers = named._replace(name=""), list(people_in(named.name))
    for piece in others:
        piece, own, when = (
            re.sub(r"(?i)^(dosen|lecturer|instructor)\s*:\s*", "", piece),
            course_in(piece),
            when_in(piece),
        )
        section = course_in(f"X999 {piece}")
        if when.is_plain and when.end is not None:
            hours = when
        elif section.section and not section.name and not named.section and not piece.isdigit():
            named = named._replace(section=section.section)
        elif own.code and not named.code and (own.code in known.courses or not ROOM.fullmatch(piece)):
            named = Named(own.code, named.name, named.section or own.section)
        elif ROOM.fullmatch(piece.strip("()")) or is_nobody(piece) or re.fullmatch(r"(?i)\(?\d+ ?sks\)?", piece):
            continue
        elif not named.name and not has_degree(piece) and _may_name(named.code, piece, known):
            named = Named(named.code, own.name, named.section or own.section)
        else:
            lecturers += people_in(piece.strip("()"))
    return named, tuple(lecturers), hours


def _may_name(code: str, piece: str, known: Known) -> bool:
    """Under a known course's code, text that is not its name is its lecturer's."""
    key = known.find("courses", code)
    return not key or any(key in mention.ids for mention in known.courses_in(piece).mentions)


def is_course(text: str, known: Known) -> bool:
    named = course_in(text.partition("\n")[0])
    return (
        bool(named.code or (named.section and not has_degree(text))) or kind_of_column([named.name], known) == "courses"
    )

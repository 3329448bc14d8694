"""The course, section, lecturers and seats in each row of a class list."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from service.sheets.cells.codes import Named, course_in
from service.sheets.cells.names import is_inverted, is_nobody, people_in
from service.sheets.cells.when import when_in
from service.sheets.layouts.layout import Layout, Line, is_total
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes.offer.classes import course_row, is_break, lecturer_rows
from service.sheets.shapes.offer.columns import COURSE, TIME
from service.sheets.shapes.shape import Sitting

_GROUPS = r"(prodi|program studi|program(me)?|jurusan|semester|smt|sem|angkatan|cohort|campus)$"


class RowReader:
    """Reads all of a row but its time, by the habits of the whole sheet."""

    def __init__(self, layout: Layout, lines: Sequence[Line]) -> None:
        self.layout, self.rounded = layout, dict[str, None]()
        cells = {field: [layout.cell(row, field) for _n, row in lines] for field in ("lecturer", "capacity", "id")}
        self._inverted = any(is_inverted(name) for cell in set(cells["lecturer"]) for name in re.split("[;/\n]", cell))
        self._is_split = any(
            re.search(r"last|surname", words(layout.name(n))) for n in layout.columns.get("lecturer", ())
        )
        pairs = [pair for cell in cells["capacity"] if len(pair := re.findall(r"\d{1,6}", cell)) == 2]
        self._seats_at = sum((int(a) < int(b)) - (int(a) > int(b)) for a, b in pairs) >= 0
        courses = defaultdict(set)
        for key, (_number, row) in zip(cells["id"], lines, strict=True):
            courses[key].add(self._named(row)[:2])
        self._has_ids = all(len(own - {("", "")}) <= 1 for key, own in courses.items() if key)

    def sitting(self, number: int, row: Sequence[str], above: Sitting | None) -> Sitting | None:
        """A row that names no course goes on from the one above, if it has a section or a time of its own."""
        layout, named = self.layout, self._named(row)
        key, section = layout.cell(row, "id"), layout.cell(row, "section") or named.section
        cells = {"capacity": self._seats(layout.cell(row, "capacity")), "university": layout.cell(row, "university")}
        cells = {field: cell for field, cell in cells.items() if layout.has(field)}
        cells |= {"lecturer": ""} if layout.has("lecturer", "lecturer_id") else {}
        cells |= {"timeslot": ""} if layout.has(*TIME) else {}
        cells |= {"id": key} if key and self._has_ids else {}
        names = people_in(layout.cell(row, "lecturer", " " if self._is_split else "\n"), self._inverted)
        lecturers = lecturer_rows(layout.place, number, names, layout.cell(row, "lecturer_id", "\n"))
        sitting = Sitting(course_row(layout.place, number, named), section or key, when_in(""), lecturers, cells)
        if is_break(named.name or named.code) or is_total(row):
            return None
        if named.code or named.name:
            sitting.course.cells |= {"credits": self._credits(layout.cell(row, "credits"))}
            sitting.course.cells |= {"number": layout.cell(row, "number")} if layout.has("number") else {}
        elif above and (sitting.section or lecturers or self._goes_on(row)):
            sitting.course = replace(above.course, number=number, cells=dict(above.course.cells))
            if not sitting.section and layout.has("section", "id"):
                sitting.section, sitting.cells = above.section, above.cells | {k: c for k, c in cells.items() if c}
        else:
            return None
        groups = (row[n].strip() for n, heading in enumerate(layout.headings) if re.match(_GROUPS, words(heading)))
        sitting.group = layout.cell(row, "group") or " ".join([cells.get("university", ""), *groups]).strip()
        return sitting

    def _goes_on(self, row: Sequence[str]) -> bool:
        """A day and an hour alone are a further meeting where rows start with the course, and else an empty period."""
        first = next(field for field in self.layout.fields if field in (*COURSE, *TIME))
        return first in COURSE and any(self.layout.cell(row, field) for field in TIME)

    def _named(self, row: Sequence[str]) -> Named:
        layout = self.layout
        code = layout.cell(row, "code", "")
        if not code and (number := layout.cell(row, "number", "")):
            subject = layout.cell(row, "subject", "")
            code = number if number.startswith(subject) else subject + number
        has_section = layout.has("section", "id")
        if (own := course_in(code, has_section)).code and not own.name:
            code = own.code
        loose = course_in(layout.cell(row, "course"), has_section)
        name = layout.cell(row, "name")
        titled_ = Named(name=name) if code and has_section and code not in name else course_in(name, has_section)
        section = (own.section if code == own.code else "") or loose.section or titled_.section
        return Named(code or loose.code or titled_.code, titled_.name or loose.name, section)

    def _seats(self, cell: str) -> str:
        """ "2/40" is two taken of forty, unless most of the column is the other way round."""
        if found := re.fullmatch(r"(\d+)\s*(?:/|of|dari)\s*(\d+)\D*", cell):
            return found[1 + self._seats_at]
        found = re.fullmatch(r"(?i)(?:ma(?:x|ks)\w*\W*)?(\d+)\s*[a-z]+\.?", cell)
        return found[1] if found else "" if is_nobody(cell) else cell

    def _credits(self, cell: str) -> str:
        """ "3 SKS" and "3 (2-1)" are 3. So are "1-3" and "2.5", which is remarked on."""
        found = re.fullmatch(r"(?i)([\d.]+\s*(?:-|–|to|or)\s*)?(\d{1,3}(?:[.,]\d{1,3})?)\s*(?:[a-z]+\.?|\(.*\))?", cell)
        if not found:
            return "" if is_nobody(cell) else cell
        credits = float(found[2].replace(",", "."))
        self.rounded |= {cell: None} if found[1] or credits % 1 else {}
        return str(math.ceil(credits))

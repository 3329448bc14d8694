"""How well each lecturer could teach each course, with a column for each course."""

import re
from collections.abc import Iterator

from service.programme.references import Known
from service.sheets.cells.marks import mark_of
from service.sheets.layouts.layout import Layout
from service.sheets.layouts.vocabulary import words
from service.sheets.shapes.people import People
from service.sheets.shapes.person import roles
from service.sheets.shapes.person.wishes import course_named
from service.sheets.shapes.shape import Context, Row, titled
from service.translations.translate import _


class Scores(People):
    def __init__(self) -> None:
        super().__init__("lecturers")
        self.name, self.gives, self.fields = "competence-grid", ("competence",), (*roles.IDENTITY, "courses")

    @property
    def title(self) -> str:
        return _("Competence, a column for each course")

    def understood(self, layout: Layout, known: Known) -> Layout:
        layout = super().understood(layout, known)
        return layout.with_fields({n: "" for n, field in enumerate(layout.fields) if field not in self.fields})

    def fit(self, layout: Layout, context: Context) -> float:
        headings = [layout.headings[n] for n in layout.columns.get("courses", ())]
        if not layout.has(*roles.IDENTITY) or not any(course_named(text, context.known).code for text in headings):
            return 0
        is_said = titled(layout, "competence") or re.search("[ck]ompeten|expertise|keahlian", words(headings[0]))
        return super().fit(layout, context) + titled(layout, "competence") + 4 if is_said else 0

    def rows(self, layout: Layout, context: Context) -> Iterator[Row]:
        self.check(layout)
        courses = {n: course_named(layout.headings[n], context.known) for n in layout.columns.get("courses", ())}
        for number, row in layout.lines(context.dialogue):
            lecturer = Row("lecturers", layout.place, number, dict(roles.identity(layout, row)), implied=True)
            yield lecturer
            for n, named in courses.items():
                if row[n].strip() == "0" or mark_of(row[n]) != "no":
                    cells = {"course": named.code or named.name, "score": row[n]}
                    yield Row("competence", layout.place, number, cells, links={"lecturer": [lecturer]})

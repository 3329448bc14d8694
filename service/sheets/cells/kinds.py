"""What a column holds, told from its cells alone."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from service.programme.references import Known
from service.sheets.cells.codes import course_in, is_code
from service.sheets.cells.names import has_degree, is_nobody
from service.sheets.cells.when import when_in

Kind = Literal[
    "", "serial", "email", "stamp", "courses", "timeslots", "when", "days", "hours", "clock", "code", "coded", "number",
    "count", "label", "person", "text",
]  # fmt: skip
_INCLUDES: Sequence[tuple[Kind, Kind]] = (
    ("code", "courses"),
    ("text", "courses"),
    ("when", "days"),
    ("when", "timeslots"),
)


def kind_of_column(cells: Sequence[str], known: Known) -> Kind:
    """The kind of most of these cells, or a blank."""
    if len(cells) > 1 and [cell.rstrip(".") for cell in cells] == [str(n + 1) for n in range(len(cells))]:
        return "serial"
    kinds = Counter(kind_of(cell, known) for cell in cells if not is_nobody(cell))
    if kinds["person"] and kinds["person"] + kinds["text"] == kinds.total():
        return "person"
    if kinds["days"] and {cell.upper() for cell in cells} <= {"M", "F"}:
        return "label"
    for common, rarer in _INCLUDES:
        if kinds[common] > kinds[rarer] / 4:
            kinds[common] += kinds.pop(rarer, 0)
    kind, count = kinds.most_common(1)[0] if kinds else ("", 0)
    return kind if count > 0.6 * kinds.total() else ""


def kind_of(cell: str, known: Known) -> Kind:
    """`courses` and `timeslots` are known ones. A `code` looks like a course's, and `coded` text starts with one."""
    if re.fullmatch(r"[^@\s]+@[^@\s]+", cell := cell.strip()[:300]):
        return "email"
    if re.match(r"\d{1,4}[-/]\d\d?[-/]\d{2,4}[ T,]+\d\d?[:.]\d\d", cell):
        return "stamp"
    if known.courses and known.lists_ids("courses", cell):
        return "courses"
    if known.timeslots and (cell == "any" or known.lists_ids("timeslots", cell)):
        return "timeslots"
    if re.fullmatch(r"[1-9]\d{0,2}\.?|0|\d{1,3} ?/ ?\d{1,3}", cell):
        return "count"
    when = when_in(cell)
    if when.days and when.start is not None:
        return "when"
    if when.is_plain:
        return "days" if when.days else "clock" if when.end is None else "hours"
    if known.courses and (found := known.courses_in(cell)).mentions and not found.other_words:
        return "courses" if all(mention.sure for mention in found.mentions) else "text"
    if when.days and known.timeslots and not known.times_in(cell).unknown:
        return "when"
    if re.fullmatch(r"[A-Z]\d?|0\d\d?|\d[A-Z]", cell):
        return "label"
    if is_code(cell) and len(re.findall(r"\d", cell)) < 7:
        return "code"
    if re.fullmatch(r"[A-Za-z]{0,3}\d[\w./-]*", cell):
        return "number"
    return "person" if has_degree(cell) else "coded" if course_in(cell).code else "text"

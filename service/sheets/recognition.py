"""Which shape a sheet has: the one a person chose, or else the one that clearly fits best."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from service.programme.problems import Caution, Option, Problem, Question
from service.programme.tables import CAMPUS, TABLES
from service.sheets.answers import Dialogue
from service.sheets.cells.kinds import kind_of_column
from service.sheets.formats.grid import Grid
from service.sheets.layouts.layout import Layout, letter
from service.sheets.layouts.vocabulary import PATTERNED, words
from service.sheets.shapes import SHAPES
from service.sheets.shapes.shape import Context, Shape
from service.translations.translate import _

NONE = "none"  # the answer that leaves a sheet or a column out

_IDLE = r"(no|nomor|no urut|id|timestamp|start time|last modified time|last access.*)$"


class Candidate(NamedTuple):
    fit: float
    shape: Shape
    layout: Layout


def is_heading(cell: str) -> bool:
    vocabularies = (getattr(shape, "vocabulary", None) for shape in SHAPES.values())
    return any(vocabulary.claim(cell).doubt < PATTERNED for vocabulary in vocabularies if vocabulary)


def candidates(grid: Grid, context: Context) -> list[Candidate]:
    """The shapes that fit best: one if that is clear, and none if nothing fits or the sheet is to be left out."""
    chosen = context.dialogue.answer(grid.place, "shape")
    chosen = grid.title if chosen is None and _is_clean(grid) else chosen
    if chosen in SHAPES:
        return [Candidate(1000, SHAPES[chosen], SHAPES[chosen].lay_out(grid, context))]
    if chosen is not None:
        return []
    layouts = [(shape, shape.lay_out(grid, context)) for shape in SHAPES.values()]
    found = [Candidate(shape.fit(layout, context), shape, layout) for shape, layout in layouts]
    best = max(one.fit for one in found)
    return sorted((one for one in found if one.fit > max(0, best - 1)), key=lambda one: -one.fit)


def which(found: Sequence[Candidate]) -> Question:
    """For a sheet that several shapes fit equally."""
    options = [Option(one.shape.name, one.shape.title, tuple(islice(_first_row(one.layout), 4))) for one in found]
    message = _("What does this sheet hold?")
    return Question(message, file=found[0].layout.place, topic="shape", options=(*options, Option(NONE, _("Not used"))))


def unrecognised(grid: Grid) -> Question:
    """For a sheet that no shape fits."""
    first = max(grid.rows[:10], key=lambda row: sum(map(bool, row)), default=[])
    message = _("This sheet was not recognised from its headings or cells: “%(cells)s”. What does it hold?")
    options = tuple(Option(name, shape.title) for name, shape in SHAPES.items() if name not in CAMPUS)
    return Question(
        message % {"cells": " · ".join(filter(None, first))[:120]}, file=grid.place, topic="shape", options=options
    )


def as_chosen(shape: Shape, layout: Layout, dialogue: Dialogue) -> Layout:
    """With the meanings that a person gave its columns, by letter or by heading."""
    fields = {}
    for n, heading in enumerate(layout.headings):
        answer = dialogue.answer(layout.place, letter(n), heading.strip() or letter(n))
        if answer in (*shape.fields, NONE, ""):
            fields[n] = "" if answer == NONE else str(answer)
        elif answer:
            message = _("“%(value)s” is not a field of this kind of sheet.") % {"value": answer}
            fix = _("Choose from: %(choices)s.") % {"choices": ", ".join([*shape.fields, NONE])}
            dialogue.problems.append(Problem(message, layout.name(n), answer, fix, layout.place))
    return replace(layout.with_fields(fields), chosen=frozenset(fields)) if fields else layout


def remarks(layout: Layout, context: Context) -> Iterator[Problem]:
    """On the columns that go unused, and those that were told by their cells."""
    open_ = layout.unused()
    filled = _filled(layout, open_)
    unused = [
        layout.name(n)
        for n in open_
        if n in filled
        and not re.match(_IDLE, words(layout.headings[n]))
        and kind_of_column(layout.sample(n), context.known) != "serial"
    ]
    if unused:
        yield Caution(_("These columns were not used: %(names)s") % {"names": ", ".join(unused)}, file=layout.place)
    guessed = sorted(layout.guessed - layout.chosen) if layout.has_header else range(len(layout.fields))
    pairs = ", ".join(f"{layout.name(n)} = {layout.fields[n]}" for n in guessed if layout.fields[n])
    if pairs and set(guessed) - layout.chosen:
        message = _("These columns were told by their cells, not by a heading: %(columns)s.")
        yield (Problem if layout.has_header else Caution)(message % {"columns": pairs}, file=layout.place)


def _is_clean(grid: Grid) -> bool:
    """Whether it is one of our tables in the clean spelling, which leaves nothing to weigh."""
    columns = TABLES[grid.title].columns if grid.title in TABLES else ()
    header = set(grid.rows[0])
    return bool(columns) and {c.name for c in columns if c.required} <= header <= {c.name for c in columns}


def _filled(layout: Layout, columns: Collection[int]) -> set[int]:
    rows = layout.grid.rows[layout.first :] if columns else []
    return {n for n in columns if any(n < len(row) and row[n].strip() for row in rows)}


def _first_row(layout: Layout) -> Iterator[str]:
    for field, (column, *_others) in layout.columns.items():
        yield from (f"{field}: {cell[:40]}" for cell in layout.sample(column)[:1])
